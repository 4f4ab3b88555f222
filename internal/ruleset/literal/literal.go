// Package literal finds every occurrence of up to some hundred thousand short strings, in any case, in one pass.
package literal

import (
	"math"
	"math/bits"
	"sync"
	"unicode/utf8"

	"github.com/kleene/kleene/compile/syntax"
)

// A Literal is a string of bytes in which some bits may take either value. It is stored as pairs,
// a byte and then its ignored bits, so that literals join with + and compare with ==.
type Literal string

// MaxLen is the length of the longest literal that a Finder takes.
const MaxLen = 64

// Len returns the number of bytes that l matches.
func (l Literal) Len() int { return len(l) / 2 }

func (l Literal) value(i int) byte  { return l[2*i] }
func (l Literal) ignore(i int) byte { return l[2*i+1] }

// String shows the bytes without their ignored bits.
func (l Literal) String() string {
	text := make([]byte, l.Len())
	for i := range text {
		text[i] = l.value(i)
	}
	return string(text)
}

// word returns up to eight bytes from an offset, little-endian.
func (l Literal) word(from, n int) (value, ignore uint64) {
	for i := range n {
		value |= uint64(l.value(from+i)) << (8 * i)
		ignore |= uint64(l.ignore(from+i)) << (8 * i)
	}
	return value, ignore
}

// A Fit says how well a literal stands for a character.
type Fit uint8

// The fits, from worst to best.
const (
	None  Fit = iota // no literal does
	Loose            // it matches some other characters too
	Exact
)

// AppendChar appends to a Literal's bytes those that match r under fold.
//
// A few characters have an odd case, one whose length is not that of their least case: k has the Kelvin
// sign. The literal spells the usual length, and a Finder looks out for the odd cases itself.
func AppendChar(dst []byte, encoding syntax.Encoding, r rune, fold syntax.Fold) ([]byte, Fit) {
	switch {
	case r < utf8.RuneSelf && fold != syntax.NoFold && syntax.FoldASCII.Next(r) != r:
		return append(dst, byte(r)&^0x20, 0x20), Exact
	case r < utf8.RuneSelf:
		return append(dst, byte(r), 0), Exact
	case encoding == syntax.Bytes && r <= 0xFF && fold.Next(r) == r:
		return append(dst, byte(r), 0), Exact
	case encoding == syntax.Bytes || r == utf8.RuneError || !utf8.ValidRune(r):
		return dst, None // bytes that are not UTF-8 can match the last two
	case fold == syntax.FoldUnicode:
		return appendCases(dst, leastCase(r))
	case utf8.RuneLen(r) != utf8.RuneLen(leastCase(r)):
		return dst, None // a Finder may read this odd case as the least
	}
	var encoded [utf8.UTFMax]byte
	for _, b := range utf8.AppendRune(encoded[:0], r) {
		dst = append(dst, b, 0)
	}
	return dst, Exact
}

func appendCases(dst []byte, least rune) ([]byte, Fit) {
	var value, ignore, other [utf8.UTFMax]byte
	width := utf8.EncodeRune(value[:], least)
	cases := 1
	for c := syntax.FoldUnicode.Next(least); c != least; c = syntax.FoldUnicode.Next(c) {
		if utf8.EncodeRune(other[:], c) == width {
			cases++
			for i := range width {
				ignore[i] |= value[i] ^ other[i]
			}
		}
	}
	matched := 1
	for i := range width {
		dst = append(dst, value[i], ignore[i])
		matched <<= bits.OnesCount8(ignore[i])
	}
	if matched > cases {
		return dst, Loose
	}
	return dst, Exact
}

func leastCase(r rune) rune {
	least := r
	for c := syntax.FoldUnicode.Next(r); c != r; c = syntax.FoldUnicode.Next(c) {
		least = min(least, c)
	}
	return least
}

// Rate guesses at what share of a text's positions l occurs. It only steers choices.
func (l Literal) Rate() float64 {
	factors := byteFactors()
	rate := 1.0
	for i := range l.Len() {
		rate *= l.factor(factors, i)
	}
	return rate
}

func (l Literal) factor(factors *[256]float64, i int) float64 {
	return max(factors[l.value(i)], factors[l.value(i)^l.ignore(i)])
}

// byteFactors gives what each byte multiplies a literal's rate by, in prose, code and logs. That is well
// above the byte's frequency, because the bytes of real text depend on their neighbours.
var byteFactors = sync.OnceValue(func() *[256]float64 {
	var f [256]float64
	for b := range f {
		switch {
		case b >= 0xC2 && b < 0xE0: // who seeks a script is likely to meet it
			f[b] = 0.9
		case b >= 0xE0 && b < 0xF0:
			f[b] = 0.4
		case b >= 0x80 && b < 0xC0:
			f[b] = 0.09
		case b >= '0' && b <= '9':
			f[b] = 0.06
		case b > ' ' && b < 0x7F:
			f[b] = 0.004
		default:
			f[b] = 0.001
		}
	}
	for rank, b := range []byte("etaoinsrlcdhumpfgbwyvkxjqz") {
		f[b] = 0.17 * math.Pow(0.91, float64(rank))
		f[b-'a'+'A'] = 0.015 + f[b]/6
	}
	for _, b := range []byte("\n\t.,()\"/_-=:") {
		f[b] = 0.06
	}
	f[';'], f['\''] = 0.02, 0.02
	f[' '] = 0.3
	// The kernels are blind to the bit of case, so they take every space for a NUL, at half the cost of a hit.
	for b := range byte(' ') {
		f[b] = max(f[b], f[b+' ']/2)
	}
	return &f
})
