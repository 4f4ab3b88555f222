/* A spec from before scanners had these names. */
%option prefix="taken"
%%
[a-z]+	return 1
[0-9]+	{ int := 1; return 2*int + len(yytext[:yytext[int-1]-'0']) }
.
%%
func NewTakenLexerString(s string, times int) *TakenLexer {
	yy := new(TakenLexer)
	yy.ResetString(times, s)
	return yy
}
