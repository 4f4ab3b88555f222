package simd

import "bytes"

// Count returns the number of bytes in text that equal b.
func Count(text []byte, b byte) int {
	n, _, _ := Survey(text, b)
	return n
}

// Survey counts the terminators in text, and in the same pass notes whether it has
// a NUL and whether it has a byte that is not ASCII.
func Survey(text []byte, terminator byte) (terminators int, hasNUL, hasHigh bool) {
	return survey(level, text, terminator)
}

func survey(level Level, text []byte, terminator byte) (terminators int, hasNUL, hasHigh bool) {
	if whole := len(text) &^ (block - 1); whole > 0 && level != Portable {
		terminators, hasNUL, hasHigh = surveyBlocks(level, text[:whole], terminator)
		text = text[whole:]
	}
	terminators += bytes.Count(text, []byte{terminator})
	hasNUL = hasNUL || bytes.IndexByte(text, 0) >= 0
	var all uint64
	for ; len(text) >= 8; text = text[8:] {
		all |= Load64(text)
	}
	for _, b := range text {
		all |= uint64(b)
	}
	return terminators, hasNUL, hasHigh || all&highBits != 0
}
