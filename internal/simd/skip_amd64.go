//go:build !purego

package simd

// skipWidth is the bytes in a turn of the AVX2 kernel, which needs a text of that many.
const skipWidth = 32

func (s *ASCIISet) skip(level Level, text []byte, from int, high bool) int {
	switch {
	case level == AVX512:
		return skipAVX512(s, text, from, high)
	case level == AVX2 && len(text) >= skipWidth:
		return skipAVX2(s, text, from, high)
	}
	return s.skipPortable(text, from, high)
}

//go:noescape
func skipAVX2(s *ASCIISet, text []byte, from int, high bool) int

//go:noescape
func skipAVX512(s *ASCIISet, text []byte, from int, high bool) int
