package perl

import (
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/internal/testgen"
)

// On each of these a backtracker takes quadratic time or worse. The text is its unit many times over.
var hardCases = []struct{ pattern, unit string }{
	{`(?=a*b)a|(?<=b.*)a`, "a"},
	{`a(?=a*$)(?!.*b)`, "a"},
	{`(?<=^a*)a`, "a"},
	{`(?>a+)+?(?:a++|a)*b`, "a"},
	{`(?>a*b|a)`, "a"},
	{`a\K(?:a*b)?`, "a"},
	{`(?=(a+))a`, "a"},
	{`(?<=(a+))a`, "a"},
	{`(?:(?=(.*))(?<=(.*)).)+`, "a€"},
	{`(?=(?:(?=(?:(?=(a*))a)*)a)*)a`, "a"},
	{`(?=.*(?<=^(?:(?!.*c).)*)$)[ab]`, "ab"},
	{`(?<=(?:(?=((?:(?<=(^.*))a)*))a)*)a`, "a"},
	{`(?=[ab]*c)a|(?=[ab]*d)b|(?<![ab]{9}c[ab]*)ab`, "aab"},
}

func (s *Searcher) work() (chars int64) {
	for _, d := range s.dfas {
		if d != nil {
			chars += d.Work
		}
	}
	if s.sweeper != nil {
		chars += s.sweeper.Work()
	}
	return chars
}

func findAll(s *Searcher, text []byte) {
	s.Open(text, 0)
	for slots := make([]int, s.slots); s.Next(slots); {
	}
	s.Close()
}

func TestTenTimesTheTextIsTenTimesTheWork(t *testing.T) {
	const size = 2000 // several of the sweep's blocks
	for _, c := range hardCases {
		for _, longest := range []bool{false, true} {
			tree := parse(t, c.pattern)
			tree.Longest = longest
			var work [2]int64
			for i, n := range []int{size, 10 * size} {
				s := newPattern(tree).newSearcher(ampleBudget)
				s.rent = 0
				findAll(s, []byte(strings.Repeat(c.unit, n/len(c.unit))))
				work[i] = s.work()
			}
			require.GreaterOrEqual(t, work[0], int64(size), c.pattern)
			require.Less(t, work[1], 12*work[0], c.pattern)
		}
	}
}

func liveBytes() int {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int(stats.HeapAlloc)
}

func TestMemoryIsAFewBitsAByteForEachAssertion(t *testing.T) {
	const (
		size    = 30_000
		fewBits = 4
		budget  = 256 << 10
	)
	g := testgen.New(20)
	text := make([]byte, 10*size)
	for i := range text {
		text[i] = "ab"[g.IntN(2)]
	}
	for _, pattern := range []string{`(?=.*(?<=^(?:(?!.*c).)*)$)[ab]`, `(?<=a(.*))(?=(.*)b)`, `(?<=a.{20})(?>b*)(?=.{4}a.*$)`} {
		p := newPattern(parse(t, pattern))
		var held [2]int
		for i, n := range []int{size, 10 * size} {
			before := liveBytes()
			s := p.newSearcher(budget)
			s.resting = 1
			s.Open(text[:n], 0)
			slots := make([]int, s.slots)
			for range 10 {
				require.True(t, s.Next(slots))
			}
			held[i] = liveBytes() - before
			s.Close()
		}
		assertions := len(p.program.Assertions)
		require.Less(t, held[1]-held[0], 9*size*fewBits*(assertions+1)/8, pattern)
	}
}

func TestAnAssertionKeepsOnlyItsOwnGroups(t *testing.T) {
	const size = 100
	text := []byte(strings.Repeat("a", size))
	var held [2]int
	for i, assertions := range []int{30, 300} {
		s := newPattern(parse(t, strings.Repeat(`(?<=(a))`, assertions))).newSearcher(0)
		s.resting = 1
		slots := s.Slots()
		before := liveBytes()
		s.Open(text, 0)
		for end := 1; end <= size; end++ {
			require.True(t, s.Next(slots))
			require.Equal(t, []int{end - 1, end}, slots[len(slots)-2:])
		}
		held[i] = liveBytes() - before
		s.Close()
	}
	require.Less(t, held[1], 25*held[0], "ten times the assertions, and not a hundred times the memory")
}
