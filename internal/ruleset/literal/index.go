package literal

import (
	"math/bits"

	"github.com/kleene/kleene/internal/simd"
)

// An entry says that a literal has a key at an offset. A key is up to eight bytes, each with its
// bit of simd.CaseBits set, so keys of different lengths differ.
type entry struct {
	key             uint64
	literal, offset int32
}

// An index is a hash table of entries.
type index struct {
	starts  []int32 // of each slot's entries
	entries []entry
	shift   uint
}

func newIndex(entries []entry) index {
	width := bits.Len(uint(len(entries)))
	x := index{starts: make([]int32, 1<<width+1), entries: make([]entry, len(entries)), shift: uint(64 - width)}
	for _, e := range entries {
		x.starts[x.slot(e.key)]++
	}
	for slot := 1; slot < len(x.starts); slot++ {
		x.starts[slot] += x.starts[slot-1]
	}
	for _, e := range entries {
		start := &x.starts[x.slot(e.key)]
		*start--
		x.entries[*start] = e
	}
	return x
}

func (x *index) slot(key uint64) uint64 { return key * simd.Multiplier >> (x.shift & 63) }

// near returns the entries that have a key, among some others.
func (x *index) near(key uint64) []entry {
	slot := x.slot(key)
	return x.entries[x.starts[slot]:x.starts[slot+1]]
}

// A presence has a bit set for the hash of each key, and about one in 64 of the others.
type presence struct {
	words []uint64
	shift uint
}

func newPresence(entries []entry) presence {
	width := bits.Len(uint(len(entries))) + 6
	p := presence{words: make([]uint64, 1<<(width-6)), shift: uint(64 - width)}
	for _, e := range entries {
		hash := e.key * simd.Multiplier >> p.shift
		p.words[hash/64] |= 1 << (hash % 64)
	}
	return p
}

// lengths returns a bit for each mask under which word may be a key, without a branch.
func (p presence) lengths(word uint64, masks []uint64) (found uint) {
	for i := len(masks) - 1; i >= 0; i-- {
		hash := word & masks[i] * simd.Multiplier >> (p.shift & 63)
		found = 2*found + uint(p.words[hash/64]>>(hash%64))&1
	}
	return found
}
