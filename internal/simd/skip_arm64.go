//go:build !purego

package simd

// skipWidth is the bytes in a turn of the kernel.
const skipWidth = 16

func (s *ASCIISet) skip(level Level, text []byte, from int, high bool) int {
	if level == NEON && len(text)-from >= skipWidth {
		from = skipNEON(s, text, from, high)
	}
	return s.skipPortable(text, from, high)
}

// skipNEON takes one or more whole turns. It stops at an outsider or before the last, partial turn.
//
//go:noescape
func skipNEON(s *ASCIISet, text []byte, from int, high bool) int
