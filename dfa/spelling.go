package dfa

import (
	"cmp"
	"slices"
	"unicode"

	"github.com/kleene/kleene/compile/syntax"
)

// A letter is a class with the member that stands for it in words shown to people.
type letter struct {
	class int32
	char  rune
	odd   int32 // 1 if the character is unprintable
}

// letters returns the classes in the order in which to try them.
func (d *DFA) letters() []letter {
	var letters []letter
	for class, set := range d.Symbols() {
		l := letter{class: int32(class), char: plainestMember(set)}
		if !unicode.IsPrint(l.char) {
			l.odd = 1
		}
		letters = append(letters, l)
	}
	slices.SortFunc(letters, func(a, b letter) int { return cmp.Compare(a.char, b.char) })
	return letters
}

func plainestMember(set syntax.Set) rune {
	for _, wanted := range [...][2]rune{{'a', 'z'}, {'0', '9'}, {'A', 'Z'}, {'!', '~'}, {' ', unicode.MaxRune}} {
		for _, r := range set {
			for c := max(r.Lo, wanted[0]); c <= min(r.Hi, wanted[1]); c++ {
				if unicode.IsPrint(c) {
					return c
				}
			}
		}
	}
	return set[0].Lo
}

// A path is the last step of a word, in a breadth-first search.
type path struct {
	parent int32 // -1 for the empty word
	char   rune
	length int32
	odd    int32 // unprintable characters in the word
}

func (p path) betterThan(q path) bool {
	return p.length < q.length || p.length == q.length && p.odd < q.odd
}

// A pathTree holds the best known path to each state.
type pathTree []path

func (t pathTree) extend(state int32, l letter) path {
	return path{state, l.char, t[state].length + 1, t[state].odd + l.odd}
}

func (t pathTree) offer(state int32, p path) {
	if p.betterThan(t[state]) {
		t[state] = p
	}
}

func (t pathTree) word(state int32) string {
	word := make([]rune, t[state].length)
	for ; t[state].parent >= 0; state = t[state].parent {
		word[t[state].length-1] = t[state].char
	}
	return string(word)
}
