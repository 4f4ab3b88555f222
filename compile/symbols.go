package compile

import (
	"slices"

	"github.com/kleene/kleene/compile/syntax"
)

// NewAlphabetOver is NewAlphabet for words that are made of the given symbols, of which there
// must be at least one. Least returns only symbols. Other characters never occur, so they
// get no class of their own and are filed under class 0.
func NewAlphabetOver(symbols syntax.Set, automata ...*ENFA) *Alphabet {
	a := NewAlphabet(append(slices.Clip(automata), &ENFA{Sets: []syntax.Set{symbols}})...)
	numbers := make([]int32, a.Len())
	var least []rune
	for class, r := range a.least {
		if symbols.Contains(r) {
			numbers[class], least = int32(len(least)), append(least, r)
		}
	}
	for at, class := range a.classes {
		a.classes[at] = numbers[class]
	}
	a.least = least
	a.indexShort()
	return a
}
