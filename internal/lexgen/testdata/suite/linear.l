%option prefix="linear"
%%
a		return 1
a*b		return 2
c/c*d		return 3
(e{50})*f	return 4
e		return 5
g" "?/[g ]*;	return 6
(h|h*i)/h*j	return 7
k" "?/(kkk)+l?	return 8
[kl]		return 8
.
