//go:build !amd64 || purego || race

package cache

// Here loops are skipped by package simd alone.
func hasVectorGlide() bool { return false }

func (d *DFA) glideVector(*Table, []byte, int, State, State, []int) (State, int, bool) {
	panic("cache: no vector glide in this build")
}
