//go:build !(amd64 || arm64) || purego

package simd

func (s *ASCIISet) skip(_ Level, text []byte, from int, high bool) int {
	return s.skipPortable(text, from, high)
}
