%option prefix="parser" goyacc="calc"
%{
type calcSymType struct{ text string }
%}
%%
[a-z]+	yylval.text = yytext; return 1
" "
