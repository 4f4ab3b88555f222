%option prefix="quick"
%{
import "strings"

const word = 1
%}
%%
[a-z]+	return word
[0-9]+	return number
;	return semicolons
@	yy.PushInput(strings.NewReader("7"))
" "
