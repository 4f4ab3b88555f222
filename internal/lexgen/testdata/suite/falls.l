%option prefix="falls" extra-type="string"
%%
a	yyextra += "A"; fallthrough
b	yyextra += "B"; return 2
