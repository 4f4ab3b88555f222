//go:build !purego && !race

package cache

import "github.com/kleene/kleene/internal/simd"

func hasVectorGlide() bool { return simd.Active() >= simd.AVX2 }

// plainSteps is steps. Its vector form also skips loops, and leaves to its
// caller only cycles, loops on trial and those that it cannot finish.
func (d *DFA) plainSteps(t *Table, text []byte, at int, s, limit State, registers []int) (_ State, _ int, loops bool) {
	if !d.vector {
		return d.steps(t, text, at, s, limit, registers)
	}
	if d.actions {
		return glideActionsAVX2(d.Columns, &t.Cells[0], text, at, s, limit, registers)
	}
	return glideFlagsAVX2(d.Columns, &t.Cells[0], text, at, s, limit, registers)
}

//go:noescape
func glideActionsAVX2(columns *Columns, cells *int32, text []byte, at int, s, limit State, registers []int) (state State, stop int, loops bool)

//go:noescape
func glideFlagsAVX2(columns *Columns, cells *int32, text []byte, at int, s, limit State, registers []int) (state State, stop int, loops bool)
