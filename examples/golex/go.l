/* The tokens of Go. In ENDING, the last token was one after which a newline is a semicolon. */
%option unicode nodefault nowarn extra-type="pending"
%s ENDING

%{
package main

import (
	"go/token"
	"strings"
)

// pending is the offset of a semicolon that is due after a comment, or 0.
type pending struct{ semicolon int }

// ending returns a token after which a line may end.
func ending(yy *Lexer, t token.Token) int {
	BEGIN(ENDING)
	return int(t)
}

// within returns a token after which the statement goes on.
func within(yy *Lexer, t token.Token) int {
	BEGIN(INITIAL)
	return int(t)
}
%}

LETTER    [\p{L}_]
DECIMAL   [0-9](_?[0-9])*
HEX       [[:xdigit:]](_?[[:xdigit:]])*
EXPONENT  [eE][-+]?{DECIMAL}
INT       {DECIMAL}|0[bB](_?[01])+|0[oO](_?[0-7])+|0[xX]_?{HEX}
POINTED   {DECIMAL}\.{DECIMAL}?|\.{DECIMAL}
HEXFLOAT  0[xX](_?{HEX}(\.{HEX}?)?|\.{HEX})[pP][-+]?{DECIMAL}
FLOAT     {POINTED}{EXPONENT}?|{DECIMAL}{EXPONENT}|{HEXFLOAT}

%%
<ENDING>{
	\n       return within(yy, token.SEMICOLON)
	<<EOF>>  return within(yy, token.SEMICOLON)
}
[ \t\r]+|\n
^\x{FEFF}

"//".*  return int(token.COMMENT)
"/*"([^*]|\*+[^*/])*\*+"/" {
	if i := strings.IndexByte(yytext, '\n'); i >= 0 && YY_START == ENDING {
		offset, _, _ := yy.Pos()
		yyextra.semicolon = offset + i
		BEGIN(INITIAL)
	}
	return int(token.COMMENT)
}

break        return ending(yy, token.BREAK)
case         return within(yy, token.CASE)
chan         return within(yy, token.CHAN)
const        return within(yy, token.CONST)
continue     return ending(yy, token.CONTINUE)
default      return within(yy, token.DEFAULT)
defer        return within(yy, token.DEFER)
else         return within(yy, token.ELSE)
fallthrough  return ending(yy, token.FALLTHROUGH)
for          return within(yy, token.FOR)
func         return within(yy, token.FUNC)
go           return within(yy, token.GO)
goto         return within(yy, token.GOTO)
if           return within(yy, token.IF)
import       return within(yy, token.IMPORT)
interface    return within(yy, token.INTERFACE)
map          return within(yy, token.MAP)
package      return within(yy, token.PACKAGE)
range        return within(yy, token.RANGE)
return       return ending(yy, token.RETURN)
select       return within(yy, token.SELECT)
struct       return within(yy, token.STRUCT)
switch       return within(yy, token.SWITCH)
type         return within(yy, token.TYPE)
var          return within(yy, token.VAR)

{LETTER}({LETTER}|\p{Nd})*    return ending(yy, token.IDENT)
{INT}                         return ending(yy, token.INT)
{FLOAT}                       return ending(yy, token.FLOAT)
({INT}|{FLOAT})i              return ending(yy, token.IMAG)
'([^'\\\n]|\\.)+'             return ending(yy, token.CHAR)
\"([^"\\\n]|\\.)*\"|`[^`]*`   return ending(yy, token.STRING)

"+"    return within(yy, token.ADD)
"-"    return within(yy, token.SUB)
"*"    return within(yy, token.MUL)
"/"    return within(yy, token.QUO)
"%"    return within(yy, token.REM)
"&"    return within(yy, token.AND)
"|"    return within(yy, token.OR)
"^"    return within(yy, token.XOR)
"<<"   return within(yy, token.SHL)
">>"   return within(yy, token.SHR)
"&^"   return within(yy, token.AND_NOT)
"+="   return within(yy, token.ADD_ASSIGN)
"-="   return within(yy, token.SUB_ASSIGN)
"*="   return within(yy, token.MUL_ASSIGN)
"/="   return within(yy, token.QUO_ASSIGN)
"%="   return within(yy, token.REM_ASSIGN)
"&="   return within(yy, token.AND_ASSIGN)
"|="   return within(yy, token.OR_ASSIGN)
"^="   return within(yy, token.XOR_ASSIGN)
"<<="  return within(yy, token.SHL_ASSIGN)
">>="  return within(yy, token.SHR_ASSIGN)
"&^="  return within(yy, token.AND_NOT_ASSIGN)
"&&"   return within(yy, token.LAND)
"||"   return within(yy, token.LOR)
"<-"   return within(yy, token.ARROW)
"++"   return ending(yy, token.INC)
"--"   return ending(yy, token.DEC)
"=="   return within(yy, token.EQL)
"<"    return within(yy, token.LSS)
">"    return within(yy, token.GTR)
"="    return within(yy, token.ASSIGN)
"!"    return within(yy, token.NOT)
"!="   return within(yy, token.NEQ)
"<="   return within(yy, token.LEQ)
">="   return within(yy, token.GEQ)
":="   return within(yy, token.DEFINE)
"..."  return within(yy, token.ELLIPSIS)
"("    return within(yy, token.LPAREN)
"["    return within(yy, token.LBRACK)
"{"    return within(yy, token.LBRACE)
","    return within(yy, token.COMMA)
"."    return within(yy, token.PERIOD)
")"    return ending(yy, token.RPAREN)
"]"    return ending(yy, token.RBRACK)
"}"    return ending(yy, token.RBRACE)
";"    return within(yy, token.SEMICOLON)
":"    return within(yy, token.COLON)
"~"    return within(yy, token.TILDE)
