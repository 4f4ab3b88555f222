package intset

import "slices"

// An Interner numbers distinct lists from 0, in the order in which it first sees them.
// The zero value is empty. It holds no pointers for the collector to follow.
type Interner struct {
	items []int32
	ends  []int32
	slots []slot // open addressing, at most half full
}

type slot struct {
	hash uint32
	id   int32 // plus one; 0 is a free slot
}

// Len returns the number of lists.
func (t *Interner) Len() int { return len(t.ends) }

// Bytes returns about how much memory the lists take.
func (t *Interner) Bytes() int { return 4*len(t.items) + 28*len(t.ends) }

// List returns list number id, which the caller must not change.
func (t *Interner) List(id int32) []int32 {
	if id == 0 {
		return t.items[:t.ends[0]]
	}
	return t.items[t.ends[id-1]:t.ends[id]]
}

// Intern returns the number of the list, and whether it is new.
func (t *Interner) Intern(list []int32) (id int32, added bool) {
	if 2*len(t.ends) >= len(t.slots) {
		t.grow()
	}
	hash := Hash(list)
	mask := uint32(len(t.slots) - 1)
	at := hash & mask
	for ; t.slots[at].id != 0; at = (at + 1) & mask {
		if s := t.slots[at]; s.hash == hash && slices.Equal(t.List(s.id-1), list) {
			return s.id - 1, false
		}
	}
	if cap(t.items)-len(t.items) < len(list) {
		t.items = slices.Grow(t.items, len(t.items)+len(list))
	}
	t.items = append(t.items, list...)
	t.ends = append(t.ends, int32(len(t.items)))
	t.slots[at] = slot{hash, int32(len(t.ends))}
	return int32(len(t.ends) - 1), true
}

func (t *Interner) grow() {
	old := t.slots
	if old == nil {
		t.items, t.ends = make([]int32, 0, 128), make([]int32, 0, 32)
	}
	t.slots = make([]slot, max(64, 2*len(old)))
	mask := uint32(len(t.slots) - 1)
	for _, s := range old {
		if s.id != 0 {
			at := s.hash & mask
			for t.slots[at].id != 0 {
				at = (at + 1) & mask
			}
			t.slots[at] = s
		}
	}
}

// Reset forgets every list and keeps the memory.
func (t *Interner) Reset() {
	t.items, t.ends = t.items[:0], t.ends[:0]
	clear(t.slots)
}

// Hash returns a hash of a list, whose low bits are as good as its high ones.
func Hash(list []int32) uint32 {
	h := uint64(len(list))
	for _, x := range list {
		h = (h + uint64(uint32(x))) * 0x9E3779B97F4A7C15
		h ^= h >> 29
	}
	return uint32(h >> 16)
}
