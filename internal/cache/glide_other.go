//go:build !amd64 || purego || race

package cache

// Here loops are skipped by package simd alone.
func hasVectorGlide() bool { return false }

func (d *DFA) plainSteps(t *Table, text []byte, at int, s, limit State, registers []int) (_ State, _ int, loops bool) {
	return d.steps(t, text, at, s, limit, registers)
}
