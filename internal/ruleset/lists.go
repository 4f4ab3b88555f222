package ruleset

import "slices"

// lists holds a list for each key.
type lists[T any] struct {
	starts []int32
	items  []T
}

type pair[T any] struct {
	key  int32
	item T
}

// newLists keeps the order of each key's items.
func newLists[T any](keys int, pairs []pair[T]) lists[T] {
	l := lists[T]{starts: make([]int32, keys+1), items: make([]T, len(pairs))}
	for _, p := range pairs {
		l.starts[p.key]++
	}
	for key := range keys {
		l.starts[key+1] += l.starts[key]
	}
	for _, p := range slices.Backward(pairs) {
		l.starts[p.key]--
		l.items[l.starts[p.key]] = p.item
	}
	return l
}

func (l *lists[T]) of(key int32) []T { return l.items[l.starts[key]:l.starts[key+1]] }

// A bitset holds numbers below a fixed bound.
type bitset []uint64

func newBitset(bound int) bitset { return make(bitset, bound/64+1) }

func (b bitset) has(n int32) bool { return b[uint32(n)/64]>>(uint32(n)%64)&1 != 0 }
func (b bitset) add(n int32)      { b[uint32(n)/64] |= 1 << (uint32(n) % 64) }

// reset empties a set whose members are all in the list, in time that does not depend on its bound.
func (b bitset) reset(list []int32) {
	for _, n := range list {
		b[uint32(n)/64] = 0
	}
}
