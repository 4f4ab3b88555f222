package simd

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestSkipStopsAtTheFirstOutsider(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 1))
	eachText(t, r, func(text []byte) {
		var set ASCIISet
		var members ByteSet
		for _, b := range testBytes[:r.IntN(len(testBytes))] {
			if b < 0x80 {
				set.Add(b)
				members.Add(b)
			}
		}
		high := r.IntN(2) == 0
		if high {
			members.AddRange(0x80, 0xFF)
		}
		from := r.IntN(len(text) + 1)
		want := from
		for want < len(text) && members.Has(text[want]) {
			want++
		}
		for _, level := range levels() {
			require.Equal(t, want, set.skip(level, text, from, high), "%v from %d in %q", level, from, text)
		}
	})
}
