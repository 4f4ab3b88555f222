%option prefix="long" yylineno
%%
[a\n]+b		REJECT
[a\n]+		return yylineno
b		yymore()
c		{ for range 100_000 { unput('a') }; return yyleng }
