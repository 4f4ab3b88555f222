package syntax

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A fault is a bad pattern, with ‸ before the place to blame, and a part of the cause.
type fault struct{ marked, cause string }

func (f fault) pattern() string { return strings.Replace(f.marked, "‸", "", 1) }

func (f fault) check(t *testing.T, err error) {
	t.Helper()
	var e *Error
	if assert.ErrorAs(t, err, &e, f.marked) {
		assert.Equal(t, f.marked, e.Pattern[:e.Offset]+"‸"+e.Pattern[e.Offset:])
		assert.Contains(t, e.Cause, f.cause, f.marked)
	}
}

func TestErrors(t *testing.T) {
	common := []fault{
		{`a‸(b(c)`, "no closing )"}, {`[(]‸(\)`, "no closing )"}, {`a‸[b`, "no closing ]"}, {`a‸[]`, "no closing ]"},
		{`a‸\`, "backslash"}, {`b-a[‸b-a]`, "range"}, {`a‸{2,1}`, "m"}, {`a‸{32768}`, "limit"}, {`[‸[:nope:]]`, "class"},
	}
	perl := []fault{
		{`\\1(a)‸\1`, "back-reference"}, {`‸\k<a>`, "back-reference"}, {`a‸(?P=a)`, "back-reference"},
		{`a‸(?=b)`, "look-around"}, {`a‸(?!b)`, "look-around"}, {`a‸(?<=b)`, "look-around"}, {`(?<n>a)‸(?<!b)`, "look-around"},
		{`‸(?>a)`, "atomic"}, {`a‸(?R)`, "recursion"}, {`a‸\y`, "escape"}, {`a‸\p{Nope}`, "Nope"}, {`a‸\x{110000}`, `\x{11000`},
	}
	tests := map[Options][][]fault{
		{Dialect: Go}: {common, perl, {
			{`(a)‸)`, "no opening"}, {`[[:alpha:])]\Q)\E‸)`, "no opening"}, {`[*]|‸*`, "missing argument"}, {"é‸\xff", "UTF-8"},
		}},
		{Dialect: Go, Bytes: true}: {{{"é\xff‸(", "no closing"}}},
		{Dialect: Default}: {common, perl, {
			{`‸\8`, "back-reference"}, {`‸\xg`, "hexadecimal"}, {`‸\x{41`, "closing }"}, {`‸\u0041`, `\x{`}, {`‸\p{L`, "needs a name"},
			{`(?‸q)`, "unknown flag"}, {`‸(?)`, "unknown kind"}, {`‸(?i`, "no closing"}, {`a(?i)‸*`, "repeated"}, {`‸(?#a`, "comment"},
			{`(?<‸1>a)`, "name"}, {`(?<a>)(?<‸a>)`, "two groups"}, {`[‸a-\d]`, "class"}, {`‸[\]`, "no closing ]"},
		}},
		{Dialect: Default, Bytes: true}: {{{`‸\pL`, "LC_ALL=C"}, {`‸\x{100}`, "byte"}, {`‸\400`, "byte"}}},
		{Dialect: ERE}: {common, {
			{`(a)‸\1`, "back-reference"}, {`a‸{}`, "bad repetition"}, {`a‸{1,2,3}`, "bad repetition"}, {`(‸*)`, "nothing to repeat"},
			{`a‸{99999999999999999999}`, "32767"}, {`‸[:space:]`, "[[:space:]]"}, {`‸[^:a:]`, "[[:space:]]"},
			{`[a-c‸-e]`, "first or last"}, {`[[:alpha:]‸-z]`, "first or last"}, {`[[=a=]‸-z]`, "first or last"},
			{`[‸[.ab.]]`, "one character"}, {`[‸[==]]`, "one character"}, {`‸[[:alpha]`, ":]"}, {`‸[a-`, "no closing ]"},
			{`[‸[:word:]]`, "unknown class"}, {`[‸[:^alpha:]]`, "unknown class"},
		}},
		{Dialect: BRE}: {{
			{`a‸\(b`, `no closing \)`}, {`a‸\)`, `no opening \(`}, {`a‸\{1`, "bad repetition"}, {`a‸\{\}`, "bad repetition"},
			{`a‸\{1,0\}`, "minimum"}, {`\(a\)‸\1`, "back-reference"},
		}},
		{Dialect: Lex}: {common, {
			{`a‸/b`, `\/`}, {`a‸{NAME}`, `\{`}, {`a‸{,2}`, `\{`}, {`a‸{1`, "bad repetition"}, {`a‸"b`, `no closing "`},
			{`a‸)`, "no opening"}, {`a|‸*`, "nothing to repeat"}, {`a‸{-}[a]`, "before it"}, {`[a]{+}‸a`, "after it"},
			{`‸\xz`, "hexadecimal"}, {`‸(?i)a`, "unknown kind"}, {`‸(?=a)`, "look-around"}, {`(?x:‸/* a)`, "comment"},
		}},
		{Dialect: Lex, Bytes: true}: {{
			{`‸\p{L}`, "%option unicode"}, {`[a‸\pL]`, "%option unicode"}, {`[a‸é]`, "%option unicode"}, {`‸\x{416}`, "%option unicode"},
		}},
		{Dialect: Textbook}: {{
			{`‸`, "ε"}, {`a+‸`, "union"}, {`a+ ‸*`, "missing"}, {`a·‸)`, "missing"}, {`(‸)`, "missing"},
			{`a‸(b`, "no closing"}, {`a‸)`, "no opening"}, {`a‸\`, "backslash"},
		}},
	}
	for o, lists := range tests {
		t.Run(fmt.Sprint(o.Dialect, o.Bytes), func(t *testing.T) {
			for _, list := range lists {
				for _, f := range list {
					_, err := o.Parse("fine", f.pattern())
					f.check(t, err)
				}
			}
		})
	}
}

func TestErrorIsOneShortLine(t *testing.T) {
	_, err := Options{Dialect: ERE}.Parse(strings.Repeat("é\n", 500) + "(" + strings.Repeat("é\n", 500))
	require.Error(t, err)
	assert.NotContains(t, err.Error(), "\n")
	assert.NotContains(t, err.Error(), `\x`)
	assert.Less(t, len(err.Error()), 200)
}

func TestLimits(t *testing.T) {
	nest := func(n int, open, closer string) string {
		return strings.Repeat(open, n) + "a" + strings.Repeat(closer, n)
	}
	for _, d := range []Dialect{Default, ERE, Lex, Textbook} {
		o := Options{Dialect: d}
		parse(t, o, nest(maxDepth, "(", ")*"))
		parse(t, o, strings.Repeat("(a)**", 5*maxDepth))
		for _, pattern := range []string{
			nest(maxDepth+1, "(", ")"), nest(200_000, "(", ")"), nest(200_000, "", "*"), nest(maxDepth/2+1, "(", ")**"),
		} {
			_, err := o.Parse(pattern)
			assert.ErrorContains(t, err, "limit of 1000", d)
		}
	}
	_, err := Options{Dialect: BRE}.Parse(nest(200_000, `\(`, `\)`))
	assert.ErrorContains(t, err, "limit of 1000")
	_, err = Options{Dialect: Go}.Parse(nest(200_000, "(", ")"))
	assert.ErrorContains(t, err, "limit of 1000")

	parse(t, Options{Dialect: Default}, strings.Repeat(`[\w.]`, 20_000))
	_, err = Options{Dialect: Default}.Parse("[" + strings.Repeat(`\w`, 20_000) + "]")
	assert.ErrorContains(t, err, "ranges")
}
