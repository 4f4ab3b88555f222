//go:build !purego

package simd

func (s *Sieve) markBlocks(text []byte, marks []uint64) {
	if s.level == AVX512 {
		sieveAVX512(s.banks, s.wide, &text[0], marks)
		return
	}
	sieveAVX2(s.pairs, &text[0], marks)
}

//go:noescape
func sieveAVX512(banks []bank, wide bool, text *byte, marks []uint64)

//go:noescape
func sieveAVX2(pairs *shiftTables, text *byte, marks []uint64)
