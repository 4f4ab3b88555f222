//go:build !purego

package simd

// Every arm64 processor that Go supports has NEON.
func fastest() Level { return NEON }

// scanBlocks takes turns at from, from+f.width and so on while that is at most last, until one has hits.
// With no hits it returns the first base beyond last. from must be at most last.
func (f *Filter) scanBlocks(text []byte, from, last int) (base int, hits uint64) {
	switch f.kind {
	case probes:
		return probesNEON(f, &text[0], from, last)
	case fingerprint:
		return fingerprintNEON(f, &text[0], from, last)
	}
	return runNEON(f, &text[0], from, last)
}

func surveyBlocks(_ Level, text []byte, terminator byte) (terminators int, hasNUL, hasHigh bool) {
	return surveyNEON(text, terminator)
}

func lastIndexBlocks(_ Level, text []byte, _ byte) (int, []byte) { return -1, text }

//go:noescape
func probesNEON(f *Filter, text *byte, from, last int) (base int, hits uint64)

//go:noescape
func fingerprintNEON(f *Filter, text *byte, from, last int) (base int, hits uint64)

//go:noescape
func runNEON(f *Filter, text *byte, from, last int) (base int, hits uint64)

//go:noescape
func surveyNEON(text []byte, terminator byte) (terminators int, hasNUL, hasHigh bool)
