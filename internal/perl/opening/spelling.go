package opening

import (
	"unicode/utf8"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/simd"
)

// A spelling says which bytes can make up a character of a set.
type spelling struct {
	single    simd.ByteSet     // exactly those that are members on their own
	forms     [][]simd.ByteSet // for each width that members have, the bytes at each place, or more
	irregular bool             // it has characters of too many widths, or stray bytes; forms has only single
}

var highBytes = simd.ByteSet{0, 0, 1<<64 - 1, 1<<64 - 1}

// wideRanges are the characters of two, three and four bytes.
var wideRanges = [...]syntax.Range{{Lo: 0x80, Hi: 0x7FF}, {Lo: 0x800, Hi: 0xFFFF}, {Lo: 0x10000, Hi: utf8.MaxRune}}

// strays are the characters that can stand for a byte that is not UTF-8, and the other surrogates.
var strays = syntax.Set{{Lo: 0xD800, Hi: 0xDFFF}, {Lo: utf8.RuneError, Hi: utf8.RuneError}}

func (e *explorer) spell(set int32) spelling {
	s, known := e.spellings[set]
	if !known {
		s = newSpelling(e.Sets[set], e.Encoding)
		e.spellings[set] = s
	}
	return s
}

func newSpelling(set syntax.Set, encoding syntax.Encoding) (s spelling) {
	for b := range rune(256) {
		if (b < utf8.RuneSelf || encoding == syntax.Bytes) && set.Contains(b) {
			s.single.Add(byte(b))
		}
	}
	if s.single.Len() > 0 {
		s.forms = append(s.forms, []simd.ByteSet{s.single})
	}
	if encoding == syntax.Bytes {
		return s
	}
	var wide [][]simd.ByteSet
	for _, chars := range wideRanges {
		members := within(set, syntax.Set{chars})
		if len(members) > 0 {
			wide = append(wide, spellWide(members, utf8.RuneLen(chars.Lo)))
		}
	}
	s.irregular = len(wide) > 1 || len(within(set, strays)) > 0
	if !s.irregular {
		s.forms = append(s.forms, wide...)
	}
	return s
}

func within(set, bounds syntax.Set) syntax.Set { return set.Minus(bounds.Complement()) }

// spellWide returns the bytes at each place of characters that all have one width.
func spellWide(set syntax.Set, width int) []simd.ByteSet {
	const (
		trailBits = 6
		trailMask = 1<<trailBits - 1
		trailMark = 0x80
	)
	leadMark := byte(0xFF) << (8 - width)
	form := make([]simd.ByteSet, width)
	for _, r := range set {
		for place := range form {
			shift := trailBits * (width - 1 - place)
			first := r.Lo >> shift
			for digits := first; digits <= min(r.Hi>>shift, first+trailMask); digits++ {
				if place == 0 {
					form[place].Add(leadMark | byte(digits))
				} else {
					form[place].Add(trailMark | byte(digits&trailMask))
				}
			}
		}
	}
	return form
}
