%option prefix="quick"
%{
import "strings"

const word = 1

var level = 1.0
%}
%%
[a-z]+	return word
[0-9]+	return number
;	return semicolons
@	yy.PushInput(strings.NewReader("7"))
" "
~	return int(level)
