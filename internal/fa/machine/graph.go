package machine

import (
	"slices"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/intset"
)

// Nothing returns an automaton that accepts no word.
func Nothing() *compile.Graph {
	return &compile.Graph{Edges: [][]compile.Edge{nil}, Final: []bool{false}, Starts: []int32{0}}
}

// A Closer finds ε-closures.
type Closer struct {
	graph  *compile.Graph
	seen   intset.Set
	states []int32
}

// NewCloser returns the Closer of g.
func NewCloser(g *compile.Graph) *Closer { return &Closer{graph: g, seen: intset.New(g.Len())} }

// Closure returns the states that ε-edges lead to from those given, and these too.
// The list is valid until the next call.
func (c *Closer) Closure(from ...int32) []int32 {
	c.seen.Clear()
	c.states = c.states[:0]
	for _, s := range from {
		c.reach(s)
	}
	for i := 0; i < len(c.states); i++ {
		for _, e := range c.graph.Edges[c.states[i]] {
			if len(e.On) == 0 {
				c.reach(e.To)
			}
		}
	}
	return c.states
}

func (c *Closer) reach(s int32) {
	if c.seen.Add(s) {
		c.states = append(c.states, s)
	}
}

// Labels returns the sets on the edges of g, each shared one once.
func Labels(g *compile.Graph) []syntax.Set {
	var sets []syntax.Set
	seen := map[SetKey]bool{KeyOf(nil): true}
	for _, edges := range g.Edges {
		for _, e := range edges {
			if !seen[KeyOf(e.On)] {
				seen[KeyOf(e.On)] = true
				sets = append(sets, e.On)
			}
		}
	}
	return sets
}

// Symbols returns the characters that some edge of g reads.
func Symbols(g *compile.Graph) syntax.Set { return syntax.NewSet(slices.Concat(Labels(g)...)...) }

// Live reports for each state whether some word leads from it to a final state.
func Live(g *compile.Graph) []bool {
	everywhere := compile.Graph{Edges: g.Edges, Final: g.Final}
	for s := range int32(g.Len()) {
		everywhere.Starts = append(everywhere.Starts, s)
	}
	return everywhere.Useful()
}

// Reachable reports for each state whether some word leads to it.
func Reachable(g *compile.Graph) []bool {
	anywhere := compile.Graph{Edges: g.Edges, Final: slices.Repeat([]bool{true}, g.Len()), Starts: g.Starts}
	return anywhere.Useful()
}

// WithoutDead returns m without the states from which no word is accepted, and the edges to them.
// A file must have a start, so the starts stay.
func (m *Machine) WithoutDead() *Machine {
	live, isStart := Live(&m.Graph), m.IsStart()
	kept := &Machine{SubsetNames: m.SubsetNames}
	numbers := make([]int32, m.Len())
	for s, name := range m.Names {
		if !live[s] && !isStart[s] {
			continue
		}
		numbers[s] = kept.Add(name)
		kept.Final[numbers[s]] = m.Final[s]
		if m.Subsets != nil {
			kept.Subsets = append(kept.Subsets, m.Subsets[s])
		}
	}
	for s, edges := range m.Edges {
		for _, e := range edges {
			if live[e.To] { // and then so is its source
				kept.Edges[numbers[s]] = append(kept.Edges[numbers[s]], compile.Edge{On: e.On, To: numbers[e.To]})
			}
		}
	}
	for _, s := range m.Starts {
		kept.Starts = append(kept.Starts, numbers[s])
	}
	return kept
}

// WithOneStart returns m with a new last state, its only start, which has an ε-edge to each of the given ones.
func (m *Machine) WithOneStart(name string, starts []int32) *Machine {
	one := &Machine{Graph: compile.Graph{Edges: slices.Clip(m.Edges), Final: slices.Clip(m.Final)}, Names: slices.Clip(m.Names)}
	s := one.Add(m.FreshName(name))
	for _, to := range starts {
		one.Edges[s] = append(one.Edges[s], compile.Edge{To: to})
	}
	one.Starts = []int32{s}
	return one
}

// FreshName returns a name, with primes if a state has it.
func (m *Machine) FreshName(name string) string {
	for slices.Contains(m.Names, name) {
		name += "'"
	}
	return name
}
