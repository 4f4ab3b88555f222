package lazy

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/internal/cache"
	"github.com/kleene/kleene/internal/scan"
	"github.com/kleene/kleene/internal/testgen"
)

// The tests of packages dfa and matcher hold every scan in this package to a plain simulation.

func TestBothWalksFindTheSameLines(t *testing.T) {
	g := testgen.New(1)
	found := 0
	for range testgen.Rounds(500) {
		tree, source := g.Tree()
		e, err := compile.Thompson(tree.Encoding, tree.Root)
		require.NoError(t, err)
		lines := Lines{Terminator: '\n', CRLF: g.IntN(2) == 0}
		text := g.Text(600)
		var ends [][]int
		for _, walk := range []func(*walkers, []int32, []byte, int) (int, int){walkFastest, walkPortable} {
			var budget cache.Budget
			budget.SetLimit(1 << 24)
			d := New(&Source{ENFA: e, Columns: cache.NewColumns(compile.NewAlphabet(e), e.Encoding), Budget: &budget}, scan.Earliest)
			if table := NewByteTable(d, lines, false); table != nil {
				got, ok := (&Lanes{bytes: table, walk: walk}).AppendEnds(nil, text)
				require.True(t, ok)
				ends = append(ends, got)
			}
		}
		if ends != nil {
			require.Equal(t, ends[0], ends[1], "%q in %q", source, text)
			found += len(ends[0])
		}
	}
	require.Greater(t, found, testgen.Rounds(500))
}
