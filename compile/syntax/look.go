package syntax

import (
	"sync"
	"unicode"
	"unicode/utf8"
)

// A Kind is all that an assertion can see of the character on one side of it.
type Kind uint8

// The kinds of neighbour.
const (
	KindEdge        Kind = iota // no character: the start or the end of the text
	KindNewline                 // \n
	KindASCIIWord               // [0-9A-Za-z_]
	KindUnicodeWord             // any other word character
	KindOther
	NumKinds = 5
)

// A Look is an assertion, as its truth table over the kinds of character before and after it.
// So a&b is the assertion that both hold, and a|b that either does.
type Look uint32

const (
	beforeEdge Look = 1<<NumKinds - 1
	afterEdge  Look = 1 | 1<<NumKinds | 1<<(2*NumKinds) | 1<<(3*NumKinds) | 1<<(4*NumKinds)
	always     Look = 1<<(NumKinds*NumKinds) - 1

	asciiWordBefore = beforeEdge << (NumKinds * KindASCIIWord)
	asciiWordAfter  = afterEdge << KindASCIIWord
	wordBefore      = asciiWordBefore | beforeEdge<<(NumKinds*KindUnicodeWord)
	wordAfter       = asciiWordAfter | afterEdge<<KindUnicodeWord
)

// The assertions that patterns can write.
const (
	BeginText            = beforeEdge
	EndText              = afterEdge
	BeginLine            = BeginText | beforeEdge<<(NumKinds*KindNewline)
	EndLine              = EndText | afterEdge<<KindNewline
	WordBoundary         = wordBefore ^ wordAfter
	NotWordBoundary      = always ^ WordBoundary
	ASCIIWordBoundary    = asciiWordBefore ^ asciiWordAfter
	NotASCIIWordBoundary = always ^ ASCIIWordBoundary
	BeginWord            = wordAfter &^ wordBefore
	EndWord              = wordBefore &^ wordAfter
	NoWordBefore         = always ^ wordBefore
	NoWordAfter          = always ^ wordAfter
)

// Holds reports whether the assertion is true between characters of these kinds.
func (l Look) Holds(before, after Kind) bool { return l>>(before*NumKinds+after)&1 != 0 }

// Reverse returns the assertion as it reads in a text written backwards.
func (l Look) Reverse() Look {
	var out Look
	for before := range Kind(NumKinds) {
		for after := range Kind(NumKinds) {
			if l.Holds(before, after) {
				out |= 1 << (after*NumKinds + before)
			}
		}
	}
	return out
}

// KindOf returns the kind of r; a negative r stands for the edge of the text.
func (e Encoding) KindOf(r rune) Kind {
	switch {
	case r < 0:
		return KindEdge
	case r == '\n':
		return KindNewline
	case r == '_' || '0' <= r && r <= '9' || 'a' <= r|0x20 && r|0x20 <= 'z':
		return KindASCIIWord
	case r >= utf8.RuneSelf && e != Bytes && unicodeWord().Contains(r):
		return KindUnicodeWord
	}
	return KindOther
}

// KindBefore returns the kind of the character of text that ends at an offset.
func (e Encoding) KindBefore(text []byte, at int) Kind {
	if at == 0 {
		return KindEdge
	}
	r, _ := e.DecodeLast(text[:at])
	return e.KindOf(r)
}

// KindAfter returns the kind of the character of text that starts at an offset.
func (e Encoding) KindAfter(text []byte, at int) Kind {
	if at == len(text) {
		return KindEdge
	}
	r, _ := e.Decode(text[at:])
	return e.KindOf(r)
}

// WordSet returns the word characters: what \w matches in the grep dialects.
func (e Encoding) WordSet() Set {
	if e == Bytes {
		return Set{{'0', '9'}, {'A', 'Z'}, {'_', '_'}, {'a', 'z'}}
	}
	return unicodeWord()
}

// unicodeWord is the underscore and the C library's alphanumerics: Alphabetic and decimal digits.
var unicodeWord = sync.OnceValue(func() Set {
	underscore := &unicode.RangeTable{R16: []unicode.Range16{{Lo: '_', Hi: '_', Stride: 1}}}
	return tableSet(unicode.L, unicode.Nl, unicode.Other_Alphabetic, unicode.Nd, underscore)
})

func tableSet(tables ...*unicode.RangeTable) Set {
	count := 0
	for _, table := range tables {
		count += len(table.R16) + len(table.R32)
	}
	ranges := make([]Range, 0, count+count/2)
	add := func(lo, hi, stride rune) {
		if stride == 1 {
			ranges = append(ranges, Range{lo, hi})
			return
		}
		for r := lo; r <= hi; r += stride {
			ranges = append(ranges, Range{r, r})
		}
	}
	for _, table := range tables {
		for _, r := range table.R16 {
			add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
		}
		for _, r := range table.R32 {
			add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
		}
	}
	return normalize(ranges)
}
