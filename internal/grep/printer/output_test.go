package printer

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAppendNumber(t *testing.T) {
	check := func(n int64) {
		if got := string(appendNumber([]byte("x"), n, 0)); got != "x"+strconv.FormatInt(n, 10) {
			t.Fatalf("%d printed as %q", n, got)
		}
	}
	for n := range int64(10000) { // every value of each half
		check(n)
		check(n*10000 + 9999 - n)
	}
	r := rand.New(rand.NewPCG(1, 2))
	for range 20000 {
		n, width := r.Int64()>>r.IntN(63), r.IntN(21)
		check(n)
		assert.Equal(t, fmt.Sprintf("%*d", width, n), string(appendNumber(nil, n, width)))
	}
	check(1e8)
	check(math.MaxInt64)
}

func TestParseColors(t *testing.T) {
	red, bold := paint{"\x1b[01;31m\x1b[K", "\x1b[m\x1b[K"}, paint{"\x1b[1m\x1b[K", "\x1b[m\x1b[K"}
	assert.Equal(t, red, ParseColors("", "").selectedMatch)
	assert.Equal(t, red, ParseColors("", "green").selectedMatch)
	assert.Equal(t, bold, ParseColors("", "1").contextMatch)
	assert.Equal(t, bold, ParseColors("new=7::mt=1", "4").contextMatch)
	assert.Equal(t, red, ParseColors("ms=1", "").contextMatch)
	assert.Equal(t, paint{}, ParseColors("fn=", "").fileName)
	assert.Equal(t, paint{"\x1b[4m", "\x1b[m"}, ParseColors("sl=4:ne", "").selectedLine)

	cut := ParseColors("rv:ln=1:bn=x:se=1", "")
	assert.True(t, cut.reverse)
	assert.Equal(t, bold, cut.lineNumber)
	assert.Equal(t, ParseColors("", "").separator, cut.separator)
}
