%option prefix="chars" unicode
%%
\p{L}+		return 1
"="		unput('é')
"+"		{ unput(0xA9); unput(byte(0xC3)) }
€		return 2
\n		yylineno++
"#"		return yylineno
.		return 3
