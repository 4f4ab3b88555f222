// Package intset holds the containers of state numbers that the automata share.
package intset

// A Set holds numbers below a fixed bound, and is emptied in constant time.
type Set struct {
	stamps []uint32
	now    uint32
}

// New returns an empty set for the numbers below n.
func New(n int) Set { return Set{stamps: make([]uint32, n), now: 1} }

// Add inserts x and reports whether it was new.
func (s *Set) Add(x int32) bool {
	if s.stamps[x] == s.now {
		return false
	}
	s.stamps[x] = s.now
	return true
}

// Clear empties the set.
func (s *Set) Clear() {
	if s.now++; s.now == 0 {
		clear(s.stamps)
		s.now = 1
	}
}

// Fit empties the set and makes room for the numbers below n. The zero Set needs it first.
func (s *Set) Fit(n int) {
	if n > len(s.stamps) || s.now == 0 {
		*s = New(n)
		return
	}
	s.Clear()
}

// Bytes returns the memory that the set holds.
func (s *Set) Bytes() int { return 4 * len(s.stamps) }
