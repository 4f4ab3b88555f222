package formula

import (
	"unicode/utf8"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/simd"
)

// Unbounded is a length beyond every bound. Twice as much still fits in 32 bits.
const Unbounded = 1 << 29

// A Reach bounds a stretch of text: it has at most Max bytes, and only Bytes.
// These include all the bytes beyond ASCII or none.
type Reach struct {
	Max   int
	Bytes simd.ByteSet
}

func (r Reach) then(next Reach) Reach {
	return Reach{min(r.Max+next.Max, Unbounded), r.Bytes.Union(next.Bytes)}
}

// Or returns the reach that covers both.
func (r Reach) Or(other Reach) Reach { return Reach{max(r.Max, other.Max), r.Bytes.Union(other.Bytes)} }

func (r Reach) times(n int) Reach {
	if n == syntax.Unbounded {
		n = Unbounded
	}
	r.Max = int(min(int64(r.Max)*int64(n), Unbounded))
	return r
}

// Back returns the first offset, not below floor, from which the text up to end is within reach.
func (r *Reach) Back(text []byte, floor, end int) int {
	if r.Max < Unbounded {
		floor = max(floor, end-r.Max)
	}
	for end > floor && r.Bytes.Has(text[end-1]) {
		end--
	}
	return end
}

// addRange widens the reach of one character to those from lo to hi.
func (r *Reach) addRange(encoding syntax.Encoding, lo, hi rune) {
	r.Bytes.AddRange(lo, min(hi, utf8.RuneSelf-1))
	width := 1
	if hi >= utf8.RuneSelf {
		r.Bytes.AddRange(utf8.RuneSelf, 0xFF)
		if encoding != syntax.Bytes {
			width = len(string(hi)) // for a surrogate that of U+FFFD, which bounds the characters below it too
		}
	}
	r.Max = max(r.Max, width)
}

func charReach(encoding syntax.Encoding, char rune, fold syntax.Fold) Reach {
	var r Reach
	for c := fold.Next(char); ; c = fold.Next(c) {
		r.addRange(encoding, c, c)
		if c == char {
			return r
		}
	}
}

func setReach(encoding syntax.Encoding, set syntax.Set) Reach {
	var r Reach
	for _, span := range set {
		if span.Lo >= utf8.RuneSelf { // of the rest, only the last counts
			r.addRange(encoding, span.Lo, set[len(set)-1].Hi)
			break
		}
		r.addRange(encoding, span.Lo, span.Hi)
	}
	return r
}
