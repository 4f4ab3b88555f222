%option prefix="mark" unicode
%%
\x{FEFF}	return 1
.		return 2
