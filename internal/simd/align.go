package simd

import "unsafe"

// untilAligned returns the offset of the first byte of text, or beyond it, that starts a cache line.
func untilAligned(text []byte) int {
	return int(-uintptr(unsafe.Pointer(unsafe.SliceData(text))) % block)
}

// minPage is the smallest page of memory on any system that has kernels.
const minPage = 4096

// inOnePage reports whether so many bytes from b lie in one page, so that a kernel can read them all.
func inOnePage(b *byte, count uintptr) bool {
	return uintptr(unsafe.Pointer(b))%minPage <= minPage-count
}
