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
		"":                                  "1:1: the spec has no %% line",
		"%option yywarp\n%%":                `1:9: unknown option "yywarp"`,
		"%option prefix\n%%":                "1:9: %option prefix needs a value",
		"%option debug=1\n%%":               "1:9: %option debug takes no value",
		"%option prefix=\"a b\"\n%%":        "1:17: the value of %option prefix must be a Go identifier",
		"%option extra-type=\"x *\"\n%%":    "1:21: extra-type must be a Go type",
		"%option posix-compat\n%%":          "1:9: %option posix-compat is not supported",
		"%x A A\n%%":                        "1:6: start condition A is declared twice",
		"D a\nD b\n%%":                      "2:1: D is already defined on line 1",
		"package main\n%%":                  "1:1: Go code in the first section goes between",
		"%{\nvar x int\n%%\n":               "1:1: %{ has no closing %}",
		"%{\npackage p\n// caf\xe9\n%}\n%%": "3:7: this is not Go: illegal UTF-8",
		"%{\n// caf\xe9\npackage p\n%}\n%%": "2:7: this is not Go: illegal UTF-8",
		"%{\npackage p\n// \x00\n%}\n%%":    "3:4: this is not Go: illegal character NUL",
		"%{\npackage 1\n%}\n%%":             "2:9: this is not Go: expected 'IDENT'",
		"%%\na { /* caf\xe9 */ }\n":         "2:11: this is not Go: illegal UTF-8",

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
		"%%\na*\n":                      "2:1: warning: rule matches the empty string, which never makes a token",
		"%%\na*/b\n":                    "2:1: warning: rule matches the empty string before its trailing context, and then the scanner does not advance",
		"%%\n<<EOF>>\n<<EOF>>\n":        "3:1: warning: rule can never match: every start condition already has an <<EOF>> rule",
		"%x X\n%%\n<<EOF>>\n<X><<EOF>>": "4:4: warning: rule can never match in start condition X, which already has an <<EOF>> rule",
		"%option nodefault\n%%\n.\n":    `2:1: warning: nodefault is set, but no rule matches "\n" in start condition INITIAL`,
		"%option nodefault\n%%\n.|\\n":  "",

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

func TestSpecsAsEditorsSaveThem(t *testing.T) {
	const text = "D [0-9]\n%%\n{D}$ {\n\tprint(`é\n`)\n}\n"
	utf16 := "\xFF\xFE"
	for _, r := range text {
		utf16 += string([]byte{byte(r), 0})
	}
	want, err := generate("x.l", text)
	require.NoError(t, err)
	for _, variant := range []string{"\uFEFF" + text, utf16, strings.ReplaceAll(text, "\n", "\r\n"), strings.TrimSpace(text)} {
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
