package prefilter

import (
	"math"
	"sync"

	"github.com/kleene/kleene/internal/simd"
)

// frequencies estimates the share of a text that each byte makes up. It only steers choices:
// a wrong estimate costs time, never a match.
type frequencies [256]float64

// typical is a guess at prose, code and logs. A pattern with characters beyond ASCII
// is likely to meet a text that is full of their lead bytes.
var typical = sync.OnceValue(func() *frequencies {
	var f frequencies
	for b := range f {
		switch {
		case b >= 0xC2 && b <= 0xEF:
			f[b] = 0.06
		case b >= 0x80 && b < 0xC0, b >= '0' && b <= '9':
			f[b] = 0.008
		case b > ' ' && b < 0x7F:
			f[b] = 0.001
		default:
			f[b] = 0.0001
		}
	}
	share := 0.085
	for _, b := range []byte("etaoinsrhldcumfpgwybvkxjqz") {
		f[b], f[b-'a'+'A'] = share, share/16+0.0002
		share *= 0.86
	}
	for _, b := range []byte("\n\t.,()\"/_-=:") {
		f[b] = 0.012
	}
	f[' '] = 0.14
	return &f
})

// measure counts the bytes in pieces from all over the sample.
func measure(sample []byte) *frequencies {
	const pieces, pieceLen = 32, 256
	if len(sample) < pieces*pieceLen {
		return typical()
	}
	var f frequencies
	for i := range pieces {
		for _, b := range sample[i*(len(sample)/pieces):][:pieceLen] {
			f[b] += 0.98 / (pieces * pieceLen)
		}
	}
	for b, share := range typical() {
		f[b] += 0.02 * share
	}
	return &f
}

func (f *frequencies) of(set simd.ByteSet) float64 {
	sum := 0.0
	for b := range set.All() {
		sum += f[b]
	}
	return min(sum, 1)
}

// damp turns a byte's probability into its factor in a string's. The bytes of
// real text depend on their neighbours, so a plain product is far too hopeful.
func damp(p float64) float64 {
	root := math.Sqrt(p)
	return root * math.Sqrt(root)
}
