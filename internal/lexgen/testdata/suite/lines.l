%option prefix="lines" unicode
%{
import "strings"
%}
%%
\n	yylineno = 2 + yylineno
^[a-z]	return yylineno
@	yyrestart(strings.NewReader("\uFEFFr"))
.	return 99
