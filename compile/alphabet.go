package compile

import (
	"slices"
	"sync"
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
	high     int32 // the class of the last interval
	short    pages // characters of two bytes
	long     pages // and of three, indexed when a text first has one
	longOnce sync.Once
	before   [syntax.NumKinds]syntax.Kind
	after    [syntax.NumKinds]syntax.Kind
}

// pages spare characters a binary search: the class of r is cells[starts[r/64]+r%64].
type pages struct{ starts, cells []int32 }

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
	ranges := 0
	for _, set := range sets {
		ranges += len(set)
	}
	a.starts = append(make([]rune, 0, 1+2*ranges), 0)
	for _, set := range sets {
		for _, r := range set {
			a.starts = append(a.starts, r.Lo, r.Hi+1)
		}
	}
	slices.Sort(a.starts)
	a.starts = slices.Compact(a.starts)
	a.starts = a.starts[:a.interval(last)+1]
	a.refine(sets, last)
	a.indexShort()
	return a
}

// indexShort builds the tables for characters of one and two bytes.
func (a *Alphabet) indexShort() {
	for b := range a.single {
		a.single[b] = -1
	}
	for at, r := range a.starts {
		for ; r <= min(a.last(at), 0xFF) && (r < utf8.RuneSelf || a.encoding == syntax.Bytes); r++ {
			a.single[r] = a.classes[at]
		}
	}
	if a.high = a.classes[len(a.classes)-1]; a.starts[len(a.starts)-1] > utf8.RuneSelf && a.encoding != syntax.Bytes {
		a.short = a.index(0x800)
	}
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
	cells := append(make([]cell, 0, min(len(a.starts)+1, 64)), cell{size: int32(len(a.starts))})
	var free []int32
	for i, set := range sets {
		if len(set) > 0 && set[0].Lo == 0 && set[len(set)-1].Hi >= last {
			set = set.Complement() // the same split, and for [^x] far fewer intervals
		}
		at := 0
		for _, r := range set {
			if at+1 < len(a.starts) && a.starts[at+1] == r.Lo { // the usual case in a large set
				at++
			} else {
				at = a.interval(r.Lo)
			}
			for ; r.Lo <= last && at < len(a.starts) && a.starts[at] <= r.Hi; at++ {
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

// index builds the pages of the characters below limit. Those inside one interval share their cells.
func (a *Alphabet) index(limit rune) pages {
	p := pages{make([]int32, limit/64), make([]int32, 0, 64*min(len(a.starts), 32))}
	at, shared := 0, -1 // the interval that covers the whole of the last page
	for page := range p.starts {
		lo := rune(64 * page)
		if shared >= 0 && a.last(shared) >= lo+63 {
			p.starts[page] = p.starts[page-1]
			continue
		}
		p.starts[page], shared = int32(len(p.cells)), -1
		for r := lo; r < lo+64; r++ {
			for a.last(at) < r {
				at++
			}
			p.cells = append(p.cells, a.classes[at])
		}
		if a.starts[at] <= lo {
			shared = at
		}
	}
	return p
}

// last returns the last character of an interval.
func (a *Alphabet) last(at int) rune {
	switch {
	case at+1 < len(a.starts):
		return a.starts[at+1] - 1
	case a.encoding == syntax.Bytes:
		return 0xFF
	}
	return unicode.MaxRune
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
		r := syntax.Range{Lo: a.starts[at], Hi: a.last(at)}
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
	switch top := len(a.starts) - 1; {
	case r >= a.starts[top]:
		return a.classes[top]
	case r < 0x100 && a.single[r] >= 0:
		return a.single[r]
	case r < 0x800:
		return a.short.cells[a.short.starts[r/64]+r%64]
	case r < 0x10000:
		a.longOnce.Do(func() { a.long = a.index(0x10000) })
		return a.long.cells[a.long.starts[r/64]+r%64]
	}
	return a.classes[a.interval(r)]
}

// ByteClass returns the class of the character b, or -1 if the byte is not a whole character.
func (a *Alphabet) ByteClass(b byte) int32 { return a.single[b] }

// PairClass returns the class of the UTF-8 character of two bytes, or -1 if they are not one.
func (a *Alphabet) PairClass(lead, trail byte) int32 {
	if lead-0xC2 >= 0xE0-0xC2 || trail&0xC0 != 0x80 {
		return -1
	}
	if a.short.cells == nil {
		return a.high
	}
	return a.short.cells[a.short.starts[lead&0x1F]+int32(trail&0x3F)]
}

// Decode returns the class and width of the first character of text, which must not be empty.
func (a *Alphabet) Decode(text []byte) (class int32, width int) {
	if class = a.single[text[0]]; class >= 0 {
		return class, 1
	}
	if len(text) > 1 {
		if class = a.PairClass(text[0], text[1]); class >= 0 {
			return class, 2
		}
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
