/* The worst case of REJECT: every run of up to four letters is counted, and nearly every match is given up. */
%%
[a-z]{2,4}      { tally += 1; REJECT; }
\n              return OPERATOR;
.               ;
