package syntax

import (
	"iter"
	"slices"
	"sync"
	"unicode"
)

// close returns the set with every case of each of its characters.
func (f Fold) close(s Set) Set {
	var extra []Range
	for span := range f.casedIn(s) {
		for r := span.Lo; r <= span.Hi; r++ {
			for c := f.Next(r); c != r; c = f.Next(c) {
				if last := len(extra) - 1; last >= 0 && extra[last].Hi+1 == c {
					extra[last].Hi = c
				} else if (c < span.Lo || c > span.Hi) && !s.Contains(c) {
					extra = append(extra, Range{c, c})
				}
			}
		}
	}
	if len(extra) == 0 {
		return s
	}
	return s.Union(extra)
}

// cost returns how many characters close visits.
func (f Fold) cost(s Set) (n int) {
	for span := range f.casedIn(s) {
		n += int(span.Hi-span.Lo) + 1
	}
	return n
}

// casedIn yields the parts of s that may have other cases: few, however wide s is.
func (f Fold) casedIn(s Set) iter.Seq[Range] {
	return func(yield func(Range) bool) {
		cased := f.cased()
		for _, span := range s {
			for len(cased) > 0 && cased[0].Hi < span.Lo {
				cased = cased[1:]
			}
			for _, c := range cased {
				if c.Lo > span.Hi {
					break
				}
				if !yield(Range{max(c.Lo, span.Lo), min(c.Hi, span.Hi)}) {
					return
				}
			}
		}
	}
}

// cased returns a set that holds every character with another case.
func (f Fold) cased() Set {
	switch f {
	case FoldASCII:
		return asciiLetters
	case FoldUnicode:
		return unicodeCased()
	}
	return nil
}

var asciiLetters = Set{{'A', 'Z'}, {'a', 'z'}}

// foldedOnly are the characters that fold to another but have no one-character upper or lower case.
var foldedOnly = Set{{'ß', 'ß'}, {0x390, 0x390}, {0x3B0, 0x3B0}, {0x1FD3, 0x1FD3}, {0x1FE3, 0x1FE3}, {0xFB05, 0xFB06}}

var unicodeCased = sync.OnceValue(func() Set {
	ranges := slices.Grow(slices.Clone(foldedOnly), len(unicode.CaseRanges))
	for _, c := range unicode.CaseRanges {
		ranges = append(ranges, Range{rune(c.Lo), rune(c.Hi)})
	}
	return NewSet(ranges...)
})
