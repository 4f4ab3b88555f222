/* The tokens of JSON, as RFC 8259 has them. */
%option nodefault nowarn

%{
package main

// The kinds of token. Punctuation is its own character.
const (
	String = 256 + iota
	Number
	True
	False
	Null
)
%}

DIGITS  [0-9]+
NUMBER  -?(0|[1-9][0-9]*)(\.{DIGITS})?([eE][-+]?{DIGITS})?
PLAIN   [^"\\\x00-\x1f]
ESCAPE  \\(["\\/bfnrt]|u[[:xdigit:]]{4})

%%
[ \t\r\n]+
[][{}:,]                    return int(yytext[0])
\"({PLAIN}|{ESCAPE})*\"     return String
{NUMBER}                    return Number
true                        return True
false                       return False
null                        return Null
