package nfa

import (
	"math"
	"slices"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/dfa"
	"github.com/kleene/kleene/internal/fa/machine"
	"github.com/kleene/kleene/internal/intset"
)

// maxThinned bounds the table of possible edges, which has a cell for each pair of states.
const maxThinned = 1000

// Thin returns an automaton with few edges for the language of a minimal DFA, or false if that passes the limit.
//
// A DFA for "contains a word" has edges back for every mismatch, and they make its pattern long.
// But an edge may lead to any state whose words are among those of its target, which here gives
// the start a loop on everything. Thin takes only as many of these edges as the language needs.
func Thin(u dfa.Universe, minimal *compile.Graph) (*compile.Graph, bool) {
	n, err := New(u, minimal)
	// Among the states of a DFA, simulation is inclusion of their languages.
	if err != nil || n.len() == 0 || n.len() > maxThinned || !n.Simulate() {
		return nil, false
	}
	t := newThinner(n)
	var added [][2]int32
	for {
		w, err := t.missingWord()
		if err != nil {
			return nil, false
		}
		if w == nil {
			break
		}
		for _, e := range t.cheapestPath(w.Word) {
			if !t.taken[e[0]][e[1]] {
				t.take(e[0], e[1])
				added = append(added, e)
			}
		}
	}
	// An edge taken for an early word may have been made needless by a later one.
	for _, e := range added {
		t.drop(e[0], e[1])
		w, err := t.missingWord()
		if w != nil || err != nil {
			t.take(e[0], e[1])
		}
	}
	g := n.graph(t.edges[t.size:], t.final[t.size:], n.Starts[0])
	for _, edges := range g.Edges {
		for i := range edges {
			edges[i].To -= t.size
		}
	}
	return g, true
}

// A thinner holds the DFA as its first states, and a copy of them that has only the edges taken.
type thinner struct {
	*NFA
	size     int32
	possible [][]edge // each adds no word to the language of its source
	taken    [][]bool
	budget   *machine.Budget
}

func newThinner(n *NFA) *thinner {
	t := &thinner{NFA: n, size: int32(n.len()), budget: machine.NewBudget(n.universe.MaxStates)}
	for p := range t.size {
		var possible []edge
		for _, e := range n.edges[p] {
			for q := range t.size {
				if n.simulates(e.to, q) {
					possible = append(possible, edge{e.on, q})
				}
			}
		}
		t.possible = append(t.possible, joined(possible))
		t.taken = append(t.taken, make([]bool, t.size))
	}
	n.edges = append(n.edges, make([][]edge, t.size)...)
	n.final = append(n.final, n.final...)
	n.scratch = intset.New(n.len())
	n.order = nil // it says nothing of the copy
	return t
}

func (t *thinner) missingWord() (*dfa.Witness, error) {
	start := t.Starts[0][0]
	return t.shortest(dfa.Difference, []int32{start}, []int32{t.size + start}, t.budget)
}

func (t *thinner) take(from, to int32) {
	at := slices.IndexFunc(t.possible[from], func(e edge) bool { return e.to == to })
	t.edges[t.size+from] = append(t.edges[t.size+from], edge{t.possible[from][at].on, t.size + to})
	t.taken[from][to] = true
}

func (t *thinner) drop(from, to int32) {
	t.edges[t.size+from] = slices.DeleteFunc(t.edges[t.size+from], func(e edge) bool { return e.to == t.size+to })
	t.taken[from][to] = false
}

// cost is highest for a new edge between two states, since a loop adds only a star to a pattern.
// Of two loops, the wider serves more words.
func (t *thinner) cost(from int32, e edge) int {
	letters := len(t.letters)
	switch {
	case t.taken[from][e.to]:
		return 0
	case from == e.to:
		return 2*letters - e.on.count()
	}
	return 2 * letters
}

// cheapestPath returns the edges of the accepting path for a word that adds least to those taken.
// There is one, since the DFA's own edges are possible.
func (t *thinner) cheapestPath(word string) [][2]int32 {
	const unreached = math.MaxInt
	costs := slices.Repeat([]int{unreached}, int(t.size))
	costs[t.Starts[0][0]] = 0
	var parents [][]int32
	for _, r := range word {
		letter := t.letterOf(r)
		next := slices.Repeat([]int{unreached}, int(t.size))
		parent := make([]int32, t.size)
		for p := range t.size {
			if costs[p] == unreached {
				continue
			}
			t.budget.Spend(len(t.possible[p]))
			for _, e := range t.possible[p] {
				if e.on.has(letter) && costs[p]+t.cost(p, e) < next[e.to] {
					next[e.to] = costs[p] + t.cost(p, e)
					parent[e.to] = p
				}
			}
		}
		costs = next
		parents = append(parents, parent)
	}
	for s := range t.size {
		if !t.final[s] {
			costs[s] = unreached
		}
	}
	var path [][2]int32
	at := int32(slices.Index(costs, slices.Min(costs)))
	for _, parent := range slices.Backward(parents) {
		path = append(path, [2]int32{parent[at], at})
		at = parent[at]
	}
	return path
}
