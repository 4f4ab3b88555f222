%option prefix="actions" extra-type="[]any" pre-action=`if yytext == "q" { break }; calls++`
%x ONE
%{
type pair struct {
	yytext string
	input  int
}

func (p pair) unput(int) int { return 7 }
%}
%%
	calls := 0
%{
	len, int := 1, 2 // the scanner's own code must not mind
	log := func(v ...any) { yyextra = append(yyextra, v...) }
%}
a	{ if yyleng == len { break }; log("unreached") }
b	{ for i := range 5 { if i == int { break }; log(i) }; if calls > 0 { continue }; log("unreached") }
c	{
	outer:
		for {
			for {
				break outer
			}
		}
		log("label")
	}
d	func() { log(yytext); return }()
e	{ log(yytext); yytext := "mine"; log(yytext) }
f	log(func(input func() bool) bool { return input() }(func() bool { return true }))
g	{ p := pair{yytext: yytext, input: 1}; log(p.yytext, p.unput(0), map[string]bool{yytext: true}["g"]) }
h	log(`} ECHO «p»
%% yytext`, "REJECT }", '}') // } BEGIN ONE
i	log(1,
	    2)
j	%{ log("percent")
	%}
k	{ for { switch { default: REJECT } } }
k	log("second")
	// A comment between rules.
%{
	const late = "late"
%}
l	{ log(late, calls); return 9 }
m	{ for _, ONE := range []bool{true} { log(ONE) }; BEGIN(ONE) }
<ONE>m	{ log(YY_START == ONE); yyterminate() }
q	log("unreached")
