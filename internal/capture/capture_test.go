package capture

import (
	"bytes"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/cache"
	"github.com/kleene/kleene/internal/nfa"
	"github.com/kleene/kleene/internal/scan"
	"github.com/kleene/kleene/internal/testgen"
)

// agree checks each kind of search against package regexp, and returns how many texts matched.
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
	mode := scan.First
	if longest {
		mode = scan.Longest
	}
	var b cache.Budget
	b.SetLimit(budget)
	// The DFA turns hot, and is minimised, among the texts.
	d := New(nfa.NewProgram(e), cache.NewColumns(compile.NewAlphabet(e), e.Encoding), &b, mode, 2*len(tree.Groups), cache.Options{HotBytes: 150, Eager: true})
	for _, text := range texts {
		want := std.FindSubmatchIndex(text)
		check := func(engine string, fill func(slots []int) bool) {
			got := make([]int, 2*len(tree.Groups))
			if !fill(got) {
				got = nil
			}
			require.Equal(t, want, got, "%s: %q on %.80q, longest %v", engine, pattern, text, longest)
		}
		in := scan.Whole(text, 0)
		check("search", func(slots []int) bool { return d.Search(&in, slots, cache.Insist).Found() })
		check("reader", func(slots []int) bool {
			r := scan.NewReader(bytes.NewReader(text), e.Encoding)
			return d.SearchReader(&r, false, slots, cache.Overdraft)
		})
		if want != nil {
			span := scan.Span{Start: want[0], End: want[1]}
			check("groups", func(slots []int) bool { return d.Groups(text, span, slots, cache.Insist) })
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

func TestLongPathsOfSaves(t *testing.T) {
	require.Equal(t, 1, agree(t, "(?:"+strings.Repeat("(a?)", 12)+"){100}", false, 16<<20, []byte("a")))
}

func TestLoopsAreSkippedWithTheirOffsets(t *testing.T) {
	field := strings.Repeat("abé世\xff", 40)
	var texts [][]byte
	for cut := range 12 {
		texts = append(texts, []byte(field[cut:]+" \""+field[:len(field)-cut]+"\" "+field[:70+cut]))
	}
	for _, pattern := range []string{`^(\S+) "([^"]*)" (.*)`, `(.*) (.*)\b`, `([a-z]+)(\S*)$`, `(.*?)"(.+)\B`} {
		require.Positive(t, agree(t, pattern, false, 1<<20, texts...), pattern)
	}
}

func TestManyRegisters(t *testing.T) {
	require.Equal(t, 1, agree(t, "^"+strings.Repeat("([^,]*),", 100), false, 16<<20, bytes.Repeat([]byte("ab,"), 101)))
}
