//go:build !(amd64 || arm64) || purego

package simd

func (s *Sieve) markBlocks([]byte, []uint64) { panic("simd: no kernels in this build") }
