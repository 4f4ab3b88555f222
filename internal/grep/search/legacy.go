package search

import (
	"bytes"
	"unicode/utf8"

	"github.com/kleene/kleene/internal/simd"
)

// A verdict is what the first line that is not ASCII says of a text's encoding.
// Judging one line keeps the cost to UTF-8 text out of sight.
type verdict uint8

const (
	allASCII verdict = iota
	validUTF8
	legacy
)

func judge(text []byte, terminator byte) verdict {
	const step = 1 << 10
	for len(text) > step {
		if _, _, hasHigh := simd.Survey(text[:step], terminator); hasHigh {
			break
		}
		text = text[step:]
	}
	for i, b := range text {
		if b >= utf8.RuneSelf {
			if line, _, _ := bytes.Cut(text[i:], []byte{terminator}); utf8.Valid(line) {
				return validUTF8
			}
			return legacy
		}
	}
	return allASCII
}

// misread reports whether the search that t has finished went wrong for want of the right encoding.
// It asks only about searches that read everything, so that the size of a chunk cannot matter.
func (t *tally) misread() bool {
	s := t.searcher
	if t.verdict != legacy || t.binary || t.Limited {
		return false
	}
	return t.Selected == 0 && s.query.seeksNonASCII || s.Goal != Any && s.query.shunsNonASCII
}
