package compile

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/kleene/kleene/compile/syntax"
)

// An Alphabet is the coarsest partition of the characters into classes such that no edge or
// assertion of some automata tells two members of a class apart. Classes are numbered from 0
// in the order of their least members. It is safe for concurrent use.
type Alphabet struct {
	encoding syntax.Encoding
	starts   []rune  // of the intervals that the classes are made of, ascending from 0
	classes  []int32 // of each interval
	least    []rune  // member of each class
	single   [256]int32
	pages    []int32 // for r below 64*len(pages): the class is cells[pages[r/64]+r%64]
	cells    []int32
	before   [syntax.NumKinds]syntax.Kind
	after    [syntax.NumKinds]syntax.Kind
}

// NewAlphabet returns the alphabet of one or more automata that have the same encoding.
// It serves their reversals too.
func NewAlphabet(automata ...*ENFA) *Alphabet {
	a := &Alphabet{encoding: automata[0].Encoding}
	sets, looks := labels(automata)
	sets = append(sets, a.mergeKinds(looks)...)
	last := rune(unicode.MaxRune)
	if a.encoding == syntax.Bytes {
		last = 0xFF
	}
	a.starts = append(make([]rune, 0, 1+4*len(sets)), 0)
	for _, set := range sets {
		for _, r := range set {
			a.starts = append(a.starts, r.Lo, r.Hi+1)
		}
	}
	slices.Sort(a.starts)
	a.starts = slices.Compact(a.starts)
	a.starts = a.starts[:a.interval(last)+1]
	a.refine(sets, last)
	a.index()
	return a
}

// labels returns the sets on the edges of the automata, and their distinct assertions.
func labels(automata []*ENFA) (sets []syntax.Set, looks []syntax.Look) {
	var ascii [utf8.RuneSelf]bool
	chars := make([]rune, 0, 32)
	for _, e := range automata {
		sets = append(sets, e.Sets...)
		for _, s := range e.States {
			switch {
			case s.Op == OpLook && !slices.Contains(looks, syntax.Look(s.Arg)):
				looks = append(looks, syntax.Look(s.Arg))
			case s.Op == OpChar && s.Arg >= utf8.RuneSelf:
				chars = append(chars, s.Arg)
			case s.Op == OpChar && !ascii[s.Arg]:
				chars, ascii[s.Arg] = append(chars, s.Arg), true
			}
		}
	}
	slices.Sort(chars)
	chars = slices.Compact(chars)
	singles := make(syntax.Set, len(chars))
	sets = slices.Grow(sets, len(chars)+3)
	for i, r := range chars {
		singles[i] = syntax.Range{Lo: r, Hi: r}
		sets = append(sets, singles[i:i+1])
	}
	return sets, looks
}

// mergeKinds finds the kinds of neighbour that the assertions treat alike, and returns
// the sets of characters that they tell from the others.
func (a *Alphabet) mergeKinds(looks []syntax.Look) []syntax.Set {
	alike := func(x, y syntax.Kind, before bool) bool {
		for _, look := range looks {
			for k := range syntax.Kind(syntax.NumKinds) {
				if before && look.Holds(x, k) != look.Holds(y, k) || !before && look.Holds(k, x) != look.Holds(k, y) {
					return false
				}
			}
		}
		return true
	}
	for k := range syntax.Kind(syntax.NumKinds) {
		for !alike(a.before[k], k, true) {
			a.before[k]++
		}
		for !alike(a.after[k], k, false) {
			a.after[k]++
		}
	}
	differ := func(x, y syntax.Kind) bool { return a.before[x] != a.before[y] || a.after[x] != a.after[y] }
	var sets []syntax.Set
	if differ(syntax.KindNewline, syntax.KindOther) {
		sets = append(sets, syntax.Set{{Lo: '\n', Hi: '\n'}})
	}
	if differ(syntax.KindASCIIWord, syntax.KindUnicodeWord) {
		sets = append(sets, syntax.Bytes.WordSet())
	}
	if differ(syntax.KindUnicodeWord, syntax.KindOther) {
		sets = append(sets, a.encoding.WordSet())
	}
	return sets
}

// refine splits the classes by each set in turn, then numbers them in order.
func (a *Alphabet) refine(sets []syntax.Set, last rune) {
	type cell struct{ size, splitBy, splitTo int32 }
	a.classes = make([]int32, len(a.starts))
	cells := append(make([]cell, 0, len(a.starts)+1), cell{size: int32(len(a.starts))})
	var free []int32
	for i, set := range sets {
		if len(set) > 0 && set[0].Lo == 0 && set[len(set)-1].Hi >= last {
			set = set.Complement() // the same split, and for [^x] far fewer intervals
		}
		for _, r := range set {
			for at := a.interval(r.Lo); r.Lo <= last && at < len(a.starts) && a.starts[at] <= r.Hi; at++ {
				old := a.classes[at]
				if cells[old].splitBy != int32(i+1) {
					fresh := int32(len(cells))
					if n := len(free) - 1; n >= 0 {
						fresh, free = free[n], free[:n]
					} else {
						cells = append(cells, cell{})
					}
					cells[old].splitBy, cells[old].splitTo = int32(i+1), fresh
				}
				a.classes[at] = cells[old].splitTo
				cells[a.classes[at]].size++
				if cells[old].size--; cells[old].size == 0 {
					free = append(free, old)
				}
			}
		}
	}
	numbers := make([]int32, len(cells))
	a.least = make([]rune, 0, len(cells))
	for at, class := range a.classes {
		if numbers[class] == 0 {
			a.least = append(a.least, a.starts[at])
			numbers[class] = int32(len(a.least))
		}
		a.classes[at] = numbers[class] - 1
	}
}

// index builds the tables that spare most characters a binary search.
func (a *Alphabet) index() {
	at := 0
	classOf := func(r rune) int32 {
		for at+1 < len(a.starts) && a.starts[at+1] <= r {
			at++
		}
		return a.classes[at]
	}
	for b := range a.single {
		a.single[b] = -1
		if b < utf8.RuneSelf || a.encoding == syntax.Bytes {
			a.single[b] = classOf(rune(b))
		}
	}
	top := a.starts[len(a.starts)-1]
	if top <= utf8.RuneSelf || a.encoding == syntax.Bytes {
		return
	}
	at, a.pages = 0, make([]int32, min(top, 0xFFFF)/64+1)
	shared := -1 // the interval that covers the whole of the last page
	for page := range a.pages {
		lo := rune(64 * page)
		classOf(lo)
		whole := at+1 == len(a.starts) || a.starts[at+1] >= lo+64
		if whole && shared == at {
			a.pages[page] = a.pages[page-1]
			continue
		}
		if a.pages[page], shared = int32(len(a.cells)), -1; whole {
			shared = at
		}
		for r := lo; r < lo+64; r++ {
			a.cells = append(a.cells, classOf(r))
		}
	}
}

func (a *Alphabet) interval(r rune) int {
	at, found := slices.BinarySearch(a.starts, r)
	if !found {
		at--
	}
	return at
}

// Len returns the number of classes.
func (a *Alphabet) Len() int { return len(a.least) }

// Least returns the least member of a class, which can stand for all of them.
func (a *Alphabet) Least(class int32) rune { return a.least[class] }

// Sets returns the members of every class.
func (a *Alphabet) Sets() []syntax.Set {
	sets := make([]syntax.Set, a.Len())
	for at, class := range a.classes {
		r := syntax.Range{Lo: a.starts[at], Hi: unicode.MaxRune}
		if at+1 < len(a.starts) {
			r.Hi = a.starts[at+1] - 1
		} else if a.encoding == syntax.Bytes {
			r.Hi = 0xFF
		}
		if set := sets[class]; len(set) > 0 && set[len(set)-1].Hi+1 == r.Lo {
			set[len(set)-1].Hi = r.Hi
		} else {
			sets[class] = append(set, r)
		}
	}
	return sets
}

// Class returns the class of the character r.
func (a *Alphabet) Class(r rune) int32 {
	if page := uint(r) / 64; page < uint(len(a.pages)) {
		return a.cells[a.pages[page]+r&63]
	}
	if last := len(a.starts) - 1; r >= a.starts[last] {
		return a.classes[last]
	}
	if r < utf8.RuneSelf {
		return a.single[r]
	}
	return a.classes[a.interval(r)]
}

// ByteClass returns the class of the character b, or -1 if the byte is not a whole character.
func (a *Alphabet) ByteClass(b byte) int32 { return a.single[b] }

// Decode returns the class and width of the first character of text, which must not be empty.
func (a *Alphabet) Decode(text []byte) (class int32, width int) {
	if b := text[0]; b-0xC2 < 0xE0-0xC2 && len(text) > 1 && text[1]&0xC0 == 0x80 && int(b&0x1F) < len(a.pages) {
		return a.cells[a.pages[b&0x1F]+int32(text[1]&63)], 2
	}
	r, width := a.encoding.Decode(text)
	return a.Class(r), width
}

// Remember returns the least kind that the assertions cannot tell from k when it stands before
// them (after them, for a reversed automaton). A DFA state need remember no more of the last character.
func (a *Alphabet) Remember(k syntax.Kind, reversed bool) syntax.Kind {
	if reversed {
		return a.after[k]
	}
	return a.before[k]
}
