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
|	expression          { deskOf(yylex).print($1) }
|	NAME '=' expression { deskOf(yylex).variables[$1] = $3 }

expression:
	NUMBER
|	NAME                          { $$ = deskOf(yylex).variables[$1] }
|	expression '+' expression     { $$ = $1 + $3 }
|	expression '-' expression     { $$ = $1 - $3 }
|	expression '*' expression     { $$ = $1 * $3 }
|	expression '/' expression     { $$ = $1 / $3 }
|	'-' expression %prec NEGATION { $$ = -$2 }
|	'(' expression ')'            { $$ = $2 }
