// Package spell picks the characters of the words that are shown to people.
package spell

import (
	"cmp"
	"math"
	"slices"
	"unicode"

	"github.com/kleene/kleene/compile/syntax"
)

// A Letter is a class of characters with the member that stands for it.
type Letter struct {
	Class int32
	Char  rune
	Rank  int // the lower, the plainer
}

// plainRanges are in the order of rank. Unprintable characters rank after them all.
var plainRanges = [...]syntax.Range{{Lo: 'a', Hi: 'z'}, {Lo: '0', Hi: '9'}, {Lo: 'A', Hi: 'Z'}, {Lo: '!', Hi: '~'}, {Lo: ' ', Hi: unicode.MaxRune}}

// Letters returns the plainest member of each class, by code point.
func Letters(classes []syntax.Set) []Letter {
	letters := make([]Letter, len(classes))
	for class, set := range classes {
		char, rank := plainest(set)
		letters[class] = Letter{int32(class), char, rank}
	}
	slices.SortFunc(letters, func(a, b Letter) int { return cmp.Compare(a.Char, b.Char) })
	return letters
}

func plainest(set syntax.Set) (char rune, rank int) {
	for rank, wanted := range plainRanges {
		for _, r := range set {
			for c := max(r.Lo, wanted.Lo); c <= min(r.Hi, wanted.Hi); c++ {
				if unicode.IsPrint(c) {
					return c, rank
				}
			}
		}
	}
	return set[0].Lo, len(plainRanges)
}

// Never is the length of a word that does not exist.
const Never = math.MaxInt32

// A Path is the last step of a word, in a breadth-first search. The zero value is the empty word.
type Path struct {
	Parent      int32
	Char        rune
	Length      int32
	Unprintable int32 // characters in the word
}

// BetterThan reports whether p is shorter than q, or as short and more printable.
func (p Path) BetterThan(q Path) bool {
	return p.Length < q.Length || p.Length == q.Length && p.Unprintable < q.Unprintable
}

// A Tree holds the best known path to each state.
type Tree []Path

// Extend returns the path to a state, and one letter more.
func (t Tree) Extend(state int32, l Letter) Path {
	p := Path{state, l.Char, t[state].Length + 1, t[state].Unprintable}
	if l.Rank == len(plainRanges) {
		p.Unprintable++
	}
	return p
}

// Offer makes p the path to a state if it is the best so far.
func (t Tree) Offer(state int32, p Path) {
	if p.BetterThan(t[state]) {
		t[state] = p
	}
}

// Word spells the path to a state.
func (t Tree) Word(state int32) string {
	word := make([]rune, t[state].Length)
	for ; t[state].Length > 0; state = t[state].Parent {
		word[t[state].Length-1] = t[state].Char
	}
	return string(word)
}
