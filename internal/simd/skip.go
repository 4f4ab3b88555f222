package simd

import "sync/atomic"

// An ASCIISet has, in the byte for each low nibble, a bit for each high nibble. It lies in the
// table of a DFA, hence its type, and may gain members while other goroutines skip over it.
type ASCIISet [4]int32

// Add inserts an ASCII byte. Only one goroutine may add at a time.
func (s *ASCIISet) Add(b byte) {
	word := &s[b&15>>2]
	atomic.StoreInt32(word, *word|1<<(b&3*8+b>>4))
}

// Skip returns the offset of the first byte of text, from from on, that is not in the set, or len(text).
// With high, every byte beyond ASCII counts as a member.
func (s *ASCIISet) Skip(text []byte, from int, high bool) int {
	return s.skip(level, text, from, high)
}

func (s *ASCIISet) skipPortable(text []byte, at int, high bool) int {
	for ; at < len(text); at++ {
		b := text[at]
		if b >= 0x80 && !high {
			break
		}
		if b < 0x80 && atomic.LoadInt32(&s[b&15>>2])>>(b&3*8+b>>4)&1 == 0 {
			break
		}
	}
	return at
}
