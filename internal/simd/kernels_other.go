//go:build !(amd64 || arm64) || purego

package simd

func fastest() Level { return Portable }

func (f *Filter) scanBlocks([]byte, int, int) (int, uint64) { panic("simd: no kernels in this build") }

func surveyBlocks(Level, []byte, byte) (int, bool, bool) { panic("simd: no kernels in this build") }

func lastIndexBlocks(_ Level, text []byte, _ byte) (int, []byte) { return -1, text }
