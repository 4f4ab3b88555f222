package algebra

import (
	"cmp"
	"container/heap"
	"fmt"
	"maps"
	"slices"

	"github.com/kleene/kleene/compile/syntax"
)

// edge has the fields of compile.Edge, which this package lies below.
type edge = struct {
	On syntax.Set
	To int32
}

// An Automaton has the parts of a compile.Graph, and says which states lie on an accepting path.
type Automaton[E ~edge] struct {
	Edges  [][]E
	Starts []int32
	Final  []bool
	Useful []bool
}

// A Step is the elimination of one state. With n states, the new start is n and the new final state n+1.
type Step struct {
	State int32
	Loop  *syntax.Node // nil if the state has none
	Edges []Labelled   // between its neighbours, as they now stand
}

// A Labelled edge carries a pattern.
type Labelled struct {
	From, To int32
	Pattern  *syntax.Node
}

const (
	slack         = 2       // the pieces may be so many times too long, since they may yet shrink
	maxRoom       = 1 << 27 // keeps the room below the size at which terms saturate
	effortPerChar = 40      // bounds the time by the length allowed
	edgeCost      = 16      // the effort of updating two maps
)

// Eliminate returns a pattern for the automaton's language, or an error once the pieces are clearly
// longer in all than maxLength characters. If trace is not nil, it is told of each step.
func (a Automaton[E]) Eliminate(maxLength int, trace func(Step)) (*syntax.Node, error) {
	e := a.eliminator(max(effortPerChar*int64(maxLength), minEffort))
	e.room = slack*min(int64(maxLength), maxRoom) + e.total
	e.trace = trace
	for len(e.queue) > 0 {
		next := heap.Pop(&e.queue).(candidate)
		// A state is queued again whenever its edges change, so only its current rating counts.
		if e.states[next.state].gone || next != e.rate(next.state) {
			continue
		}
		inBounds := e.eliminate(next.state)
		if !inBounds {
			return nil, fmt.Errorf("state elimination needs more than the limit of %d characters allows", maxLength)
		}
	}
	return e.node(e.label(e.start, e.final)), nil
}

// An eliminator is an automaton whose edges carry terms. Its last two states are
// a new start and a new final state, which are never eliminated.
type eliminator struct {
	*terms
	states       []vertex
	start, final int32
	queue        candidates
	total, room  int64 // the size of all terms on edges, and its bound
	trace        func(Step)
}

// A vertex is a state with its edges. A missing edge reads as noWord.
type vertex struct {
	in, out         map[int32]term
	inSize, outSize int64
	loop            term
	gone            bool
}

func (a Automaton[E]) eliminator(effort int64) *eliminator {
	n := int32(len(a.Final))
	e := &eliminator{terms: newTerms(effort), states: make([]vertex, n+2), start: n, final: n + 1}
	for _, s := range a.Starts {
		if a.Useful[s] {
			e.add(e.start, s, epsilon)
		}
	}
	for s := range n {
		if !a.Useful[s] {
			continue
		}
		for _, each := range a.Edges[s] {
			switch out := edge(each); {
			case !a.Useful[out.To]:
			case len(out.On) == 0:
				e.add(s, out.To, epsilon)
			default:
				e.add(s, out.To, e.chars(out.On))
			}
		}
		if a.Final[s] {
			e.add(s, e.final, epsilon)
		}
	}
	for s := range n {
		if a.Useful[s] {
			e.queue = append(e.queue, e.rate(s))
		}
	}
	heap.Init(&e.queue)
	return e
}

func (e *eliminator) size(x term) int64 {
	if x == noWord {
		return 0
	}
	return int64(e.shapes[x].size)
}

func (e *eliminator) label(from, to int32) term {
	if from == to {
		return e.states[from].loop
	}
	return e.states[from].out[to]
}

// add makes x one more way from one state to another.
func (e *eliminator) add(from, to int32, x term) {
	e.effort -= edgeCost
	old := e.label(from, to)
	if old != noWord {
		x = e.alternate(old, x)
	}
	growth := e.size(x) - e.size(old)
	e.total += growth
	source, target := &e.states[from], &e.states[to]
	if from == to {
		source.loop = x
		return
	}
	if source.out == nil {
		source.out = map[int32]term{}
	}
	if target.in == nil {
		target.in = map[int32]term{}
	}
	source.out[to] = x
	source.outSize += growth
	target.in[from] = x
	target.inSize += growth
}

// eliminate replaces each path through a state by an edge. It reports whether it kept within bounds.
func (e *eliminator) eliminate(state int32) bool {
	s := e.states[state]
	e.states[state] = vertex{gone: true}
	e.total -= s.inSize + s.outSize + e.size(s.loop)
	sources := slices.Sorted(maps.Keys(s.in))
	targets := slices.Sorted(maps.Keys(s.out))
	for _, to := range targets {
		delete(e.states[to].in, state)
		e.states[to].inSize -= e.size(s.out[to])
	}
	turns := e.repeat(s.loop, 0, unbounded)
	for _, from := range sources {
		delete(e.states[from].out, state)
		e.states[from].outSize -= e.size(s.in[from])
		for _, to := range targets {
			e.add(from, to, e.concat(s.in[from], turns, s.out[to]))
			if e.total > e.room || e.effort < 0 {
				return false
			}
		}
	}
	if e.trace != nil {
		e.trace(e.step(state, s.loop, sources, targets))
	}
	for _, neighbour := range slices.Concat(sources, targets) {
		if neighbour != e.start && neighbour != e.final {
			heap.Push(&e.queue, e.rate(neighbour))
		}
	}
	return true
}

func (e *eliminator) step(state int32, loop term, sources, targets []int32) Step {
	step := Step{State: state}
	if loop != noWord {
		step.Loop = e.node(loop)
	}
	for _, from := range sources {
		for _, to := range targets {
			step.Edges = append(step.Edges, Labelled{from, to, e.node(e.label(from, to))})
		}
	}
	return step
}

// A candidate is a state with the cost of eliminating it. The cheapest goes first.
type candidate struct {
	growth float64 // of the total size
	size   int64   // of its edges; smallest first joins a long chain in balanced halves
	state  int32
}

// rate counts the copies that eliminating a state makes: one of each edge in for each edge out,
// the converse, and one of the loop for each pair.
func (e *eliminator) rate(state int32) candidate {
	s := &e.states[state]
	in, out := int64(len(s.in)), int64(len(s.out))
	edges := float64(s.inSize*(out-1) + s.outSize*(in-1))
	// The outer conversion forbids a fused multiply-add, which would round differently on some machines.
	loops := float64(float64(e.size(s.loop)) * float64(in*out-1))
	return candidate{edges + loops, s.inSize + s.outSize + e.size(s.loop), state}
}

type candidates []candidate

func (c candidates) Len() int      { return len(c) }
func (c candidates) Swap(i, j int) { c[i], c[j] = c[j], c[i] }
func (c *candidates) Push(x any)   { *c = append(*c, x.(candidate)) }

func (c candidates) Less(i, j int) bool {
	a, b := &c[i], &c[j]
	if a.growth != b.growth {
		return a.growth < b.growth
	}
	return cmp.Or(cmp.Compare(a.size, b.size), cmp.Compare(b.state, a.state)) < 0
}

func (c *candidates) Pop() any {
	last := (*c)[len(*c)-1]
	*c = (*c)[:len(*c)-1]
	return last
}
