/* The one scanner here with no prefix. Its imports are named like those a scanner needs. */
%top{
// Package main has a comment before its clause.
package main
}
%option nodefault yylineno stack extra-type="[]string"
%x string import NOTE
%{
import (
	. "strings"
	io "strconv"
)

var bytes = "a package-level name"
%}
%{
import fmt "errors"

var errBang = fmt.New("bang")
%}
%%
[a-z]+		return 1
[0-9]+		{ n, _ := io.Atoi(yytext); return n }
[ \n]+
;		return ';'
"!"		yy.Fail(errBang)
"#"		{ yyextra = append(yyextra, io.Itoa(yylineno)); yylineno = 100 }
\"		BEGIN(string)
<string>{
	[^"]+	if YY_START == string { yyextra = append(yyextra, ToUpper(yytext)) }
	\"	BEGIN INITIAL
}
"@"		BEGIN import
<import>[a-z]+	{ BEGIN(0); yy.PushInput(NewReader(Repeat(yytext+"\n", 2))); return 2 }
"("		yy_push_state(NOTE)
<*>")"		yy_pop_state()
<NOTE>[^)]
<NOTE><<EOF>>	yyextra = append(yyextra, "open")
"%"		skipLine(yy); return 3
"<"		unput('b'); unput(byte('a')); return 4
"?"		yyless(5)
"$"		BEGIN(17)
%%
func skipLine(yy *Lexer) {
	for c := input(); c != '\n' && c != 0; c = input() {
	}
}
