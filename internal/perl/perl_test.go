package perl

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/perl/opening"
	"github.com/kleene/kleene/internal/perl/oracle"
	"github.com/kleene/kleene/internal/perl/rewrite"
	"github.com/kleene/kleene/internal/prefilter"
	"github.com/kleene/kleene/internal/testgen"
)

const ampleBudget = 16 << 20

func parse(t testing.TB, pattern string) *syntax.Tree {
	tree, err := syntax.Options{Dialect: syntax.Perl}.Parse(pattern)
	require.NoError(t, err)
	require.NoError(t, Check(tree))
	return tree
}

// An outlineFinder skips as far as any prefilter may: to the next match of the outline.
type outlineFinder struct{ *Searcher }

func (o outlineFinder) Next(text []byte, from int, _ *int) prefilter.Hit {
	var slots [2]int
	o.Open(text, from)
	if !o.Searcher.Next(slots[:]) {
		return prefilter.Hit{At: -1}
	}
	return prefilter.Hit{At: slots[0]}
}

func (outlineFinder) Rewind(_ []byte, _, at int) int { return at }

// filtered returns a searcher that is bound to a filter.
func (p *pattern) filtered(f filter) *Searcher {
	s := p.newSearcher(ampleBudget)
	s.learning = false
	s.filter = f
	return s
}

// ways returns searchers that force each means of matching a tree.
func ways(tree *syntax.Tree) map[string]*Searcher {
	plain := newPattern(tree)
	lowered := newPattern(rewrite.Lower(tree, rewrite.AnyText))
	sweeping := plain.filtered(filter{})
	sweeping.resting = 1 << 30
	byOpening := filter{opening: opening.New(lowered.program, []byte(testgen.New(1).PerlText(600)))}
	pausing := lowered.filtered(byOpening)
	pausing.unfiltered = 50
	return map[string]*Searcher{
		"product":     plain.filtered(filter{}),
		"outline":     lowered.filtered(filter{factor: outlineFinder{newPattern(lowered.outline).filtered(filter{})}}),
		"opening":     lowered.filtered(byOpening),
		"pausing":     pausing,
		"overflowing": lowered.newSearcher(8 << 10),
		"no cache":    lowered.newSearcher(0),
		"sweep":       sweeping,
	}
}

func all(s *Searcher, text string, slotCount int) (matches [][]int) {
	s.Open([]byte(text), 0)
	defer s.Close()
	for slots := make([]int, slotCount); s.Next(slots); {
		matches = append(matches, slices.Clone(slots))
	}
	return matches
}

func requireMatches(t *testing.T, ways map[string]*Searcher, pattern, text string, want [][]int) {
	var spans [][]int
	for _, match := range want {
		spans = append(spans, match[:2])
	}
	for name, s := range ways {
		require.Equal(t, want, all(s, text, s.slots), "%s: %#q on %q", name, pattern, text)
		require.Equal(t, spans, all(s, text, 2), "%s, spans: %#q on %q", name, pattern, text)
		require.Equal(t, want != nil, s.Match([]byte(text)), "%s, test: %#q on %q", name, pattern, text)
	}
}

func TestEveryWayAgreesWithRegexp2(t *testing.T) {
	g, matches := testgen.New(15), 0
	for range testgen.Rounds(700) {
		pattern := g.PerlPattern(false)
		theirs, ours := oracle.New(pattern), ways(parse(t, pattern.Perl))
		for _, length := range []int{3, 10, 24} {
			text := g.PerlText(length)
			want := theirs.All(text)
			requireMatches(t, ours, pattern.Perl, text, want)
			matches += len(want)
		}
	}
	require.Greater(t, matches, 100)
}

// These texts cross the sweep's blocks, warm the DFA's loops, and have bytes that are not UTF-8.
func TestWaysAgreeOnLongTexts(t *testing.T) {
	g, matches := testgen.New(16), 0
	for range testgen.Rounds(100) {
		pattern := g.PerlPattern(false).Perl
		ours := ways(parse(t, pattern))
		delete(ours, "no cache")
		var text string
		for len(text) < 1000 {
			text += g.PerlText(40) + string(g.Text(6)) + strings.Repeat(g.Pick("a", "b", " ", "€"), g.IntN(120))
		}
		want := all(ours["sweep"], text, ours["sweep"].slots)
		requireMatches(t, ours, pattern, text, want)
		matches += len(want)
	}
	require.Greater(t, matches, 100)
}

// The answers are PCRE2 10.42's, where regexp2 is no guide.
func TestAnswersOfPCRE2(t *testing.T) {
	for _, c := range []struct {
		pattern, text string
		want          [][]int
	}{
		{`(a*)*b`, "aab", [][]int{{0, 3, 2, 2}}},
		{`^(?:|a)*`, "aa", [][]int{{0, 0}}},
		{`(?:a|(?=(b)))+b`, "aab", [][]int{{0, 3, 2, 3}}},
		{`(?<=(a|b){2})c`, "abc", [][]int{{2, 3, 1, 2}}},
		{`(?<=(a)|(ba))c`, "bac", [][]int{{2, 3, 1, 2, -1, -1}}},
		{`a\K`, "aa", [][]int{{1, 1}, {2, 2}}},
		{`(?:a\Kb)+`, "abab", [][]int{{3, 4}}},
		{`(?|(a)|(b))(?!(c))`, "acb", [][]int{{2, 3, 2, 3, -1, -1}}},
		{`a$`, "a\na\n", [][]int{{2, 3}}},
		{`\R{2}`, "\r\n", nil},
	} {
		requireMatches(t, ways(parse(t, c.pattern)), c.pattern, c.text, c.want)
	}
}

func TestLongest(t *testing.T) {
	for _, c := range []struct {
		pattern, text string
		want          [][]int
	}{
		{`(?<=x)(a|ab)(?=(.))`, "xabc", [][]int{{1, 3, 1, 3, 3, 4}}},
		{`a(?!c)|ab(?!c)|abc`, "abc ab", [][]int{{0, 3}, {4, 6}}},
		{`(?>a|ab)b??`, "abb", [][]int{{0, 2}}},
		{`a+?\Kb*?`, "aabb", [][]int{{2, 4}}},
	} {
		tree := parse(t, c.pattern)
		tree.Longest = true
		requireMatches(t, ways(tree), c.pattern, c.text, c.want)
	}
}

func TestRewritesKeepTheirPromises(t *testing.T) {
	g, exacts, regulars := testgen.New(17), 0, 0
	for range testgen.Rounds(1500) {
		pattern := g.PerlPattern(false).Perl
		tree := parse(t, pattern)
		lowered := rewrite.Lower(tree, rewrite.NoFinalNewline)
		superset, exact := rewrite.Superset(lowered)
		require.True(t, rewrite.Regular(superset), pattern)
		original := newPattern(tree).newSearcher(ampleBudget)
		same := newPattern(lowered).newSearcher(ampleBudget)
		wider := newPattern(superset).newSearcher(ampleBudget)
		for range 4 {
			text := strings.TrimRight(g.PerlText(10), "\n")
			want := all(original, text, original.slots)
			require.Equal(t, want, all(same, text, same.slots), "%#q on %q", pattern, text)
			if want != nil || exact {
				require.Equal(t, want != nil, wider.Match([]byte(text)), "%#q as %v on %q", pattern, superset.Root, text)
			}
		}
		if exact {
			exacts++
		}
		if rewrite.Regular(lowered) && !rewrite.Regular(tree) {
			regulars++
		}
	}
	require.Greater(t, exacts, regulars)
	require.Greater(t, regulars, 5)
}

func TestCommonFormsBecomeRegular(t *testing.T) {
	for _, pattern := range []string{`\w++\s`, `(?<!\w)if(?!\w)`, `"(?:(?!").)*"`, `(?>\d\d)+x`, `^a+$`, `a(?>b+|c)`} {
		require.True(t, rewrite.Regular(rewrite.Lower(parse(t, pattern), rewrite.NoFinalNewline)), pattern)
	}
	for _, pattern := range []string{`id=\K\d+`, `(?<=\[)[^]]+(?=\])`, `(?<![.\d])\d+(?!%)`, `\berr(?! != nil|or)\w*`, `(?<!errors\.)New`} {
		_, exact := rewrite.Superset(parse(t, pattern))
		require.True(t, exact, pattern)
	}
}

func TestCheckRefuses(t *testing.T) {
	for pattern, cause := range map[string]string{`(a)\1`: "back-references", `(?:(?=a).{2000}){1000}`: "too large"} {
		tree, err := syntax.Options{Dialect: syntax.Perl, BackReferences: true}.Parse(pattern)
		require.NoError(t, err)
		require.ErrorContains(t, Check(tree), cause)
	}
}

func TestNegatedWordsBecomeExact(t *testing.T) {
	g := testgen.New(22)
	words := func() string {
		piece := func() string { return g.Pick("a", "b", "ab", "[ab]", "[^a]", ".", "€", "(?i:A)", "(b|ca)", " ") }
		return piece() + piece() + g.Pick("", piece(), "|"+piece(), "|"+piece()+piece())
	}
	for range testgen.Rounds(300) {
		pattern := "(?<!" + words() + ")" + g.Pick("a", "b+", `\b`, "") + "(?!" + words() + ")" + g.Pick("", `\w*`)
		tree := parse(t, pattern)
		superset, exact := rewrite.Superset(tree)
		require.True(t, exact, pattern)
		original, wider := newPattern(tree).newSearcher(ampleBudget), newPattern(superset).newSearcher(ampleBudget)
		for range 20 {
			text := []byte(g.PerlText(6))
			require.Equal(t, original.Match(text), wider.Match(text), "%#q on %q", pattern, text)
		}
	}
}

func TestTheChosenFilterChangesNoMatch(t *testing.T) {
	g, openings, factors := testgen.New(23), 0, 0
	for range testgen.Rounds(60) {
		pattern := g.Pick("", "", `\w+`, `(?<=\w)\w*`) + g.PerlPattern(false).Perl
		p := newPattern(parse(t, pattern))
		var text strings.Builder
		for text.Len() < sampleBytes {
			text.WriteString(g.PerlText(20) + strings.Repeat(g.Pick("xy z", "-", "0\n"), g.IntN(80)))
		}
		s := p.newSearcher(ampleBudget)
		s.rent = 0
		require.Equal(t, all(p.filtered(filter{}), text.String(), p.slots), all(s, text.String(), p.slots), pattern)
		if s.filter.opening != nil {
			openings++
		}
		if s.filter.factor != nil {
			factors++
		}
	}
	require.Positive(t, openings)
	require.Positive(t, factors)
}

// Check sees only the tree as it was parsed, so one that grew could pass it and fail at the first search.
func TestLoweringNeverAddsStates(t *testing.T) {
	g := testgen.New(23)
	patterns := []string{strings.Repeat(`$`, 50), strings.Repeat(`(?:a\Z|b\R)`, 50)}
	for range testgen.Rounds(300) {
		patterns = append(patterns, g.PerlPattern(false).Perl)
	}
	for _, pattern := range patterns {
		tree := parse(t, pattern)
		lowered := rewrite.Lower(tree, rewrite.AnyText)
		require.LessOrEqual(t, len(newPattern(lowered).program.States), len(newPattern(tree).program.States), pattern)
	}
}
