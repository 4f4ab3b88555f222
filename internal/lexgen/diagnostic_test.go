package lexgen

import (
	"fmt"
	"go/format"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/internal/lexgen/gocode"
	"github.com/kleene/kleene/internal/lexgen/spec"
)

func firstLine(err error) string {
	line, _, _ := strings.Cut(err.Error(), "\n")
	return strings.TrimPrefix(line, "x.l:")
}

func TestErrors(t *testing.T) {
	growing := "D0 ab\n"
	for i := range 40 {
		growing += fmt.Sprintf("D%d {D%d}{D%[2]d}\n", i+1, i)
	}
	for text, want := range map[string]string{
		"":                               "1:1: the spec has no %% line",
		"  D a\n  %%\n  {D}\n":           "2:3: %% must start its line",
		"%option yywarp\n%%":             `1:9: unknown option "yywarp"`,
		"%option prefix\n%%":             "1:9: %option prefix needs a value",
		"%option debug=1\n%%":            "1:9: %option debug takes no value",
		"%option prefix=\"a b\"\n%%":     "1:17: the value of %option prefix must be a Go identifier",
		"%option extra-type=\"x *\"\n%%": "1:21: extra-type must be a Go type",
		"%option max-token\n%%":          "1:9: %option max-token needs a value",
		"%option max-token=\"0\"\n%%":    "1:20: the value of %option max-token must be a number of bytes",
		"%option max-token=\"4k\"\n%%":   "1:20: the value of %option max-token must be a number of bytes",
		"%%\n\\u{e9}\n":                  `2:1: \u is the letter u; write a code point as \x{e9}`,
		"%%\na\n{\nreturn 1\n}\n":        "3:1: an action's { must stand on the line of its pattern",
		"%x A A\n%%":                     "1:6: start condition A is declared twice",
		"D a\nD b\n%%":                   "2:1: D is already defined on line 1",
		"package main\n%%":               "1:1: Go code in the first section goes between",
		"%{\nvar x int\n%%\n":            "1:1: %{ has no closing %}",
		"%{\npackage p\n// \x00\n%}\n%%": "3:4: this is not Go: illegal character NUL",
		"%{\npackage 1\n%}\n%%":          "2:9: this is not Go: expected 'IDENT'",

		"%%\na caf\xe9()\n":                       "2:6: this is not Go: illegal UTF-8",
		"D [\xe9\xe8z-a]\n%%\n\xe9{D}\n":          "1:6: range `z-a` runs backwards",
		"%%\n[\xe9] ;\n\\\xe9\xe9(\n":             "3:4: ( has no closing",
		"%%\na\n  { return 1 }\n":                 "3:3: this indented line is read as a rule",
		"%x A\n%{\nconst A = 1\n%}\n%%":           "3:7: A is declared here, and is also a start condition (x.l:1:4)",
		"%x os\n%{\nimport \"os\"\n%}\n%%":        "3:8: os is declared here, and is also a start condition (x.l:1:4)",
		"%%\n%%\ntype Lexer int":                  "3:6: Lexer is declared here, and is also a name of the scanner's",
		"%%\n%%\nfunc (*Lexer) Pos() {}":          "3:15: Lexer.Pos is declared here, and is also a member",
		"%%\na return REJECT\n%%\nvar REJECT int": "2:10: REJECT must be a statement of its own; it is not the name declared at x.l:4:5",

		"%yyc c\n%%\n":                         "1:1: this looks like a spec for golex",
		"%{\nfunc f() int {\n%}\n%%\na\n%%\n}": "2:1: this looks like a spec for golex",
		"< { n = 0 }\n /\\/a/ { n++ }\n> {}\n": "2:1: this looks like a spec for nex",
		"%token A\n%%\n":                       "1:1: this looks like a grammar for goyacc",

		"%{\n#include <stdio.h>\n%}\n%%": "2:1: this is not Go",
		"%%\na { f(\n}\n":                "2:6: ( is closed by } on line 3",
		"%%\na {\nb ECHO\n":              "2:3: { is never closed",
		"%%\na f(\"x)\n":                 `2:5: the literal has no closing "`,
		"%%\na BEGIN INITIAL; x := ;\n":  "2:23: this is not Go",
		"%%\na |\n":                      "2:1: the action | needs a rule after it",
		"%%\n<INITIAL>{\na\n":            "2:1: the scope has no closing }",
		"%%\n<<EOF>> REJECT\n":           "2:1: an <<EOF>> action has no match to REJECT",
		"%%\na func() { REJECT }()\n":    "2:12: REJECT leaves the action",
		"%%\na defer yyterminate()\n":    "2:9: yyterminate must be a statement",
		"%%\na yyextra++\n":              "2:3: yyextra needs %option extra-type",
		"%%\na\n%{\nf()\n%}\n":           "4:1: a statement between rules would never run",
		"%%\nx\\p{L}\n":                  "%option unicode",
		"%%\n[é]\n":                      "%option unicode",
		"D [z-a]\n%%\n{D}\n":             "(in {D}, which the rule on line 3 uses)",

		"A {B}\nB x{A}\n%%\n{A}\n":                                           "2:4: the definition of {A} is circular",
		growing + "%%\n{D40}\n":                                              "43:1: {D40} takes the rule's definitions past the limit",
		"%%\n" + strings.Repeat("(", 200_000):                                "limit",
		"%%\na " + strings.Repeat("{", 50_000) + strings.Repeat("}", 50_000): "deeper than the limit of 1000",

		"%%\n((a{1000}){1000}){1000}\n":            "2:1: pattern too large",
		"%%\nx\n(a|b)*a(a|b){40}\n":                "3:1: rule (a|b)*a(a|b){40} is too complex: the DFA has more states than the limit",
		"%%\nx+/(a|b){40}a(a|b)*\n":                "2:1: the trailing context of rule x+/(a|b){40}a(a|b)* is too complex",
		"%%\n(a{331})+\n(a{337})+\nb\n":            "3:1: rule (a{337})+ is too complex together with those before it",
		"%%\n(a{1000}){1000}\n(b{1000}){1000}\n%%": "3:1: with this rule written out, the patterns pass the limit",
	} {
		_, err := generate("x.l", text)
		if assert.Error(t, err, "%.80s", text) {
			assert.Contains(t, firstLine(err), want)
		}
	}
}

func TestWorkIsLimited(t *testing.T) {
	if testing.Short() {
		t.Skip("works up to the limit")
	}
	t.Parallel()
	text := "%%\n"
	for c := range 256 {
		text += fmt.Sprintf(".*\\%o\n", c)
	}
	_, err := generate("x.l", text+"(.?){1000}\n")
	require.Error(t, err)
	assert.Contains(t, firstLine(err), "258:1: rule (.?){1000} is too complex together with the others: the DFA needs more work")
}

func TestWarnings(t *testing.T) {
	for text, want := range map[string]string{
		"%%\n[a-z]+\nif\n":              "3:1: warning: rule can never match: it is hidden by rule [a-z]+ on line 2",
		"%%\na\nb\n[ab]\n":              "4:1: warning: rule can never match: it is hidden by rule a on line 2 and b on line 3",
		"%%\n[a-z]+ REJECT\nif\n":       "",
		"%s S\n%%\n<S>a\na\n^b\nb\n":    "",
		"%%\n[a]{-}[a]\n":               "2:1: warning: rule can never match: no text fits its pattern",
		"%%\na*\n":                      "",
		"%%\n\"\"\n":                    "2:1: warning: rule can never match: it matches only the empty string, which never makes a token",
		"%x X\n%%\na*/b BEGIN(X)\n":     "",
		"%%\n\\n\n[ ]*$\n":              "",
		"%%\na*/b\n":                    "2:1: warning: rule matches the empty string before its trailing context, and then the scanner does not advance",
		"%%\n<<EOF>>\n<<EOF>>\n":        "3:1: warning: rule can never match: every start condition already has an <<EOF>> rule",
		"%x X\n%%\n<<EOF>>\n<X><<EOF>>": "4:4: warning: rule can never match in start condition X, which already has an <<EOF>> rule",
		"%option nodefault\n%%\n.\n":    `2:1: warning: nodefault is set, but no rule matches "\n" in start condition INITIAL`,
		"%option nodefault\n%%\n.|\\n":  "",

		"%%\n<<eof>>\n<<EOF>>\n":        "3:1: warning: rule can never match: every start condition already has an <<EOF>> rule",
		"%%\n'+'\n":                     `2:1: warning: single quotes are characters to match; quote text with "`,
		"%%\n'if'\n":                    `2:1: warning: single quotes are characters to match; quote text with "`,
		"%%\n''\n'.'\n'.*'\n'\\\\n'x\n": "",
		"%%\n(a|b).*\\1\n":              `2:8: warning: \1 is a control character, not a back-reference; give each choice of the group a rule of its own`,
		"%%\n(a)|\\1|(b)\\177\n":        "",

		"%%\n%%\nfunc yywrap() int { return more() }": "3:6: warning: yywrap is never called; go on to the next input with yyrestart in an <<EOF>> rule",
		"%%\n%%\nfunc yywrap() int { return 1 }":      "",
		"%%\n<<EOF>> yywrap()\n%%\nfunc yywrap() {}":  "",

		"%%\n" + strings.Repeat("a|", 40) + "b\nb\n": "3:1: warning: rule can never match: it is hidden by rule " + strings.Repeat("a|", 30) + "... on line 2",

		"%option nodefault\n%%\n[^a]|ab\n^a\n": `2:1: warning: nodefault is set, but no rule matches "a" in start condition INITIAL within a line`,
	} {
		result, err := generate("x.l", text)
		require.NoError(t, err)
		var got []string
		for _, warning := range result.Warnings {
			got = append(got, firstLine(warning))
		}
		assert.Equal(t, want, strings.Join(got, "\n"))
	}
}

func warningsOf(t *testing.T, text string, neighbours ...gocode.File) string {
	result, err := generate("x.l", text, neighbours...)
	require.NoError(t, err, text)
	var got []string
	for _, warning := range result.Warnings {
		got = append(got, strings.Replace(firstLine(warning), " warning:", "", 1))
	}
	return strings.Join(got, "\n")
}

func assertOneWarning(t *testing.T, got, start string) {
	assert.True(t, strings.HasPrefix(got, start) && !strings.Contains(got, "\n"), "got %q, want %q", got, start)
}

func TestLikelyMistakes(t *testing.T) {
	for text, want := range map[string]string{
		"%%\n\\u0041":                      `2:1: \u is the letter u; write a byte`,
		"%option unicode\n%%\n\"\\u00e9\"": `3:2: \u is the letter u; write a code point`,
		"D [\\d_]\n%%\n{D}\n{D}x":          `1:4: \d is the letter d; for what it means in Perl, write [0-9]`,
		"%%\n\\bif\\b":                     `2:1: \b is a backspace`,
		"%%\n\"<\".*?\">\"":                "2:5: *? is not lazy",
		"%%\n[:alpha:]+":                   "2:1: [:alpha:] is a set of these few characters",
		"%%\na\u00a0ECHO":                  "2:2: this no-break space is part of the pattern",
		"%%\n“if”":                         "2:1: curly quotes",
		"%%\n[A-z]":                        "2:2: A-z also holds",
		"%%\na$|b":                         "2:2: $ is an anchor only",
		"%%\n(^a|b)":                       "2:2: ^ is an anchor only",
		"%%\naé{2}":                        "2:2: only the last byte of é",
		"%%\n[\xe9]\n\xe8":                 "2:2: the spec is not UTF-8, so this is the byte 0xE9",
		"%%\na f(\"\xe9\")":                "2:6: the spec is not UTF-8",
		"%%\na | don't\nb ;":               "2:5: the text after the action | is passed over",
		"%%\na ;\n//.* ;":                  "3:1: this line is a comment",
		"%%\na n++\n  BEGIN(0)":            "3:3: this indented line is read as a rule",
		"%%\na f()\n\treturn -x":           "3:2: this indented line",
		"%%\n<*>{\n\ta f()\n\t\tn++\n}":    "4:3: this indented line",
		"%%\na yyless(0)":                  "2:1: yyless(0) gives the whole token back",

		"%%\na return A\n%%\ntype T int\nconst (A T = iota; B)":                 "2:10: A is 0 (x.l:5:8), which ends the scan",
		"%%\na { if f() { return int(B) } }\n%%\nconst (A = iota - 1; B)":       "2:25: B is 0",
		"%%\n<<EOF>> { f(); return 1 }\n%%\nvar _ = new(Lexer).Tokens()":        "2:1: this rule never returns 0, so Tokens never ends",
		"%%\n\\n yylineno++\n%%\nvar yylineno int":                              "2:4: yylineno here is the scanner's own, not the one declared at x.l:4:5",
		"%%\na input()\n%%\nfunc input() {}":                                    "2:3: input here is the scanner's own, not the one declared at x.l:4:6; set %option noinput",
		"%option yylineno\n%%\n\\n yylineno += 1":                               "3:1: the scanner counts this rule's lines in yylineno, and its action adds them again",
		"%%\n\\n count(&yylineno)":                                              "2:1: the scanner counts this rule's lines in yylineno; set",
		"%option goyacc\n%x S\n%%\na return S":                                  "4:10: S is a start condition, not a token",
		"%option goyacc prefix=\"Calc\"\n%%\n":                                  "2:1: CalcLexer is the scanner's type, and goyacc -p Calc declares it too",
		"%option prefix=\"p\"\n%x S\n%%\na BEGIN(S); return S\n%%\nconst S = 1": "4:20: S here is the start condition, not the name declared at x.l:6:7",
	} {
		assertOneWarning(t, warningsOf(t, text), want)
	}
}

func TestHarmlessSpecsGetNoWarning(t *testing.T) {
	for _, text := range []string{
		"%%\n\\\\u[0-9]{4}\n\"\\\\d\"\n_\\b.\n\\b\n[*?]\\*?\n\"*?\"\n[[:alpha:]A-Z]\n[:;:]",
		"%%\n\"é\"+\n(è)*\n(a|_|$)+x\n\\+|^|&\n(?# \\d )y\n(?x: z /* \\d */ )",
		"%option unicode\n%%\né+",
		"UNUSED \\d\n%%\na | // as b\nb ; /* caf\xe9 */",
		"%%\nx ;\n  return return 1\n  for {return 2}\n  if { return 3 }\n  y ;\n  z",
		"%x X\n%%\na { yyless(0); BEGIN(X) }",
		"%%\na return 0\nb return None\nc return TokenEOF\nd return End\n<<EOF>> return End\n%%\nconst None = 0\nconst TokenEOF = iota\nconst End = iota",
		"%%\n<<EOF>> { f(); return 1 }",
		"%%\n<<EOF>> { if f() { yyterminate() }; return 1 }\n%%\nvar _ = new(Lexer).Tokens()",
		"%%\na input()\nb return BEGIN\n%%\nvar input string\nconst BEGIN = 1",
		"%%\n\\n yylineno = yylineno + 1\n\"#\"[0-9]+\\n yylineno = number(yytext)",
		"%option prefix=\"p\"\n%x S\n%%\na if YY_START != S { yy_push_state(S) }\n%%\nconst S = 1",
	} {
		assert.Empty(t, warningsOf(t, text), text)
	}
}

func TestNamesOfOtherFiles(t *testing.T) {
	file := func(text string) gocode.File { return gocode.File{Path: "y.go", Text: text} }
	const prefixed = "%option goyacc prefix=\"p\"\n%x S\n%%\na return S"
	for _, c := range []struct {
		spec      string
		neighbour gocode.File
		want      string
	}{
		{"%x S\n%%", file("package main\nconst S = 1"), "1:4: S is a start condition, and is also declared at y.go:2:7"},
		{"%%", file("package main\nfunc (l *Lexer) Text() {}"), "1:1: Lexer.Text is a member of the scanner's type, and is also declared at y.go:2:17"},
		{"%%", file(gocode.BannerStart + "y.l\npackage main\ntype Lexer int\nfunc NewLexer() {}"), "1:1: Lexer is also declared at y.go:3:6, by another scanner"},
		{prefixed, file("package main\nconst S = 1"), "4:10: S here is the start condition, not the name declared at y.go:2:7"},
		{prefixed, gocode.File{Path: "g.y", Text: "%token A\n%token<n> B S\n%%"}, "4:10: S here is the start condition, not the name declared at g.y:2"},
		{"%option goyacc\n%%", file("package main\ntype qSymType int\nfunc qParse() {}"), "2:1: the scanner needs yySymType, but the parser declares qSymType at y.go:2:6"},
		{"%%\na return A", file("package main\nconst A = iota"), "2:10: A is 0 (y.go:2:7)"},
	} {
		assertOneWarning(t, warningsOf(t, c.spec, c.neighbour), c.want)
	}
	excluded := gocode.File{Path: "z.go", Text: "package main\ntype Lexer int", Excluded: true}
	assert.Empty(t, warningsOf(t, "%%", file("package other\ntype Lexer int"), file("not Go"), excluded))
}

func TestSpecsAsEditorsSaveThem(t *testing.T) {
	const text = "D [0-9]\n%%\n{D}$ {\n\tprint(`é\n`)\n}\n"
	utf16 := "\xFF\xFE"
	utf32 := "\x00\x00\xFE\xFF"
	for _, r := range text {
		utf16 += string([]byte{byte(r), 0})
		utf32 += string([]byte{0, 0, 0, byte(r)})
	}
	classicMac := strings.ReplaceAll(text, "\n", "\r")
	want, err := generate("x.l", text)
	require.NoError(t, err)
	for _, variant := range []string{"\uFEFF" + text, utf16, utf16[2:], utf32, strings.ReplaceAll(text, "\n", "\r\n"), strings.TrimSpace(text), classicMac, strings.TrimSpace(classicMac) + "\n"} {
		got, err := generate("x.l", variant)
		require.NoError(t, err)
		assert.True(t, string(want.Code) == string(got.Code), "%q", variant)
	}
}

// FuzzGenerate checks that any text gives an error with a place, or gofmt-clean Go.
func FuzzGenerate(f *testing.F) {
	seeds, err := filepath.Glob("testdata/suite/*.l")
	require.NoError(f, err)
	for _, path := range seeds {
		text, err := os.ReadFile(path)
		require.NoError(f, err)
		f.Add(string(text))
	}
	f.Fuzz(func(t *testing.T, text string) {
		result, err := generate("x.l", text)
		if err != nil {
			require.IsType(t, &spec.Diagnostic{}, err, err.Error())
			return
		}
		formatted, err := format.Source(result.Code)
		require.NoError(t, err)
		require.True(t, string(formatted) == string(result.Code))
	})
}

// BenchmarkGenerate times a spec of 500 keywords with Unicode identifiers.
func BenchmarkGenerate(b *testing.B) {
	text := "%option unicode\n%%\n"
	for i := range 500 {
		word := strings.Map(func(r rune) rune { return 'a' + r%26 }, fmt.Sprintf("%x", uint64(i+1)*0x9E3779B97F4A7C15))
		text += fmt.Sprintf("%s return %d\n", word[:3+i%10], i+2)
	}
	text += "[\\p{L}_][\\p{L}\\p{Nd}_]* return 1\n"
	for b.Loop() {
		_, err := generate("x.l", text)
		require.NoError(b, err)
	}
}
