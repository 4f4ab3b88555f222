package syntax

import (
	"cmp"
	"slices"
	"unicode"
)

// A Range is the characters Lo to Hi, both included.
type Range struct{ Lo, Hi rune }

// A Set is a set of characters: sorted ranges that neither overlap nor touch.
// No method changes its receiver.
type Set []Range

// NewSet returns the union of the ranges, which may come in any order.
func NewSet(ranges ...Range) Set { return normalize(slices.Clone(ranges)) }

// normalize is NewSet in the memory of its argument.
func normalize(sorted []Range) Set {
	slices.SortFunc(sorted, func(a, b Range) int { return cmp.Compare(a.Lo, b.Lo) })
	set := Set(sorted[:0])
	for _, r := range sorted {
		if last := len(set) - 1; last >= 0 && r.Lo <= set[last].Hi+1 {
			set[last].Hi = max(set[last].Hi, r.Hi)
		} else if r.Lo <= r.Hi {
			set = append(set, r)
		}
	}
	return set
}

// Contains reports whether r is in the set.
func (s Set) Contains(r rune) bool {
	lo, hi := 0, len(s)
	for lo < hi {
		switch mid := int(uint(lo+hi) >> 1); {
		case r < s[mid].Lo:
			hi = mid
		case r > s[mid].Hi:
			lo = mid + 1
		default:
			return true
		}
	}
	return false
}

// Union returns the characters that are in s or in t.
func (s Set) Union(t Set) Set { return normalize(slices.Concat(s, t)) }

// Complement returns the characters of Unicode that are not in s.
func (s Set) Complement() Set {
	var out Set
	next := rune(0)
	for _, r := range s {
		if r.Lo > next {
			out = append(out, Range{next, r.Lo - 1})
		}
		next = r.Hi + 1
	}
	if next <= unicode.MaxRune {
		out = append(out, Range{next, unicode.MaxRune})
	}
	return out
}

// Minus returns the characters of s that are not in t.
func (s Set) Minus(t Set) Set { return s.Complement().Union(t).Complement() }

// A Fold says which characters are taken as cases of one another.
type Fold uint8

// The kinds of case folding.
const (
	NoFold      Fold = iota
	FoldASCII        // A to Z with a to z
	FoldUnicode      // Unicode's simple case folding
)

// Next returns another case of r. Repeated calls visit every case and come back to r.
func (f Fold) Next(r rune) rune {
	switch {
	case f == FoldUnicode:
		return unicode.SimpleFold(r)
	case f == FoldASCII && 'a' <= r|0x20 && r|0x20 <= 'z':
		return r ^ 0x20
	}
	return r
}

// Cases returns r and its other cases.
func (f Fold) Cases(r rune) Set {
	cases := append(make([]Range, 0, 4), Range{r, r})
	for c := f.Next(r); c != r; c = f.Next(c) {
		cases = append(cases, Range{c, c})
	}
	return normalize(cases)
}
