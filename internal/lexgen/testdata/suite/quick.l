%option prefix="quick"
%{
import "strings"

const word, number = 1, 2
%}
%%
[a-z]+	return word
[0-9]+	return number
;	return ';'
@	yy.PushInput(strings.NewReader("7"))
" "
