package nfa

import (
	"iter"
	"math/bits"
)

// A bitset holds states or letters. Two that are combined have the same length.
type bitset []uint64

func newBitset(size int) bitset { return make(bitset, (size+63)/64) }

func (b bitset) has(x int32) bool { return b[x/64]&(1<<(x%64)) != 0 }
func (b bitset) add(x int32)      { b[x/64] |= 1 << (x % 64) }
func (b bitset) remove(x int32)   { b[x/64] &^= 1 << (x % 64) }

func (b bitset) addAll(c bitset) {
	for i, word := range c {
		b[i] |= word
	}
}

// keep removes the members that c lacks, and reports whether there were any.
func (b bitset) keep(c bitset) (changed bool) {
	for i, word := range c {
		changed = changed || b[i]&^word != 0
		b[i] &= word
	}
	return changed
}

func (b bitset) within(c bitset) bool {
	for i, word := range b {
		if word&^c[i] != 0 {
			return false
		}
	}
	return true
}

// firstCommon returns the least member of both.
func (b bitset) firstCommon(c bitset) (x int32, ok bool) {
	for i, word := range b {
		if common := word & c[i]; common != 0 {
			return int32(64*i + bits.TrailingZeros64(common)), true
		}
	}
	return 0, false
}

func (b bitset) count() (n int) {
	for _, word := range b {
		n += bits.OnesCount64(word)
	}
	return n
}

// members yields in ascending order. The caller may remove the member that it is given.
func (b bitset) members() iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for i, word := range b {
			for ; word != 0; word &= word - 1 {
				if !yield(int32(64*i + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}
