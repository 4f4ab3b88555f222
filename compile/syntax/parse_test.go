package syntax

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func parse(t testing.TB, o Options, patterns ...string) *Tree {
	t.Helper()
	tree, err := o.Parse(patterns...)
	require.NoError(t, err)
	return tree
}

// checkPrinted compares each pattern's tree, as printed, with its entry.
func checkPrinted(t *testing.T, o Options, want map[string]string) {
	t.Helper()
	for pattern, printed := range want {
		if tree, err := o.Parse(pattern); assert.NoError(t, err, "%+v", o) {
			assert.Equal(t, printed, tree.Root.String(), "%+v %#q", o, pattern)
		}
	}
}

func TestUnixTable(t *testing.T) {
	rows := []struct {
		pattern string
		yes, no []string
	}{
		{`c`, []string{"c", "acb"}, []string{"", "C"}},
		{`\n`, []string{"\n"}, []string{"n"}},
		{`\t`, []string{"\t"}, []string{"t"}},
		{`\123`, []string{"S"}, []string{"123"}},
		{`^.$`, []string{"a", "ж", "\xff"}, []string{"", "\n", "ab"}},
		{`[a-cx]`, []string{"b", "x"}, []string{"d", "-"}},
		{`[^a-c]`, []string{"d", "\n", "\xff"}, []string{"", "abc"}},
		{`\\\.\[`, []string{`\.[`}, []string{`\x[`}},
		{`^a`, []string{"ab"}, []string{"ba", "b\na"}},
		{`a$`, []string{"ba"}, []string{"ab", "a\nb"}},
		{`^ab?$`, []string{"a", "ab"}, []string{"", "abb"}},
		{`^ab*$`, []string{"a", "abbb"}, []string{"abab"}},
		{`^ab+$`, []string{"ab", "abbb"}, []string{"a"}},
		{`^a{2}$`, []string{"aa"}, []string{"a", "aaa"}},
		{`^a{2,}$`, []string{"aa", "aaaa"}, []string{"a"}},
		{`^a{2,3}$`, []string{"aa", "aaa"}, []string{"a", "aaaa"}},
		{`^(ab)+$`, []string{"abab"}, []string{"abb"}},
		{`ab`, []string{"ab"}, []string{"ba"}},
		{`ab|c`, []string{"ab", "c"}, []string{"a", "b"}},
	}
	for _, dialect := range []Dialect{Default, Lex} {
		for _, row := range rows {
			tree := parse(t, Options{Dialect: dialect}, row.pattern)
			for _, text := range row.yes {
				assert.True(t, matches(tree, text), "%v %#q on %q", dialect, row.pattern, text)
			}
			for _, text := range row.no {
				assert.False(t, matches(tree, text), "%v %#q on %q", dialect, row.pattern, text)
			}
		}
	}
	checkPrinted(t, Options{Dialect: Lex}, map[string]string{`"a.["+b`: `(a\.\[)+b`})
	checkPrinted(t, Options{Dialect: Default}, map[string]string{`"a."+`: `\"a.\"+`})
}

func TestERE(t *testing.T) {
	checkPrinted(t, Options{Dialect: ERE}, map[string]string{
		``: `""`, `a|`: `a|""`, `()`: `""`, `a**`: `(a*)*`, `a+?`: `(a+)?`,
		`*.txt`: `.txt`, `a|+b`: `a|b`, `(?a)`: `a`, `{1}a`: `a`, `^*a`: `^*a`, `a\b?`: `a\b`,
		`a)`: `a\)`, `a^b$c`: `a^b$c`,
		`a{,2}`: `a{0,2}`, `a{,}`: `a*`, `a{1`: `a\{1`, `a{x}`: `a\{x\}`, `a{1,x}`: `a\{1,x\}`, `{}`: `\{\}`,
		`{2,1}`: `\{2,1\}`, `a{32767}`: `a{32767}`,
		`\<\>\b\B`: `\<\>\b\B`, "\\`a\\'": `^a$`, `\w\W`: `[[:alnum:]_][^[:alnum:]_]`, `\d\t\0`: `dt0`,
		`[]a]`: `[\]a]`, `[^]a]`: `[^\]a]`, `[a-]`: `[\-a]`, `[--0]`: `[\--0]`, `[\d]`: `[\\d]`, `[[a]`: `[\[a]`,
		`[[=e=][.-.]x]`: `[\-ex]`, `[[.a.]-[.c.]]`: `[a-c]`, `[[.].]]`: `\]`, `[::]`: `:`, `[:a-c:]`: `[:a-c]`,
		`[а-я]`: `[а-я]`, "\xe9": `\x{dce9}`,
	})
}

func TestBRE(t *testing.T) {
	checkPrinted(t, Options{Dialect: BRE}, map[string]string{
		`a+?|(){1}`: `a\+\?\|\(\)\{1\}`, `\(a\|b\)\+c\?`: `(a|b)+c?`, `a\{2,3\}`: `a{2,3}`, `a\{,3\}`: `a{0,3}`,
		`*a`: `\*a`, `**`: `\**`, `^*`: `^\*`, `\(*\)`: `\*`, `a\|*`: `a|\*`, `\+`: `\+`, `\{1\}`: `\{1\}`,
		`a^b$c`: `a\^b\$c`, `^^$$`: `^\^\$$`, `a\(^b$\)c`: `a^b$c`, `a$\|^b`: `a$|^b`,
		`a\'*`: `a$*`, `a\b*`: `a\b\*`, `a\}`: `a\}`,
	})
}

func TestDefault(t *testing.T) {
	checkPrinted(t, Options{Dialect: Default}, map[string]string{
		`\a\e\f\v\0\12\1011`: `\a\x1b\f\v\x00\nA1`, `\x41\x{416}\xe9`: `AЖé`, `\d\D`: `[0-9][^0-9]`,
		`[\t\d]`: `[\t0-9]`, `[\]\\\b\1]`: `[\x01\b\\\]]`, `[^\D]`: `[0-9]`, `[\d-.]`: `[\-.0-9]`, `[a-c-e]`: `[\-a-ce]`,
		`[[:^digit:]]`: `[^0-9]`, `[[:ascii:]]`: `[\x00-\x7f]`,
		`\pL`: `[\p{L}]`, `\P{Letter}`: `[^\p{L}]`, `\p{^gc=L}`: `[^\p{L}]`, `\p{ogham}`: `[\x{1680}-᚜]`,
		`\p{ASCII_Hex_Digit}`: `[0-9A-Fa-f]`,
		`a(?i)b|c`:            `a(?i:b)|(?i:c)`, `((?i)a)b`: `(?i:a)b`, `(?i:a(?-i)b)c`: `(?i:a)bc`, `(?i)[^k]`: "[^Kk\u212a]",
		`(?s).`: `(?s:.)`, `(?m)^$`: `(?m:^)(?m:$)`, `(?x) a + [ ] \  b # c`: `a+\ \ b`, `a(?#b)+`: `a+`,
		`\Aa\z`: `^a$`, `\Qa.\E+\Q(`: `a\.+\(`, `(?:ab)+`: `(ab)+`, `a\b?`: `a\b?`, `*.txt`: `.txt`,
	})
}

func TestLex(t *testing.T) {
	checkPrinted(t, Options{Dialect: Lex}, map[string]string{
		`a b`: `a\ b`, `""`: `""`, `k""k`: `kk`, `"\"\x21/"`: `\"!\/`, `"ab"{2}`: `(ab){2}`, `a*?`: `(a*)?`,
		`\1\41\1034\8`: `\x01!C48`, `\x4c4\x2z`: `L4\x02z`, `\d\w\s\e\b`: `dwse\b`, `\x{416}`: `Ж`,
		`[\060-\x32]`: `[0-2]`, `[]"{ ]`: `[ "\]{]`, `[:a:]`: `[:a]`, `[[:a]`: `[:\[a]`, `[[.a.]]`: `[.\[a]\]`,
		`[[:DIGIT:]]`: `[0-9]`, `[^[:^xdigit:]]`: `[0-9A-Fa-f]`,
		`[a-f]{-}[a-c]{+}[b]+`: `[bd-f]+`, `[^a-c]{+}[b]`: `[^ac]`, `[a]{-}[a]`: `[a]{-}[a]`, `\p{Nd}{-}[^0-5]`: `[0-5]`,
		`(?i:u(?-i:v)"w")`: `(?i:u)v(?i:w)`, `(?s:.(?-s:.))`: `(?s:.).`, `(?x: a + /* b */ " " [ ] )`: `a+\ \ `,
		`j(?# k )+`: `j+`,
	})
	checkPrinted(t, Options{Dialect: Lex, Bytes: true}, map[string]string{`\x{41}`: `A`, `[\x80-\x9f]`: `[\x80-\x9f]`})
}

func TestTextbook(t *testing.T) {
	checkPrinted(t, Options{Dialect: Textbook}, map[string]string{
		`Λ+ab+abab(ab)*`: `""|ab|abab(ab)*`, ` ( 0 ∪ 1 ) * · 1 ∘ 0 `: `(0|1)*10`, `ελΛ`: `""`, `∅*`: `[a]{-}[a]*`,
		`a**`: `(a*)*`, `\+\ \ε.?`: `\+\ ε\.\?`, `a|b∗`: `a|b*`,
	})
}

func TestOptions(t *testing.T) {
	for d := Go; d <= Textbook; d++ {
		checkPrinted(t, Options{Dialect: d, IgnoreCase: true}, map[string]string{"OK": "(?i:OK)"})
		checkPrinted(t, Options{Dialect: d, IgnoreCase: true, Bytes: true}, map[string]string{"ok": "[Oo][Kk]"})
		checkPrinted(t, Options{Dialect: d, Bytes: true}, map[string]string{"é": "Ã©"})
		checkPrinted(t, Options{Dialect: d, WholeWord: true}, map[string]string{"a": `(?<!\w)a(?!\w)`})
		assert.Equal(t, "^(a|b)$", parse(t, Options{Dialect: d, WholeWord: true, WholeText: true}, "a", "b").Root.String())
		assert.Equal(t, &Node{Op: OpSet}, parse(t, Options{Dialect: d}).Root)
		assert.Equal(t, Bytes, parse(t, Options{Dialect: d, Bytes: true}).Encoding)
		tree := parse(t, Options{Dialect: d}, "a")
		assert.Equal(t, d != Go, tree.Longest)
		assert.Equal(t, d != Go, tree.Encoding == UTF8Raw)
	}
	for _, d := range []Dialect{Go, Default, ERE, BRE, Lex} {
		checkPrinted(t, Options{Dialect: d, DotAll: true}, map[string]string{".": "(?s:.)"})
		checkPrinted(t, Options{Dialect: d, IgnoreCase: true}, map[string]string{"[^a-c]": "[^A-Ca-c]"})
		checkPrinted(t, Options{Dialect: d, Bytes: true}, map[string]string{"[[:alpha:]]": "[A-Za-z]"})
	}
	checkPrinted(t, Options{Dialect: ERE, IgnoreCase: true}, map[string]string{"[[:upper:]]": "[[:alpha:]]"})
	checkPrinted(t, Options{Dialect: Fixed}, map[string]string{`a.*\`: `a\.\*\\`})
}

func TestLazyRepetitionPrefersTheFirstMatch(t *testing.T) {
	for _, pattern := range []string{`a*?`, `a+?`, `a??`, `a{1,2}?`} {
		tree := parse(t, Options{Dialect: Default}, pattern)
		assert.True(t, tree.Root.Lazy, pattern)
		assert.False(t, tree.Longest, pattern)
		assert.True(t, parse(t, Options{Dialect: ERE}, pattern).Longest, pattern)
	}
}

func TestWordsAreBareLiterals(t *testing.T) {
	word := func(s string) *Node { return &Node{Op: OpLiteral, Fold: FoldUnicode, Text: []rune(s)} }
	want := &Node{Op: OpAlternate, Sub: []*Node{word("one"), word("два"), word("a.b")}}
	assert.Equal(t, want, parse(t, Options{Dialect: Fixed, IgnoreCase: true}, "one", "два", "a.b").Root)
	assert.Equal(t, want, parse(t, Options{Dialect: Default, IgnoreCase: true}, "o(?:ne)|два", `a\.b`).Root)
	assert.Equal(t, want, parse(t, Options{Dialect: Lex, IgnoreCase: true}, "one|два", `a"."b`).Root)
}

func groupNumbers(n *Node) (numbers []int) {
	if n.Op == OpCapture {
		numbers = append(numbers, n.Group)
	}
	for _, sub := range n.Sub {
		numbers = append(numbers, groupNumbers(sub)...)
	}
	return numbers
}

func TestGroupsAreNumberedAcrossPatterns(t *testing.T) {
	for _, d := range []Dialect{Go, Default} {
		tree := parse(t, Options{Dialect: d}, `((?<x>a)(?:b))`, `c`, `(?P<x>d)(e)`)
		assert.Equal(t, []string{"", "", "x", "x", ""}, tree.Groups)
		assert.Equal(t, []int{1, 2, 3, 4}, groupNumbers(tree.Root))
	}
}

func TestNamesCR(t *testing.T) {
	for _, d := range []Dialect{Go, Default, Lex} {
		for _, pattern := range []string{"\r", `a\r`, `\x0d`, `\x0Da`, `\x{00d}`, `\15`, `\0151`, `[^\r]`, `[\t-\r]`, "[\r]", `\\\r`} {
			assert.True(t, parse(t, Options{Dialect: d}, "a", pattern, "b").NamesCR, "%v %q", d, pattern)
		}
		for _, pattern := range []string{`r`, `\\r`, `\s`, `[[:space:]]`, `.`, `[\x00-\x1f]`, `\150`, `\xd0`, `\.15`} {
			assert.False(t, parse(t, Options{Dialect: d}, pattern).NamesCR, "%v %q", d, pattern)
		}
	}
	assert.False(t, parse(t, Options{Dialect: Go}, `\Q\r\E`).NamesCR)
	assert.False(t, parse(t, Options{Dialect: ERE}, `\r`).NamesCR)
	assert.True(t, parse(t, Options{Dialect: ERE}, "[[.\r.]]").NamesCR)
	assert.True(t, parse(t, Options{Dialect: Fixed}, "a\r").NamesCR)
}

func BenchmarkWords(b *testing.B) {
	words := make([]string, 100_000)
	for i := range words {
		words[i] = fmt.Sprintf("word%x", i*7919)
	}
	for _, d := range []Dialect{Fixed, Default} {
		b.Run(d.String(), func(b *testing.B) {
			for b.Loop() {
				parse(b, Options{Dialect: d, IgnoreCase: true}, words...)
			}
		})
	}
}

// BenchmarkFirstUse times a class that is not yet in the cache.
func BenchmarkFirstUse(b *testing.B) {
	for _, pattern := range strings.Fields(`\W [[:alpha:]] [[:punct:]] \p{Greek} \pL (?i)\pL (?i)\p{Lu} (?i)[\x00-\x{ffff}] (?i)[a-z]`) {
		b.Run(pattern, func(b *testing.B) {
			for b.Loop() {
				classes.Clear()
				parse(b, Options{Dialect: Default}, pattern)
			}
		})
	}
}
