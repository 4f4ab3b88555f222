/* Words are returned, and some are first counted by rules that then REJECT. The actions are both Go and C. */
%%
err|nil|len|ok                  { tally += 1; REJECT; }
[A-Z][a-z]+[A-Z][A-Za-z]*       { tally += 3; REJECT; }
[a-z]+"("                       { tally += 5; REJECT; }
[0-9]+                          { if (yyleng > 4) { REJECT; }; return NUMBER; }
[A-Za-z_][A-Za-z0-9_]*          return NAME;
[ \t\n]+                        ;
.                               return OPERATOR;
