%option prefix="limit" max-token="8"
%%
[a-z]+		return 1
[0-9]+/" "*;	return 2
-		yymore()
\"[^"]*\"	return 3
[ \n]+
.		return 4
