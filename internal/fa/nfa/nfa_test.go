package nfa

import (
	"testing"
	"unicode"

	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/dfa"
	"github.com/kleene/kleene/internal/testgen"
)

// These tests compare with package dfa's plain subset construction, on automata small enough for that.

var (
	universe = dfa.Universe{Symbols: syntax.Set{{Lo: 1, Hi: 1}, {Lo: 'a', Hi: 'b'}}, MaxStates: dfa.DefaultMaxStates}
	labels   = []syntax.Set{nil, {{Lo: 1, Hi: 1}}, {{Lo: 'a', Hi: 'a'}}, {{Lo: 'b', Hi: 'b'}}, {{Lo: 'a', Hi: 'b'}}, universe.Symbols}
)

func randomGraph(g testgen.Gen) *compile.Graph {
	n := 1 + g.IntN(8)
	graph := &compile.Graph{Edges: make([][]compile.Edge, n), Final: make([]bool, n), Starts: []int32{0}}
	for s := range n {
		graph.Final[s] = s == n-1 || g.IntN(8) == 0
		graph.Edges[s] = []compile.Edge{{On: labels[g.IntN(len(labels))], To: int32(min(s+1, n-1))}}
		for range g.IntN(3) {
			graph.Edges[s] = append(graph.Edges[s], compile.Edge{On: labels[g.IntN(len(labels))], To: int32(g.IntN(n))})
		}
	}
	return graph
}

func plainWitness(t *testing.T, op dfa.Operation, a, b *compile.Graph) *dfa.Witness {
	w, err := universe.Shortest(op, a.ENFA(), b.ENFA())
	require.NoError(t, err)
	return w
}

func plainMinimal(t *testing.T, g *compile.Graph) *dfa.DFA {
	d, err := universe.Determinize(g.ENFA(), g.Starts)
	require.NoError(t, err)
	d, _ = d.Minimize()
	return d
}

// cost returns what a witness must have least of: characters, and then unprintable ones.
func cost(word string) (cost [2]int) {
	for _, r := range word {
		cost[0]++
		if !unicode.IsPrint(r) {
			cost[1]++
		}
	}
	return cost
}

// forPairs calls check on two random automata, without simulation and then with it.
func forPairs(t *testing.T, rounds int, check func(n *NFA, a, b *compile.Graph)) {
	for seed := range testgen.Rounds(rounds) {
		g := testgen.New(uint64(seed))
		a, b := randomGraph(g), randomGraph(g)
		if g.IntN(2) == 0 { // so that inclusion often holds
			b = b.Union(a.Concat(randomGraph(g).Star()))
		}
		n, err := New(universe, a, b)
		require.NoError(t, err)
		check(n, a, b)
		require.True(t, n.Simulate())
		check(n, a, b)
	}
}

func TestShortestAgreesWithTheProductOfDFAs(t *testing.T) {
	keeps := map[dfa.Operation]func(w *dfa.Witness) bool{
		dfa.Intersection:        func(w *dfa.Witness) bool { return w.InA && w.InB },
		dfa.Difference:          func(w *dfa.Witness) bool { return w.InA && !w.InB },
		dfa.SymmetricDifference: func(w *dfa.Witness) bool { return w.InA != w.InB },
	}
	forPairs(t, 600, func(n *NFA, a, b *compile.Graph) {
		for op, kept := range keeps {
			want := plainWitness(t, op, a, b)
			got, err := n.Shortest(op, n.Starts[0], n.Starts[1])
			require.NoError(t, err)
			require.Equal(t, want == nil, got == nil)
			if want != nil {
				require.True(t, kept(got))
				require.Equal(t, cost(want.Word), cost(got.Word))
			}
		}
	})
}

func TestMinimalAndIntersectAgreeWithDFAs(t *testing.T) {
	forPairs(t, 300, func(n *NFA, a, b *compile.Graph) {
		d, err := n.Minimal(n.Starts[1])
		require.NoError(t, err)
		require.Equal(t, plainMinimal(t, b).Len(), d.Len())
		require.Nil(t, plainWitness(t, dfa.SymmetricDifference, b, d.Graph()))

		both, err := n.Intersect(n.Starts[0], n.Starts[1])
		require.NoError(t, err)
		want, err := universe.Product(dfa.Intersection, a.ENFA(), b.ENFA())
		require.NoError(t, err)
		require.Nil(t, plainWitness(t, dfa.SymmetricDifference, want.Graph(), both))
	})
}

func TestThinKeepsTheLanguage(t *testing.T) {
	thinned := 0
	for seed := range testgen.Rounds(300) {
		g := randomGraph(testgen.New(uint64(seed)))
		if thin, ok := Thin(universe, plainMinimal(t, g).Graph()); ok {
			thinned++
			require.Nil(t, plainWitness(t, dfa.SymmetricDifference, g, thin), seed)
		}
	}
	require.Greater(t, thinned, 30)
}
