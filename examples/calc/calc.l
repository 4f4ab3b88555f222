/* The calculator's tokens. NUMBER, NAME and yylval's fields come from calc.y. */
%option goyacc nodefault nowarn extra-type="*desk"

%{
package main

import "strconv"
%}

DIGITS  [0-9]+

%%
({DIGITS}(\.[0-9]*)?|\.{DIGITS})([eE][-+]?{DIGITS})? {
	var err error
	if yylval.value, err = strconv.ParseFloat(yytext, 64); err != nil {
		yy.Fail(err)
		yyterminate()
	}
	return NUMBER
}
[[:alpha:]][[:alnum:]]*  yylval.name = yytext; return NAME
[-+*/()=\n]              return int(yytext[0])
[ \t\r]+|#.*             // blanks and comments
