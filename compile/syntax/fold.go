package syntax

import (
	"slices"
	"sort"
	"sync"
	"unicode"
)

// close returns the set with every case of each of its characters.
func (f Fold) close(s Set) Set {
	if f == NoFold {
		return s
	}
	var extra []Range
	addCases := func(r rune) {
		for c := f.Next(r); c != r; c = f.Next(c) {
			if !s.Contains(c) {
				extra = append(extra, Range{c, c})
			}
		}
	}
	for _, span := range s {
		// Only the few characters that have cases are visited, however wide the range.
		cased := f.cased()
		first := sort.Search(len(cased), func(i int) bool { return cased[i].Hi >= span.Lo })
		for _, c := range cased[first:] {
			if c.Lo > span.Hi {
				break
			}
			for r := max(c.Lo, span.Lo); r <= min(c.Hi, span.Hi); r++ {
				addCases(r)
			}
		}
	}
	if len(extra) == 0 {
		return s
	}
	return s.Union(extra)
}

// cased returns a set that holds every character with another case.
func (f Fold) cased() Set {
	if f == FoldASCII {
		return asciiLetters
	}
	return unicodeCased()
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
