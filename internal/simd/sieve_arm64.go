//go:build !purego

package simd

func (s *Sieve) markBlocks(text []byte, marks []uint64) { sieveNEON(s.pairs, &text[0], marks) }

//go:noescape
func sieveNEON(pairs *shiftTables, text *byte, marks []uint64)
