package dfa

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/internal/hopcroft"
	"github.com/kleene/kleene/internal/testgen"
)

// fillTable marks the pairs of states that some word tells apart, by the textbook algorithm.
func fillTable(next []int32, classes int, differ func(p, q int) bool) [][]bool {
	apart := make([][]bool, len(next)/classes)
	for p := range apart {
		for q := range apart {
			apart[p] = append(apart[p], differ(p, q))
		}
	}
	for changed := true; changed; {
		changed = false
		for p := range apart {
			for q := range apart {
				for c := 0; c < classes && !apart[p][q]; c++ {
					if apart[next[p*classes+c]][next[q*classes+c]] {
						apart[p][q], changed = true, true
					}
				}
			}
		}
	}
	return apart
}

func requireSamePartition(t *testing.T, apart [][]bool, blocks []int32) {
	for p := range apart {
		for q := range apart {
			if apart[p][q] == (blocks[p] == blocks[q]) {
				t.Fatalf("states %d and %d are in blocks %d and %d", p, q, blocks[p], blocks[q])
			}
		}
	}
}

func TestHopcroftAgreesWithTableFilling(t *testing.T) {
	g, merged := testgen.New(1), 0
	for range testgen.Rounds(3000) {
		n, classes := 1+g.IntN(25), 1+g.IntN(3)
		next, colours := make([]int32, n*classes), make([]int32, n)
		for i := range next {
			next[i] = g.Int32N(int32(n))
		}
		for i := range colours {
			colours[i] = g.Int32N(3) * g.Int32N(2) * g.Int32N(2)
		}
		blocks, count := hopcroft.Partition(next, classes, colours)
		requireSamePartition(t, fillTable(next, classes, func(p, q int) bool { return colours[p] != colours[q] }), blocks)
		require.Equal(t, count, int(slices.Max(blocks))+1)
		merged += n - count
	}
	require.Greater(t, merged, 100)
}

func TestMinimalDFAOfAPattern(t *testing.T) {
	g, accepted := testgen.New(2), 0
	for range testgen.Rounds(1000) {
		s := newSubject(g.Tree())
		d, err := Build(s.forward, s.alphabet, 80)
		if err != nil {
			require.ErrorContains(t, err, "limit of 80")
			continue
		}
		minimal, blocks := d.Minimize()
		differ := func(p, q int) bool { return !slices.Equal(d.Accepts[p], d.Accepts[q]) }
		requireSamePartition(t, fillTable(d.Next, s.alphabet.Len(), differ), blocks)
		for range 20 {
			word, state := g.Text(3), minimal.Starts[0]
			for rest := word; len(rest) > 0; {
				class, width := s.alphabet.Decode(rest)
				state, rest = minimal.Row(state)[class], rest[width:]
			}
			_, end := s.want(word, 0, Longest, true)
			require.Equal(t, end == len(word), len(minimal.Accepts[state]) > 0, "%q on %q", s.source, word)
			accepted += index(end == len(word))
		}
	}
	require.Greater(t, accepted, 50)
}
