package simd

import "unsafe"

// untilAligned returns the offset of the first byte of text, or beyond it, that starts a cache line.
func untilAligned(text []byte) int {
	return int(-uintptr(unsafe.Pointer(unsafe.SliceData(text))) % block)
}
