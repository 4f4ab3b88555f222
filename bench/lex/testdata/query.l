/* A query language. Its actions compute values, as those for a parser do. */
%option case-insensitive extra-type="values"
%%
[ \t\n]+                ;
select                  return SELECT
from                    return FROM
where                   return WHERE
and                     return AND
or                      return OR
not                     return NOT
in                      return IN
like                    return LIKE
is                      return IS
null                    return NULL
order                   return ORDER
by                      return BY
desc                    return DESC
limit                   return LIMIT
[a-z_][a-z0-9_]*        yyextra.text = yytext; return NAME
[0-9]+                  yyextra.number = decimal(yy.Bytes()); return NUMBER
[0-9]+"."[0-9]+         yyextra.text = yytext; return NUMBER
'([^'\n]|'')*'          yyextra.text = yytext[1 : yyleng-1]; return QUOTED
"="                     return EQUAL
"<>"|"!="               return UNEQUAL
"<="                    return ATMOST
">="                    return ATLEAST
[-+*/(),.<>]            return int(yytext[0])
.                       return INVALID
