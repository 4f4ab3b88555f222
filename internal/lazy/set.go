package lazy

import (
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/cache"
)

// Matched is the flag of a state whose Subset has patterns, under All.
const Matched cache.State = matched

// AppendKey appends, under All, the Subset in which an unanchored scan has some threads, which are ascending.
func (d *DFA) AppendKey(dst []int32, before syntax.Kind, threads []int32) []int32 {
	header := int32(d.Columns.Remember(before, false))<<kindShift | seeding
	return append(append(dst, header), threads...)
}
