package simd

import "math/bits"

const (
	lowBits  = 0x0101010101010101
	highBits = 0x8080808080808080
)

// Load64 returns the first eight bytes of b, little-endian.
func Load64(b []byte) uint64 {
	_ = b[7]
	return uint64(b[0]) | uint64(b[1])<<8 | uint64(b[2])<<16 | uint64(b[3])<<24 |
		uint64(b[4])<<32 | uint64(b[5])<<40 | uint64(b[6])<<48 | uint64(b[7])<<56
}

// zeroBytes sets the high bit of exactly the bytes of x that are zero.
func zeroBytes(x uint64) uint64 { return ^(x&^highBits + ^uint64(highBits) | x) & highBits }

// LastIndexByte is bytes.LastIndexByte, many bytes at a time.
func LastIndexByte(text []byte, b byte) int { return lastIndexByte(level, text, b) }

func lastIndexByte(level Level, text []byte, b byte) int {
	index, text := lastIndexBlocks(level, text, b)
	if index >= 0 {
		return index
	}
	i := len(text)
	for ; i >= 8; i -= 8 {
		if hits := zeroBytes(Load64(text[i-8:]) ^ uint64(b)*lowBits); hits != 0 {
			return i - 1 - bits.LeadingZeros64(hits)/8
		}
	}
	for i--; i >= 0 && text[i] != b; i-- {
	}
	return i
}
