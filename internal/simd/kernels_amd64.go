//go:build !purego

package simd

import "golang.org/x/sys/cpu"

func fastest() Level {
	switch x := &cpu.X86; {
	case !x.HasAVX2 || !x.HasBMI2 || !x.HasPOPCNT:
		return Portable
	case !x.HasAVX512F || !x.HasAVX512BW || !x.HasAVX512VBMI:
		return AVX2
	}
	return AVX512
}

// scanBlocks takes turns from from, at most f.width apart and none beyond last, until one has hits.
// With no hits it returns the base that would be next. from must be at most last.
func (f *Filter) scanBlocks(text []byte, from, last int) (base int, hits uint64) {
	wide := f.level == AVX512
	switch {
	case f.kind == probes && wide:
		return probesAVX512(f, &text[0], from, last)
	case f.kind == probes:
		return probesAVX2(f, &text[0], from, last)
	case f.kind == fingerprint && wide:
		return fingerprintAVX512(f, &text[0], from, last)
	case f.kind == fingerprint:
		return fingerprintAVX2(f, &text[0], from, last)
	case wide:
		return runAVX512(f, &text[0], from, last)
	}
	return runAVX2(f, &text[0], from, last)
}

// surveyBlocks is Survey for one or more whole turns.
func surveyBlocks(level Level, text []byte, terminator byte) (terminators int, hasNUL, hasHigh bool) {
	if level == AVX512 {
		return surveyAVX512(text, terminator)
	}
	return surveyAVX2(text, terminator)
}

// lastIndexBlocks looks for b in the whole blocks at the end of text, and returns the rest if it is not there.
func lastIndexBlocks(level Level, text []byte, b byte) (index int, rest []byte) {
	if level == Portable {
		return -1, text
	}
	return lastIndexAVX2(text, b), text[:len(text)%block]
}

//go:noescape
func lastIndexAVX2(text []byte, b byte) int

//go:noescape
func probesAVX2(f *Filter, text *byte, from, last int) (base int, hits uint64)

//go:noescape
func probesAVX512(f *Filter, text *byte, from, last int) (base int, hits uint64)

//go:noescape
func fingerprintAVX2(f *Filter, text *byte, from, last int) (base int, hits uint64)

//go:noescape
func fingerprintAVX512(f *Filter, text *byte, from, last int) (base int, hits uint64)

//go:noescape
func runAVX2(f *Filter, text *byte, from, last int) (base int, hits uint64)

//go:noescape
func runAVX512(f *Filter, text *byte, from, last int) (base int, hits uint64)

//go:noescape
func surveyAVX2(text []byte, terminator byte) (terminators int, hasNUL, hasHigh bool)

//go:noescape
func surveyAVX512(text []byte, terminator byte) (terminators int, hasNUL, hasHigh bool)
