package literal

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/testgen"
)

func spell(text string, fold syntax.Fold) Literal {
	var pairs []byte
	for _, r := range text {
		pairs, _ = AppendChar(pairs, syntax.UTF8, r, fold)
	}
	return Literal(pairs)
}

func (l Literal) startsAt(text []byte) bool {
	for i := range l.Len() {
		if i == len(text) || (text[i]^l.value(i))&^l.ignore(i) != 0 {
			return false
		}
	}
	return true
}

// findAll covers text by calls of random lengths.
func findAll(g testgen.Gen, f *Finder, text []byte) []Hit {
	var s Search
	var hits []Hit
	for at := 0; at < len(text); {
		at = f.Find(&s, text, at, at+1+g.IntN(len(text)-at))
		hits = append(hits, s.Hits...)
	}
	slices.SortFunc(hits, func(a, b Hit) int { return cmp.Or(a.Start-b.Start, int(a.Literal-b.Literal)) })
	return hits
}

func TestFinderReportsEachOccurrenceOnce(t *testing.T) {
	g := testgen.New(14)
	usedTiers := map[tier]bool{}
	for round := range testgen.Rounds(140) {
		letters := []rune(g.Pick("abc", "abcdefghijlmnopqr_1 ", "abΣσςрРжé字"))
		word := func(n int) string {
			var b strings.Builder
			for b.Len() < n {
				b.WriteRune(letters[g.IntN(len(letters))])
			}
			return b.String()
		}
		shortest := []int{1, 2, 4, 6, 8, 11, 16, 24}[g.IntN(8)]
		words := make([]string, []int{1, 5, 30, 300, 3000}[round%5])
		literals := make([]Literal, len(words))
		for i := range words {
			words[i] = word(shortest + g.IntN(1+g.IntN(36)))
			literals[i] = spell(words[i], syntax.Fold(g.IntN(3)))
		}
		var text []byte
		for size := []int{5, 70, 140, 600, 9000}[g.IntN(5-round%5/3)]; len(text) < size; {
			planted := words[g.IntN(len(words))]
			text = append(text, g.Pick(planted, strings.ToUpper(planted), planted[1:], word(g.IntN(40)))...)
		}
		var want []Hit
		for at := range text {
			for i, l := range literals {
				if l.startsAt(text[at:]) {
					want = append(want, Hit{Literal: int32(i), Start: at, End: at + l.Len()})
				}
			}
		}
		usedTiers[chooseTier(literals)] = true
		got := findAll(g, NewFinder(syntax.UTF8, literals), text)
		require.True(t, slices.Equal(want, got), "round %d: %d hits, want %d", round, len(got), len(want))
	}
	require.Greater(t, len(usedTiers), 1)
}

func TestEveryCaseOfEveryCharacterIsFound(t *testing.T) {
	g := testgen.New(1)
	for r := range rune(unicode.MaxRune) {
		if unicode.SimpleFold(r) == r || testing.Short() && r > 0x500 {
			continue
		}
		f := NewFinder(syntax.UTF8, []Literal{spell("<"+string(r)+">", syntax.FoldUnicode)})
		for _, span := range syntax.FoldUnicode.Cases(r) {
			for c := span.Lo; c <= span.Hi; c++ {
				text := []byte("é<" + string(c) + ">é")
				odd := utf8.RuneLen(c) != utf8.RuneLen(leastCase(c))
				want := []Hit{{Odd: odd, Start: 2, End: len(text) - 2}}
				require.Equal(t, want, slices.Compact(findAll(g, f, text)), "%U in place of %U", c, r)
			}
		}
	}
}

func TestOddCasesAcrossPieces(t *testing.T) {
	f := NewFinder(syntax.UTF8, []Literal{spell(strings.Repeat("k", MaxLen), syntax.FoldUnicode)})
	for _, word := range []string{strings.Repeat("\u212a", MaxLen), "\u212a" + strings.Repeat("k", MaxLen-1), strings.Repeat("K", MaxLen-1) + "\u212a"} {
		for pad := piece - len(word) - 2; pad < piece+2; pad++ {
			var s Search
			text := []byte(strings.Repeat("-", pad) + word + "-")
			require.Equal(t, len(text), f.Find(&s, text, 0, len(text)))
			require.Equal(t, []Hit{{Odd: true, Start: pad, End: pad + len(word)}}, slices.Compact(s.Hits))
		}
	}
}

func TestLiteralsWithACommonPartGetDifferentKeys(t *testing.T) {
	var literals []Literal
	for i := range 5000 {
		literals = append(literals, spell(fmt.Sprintf("https://QZX.example/%d/index", i*7919), syntax.NoFold))
	}
	var s Search
	text := []byte("https://QZX.example/7919/index")
	NewFinder(syntax.UTF8, literals).Find(&s, text, 0, len(text))
	require.Equal(t, []Hit{{Literal: 1, End: len(text)}}, s.Hits)
	require.Less(t, s.Looks, 100)
}
