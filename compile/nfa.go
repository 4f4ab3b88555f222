package compile

import (
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/intset"
)

// An NFA is an ENFA with its ε-edges removed. Its states keep their numbers; those that
// matter are the start and the targets of character edges.
//
// Removing every ε-edge can square the number of edges, so a state is done on first use and
// the results are kept within a budget. An NFA is therefore not safe for concurrent use.
type NFA struct {
	source *ENFA
	lists  []int32 // per state: 0 until first use, then wide, or where its entry is in spans
	spans  []span  // one entry, or one for each pair of neighbours if an assertion is in reach
	edges  []State
	walked intset.Set // ε-states behind the edges of wide states, since Forget
	trial  intset.Set
	stack  []int32
	loose  []State
}

// A span is a stretch of NFA.edges.
type span struct {
	from, to int32
	known    bool
	varies   bool
}

const (
	wide       = -1      // the closure is too large to keep, and is walked at each use
	maxClosure = 128     // ε-NFA states in a closure that is kept
	maxKept    = 1 << 18 // edges and spans kept
)

// Eliminate returns the ε-free form of e.
func Eliminate(e *ENFA) *NFA {
	n := len(e.States)
	return &NFA{source: e, lists: make([]int32, n), spans: make([]span, 1, 16), walked: intset.New(n), trial: intset.New(n)}
}

// Edges returns the edges out of a state that stands between characters of the given kinds,
// most preferred first. Each is an OpChar or OpSet, or an OpAccept if the state is final.
// The slice is valid until the next call of any method.
func (n *NFA) Edges(state int32, before, after syntax.Kind) []State {
	n.Forget()
	return n.MoreEdges(state, before, after)
}

// Forget starts a new series of calls to MoreEdges.
func (n *NFA) Forget() { n.walked.Clear() }

// MoreEdges is Edges for each of several states between the same two characters. It may leave
// out edges that it has returned since Forget, so that a series costs no more than the ε-NFA's size.
func (n *NFA) MoreEdges(state int32, before, after syntax.Kind) []State {
	if n.source.States[state].Op <= OpAccept {
		return n.source.States[state : state+1]
	}
	if n.lists[state] == 0 {
		n.classify(state)
	}
	at := n.lists[state]
	if at == wide {
		n.loose = n.closure(n.loose[:0], state, before, after, &n.walked)
		return n.loose
	}
	if n.spans[at].varies {
		at += int32(before*syntax.NumKinds + after)
	}
	s := &n.spans[at]
	if !s.known {
		n.trial.Clear()
		s.from, n.edges = int32(len(n.edges)), n.closure(n.edges, state, before, after, &n.trial)
		s.to, s.known = int32(len(n.edges)), true
	}
	return n.edges[s.from:s.to]
}

// classify finds out whether the state's closure is wide, and whether it depends on assertions.
func (n *NFA) classify(state int32) {
	if len(n.edges)+len(n.spans) > maxKept {
		clear(n.lists)
		n.edges, n.spans = n.edges[:0], n.spans[:1]
	}
	n.trial.Clear()
	queue, varies := append(n.stack[:0], state), false
	for i := 0; i < len(queue) && len(queue) <= maxClosure; i++ {
		s := n.source.States[queue[i]]
		varies = varies || s.Op == OpLook
		if s.Op > OpAccept && n.trial.Add(s.Next) {
			queue = append(queue, s.Next)
		}
		if s.Op == OpSplit && n.trial.Add(s.Arg) {
			queue = append(queue, s.Arg)
		}
	}
	if n.stack = queue; len(queue) > maxClosure {
		n.lists[state] = wide
		return
	}
	n.lists[state] = int32(len(n.spans))
	count := 1
	if varies {
		count = syntax.NumKinds * syntax.NumKinds
	}
	n.spans = append(n.spans, make([]span, count)...)
	n.spans[n.lists[state]].varies = varies
}

// closure appends the edges that ε-paths from state lead to, depth first, which is in order of preference.
func (n *NFA) closure(edges []State, state int32, before, after syntax.Kind, seen *intset.Set) []State {
	stack := append(n.stack[:0], state)
	for len(stack) > 0 {
		state, stack = stack[len(stack)-1], stack[:len(stack)-1]
		for seen.Add(state) {
			s := n.source.States[state]
			if s.Op <= OpAccept {
				edges = append(edges, s)
				break
			}
			if s.Op == OpLook && !syntax.Look(s.Arg).Holds(before, after) {
				break
			}
			if s.Op == OpSplit {
				stack = append(stack, s.Arg)
			}
			state = s.Next
		}
	}
	n.stack = stack
	return edges
}
