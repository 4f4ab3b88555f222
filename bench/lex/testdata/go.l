D       [0-9][0-9_]*
H       [0-9a-fA-F_]+
L       [A-Za-z_\x80-\xff]
%%
[ \t\n]+                                                        ;
"//".*|"/*"([^*]|\*+[^*/])*\*+"/"                               return COMMENT;
break|case|chan|const|continue|default|defer|else|fallthrough   return KEYWORD;
for|func|go|goto|if|import|interface|map|package|range          return KEYWORD;
return|select|struct|switch|type|var                            return KEYWORD;
{L}({L}|[0-9])*                                                 return NAME;
({D}(\.{D}?)?|\.{D})([eE][-+]?{D})?i?|0[bBoO][0-7_]+i?          return NUMBER;
0[xX]({H}(\.{H}?)?|\.{H})([pP][-+]?{D})?i?                      return NUMBER;
\"([^"\\\n]|\\.)*\"|'([^'\\\n]|\\.)+'|`[^`]*`                   return QUOTED;
([-+*/%&|^<>=!:]|"<<"|">>"|"&^")=?|"&&"|"||"|"<-"|"++"|"--"     return OPERATOR;
"..."|.                                                         return OPERATOR;
