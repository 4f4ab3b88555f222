/* The pre-action and an action may declare the same name. */
%option prefix="peek" pre-action="c := yyleng; _ = c"
%%
a	{
	c := []int{input(), input(), input()}
	unput(c[2]); unput(c[1]); unput(c[0])
	return 1
}
.|\n	return 2
