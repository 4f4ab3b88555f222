package overlap

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/dfa"
	"github.com/kleene/kleene/internal/fa/language"
	"github.com/kleene/kleene/internal/testgen"
)

var universe = dfa.Universe{MaxStates: dfa.DefaultMaxStates}

func find(t *testing.T, u dfa.Universe, patterns ...string) (languages []*language.Language, found []Finding) {
	for _, pattern := range patterns {
		l, err := language.FromPattern(u, language.Reading{Dialect: syntax.Go}, pattern)
		require.NoError(t, err)
		languages = append(languages, l)
	}
	findings, err := Find(u, languages)
	require.NoError(t, err)
	for f, err := range findings {
		require.NoError(t, err)
		found = append(found, f)
	}
	return languages, found
}

func TestFindingsAgreeWithOneDecisionEach(t *testing.T) {
	witness := func(op dfa.Operation, a, b *language.Language) *dfa.Witness {
		w, err := universe.Shortest(op, a.Machine.ENFA(), b.Machine.ENFA())
		require.NoError(t, err)
		return w
	}
	for seed := range testgen.Rounds(200) {
		g := testgen.New(uint64(seed))
		patterns := make([]string, 1+g.IntN(6))
		for i := range patterns {
			for range 1 + g.IntN(3) {
				patterns[i] += g.Pick("a", "b", "[ab]", "a*", "b?", "(a|bb)", ".+", "^")
			}
		}
		languages, found := find(t, universe, patterns...)
		for i, f := range found {
			if f.Kind == Shares {
				word := []rune(f.Word)
				require.True(t, languages[f.Pattern].Machine.Accepts(word) && languages[f.Earlier].Machine.Accepts(word), patterns)
				found[i].Word = fmt.Sprint(len(word))
			}
		}
		var want []Finding
		earlier := languages[0]
		for i, l := range languages {
			for j, k := range languages[:i] {
				if w := witness(dfa.Intersection, l, k); w != nil {
					want = append(want, Finding{Shares, i, j, fmt.Sprint(len(w.Word))})
				}
			}
			switch {
			case witness(dfa.Intersection, l, l) == nil:
				want = append(want, Finding{Kind: Empty, Pattern: i})
			case i > 0 && witness(dfa.Difference, l, earlier) == nil:
				want = append(want, Finding{Kind: Covered, Pattern: i})
			}
			earlier = earlier.Union(l)
		}
		require.Equal(t, want, found, patterns)
	}
}

// One DFA for this list is far past the limit, so its pairs are compared one by one.
func TestAListWithoutAJointDFA(t *testing.T) {
	_, found := find(t, language.Quick(universe), "x.{0,40}ab.{0,40}", "y.*", "x.{0,30}ab.{0,30}")
	assert.Equal(t, []Finding{{Shares, 2, 0, "xab"}, {Kind: Covered, Pattern: 2}}, found)
}

func TestManyRoutes(t *testing.T) {
	var routes []string
	for i := range 500 {
		routes = append(routes, fmt.Sprintf("/v[0-9]+/thing%d/[^/]+", i))
	}
	_, found := find(t, universe, append(routes, "/v1/thing7/new")...)
	assert.Equal(t, []Finding{{Shares, 500, 7, "/v1/thing7/new"}, {Kind: Covered, Pattern: 500}}, found)
}
