package simd

import (
	"iter"
	"math/bits"
)

// A ByteSet is a set of bytes.
type ByteSet [4]uint64

// Add inserts b.
func (s *ByteSet) Add(b byte) { s[b>>6] |= 1 << (b & 63) }

// AddRange inserts those of the numbers lo to hi that are bytes, and returns how many those are.
func (s *ByteSet) AddRange(lo, hi rune) int {
	hi = min(hi, 0xFF)
	for at := lo; at <= hi; at = at | 63 + 1 {
		s[at>>6] |= (2<<(min(hi, at|63)-at) - 1) << (at & 63)
	}
	return int(max(hi-lo+1, 0))
}

// Has reports whether b is a member.
func (s *ByteSet) Has(b byte) bool { return s[b>>6]>>(b&63)&1 != 0 }

// Union returns the bytes that are in s or in t.
func (s ByteSet) Union(t ByteSet) ByteSet {
	return ByteSet{s[0] | t[0], s[1] | t[1], s[2] | t[2], s[3] | t[3]}
}

// Minus returns the bytes of s that are not in t.
func (s ByteSet) Minus(t ByteSet) ByteSet {
	return ByteSet{s[0] &^ t[0], s[1] &^ t[1], s[2] &^ t[2], s[3] &^ t[3]}
}

// Len returns the number of members.
func (s ByteSet) Len() int {
	return bits.OnesCount64(s[0]) + bits.OnesCount64(s[1]) + bits.OnesCount64(s[2]) + bits.OnesCount64(s[3])
}

// All yields the members in order.
func (s ByteSet) All() iter.Seq[byte] {
	return func(yield func(byte) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(byte(64*i + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}
