package syntax

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// spell writes a tree with what Node.String leaves out: groups, laziness and every parenthesis.
func spell(n *Node) string {
	var subs []string
	for _, sub := range n.Sub {
		subs = append(subs, spell(sub))
	}
	inner := strings.Join(subs, "")
	switch n.Op {
	case OpConcat:
		return inner
	case OpAlternate:
		return "(" + strings.Join(subs, "|") + ")"
	case OpCapture:
		return fmt.Sprintf("(%d:%s)", n.Group, inner)
	case OpRepeat:
		return inner + repetition(n.Min, n.Max) + map[bool]string{true: "?"}[n.Lazy]
	case OpAhead, OpNotAhead, OpBehind, OpNotBehind, OpAtomic:
		return "(" + perlOperators[n.Op-OpAhead].openers[0] + inner + ")"
	case OpKeep, OpBackReference:
		var b strings.Builder
		writePerl(&b, n)
		return b.String()
	}
	return n.String()
}

func checkSpelled(t *testing.T, o Options, want map[string]string) {
	t.Helper()
	for pattern, spelled := range want {
		tree, err := o.Parse(pattern)
		if assert.NoError(t, err, "%+v", o) {
			assert.Equal(t, spelled, spell(tree.Root), "%+v %#q", o, pattern)
		}
	}
}

func TestPerl(t *testing.T) {
	checkSpelled(t, Options{Dialect: Perl}, map[string]string{
		`a(?=b)(?!c)(?<=d+)(?<!e|fg)`: `a(?=b)(?!c)(?<=d+)(?<!(e|fg))`,
		`(*pla:a)(*atomic:b)`:         `(?=a)(?>b)`,
		`a*+b++c?+d{2,3}+e*?`:         `(?>a*)(?>b+)(?>c?)(?>d{2,3})e*?`,
		`(?U)a*b*?c*+`:                `a*?b*(?>c*)`,
		`a\Kb$\Z\z`:                   `a\Kb(?=\n?$)(?=\n?$)$`,
		`\R\N\v`:                      `(?>(\r\n|[\n-\r\x85\x{2028}\x{2029}])).[\n-\r\x85\x{2028}\x{2029}]`,
		`\e\cA\cz\o{101}\N{U+42}\x`:   `\x1b\x01\x1aAB\x00`,
		`\101\0\18`:                   `A\x00\x018`,
		`\Qa*\E+\E\Q(`:                `a\*+\(`,
		"(?x) a + + # c\n b\\  [ ]":   `(?>a+)b\ \ `,
		`(?xx)[a b]`:                  `[ab]`,
		`a(?#c){2}`:                   `a{2}`,
		`(?|(a)(b)|(c))(d)`:           `((1:a)(2:b)|(1:c))(3:d)`,
		`(?n)(a)(?<x>b)`:              `a(1:b)`,
		`(a(?i)b|c)d`:                 `(1:(a(?i:b)|(?i:c)))d`,
		`(?i)a(?^)b`:                  `(?i:a)b`,
		`(?i)[[:upper:]]\w`:           `[A-Za-z][0-9A-Z_a-z]`,
		`a{,2}b{1`:                    `a\{,2\}b\{1`,
		`[]a][^]a][a-][\d-][\b\8]`:    `[\]a][^\]a][\-a][\-0-9][\b8]`,
		`[\Qa\E-\Qc\E][\Qa-c\E][[:]`:  `[a-c][\-ac][:\[]`,
		`[a-c-e][W-]4]`:               `[\-a-ce][\-W]4\]`,
	})
	tree := parse(t, Options{Dialect: Perl}, `(?<a>.)(?'b'.)(?P<c>.)(.)(?J)(?<a>.)`, `(?|(?<a>.)|(?<a>.))`)
	assert.Equal(t, []string{"", "a", "b", "c", "", "a", "a"}, tree.Groups)
	assert.True(t, tree.Perl)
	assert.False(t, tree.Longest)

	line := parse(t, Options{Dialect: Perl}, `(?m)^$`)
	assert.True(t, matches(line, "a\n\nb"))
	assert.False(t, matches(line, "a\n"), "no line begins after the last newline")
	assert.True(t, matches(parse(t, Options{Dialect: Perl, WholeWord: true}, "caf"), "café"))
}

func TestPreferGo(t *testing.T) {
	o := Options{Dialect: Perl, PreferGo: true, BackReferences: true}
	checkSpelled(t, o, map[string]string{
		`\v\s$`:                  `\v[\t\n\f\r ]$`,
		`\v\s$\K`:                `[\n-\r\x85\x{2028}\x{2029}][\t-\r ]$\K`,
		`^*[\d-x]`:               `^*[\-0-9x]`,
		`()()()()()()()()()()\1`: `(1:"")(2:"")(3:"")(4:"")(5:"")(6:"")(7:"")(8:"")(9:"")(10:"")\g{1}`,
	})
	tenGroups := strings.Repeat("(a)", 10)
	assert.Contains(t, spell(parse(t, o, tenGroups+`\K\10`).Root), `\K\b`)
	assert.Contains(t, spell(parse(t, Options{Dialect: Perl, BackReferences: true}, tenGroups+`\10`).Root), `\g{10}`)
	assert.False(t, parse(t, o, `(a*)*`).Perl)
}

func TestBackReferences(t *testing.T) {
	checkSpelled(t, Options{Dialect: Perl, BackReferences: true}, map[string]string{
		`(a)\1\g1\g{1}\g-1\g{-1}`:           `(1:a)\g{1}\g{1}\g{1}\g{1}\g{1}`,
		`(?<n>a)\k<n>\k'n'\k{n}\g{n}(?P=n)`: `(1:a)\g{1}\g{1}\g{1}\g{1}\g{1}`,
		`\2\k<n>\g{+1}(a)(?<n>b)`:           `\g{2}\g{2}\g{1}(1:a)(2:b)`,
	})
	checkSpelled(t, Options{Dialect: Default, BackReferences: true}, map[string]string{
		`(a)\1\12\18`: `(1:a)\g{1}\n\g{1}8`, `(?<n>a)\k<n>(?P=n)`: `(1:a)\g{1}\g{1}`,
	})
	checkSpelled(t, Options{Dialect: ERE, BackReferences: true}, map[string]string{
		`(a)\12`: `(1:a)\g{1}2`, `((a)|b)\2*`: `(1:((2:a)|b))\g{2}*`,
	})
	second := parse(t, Options{Dialect: BRE, BackReferences: true}, `\(a\)`, `\(b\)\1`)
	assert.Equal(t, `((1:a)|(2:b)\g{2})`, spell(second.Root))

	for dialect, faults := range map[Dialect][]fault{
		ERE:  {{`(a)‸\2`, "no group 2"}, {`(a‸\1)`, "no group 1"}, {`(a)|b‸\1`, "in this branch"}, {`‸\1`, "no group 1"}},
		Perl: {{`(a)‸\2`, "no group"}, {`‸\k<x>`, "no group"}, {`(a)‸\g{-2}`, "no group"}, {`‸\g`, "number"}, {`(?J)(?<a>)(?<a>)‸\k<a>`, "several"}},
	} {
		for _, f := range faults {
			_, err := Options{Dialect: dialect, BackReferences: true}.Parse("(fine)", f.pattern())
			f.check(t, err)
			assert.NotErrorIs(t, err, errors.ErrUnsupported)
		}
	}
}

func TestPerlErrors(t *testing.T) {
	unsupported := []fault{
		{`(a)‸\1`, "back-reference"}, {`‸\k<a>`, "back-reference"}, {`‸(?P=a)`, "back-reference"}, {`‸\g{-1}`, "back-reference"},
		{`a‸(?R)`, "recursion"}, {`‸(?1)`, "recursion"}, {`‸(?-1)`, "recursion"}, {`‸(?&a)`, "recursion"}, {`‸(?P>a)`, "recursion"},
		{`‸\g<1>`, "recursion"}, {`(a)‸(?(1)b|c)`, "conditional"}, {`a‸(*SKIP)(*F)`, "verbs such as (*SKIP)"}, {`‸(*:m)`, "verb"},
		{`‸(?C1)`, "callout"}, {`‸(?*a)`, "non-atomic"}, {`‸\G`, `\G`}, {`‸\X`, "grapheme"}, {`‸\C`, "byte"},
	}
	for _, f := range unsupported {
		_, err := Options{Dialect: Perl}.Parse("fine", f.pattern())
		f.check(t, err)
		assert.ErrorIs(t, err, errors.ErrUnsupported, f.marked)
	}
	malformed := []fault{
		{`a‸(b(c)`, "no closing )"}, {`a‸)`, "no opening"}, {`a‸[]`, "no closing ]"}, {`a‸\`, "backslash"}, {`[‸b-a]`, "backwards"},
		{`a‸{2,1}`, "minimum"}, {`a‸{65536}`, "65535"}, {`a|‸*`, "nothing to repeat"}, {`a*‸*`, "nothing to repeat"},
		{`^‸+`, "nothing to repeat"}, {`(?i)‸+`, "nothing to repeat"}, {`(?=a‸\K)`, "look-around"}, {`‸\y`, "escape"},
		{`‸\c`, "printable"}, {`‸\o1`, "braces"}, {`‸\o{8}`, "base 8"}, {`‸\x{D800}`, "surrogate"}, {`‸\x{110000}`, "last code point"},
		{`‸\N{DASH}`, "by name"}, {`(?‸q)`, "unknown flag"}, {`(?<‸1>a)`, "name"}, {`(?<a>)‸(?<a>)`, "two groups"},
		{`(?|(?<a>)|‸(?<b>))`, "already named"}, {`‸[:alpha:]`, "inside brackets"}, {`[‸[:nope:]]`, "unknown class"},
		{`[‸a-\d]`, "class"}, {`[\d‸-a]`, "class"}, {"é‸\xff", "UTF-8"}, {`‸\p{Nope}`, "Nope"}, {`‸(?#a`, "comment"},
	}
	for _, f := range malformed {
		_, err := Options{Dialect: Perl}.Parse("fine", f.pattern())
		f.check(t, err)
		assert.NotErrorIs(t, err, errors.ErrUnsupported, f.marked)
	}
	_, err := Options{Dialect: Perl}.Parse(strings.Repeat("(?<=", 200_000))
	assert.ErrorContains(t, err, "limit of 1000")
}

func FuzzParsePerl(f *testing.F) {
	for i, pattern := range []string{
		`(?<=a|(b))\K(?>c++)(?!\R)$`, "(?x) (?|(?<n>a)|(b)) # c\n \\k<n>\\g{-1}", `[^\Q]\E-a[:^word:]\h]\o{7}\cA\N{2}`, `(?i-s:\p{Xwd}\10)(*F)`,
	} {
		f.Add(pattern, uint8(4*i))
	}
	f.Fuzz(func(t *testing.T, pattern string, mode uint8) {
		o := Options{Dialect: Perl, IgnoreCase: mode&1 != 0, Bytes: mode&2 != 0, BackReferences: mode&4 != 0, PreferGo: mode&8 != 0}
		tree, err := o.Parse(pattern)
		if err != nil {
			requirePlaced(t, err)
			return
		}
		wellFormed(t, tree.Root, len(tree.Groups))
		require.NotContains(t, tree.Root.String(), "\n")
	})
}
