/* Saved in Latin-1, for AT&T lex. */
%option prefix="legacy" lex-compat nowarn nodefault
%{
type legacyToken uint8

const legacyWord legacyToken = 2 // café

func legacyScanInt() {} // named as the scanner's private names are
%}
PAIR	xy
%%
12{2}		|  the rest of the line isn't Go
{PAIR}+		return 1
[a-wà-ÿ]+	{ if yytext == "été" || yytext == `à` && yytext[0] == 'à' { return legacyWord + 1 }; return legacyWord }
[ \n]
<<EOF>>		return 9
