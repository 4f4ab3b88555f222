package capture

import (
	"bytes"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/testgen"
)

// agree checks both engines against package regexp, and returns how many texts matched.
func agree(t *testing.T, pattern string, longest bool, budget int, texts ...[]byte) (matched int) {
	std, err := regexp.Compile(pattern)
	if err != nil {
		return 0
	}
	if longest {
		std.Longest()
	}
	tree, err := syntax.Options{}.Parse(pattern)
	require.NoError(t, err)
	e, err := compile.Thompson(tree.Encoding, tree.Root)
	require.NoError(t, err)
	pike, tracer := NewPike(e), NewTracer(e, compile.NewAlphabet(e), budget)
	for _, text := range texts {
		want := std.FindSubmatchIndex(text)
		check := func(engine string, fill func(slots []int) bool) {
			got := make([]int, 2*len(tree.Groups))
			if !fill(got) {
				got = nil
			}
			require.Equal(t, want, got, "%s: %q on %.80q, longest %v", engine, pattern, text, longest)
		}
		check("search", func(slots []int) bool { return pike.Search(text, 0, Goal{Longest: longest}, slots) })
		check("reader", func(slots []int) bool { return pike.SearchReader(bytes.NewReader(text), Goal{Longest: longest}, slots) })
		if want != nil {
			check("pike", func(slots []int) bool { pike.Groups(text, want[0], want[1], slots); return true })
			check("tracer", func(slots []int) bool { tracer.Groups(text, want[0], want[1], slots); return true })
			matched++
		}
	}
	return matched
}

func TestGroupsAgreeWithRegexp(t *testing.T) {
	g, matched := testgen.New(1), 0
	for range testgen.Rounds(5000) {
		matched += agree(t, g.GoPattern(), g.IntN(2) == 0, []int{1 << 20, 1 << 20, 1500}[g.IntN(3)], g.Text(8), g.Text(30), g.Text(30))
	}
	require.Greater(t, matched, testgen.Rounds(3000))
}

// Which submatch wins in a loop that can be empty depends on the loop's exact shape.
func TestStackedRepetitions(t *testing.T) {
	repeats := []string{"*", "+", "?", "*?", "+?", "??", "{1}", "{2}", "{0,2}", "{2,}", "{1,2}?", "{0,}", "{1,}", "{0,1}"}
	for _, body := range []string{"(a)", "(|a)", "(a|)", "(a*?)(b?)", "(?:()|a|(b))"} {
		for _, inner := range repeats {
			for _, outer := range repeats {
				for _, tail := range []string{"", "(a?b?)$"} {
					require.Equal(t, 2, min(2, agree(t, "(?:(?:"+body+")"+inner+")"+outer+tail, false, 1<<20, []byte("aaaa"), []byte("aaaab"), []byte("abab"))))
				}
			}
		}
	}
}

func TestLongPathsOfSavesStayInBudget(t *testing.T) {
	tree, err := syntax.Options{}.Parse("(?:" + strings.Repeat("(a?)", 12) + "){1000}")
	require.NoError(t, err)
	e, err := compile.Thompson(tree.Encoding, tree.Root)
	require.NoError(t, err)
	tracer, slots := NewTracer(e, compile.NewAlphabet(e), 16<<20), make([]int, 26)
	tracer.Groups([]byte("a"), 0, 1, slots)
	require.Equal(t, []int{0, 1, 1, 1}, slots[:4])
	require.Less(t, tracer.saves.Bytes(), 4<<20)
}

func TestMatchLongerThanTheTrace(t *testing.T) {
	for extra := range 3 {
		text := []byte("x" + strings.Repeat("ab", maxTrace/2+extra) + strings.Repeat("aéb", maxTrace) + "cd")
		require.Equal(t, 1, agree(t, `(x)(?:(a)|(b)|é)*(.*?)(c)(e)?`, false, 1<<20, text))
	}
}
