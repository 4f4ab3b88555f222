package backtrack

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/perl/oracle"
	"github.com/kleene/kleene/internal/perl/rewrite"
	"github.com/kleene/kleene/internal/testgen"
	"github.com/kleene/kleene/matcher"
)

const ampleLimit = 100_000_000

func parse(t *testing.T, dialect syntax.Dialect, pattern string) *syntax.Tree {
	tree, err := syntax.Options{Dialect: dialect, BackReferences: true}.Parse(pattern)
	require.NoError(t, err)
	return tree
}

func newMatcher(t *testing.T, tree *syntax.Tree, limit int64) *Matcher {
	p, err := Compile(tree)
	require.NoError(t, err)
	return p.NewMatcher(limit)
}

// all returns the matches twice over: as usual, and with every visit noted.
func all(t *testing.T, m *Matcher, text string) [][]int {
	var matches [2][][]int
	for i, patience := range []int64{usualPatience, -ampleLimit} {
		m.patience = patience
		require.NoError(t, m.All([]byte(text), func(slots []int) bool {
			matches[i] = append(matches[i], slices.Clone(slots))
			return true
		}))
		found, err := m.Match([]byte(text))
		require.NoError(t, err)
		require.Equal(t, matches[i] != nil, found)
	}
	require.Equal(t, matches[0], matches[1])
	return matches[0]
}

func TestAgreesWithRegexp2(t *testing.T) {
	g, matches := testgen.New(18), 0
	for rounds := testgen.Rounds(800); rounds > 0; {
		pattern := g.PerlPattern(true)
		if !strings.Contains(pattern.Perl, `\g`) {
			continue
		}
		rounds--
		tree := parse(t, syntax.Perl, pattern.Perl)
		theirs, ours := oracle.New(pattern), newMatcher(t, tree, ampleLimit)
		wider, _ := rewrite.Superset(tree)
		superset, err := matcher.Options{}.CompileTree(wider)
		require.NoError(t, err)
		for _, length := range []int{4, 10, 20} {
			text := g.PerlText(length)
			want := theirs.All(text)
			require.Equal(t, want, all(t, ours, text), "%#q on %q", pattern.Perl, text)
			require.True(t, want == nil || superset.MatchString(text), "%#q as %v on %q", pattern.Perl, superset, text)
			matches += len(want)
		}
	}
	require.Greater(t, matches, 50)
}

// Without back-references the automata are an oracle, for every encoding and for the longest match.
func TestAgreesWithTheAutomata(t *testing.T) {
	g := testgen.New(19)
	for range testgen.Rounds(1000) {
		tree, source := g.Tree()
		tree.Longest = true
		re, err := matcher.Options{}.CompileTree(tree)
		require.NoError(t, err)
		text := g.Text(12)
		var spans [][]int
		for _, match := range all(t, newMatcher(t, tree, ampleLimit), string(text)) {
			spans = append(spans, match[:2])
		}
		require.Equal(t, re.FindAllIndex(text, -1), spans, "%#q on %q", source, text)
	}
}

func TestReferences(t *testing.T) {
	for _, c := range []struct {
		dialect       syntax.Dialect
		pattern, text string
		want          [][]int
	}{
		{syntax.ERE, `(a|ab)\1?`, "abab", [][]int{{0, 4, 0, 2}}},
		{syntax.ERE, `(a)?b\1`, "b", nil},
		{syntax.ERE, `(.)\1`, "\xe2\xe2\x82\xac", nil},
		{syntax.Default, `(?i)(k.)\1`, "kж\u212aЖ", [][]int{{0, 8, 0, 3}}},
		{syntax.Perl, `^(a|b\1)+`, "ababba", [][]int{{0, 6, 3, 6}}},
		{syntax.Perl, `(?:\2b|(x)(a))+`, "xaab", [][]int{{0, 4, 0, 1, 1, 2}}},
		{syntax.Perl, `(a?)\1*b`, "b", [][]int{{0, 1, 0, 0}}},
		{syntax.Perl, `(?<=(.)\1|x)c`, "abcbbcxc", [][]int{{5, 6, 3, 4}, {7, 8, -1, -1}}},
		{syntax.Perl, `(?<=(a|b){2})\1`, "aba abb", [][]int{{6, 7, 5, 6}}},
	} {
		m := newMatcher(t, parse(t, c.dialect, c.pattern), ampleLimit)
		require.Equal(t, c.want, all(t, m, c.text), c.pattern)
	}
	_, err := Compile(parse(t, syntax.Perl, `(a+)(?<=\1b)`))
	require.ErrorContains(t, err, "of one length")
}

func TestLimit(t *testing.T) {
	for _, c := range []struct {
		pattern, text string
		limit         int64
		want          error
	}{
		{`(.*)(.*)(.*)\3\2\1x`, strings.Repeat("ab", 200), 1e6, ErrLimit},
		{`^(?!(?:a|a)*(b)\1)`, strings.Repeat("a", 40), 1e6, ErrLimit}, // a failure to finish is not a failure to match
		{`^(?:a|ab)*(b)\1`, strings.Repeat("a", 1e5), 1e6, ErrLimit},   // too many choices
		{`^(a*)*b\1`, strings.Repeat("a", 40), 1e6, nil},               // revisits are cut off
		{`(a)\1`, strings.Repeat("ab", 1<<20), 3e6, nil},               // the limit grows with the text
	} {
		found, err := newMatcher(t, parse(t, syntax.Perl, c.pattern), c.limit).Match([]byte(c.text))
		require.False(t, found, c.pattern)
		require.Equal(t, c.want, err, c.pattern)
	}
}

func TestSupersetTiesAReferenceToItsInitial(t *testing.T) {
	g := testgen.New(21)
	for pattern, ruledOut := range map[string]string{
		`(.)\1`:                   "abc",
		`\b(\w+) \1\b`:            "ab bc",
		`(?i)\b([a-c]{1,3})\W+\1`: "ab Bc",
		`^(\S+).*\1$`:             "ab b",
		`([ab€]).*?\1`:            "a€b",
	} {
		tree := parse(t, syntax.Perl, pattern)
		wider, _ := rewrite.Superset(tree)
		superset, err := matcher.Options{}.CompileTree(wider)
		require.NoError(t, err)
		require.False(t, superset.MatchString(ruledOut), pattern)
		m, matches := newMatcher(t, tree, ampleLimit), 0
		for range 500 {
			text := g.PerlText(16)
			if all(t, m, text) != nil {
				require.True(t, superset.MatchString(text), "%#q on %q", pattern, text)
				matches++
			}
		}
		require.Positive(t, matches, pattern)
	}
}
