%{
package main
%}

%union {
	value float64
	name  string
}

%token <value> NUMBER
%token <name> NAME
%type <value> expression

%left '+' '-'
%left '*' '/'
%right NEGATION

%%

lines:
	line
|	lines '\n' line

line:
	/* empty */
|	expression          { sessionOf(yylex).print($1) }
|	NAME '=' expression { sessionOf(yylex).variables[$1] = $3 }

expression:
	NUMBER
|	NAME                          { $$ = sessionOf(yylex).variables[$1] }
|	expression '+' expression     { $$ = $1 + $3 }
|	expression '-' expression     { $$ = $1 - $3 }
|	expression '*' expression     { $$ = $1 * $3 }
|	expression '/' expression     { $$ = $1 / $3 }
|	'-' expression %prec NEGATION { $$ = -$2 }
|	'(' expression ')'            { $$ = $2 }
