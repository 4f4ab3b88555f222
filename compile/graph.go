package compile

import (
	"slices"

	"github.com/kleene/kleene/compile/syntax"
)

// A Graph is an automaton over whole words as a textbook draws it: a state has any number of
// edges, in no order of preference, and there are no assertions. No method changes its receiver.
type Graph struct {
	Edges  [][]Edge // out of each state
	Final  []bool   // for each state
	Starts []int32
}

// An Edge leads to a state on any character of On. If On is empty it is an ε-edge.
type Edge struct {
	On syntax.Set
	To int32
}

// Len returns the number of states.
func (g *Graph) Len() int { return len(g.Final) }

// ENFA returns the automaton in the form that subset construction reads. States keep their
// numbers, and only they are the targets of character edges.
func (g *Graph) ENFA() *ENFA {
	b := builder{ENFA: &ENFA{States: make([]State, g.Len(), 2*g.Len()+1)}}
	var ways []int32
	for s, edges := range g.Edges {
		first := int32(len(b.States))
		if ways = ways[:0]; g.Final[s] {
			ways = append(ways, b.add(OpAccept, 0, 0))
		}
		for _, e := range edges {
			if len(e.On) == 0 {
				ways = append(ways, e.To)
			} else {
				ways = append(ways, b.set(e.On, e.To))
			}
		}
		if entry := b.choice(ways); entry < first {
			b.States[s] = State{OpSplit, entry, entry}
		} else { // the newest state, to which nothing points yet
			b.States[s], b.States = b.States[entry], b.States[:entry]
		}
	}
	b.Start = b.choice(g.Starts)
	b.Entries = []int32{b.Start}
	return b.ENFA
}

// Reverse returns an automaton for the words written backwards. States keep their numbers.
func (g *Graph) Reverse() *Graph {
	r := &Graph{Edges: make([][]Edge, g.Len()), Final: make([]bool, g.Len())}
	for s, edges := range g.Edges {
		for _, e := range edges {
			r.Edges[e.To] = append(r.Edges[e.To], Edge{e.On, int32(s)})
		}
		if g.Final[s] {
			r.Starts = append(r.Starts, int32(s))
		}
	}
	for _, s := range g.Starts {
		r.Final[s] = true
	}
	return r
}

// Union returns an automaton for the words of g and those of h.
func (g *Graph) Union(h *Graph) *Graph {
	u := &Graph{}
	u.Starts = slices.Concat(u.include(g), u.include(h))
	return u
}

// Concat returns an automaton for a word of g followed by one of h.
func (g *Graph) Concat(h *Graph) *Graph {
	c := &Graph{}
	c.Starts = c.include(g)
	c.join(c.include(h), g.Len())
	return c
}

// Star returns an automaton for any number of words of g in a row.
func (g *Graph) Star() *Graph {
	s := &Graph{}
	hub := s.join(s.include(g), g.Len())
	s.Starts, s.Final[hub] = []int32{hub}, true
	return s
}

// include adds a copy of h's states and returns its starts.
func (g *Graph) include(h *Graph) (starts []int32) {
	base := int32(g.Len())
	g.Final = append(g.Final, h.Final...)
	for _, edges := range h.Edges {
		edges = slices.Clone(edges)
		for i := range edges {
			edges[i].To += base
		}
		g.Edges = append(g.Edges, edges)
	}
	for _, s := range h.Starts {
		starts = append(starts, s+base)
	}
	return starts
}

// join makes the final states among the first n go on to targets instead, through a new state.
func (g *Graph) join(targets []int32, n int) (hub int32) {
	hub = int32(g.Len())
	g.Edges, g.Final = append(g.Edges, nil), append(g.Final, false)
	for _, to := range targets {
		g.Edges[hub] = append(g.Edges[hub], Edge{To: to})
	}
	for s := range n {
		if g.Final[s] {
			g.Edges[s], g.Final[s] = append(g.Edges[s], Edge{To: hub}), false
		}
	}
	return hub
}

// Useful reports for each state whether it lies on a path from a start to a final state.
func (g *Graph) Useful() []bool {
	useful := g.reachable()
	for s, live := range g.Reverse().reachable() {
		useful[s] = useful[s] && live
	}
	return useful
}

func (g *Graph) reachable() []bool {
	seen := make([]bool, g.Len())
	for stack := slices.Clone(g.Starts); len(stack) > 0; {
		s := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; !seen[s] {
			seen[s] = true
			for _, e := range g.Edges[s] {
				stack = append(stack, e.To)
			}
		}
	}
	return seen
}
