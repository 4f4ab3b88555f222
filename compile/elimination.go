package compile

import (
	"cmp"
	"container/heap"
	"fmt"
	"maps"
	"slices"

	"github.com/kleene/kleene/compile/syntax"
)

// Pattern returns a pattern for the automaton's language, by state elimination, simplified as by
// Simplify. Patterns can be exponentially longer than their automata, so it gives up once
// the pieces are clearly longer in all than maxLength characters.
func (g *Graph) Pattern(maxLength int) (*syntax.Node, error) {
	const (
		slack         = 2  // the pieces may yet shrink
		effortPerChar = 40 // with minEffort, bounds the time
		minEffort     = 1 << 22
	)
	e := newEliminator(g, max(effortPerChar*int64(maxLength), minEffort))
	room := slack*min(int64(maxLength), 1<<27) + e.total
	for len(e.queue) > 0 {
		next := heap.Pop(&e.queue).(candidate)
		if s := &e.states[next.state]; !s.gone && next == e.rate(next.state) && !e.eliminate(next.state, room) {
			return nil, fmt.Errorf("state elimination needs more than the limit of %d characters allows", maxLength)
		}
	}
	return e.node(e.states[g.Len()].out[int32(g.Len()+1)], map[term]*syntax.Node{}), nil
}

// An eliminator is an automaton whose edges carry terms. Its last two states are
// a new start and a new final state, which are never eliminated.
type eliminator struct {
	*terms
	states []station
	queue  candidates
	total  int64 // size of all terms on edges
}

// A station is a state with its edges. A missing edge reads as noWord.
type station struct {
	in, out         map[int32]term
	inSize, outSize int64
	loop            term
	gone            bool
}

func newEliminator(g *Graph, effort int64) *eliminator {
	e := &eliminator{terms: newTerms(effort), states: make([]station, g.Len()+2)}
	start, final := int32(g.Len()), int32(g.Len()+1)
	useful := g.Useful()
	for _, s := range g.Starts {
		if useful[s] {
			e.add(start, s, epsilon)
		}
	}
	for s := range start {
		for _, edge := range g.Edges[s] {
			switch {
			case !useful[s] || !useful[edge.To]:
			case len(edge.On) == 0:
				e.add(s, edge.To, epsilon)
			default:
				e.add(s, edge.To, e.chars(edge.On))
			}
		}
		if useful[s] && g.Final[s] {
			e.add(s, final, epsilon)
		}
	}
	for s := range start {
		if useful[s] {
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

// add makes x one more way from one state to another.
func (e *eliminator) add(from, to int32, x term) {
	e.effort -= 16
	p, q := &e.states[from], &e.states[to]
	old := p.out[to]
	if from == to {
		old = p.loop
	}
	if old != noWord {
		x = e.alternate(old, x)
	}
	growth := e.size(x) - e.size(old)
	if e.total += growth; from == to {
		p.loop = x
		return
	}
	if p.out == nil {
		p.out = map[int32]term{}
	}
	if q.in == nil {
		q.in = map[int32]term{}
	}
	p.out[to], q.in[from] = x, x
	p.outSize += growth
	q.inSize += growth
}

// eliminate replaces each path through a state by an edge. It reports whether it kept within bounds.
func (e *eliminator) eliminate(state int32, room int64) bool {
	s := e.states[state]
	e.states[state] = station{gone: true}
	e.total -= s.inSize + s.outSize + e.size(s.loop)
	sources, targets := slices.Sorted(maps.Keys(s.in)), slices.Sorted(maps.Keys(s.out))
	for _, to := range targets {
		delete(e.states[to].in, state)
		e.states[to].inSize -= e.size(s.out[to])
	}
	turns := e.repeat(s.loop, 0, unbounded)
	for _, from := range sources {
		delete(e.states[from].out, state)
		e.states[from].outSize -= e.size(s.in[from])
		for _, to := range targets {
			if e.add(from, to, e.concat(s.in[from], turns, s.out[to])); e.total > room || e.effort < 0 {
				return false
			}
		}
	}
	for _, neighbour := range append(sources, targets...) {
		if int(neighbour) < len(e.states)-2 {
			heap.Push(&e.queue, e.rate(neighbour))
		}
	}
	return true
}

// A candidate is a state with the cost of eliminating it. The cheapest goes first.
type candidate struct {
	growth float64 // of the total size
	size   int64   // of its edges; smallest first joins a long chain in balanced halves
	state  int32
}

func (e *eliminator) rate(state int32) candidate {
	s := &e.states[state]
	in, out := int64(len(s.in)), int64(len(s.out))
	growth := float64(s.inSize*(out-1)+s.outSize*(in-1)) + float64(float64(e.size(s.loop))*float64(in*out-1))
	return candidate{growth, s.inSize + s.outSize + e.size(s.loop), state}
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
