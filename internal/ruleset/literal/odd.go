package literal

import (
	"maps"
	"slices"
	"unicode/utf8"

	"github.com/kleene/kleene/compile/syntax"
)

// An oddTable maps odd cases to their least case. Spelling every mixture of lengths would multiply the
// literals, and texts hardly ever hold an odd case. So a Finder seeks the odd cases as literals of their
// own, and where it meets one searches a copy in which they are replaced.
type oddTable map[rune]rune

// oddCases returns the odd cases of the characters that the literals may have folded.
func oddCases(literals []Literal) oddTable {
	odd := oddTable{}
	seen := map[rune]bool{}
	var seenASCII [utf8.RuneSelf]bool
	for _, l := range literals {
		for i := range l.Len() {
			switch b := l.value(i); {
			case b < utf8.RuneSelf && l.ignore(i) != 0 && !seenASCII[b]:
				seenASCII[b] = true
				odd.add(rune(b))
			case b >= utf8.RuneSelf && utf8.RuneStart(b):
				value, _ := l.word(i, min(utf8.UTFMax, l.Len()-i))
				r, _ := utf8.DecodeRune([]byte{byte(value), byte(value >> 8), byte(value >> 16), byte(value >> 24)})
				if !seen[r] {
					seen[r] = true
					odd.add(r)
				}
			}
		}
	}
	return odd
}

func (t oddTable) add(r rune) {
	least := leastCase(r)
	for c := syntax.FoldUnicode.Next(least); c != least; c = syntax.FoldUnicode.Next(c) {
		if utf8.RuneLen(c) != utf8.RuneLen(least) {
			t[c] = least
		}
	}
}

func (t oddTable) literals() []Literal {
	var literals []Literal
	for _, r := range slices.Sorted(maps.Keys(t)) {
		var pairs []byte
		for _, b := range []byte(string(r)) {
			pairs = append(pairs, b, 0)
		}
		literals = append(literals, Literal(pairs))
	}
	return literals
}

// An evenedText is a stretch of text with its odd cases replaced.
type evenedText struct {
	text    []byte
	origins []int32 // for each offset into text, and its end, the offset into the stretch
	odds    []int32 // and the number of odd cases that begin before it
}

func (e *evenedText) fill(stretch []byte, odd oddTable) {
	e.text, e.origins, e.odds = e.text[:0], e.origins[:0], e.odds[:0]
	var odds int32
	for at := 0; at < len(stretch); {
		r, width := utf8.DecodeRune(stretch[at:])
		least, isOdd := rune(0), false
		if width > 1 {
			least, isOdd = odd[r]
		}
		if isOdd {
			e.text = utf8.AppendRune(e.text, least)
		} else {
			e.text = append(e.text, stretch[at:at+width]...)
		}
		for len(e.origins) < len(e.text) {
			e.origins = append(e.origins, int32(at))
			e.odds = append(e.odds, odds)
		}
		if isOdd {
			odds++
		}
		at += width
	}
	e.origins = append(e.origins, int32(len(stretch)))
	e.odds = append(e.odds, odds)
}

// findOdd adds the hits that hold an odd case between two offsets.
func (f *Finder) findOdd(s *Search, text []byte, from, to int) {
	const reach = 3*MaxLen + utf8.UTFMax // an odd case is at most three times as long as the least
	from = max(from-reach, 0)
	e := &s.evened
	e.fill(text[from:min(to+reach, len(text))], f.odd)
	s.Looks += len(e.text) // copying a byte costs about one look
	kept := len(s.Hits)
	for at := 0; at < len(e.text); at += piece {
		f.findInPiece(s, e.text, at, min(at+piece, len(e.text)))
	}
	for _, hit := range s.Hits[kept:] {
		if e.odds[hit.Start] != e.odds[hit.End] {
			s.Hits[kept] = Hit{Literal: hit.Literal, Odd: true, Start: from + int(e.origins[hit.Start]), End: from + int(e.origins[hit.End])}
			kept++
		}
	}
	s.Hits = s.Hits[:kept]
}
