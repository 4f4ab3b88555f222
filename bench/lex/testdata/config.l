/* A configuration format, with start conditions for values and for strings. */
%option extra-type="values"
%x VALUE STRING
%%
<INITIAL,VALUE>{
	[ \t]+|#.*              ;
	\n                      BEGIN(INITIAL); return NEWLINE
}
"["[a-z0-9_.]+"]"               yyextra.number = yyleng - 2; return SECTION
[a-z_][a-z0-9_-]*               yyextra.number = yyleng; return NAME
=                               BEGIN(VALUE)
<VALUE>{
	true|false              yyextra.number = 5 - yyleng; return BOOLEAN
	[0-9]+                  yyextra.number = decimal(yy.Bytes()); return NUMBER
	[][,]                   return int(yytext[0])
	\"                      yyextra.quoted = yyextra.quoted[:0]; BEGIN(STRING)
}
<STRING>{
	[^"\\\n]+               yyextra.quoted = append(yyextra.quoted, yy.Bytes()...)
	\\n                     yyextra.quoted = append(yyextra.quoted, '\n')
	\\.                     yyextra.quoted = append(yyextra.quoted, yytext[1])
	\"                      BEGIN(VALUE); return QUOTED
}
<*>.|\n                         return INVALID
