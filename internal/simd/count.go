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
	if len(text) < 2*surveyTurn || level == Portable {
		return surveyPortable(text, terminator)
	}
	// A load that straddles two cache lines costs twice.
	from := untilAligned(text)
	to := from + (len(text)-from)&^(surveyTurn-1)
	terminators, hasNUL, hasHigh = surveyBlocks(level, text[from:to], terminator)
	for _, edge := range [...][]byte{text[:from], text[to:]} {
		n, nul, high := surveyPortable(edge, terminator)
		terminators, hasNUL, hasHigh = terminators+n, hasNUL || nul, hasHigh || high
	}
	return terminators, hasNUL, hasHigh
}

const surveyTurn = 2 * block

func surveyPortable(text []byte, terminator byte) (terminators int, hasNUL, hasHigh bool) {
	terminators, hasNUL = bytes.Count(text, []byte{terminator}), bytes.IndexByte(text, 0) >= 0
	var all uint64
	for ; len(text) >= 8; text = text[8:] {
		all |= Load64(text)
	}
	for _, b := range text {
		all |= uint64(b)
	}
	return terminators, hasNUL, all&highBits != 0
}
