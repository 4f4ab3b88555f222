package syntax

import (
	"testing"
	"unicode"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func TestUnicodeClasses(t *testing.T) {
	for _, test := range []struct{ pattern, in, out string }{
		{`[[:alpha:]]`, "aЖ中٣Ⅳ", "0_ \u0301"},
		{`[[:alnum:]]`, "a0٣", "_²"},
		{`[[:digit:]]`, "09", "٣"},
		{`[[:upper:]]`, "AЖǅⒶ", "aж中"},
		{`[[:lower:]]`, "aжǅßª", "AЖ中"},
		{`[[:space:]]`, " \t\n\v\u2003\u2028", "\u00a0\u0085\u200b"},
		{`[[:blank:]]`, " \t\u3000", "\n\u00a0\u2028"},
		{`[[:cntrl:]]`, "\x00\x7f\u0085\u2028", " \u200b"},
		{`[[:punct:]]`, "_$«€\u00a0\u0301", "a0 ж"},
		{`[[:graph:]]`, "a€\u00a0", " \u2003\n"},
		{`[[:print:]]`, "a €\u2003", "\t\u2028\u0378"},
		{`\w`, "_0aж", "-€"},
		{`\p{Script=Cyrillic}`, "ж", "a"},
		{`\p{ID_Start}`, "aж℘", "_0\u2e2f"},
		{`\p{id continue}`, "a_0\u0301", "-"},
		{`(?i)\p{Lu}`, "Aaж", "0中"},
		{`(?i)\P{Lu}`, "0中", "Aaж"},
	} {
		set := parse(t, Options{Dialect: Default}, test.pattern).Root.Set
		for _, r := range test.in {
			assert.True(t, set.Contains(r), "%s %U", test.pattern, r)
		}
		for _, r := range test.out {
			assert.False(t, set.Contains(r), "%s %U", test.pattern, r)
		}
	}
}

func TestStrayBytesInSets(t *testing.T) {
	for pattern, want := range map[string]bool{
		`.`: true, `[^a]`: true, `\W`: true, `\S`: true, `\PL`: true, "[\x80-\xff]": true, `\x{dce9}`: true,
		`\w`: false, `[[:print:]]`: false, `\xe9`: false, `[\x80-\x{10ffff}]`: false,
	} {
		assert.Equal(t, want, matches(parse(t, Options{Dialect: Default}, pattern), "\xe9"), pattern)
	}
}

func TestCasedHoldsEveryCharacterThatFolds(t *testing.T) {
	for r := range rune(0x20000) {
		if unicode.SimpleFold(r) != r {
			require.True(t, unicodeCased().Contains(r), "%U", r)
		}
	}
}

func TestCloseAgreesWithFoldingEachCharacter(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		fold := rapid.SampledFrom([]Fold{NoFold, FoldASCII, FoldUnicode}).Draw(t, "fold")
		var ranges, want []Range
		for _, lo := range rapid.SliceOfN(rapid.Int32Range(0, 0x2200), 0, 4).Draw(t, "starts") {
			hi := lo + rapid.Int32Range(0, 300).Draw(t, "width")
			ranges = append(ranges, Range{lo, hi})
			for r := lo; r <= hi; r++ {
				want = append(want, fold.Cases(r)...)
			}
		}
		require.Equal(t, NewSet(want...), fold.close(NewSet(ranges...)))
	})
}
