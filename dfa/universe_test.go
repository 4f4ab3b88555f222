package dfa

import (
	"strings"
	"testing"
	"unicode"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/testgen"
)

func wholeWords(t testing.TB, pattern string) *compile.ENFA {
	tree, err := syntax.Options{}.Parse(pattern)
	require.NoError(t, err)
	e, err := compile.Thompson(tree.Encoding, tree.Root)
	require.NoError(t, err)
	return e
}

// wordCost is what a witness minimises: its length, then its unprintable characters.
func wordCost(word string) (cost [2]int) {
	for _, r := range word {
		if cost[0]++; !unicode.IsPrint(r) {
			cost[1]++
		}
	}
	return cost
}

func TestWitnessSearchesAgreeWithTheWholeProduct(t *testing.T) {
	u := Universe{MaxStates: 5000}
	for seed := range testgen.Rounds(600) {
		g := testgen.New(uint64(seed))
		x, y := g.GoPattern(), g.GoPattern()
		if g.IntN(2) == 0 {
			y = x + "|" + y
		}
		a, b := wholeWords(t, x), wholeWords(t, y)
		op := []Operation{Union, Intersection, Difference, SymmetricDifference}[g.IntN(4)]
		d, err := u.Product(op, a, b)
		if err != nil {
			continue
		}
		var best *[2]int
		for s, word := range d.Members() {
			if cost := wordCost(word); d.final(s) && (best == nil || cost[0] == best[0] && cost[1] < best[1]) {
				best = &cost
			}
		}
		for _, split := range []bool{false, true} {
			w, err := newWitnessSearch(a, b, d.Alphabet, Universe{}.limit(), split).run(op, d.letters())
			require.NoError(t, err)
			require.Equal(t, best == nil, w == nil, "%q %q %d %v", x, y, op, split)
			if w != nil {
				state := d.Starts[0]
				for _, r := range w.Word {
					state = d.Row(state)[d.Alphabet.Class(r)]
				}
				require.True(t, d.final(state) && op.keeps(w.InA, w.InB))
				require.Equal(t, *best, wordCost(w.Word), "%q %q %d %v", x, y, op, split)
			}
		}
	}
}

func TestWitnessesWhereTheDFAIsHuge(t *testing.T) {
	const huge = "[ab]*a[ab]{40}"
	for other, want := range map[string]*Witness{
		huge + "|c":        {Word: "c", InB: true},
		"(a|b)*a(a|b){40}": nil,
		huge + `|a\x01|bc`: {Word: "bc", InB: true},
		huge + "|b{41}":    {Word: strings.Repeat("b", 41), InB: true},
	} {
		got, err := Universe{MaxStates: 5000}.Shortest(SymmetricDifference, wholeWords(t, huge), wholeWords(t, other))
		require.NoError(t, err, other)
		assert.Equal(t, want, got, other)
	}
}

func TestUniverseLimits(t *testing.T) {
	u, huge := Universe{MaxStates: 2000}, wholeWords(t, "[ab]*a[ab]{40}")
	_, err := u.Determinize(huge)
	assert.Equal(t, &LimitError{States: 2000}, err)
	_, err = u.Product(Union, huge, huge)
	assert.Equal(t, &LimitError{States: 2000}, err)
	_, err = u.Shortest(SymmetricDifference, wholeWords(t, "[ab]*(a[ab]{30}|b[ab]{30})"), wholeWords(t, "[ab]{31,}"))
	assert.Equal(t, &LimitError{States: 2000}, err)
	_, err = u.Determinize(wholeWords(t, "(?:a?b?c?){600}"))
	assert.Equal(t, &LimitError{States: 2000, Work: true}, err)
	_, err = Universe{Symbols: syntax.Set{{Lo: 0xD800, Hi: 0xD801}}}.Determinize(huge)
	assert.EqualError(t, err, "the alphabet has no characters")
}

func BenchmarkBuildAndMinimize131072(b *testing.B) {
	for b.Loop() {
		d, err := Universe{Symbols: syntax.Set{{Lo: 'a', Hi: 'b'}}}.Determinize(wholeWords(b, "(a|b)*a(a|b){16}"))
		require.NoError(b, err)
		d, _ = d.Minimize()
		require.Equal(b, 131072, d.Len())
	}
}
