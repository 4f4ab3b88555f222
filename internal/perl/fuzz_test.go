package perl

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/backtrack"
	"github.com/kleene/kleene/internal/perl/rewrite"
)

// FuzzEveryWay takes the backtracker for an oracle, which serves for any pattern, encoding and text.
func FuzzEveryWay(f *testing.F) {
	for i, pattern := range []string{
		`(?<=\s)([A-Z])[a-zé]+(?=\s|$)`, `(?<!ab|c)\w\K(?>b+|c)(?!.b|€)x*`, `^(?=.*b)(?!.*\d)(a*)*`, `(?i)\bk(?<=(?=(.)).)\R?`, `"(?:[^"\\]++|\\.)*+"`,
	} {
		f.Add(pattern, "a Bé abbc \"k\\\"\" K\xff€\r\n", uint8(i))
	}
	f.Fuzz(func(t *testing.T, pattern, text string, mode uint8) {
		tree, err := syntax.Options{Dialect: syntax.Perl, Bytes: mode&1 != 0}.Parse(pattern)
		if err != nil {
			return
		}
		size, err := compile.Size(tree.Root)
		if err != nil || size > 200 || len(text) > 200 {
			return
		}
		text = strings.Repeat(text, 1+int(mode>>1&3))
		p, err := backtrack.Compile(tree)
		require.NoError(t, err)
		var want [][]int
		err = p.NewMatcher(1e6).All([]byte(text), func(slots []int) bool {
			want = append(want, slices.Clone(slots))
			return true
		})
		if err != nil {
			return
		}
		requireMatches(t, ways(tree), pattern, text, want)
		superset, exact := rewrite.Superset(rewrite.Lower(tree, rewrite.AnyText))
		if want != nil || exact {
			require.Equal(t, want != nil, newPattern(superset).newSearcher(ampleBudget).Match([]byte(text)), "superset")
		}
	})
}
