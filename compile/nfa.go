package compile

import (
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/epsilon"
)

// Package epsilon numbers the operators itself. This compiles only while the two agree.
var _ [0]int = [OpAccept ^ epsilon.Accept | (OpSplit ^ epsilon.Split) | (OpLook ^ epsilon.Look) | (OpSave ^ epsilon.Save)]int{}

// An NFA is an ENFA with its ε-edges removed. Its states keep their numbers; those that
// matter are the start and the targets of character edges.
//
// Removing every ε-edge can square the number of edges, so a state is done on first use and
// the results are kept within a budget. An NFA is therefore not safe for concurrent use.
type NFA struct {
	source *ENFA
	lists  []int32 // per state: unseen, wide, or where its entry is in spans
	spans  []span  // one entry, or one for each pair of neighbours if an assertion is in reach
	edges  []State
	kept   int // the most edges and spans to keep

	series epsilon.Closure[Op, State] // of wide states, since Forget
	single epsilon.Closure[Op, State] // of one state, to be kept
	loose  []State
}

// A span is a stretch of NFA.edges.
type span struct {
	from, to int32
	known    bool
	varies   bool
}

const (
	unseen     = 0
	wide       = -1  // the closure is too large to keep, and is walked at each use
	maxClosure = 128 // ε-NFA states in a closure that is kept

	// What is kept follows the automaton's size, up to a few megabytes.
	keptPerState = 8
	minKept      = 1 << 10
	maxKept      = 1 << 18
)

// Eliminate returns the ε-free form of e.
func Eliminate(e *ENFA) *NFA {
	n := &NFA{
		source: e,
		lists:  make([]int32, len(e.States)),
		spans:  make([]span, 1, 16),
		kept:   min(minKept+keptPerState*len(e.States), maxKept),
	}
	n.series.Use(e.States)
	n.single.Use(e.States)
	return n
}

// Edges returns the edges out of a state that stands between characters of the given kinds,
// most preferred first. Each is an OpChar or OpSet, or an OpAccept if the state is final.
// The slice is valid until the next call of any method.
func (n *NFA) Edges(state int32, before, after syntax.Kind) []State {
	n.Forget()
	return n.MoreEdges(state, before, after)
}

// Forget starts a new series of calls to MoreEdges.
func (n *NFA) Forget() { n.series.Forget() }

// MoreEdges is Edges for each of several states between the same two characters. It may leave
// out edges that it has returned since Forget, so that a series costs no more than the ε-NFA's size.
func (n *NFA) MoreEdges(state int32, before, after syntax.Kind) []State {
	if n.source.States[state].Op <= OpAccept {
		return n.source.States[state : state+1]
	}
	if n.lists[state] == unseen {
		n.classify(state)
	}
	at := n.lists[state]
	if at == wide {
		n.loose = appendClosure(n.loose[:0], &n.series, state, epsilon.Between(before, after))
		return n.loose
	}
	if n.spans[at].varies {
		at += int32(before*syntax.NumKinds + after)
	}
	s := &n.spans[at]
	if !s.known {
		n.single.Forget()
		s.from = int32(len(n.edges))
		n.edges = appendClosure(n.edges, &n.single, state, epsilon.Between(before, after))
		s.to = int32(len(n.edges))
		s.known = true
	}
	return n.edges[s.from:s.to]
}

// classify finds out whether the state's closure is wide, and whether it depends on assertions.
func (n *NFA) classify(state int32) {
	if len(n.edges)+len(n.spans) > n.kept {
		clear(n.lists)
		n.edges = n.edges[:0]
		n.spans = n.spans[:1]
	}
	c := &n.single
	c.Forget()
	c.Visited = 0
	c.Looked = false
	c.Begin(state)
	for more := true; more; _, more = c.Next(epsilon.Anywhere) {
		if c.Visited > maxClosure {
			break
		}
	}
	if c.Visited > maxClosure {
		n.lists[state] = wide
		return
	}
	n.lists[state] = int32(len(n.spans))
	count := 1
	if c.Looked {
		count = syntax.NumKinds * syntax.NumKinds
	}
	n.spans = append(n.spans, make([]span, count)...)
	n.spans[n.lists[state]].varies = c.Looked
}

func appendClosure(edges []State, c *epsilon.Closure[Op, State], state int32, context epsilon.Context) []State {
	c.Begin(state)
	for {
		edge, ok := c.Next(context)
		if !ok {
			return edges
		}
		edges = append(edges, edge)
	}
}
