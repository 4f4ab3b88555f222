// Package lookaround builds the whole words of a pattern that has look-around or atomic groups.
//
// Each assertion is a fact about a position. A look-behind's follows from a subset construction that
// reads the word forwards, and a look-ahead's from one that reads it backwards. An atomic group takes
// a less preferred branch only where the preferred one cannot reach the group's end, which is a
// look-ahead too. Inside a look-behind it matches from right to left, as in package matcher, and so
// rests on a look-behind. One automaton carries all the facts along, and the pattern runs beside it.
package lookaround

import (
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/fa/machine"
)

// Needed reports whether a pattern has an operator that Thompson's construction lacks.
func Needed(n *syntax.Node) bool {
	return n.Op > syntax.OpCapture || slices.ContainsFunc(n.Sub, Needed)
}

// A program is an ε-NFA whose ε-edges may have conditions.
type program struct {
	edges    [][]edge
	isChoice []bool // the state has two ε-edges, of which the first is preferred
	start    int32
}

// accept is the final state of every program.
const accept = 0

type edge struct {
	on   syntax.Set // empty for an ε-edge
	to   int32
	look syntax.Look // if not 0, it has to hold
	fact *fact       // if not nil, it has to be so
}

// A fact says whether an assertion's subset at a position has a state.
type fact struct {
	assertion int
	state     int32
	want      bool
}

// An assertion keeps a subset of a program's states for each position: those from which the
// program can go on to accept, or for a look-behind those that it can have reached.
type assertion struct {
	*program
	isBehind bool
	ahead    bool // the subset depends on the text after the position, not on that before it
}

// A mode says how a part of a pattern is matched.
type mode struct {
	atomic bool // the order of choices matters
	behind bool // the nearest look-around round it is a look-behind
}

// mirrored reports whether the part's program reads from right to left.
func (m mode) mirrored() bool { return m.atomic && m.behind }

type occurrence struct {
	node *syntax.Node
	mode
}

// A compiler lists the assertions so that each depends only on earlier ones.
type compiler struct {
	assertions []assertion
	numbers    map[occurrence]int
	sets       []syntax.Set
	looks      []syntax.Look
	states     int
	maxStates  int
	err        error
}

var errEmptyLoop = errors.New("an atomic group or a possessive repeat has a loop whose body can be empty, which fa cannot build")

// A builder works from the end of a pattern to its start.
type builder struct {
	*compiler
	*program
	mode
}

// lastFirst yields the parts of a sequence in the order in which they are built.
func lastFirst[T any](parts []T, m mode) iter.Seq2[int, T] {
	if m.mirrored() {
		return slices.All(parts)
	}
	return slices.Backward(parts)
}

func (c *compiler) compile(n *syntax.Node, m mode) *program {
	b := builder{c, &program{}, m}
	b.start = b.build(n, b.add())
	return b.program
}

func (b builder) add(edges ...edge) int32 {
	b.states++
	if b.states > b.maxStates && b.err == nil {
		b.err = &machine.LimitError{What: "the pattern expands to more states", Limit: int64(b.maxStates)}
	}
	b.edges = append(b.edges, edges)
	b.isChoice = append(b.isChoice, false)
	return int32(len(b.edges) - 1)
}

func (b builder) choose(state, first, second int32, swapped bool) int32 {
	if swapped {
		first, second = second, first
	}
	b.edges[state] = []edge{{to: first}, {to: second}}
	b.isChoice[state] = true
	return state
}

func (b builder) read(set syntax.Set, next int32) int32 {
	if len(set) == 0 {
		return b.add()
	}
	b.sets = append(b.sets, set)
	return b.add(edge{on: set, to: next})
}

// build returns the first state of a fragment for n that goes on to next.
func (b builder) build(n *syntax.Node, next int32) int32 {
	if b.err != nil {
		return next
	}
	switch n.Op {
	case syntax.OpEmpty, syntax.OpKeep:
		return b.add(edge{to: next})
	case syntax.OpLiteral:
		for _, r := range lastFirst(n.Text, b.mode) {
			next = b.read(n.Fold.Cases(r), next)
		}
		return next
	case syntax.OpSet:
		return b.read(n.Set, next)
	case syntax.OpLook:
		if n.Look == 0 { // it never holds, and on an edge would mean that there is no assertion
			return b.add()
		}
		if !slices.Contains(b.looks, n.Look) {
			b.looks = append(b.looks, n.Look)
		}
		return b.add(edge{look: n.Look, to: next})
	case syntax.OpConcat, syntax.OpCapture:
		for _, sub := range lastFirst(n.Sub, b.mode) {
			next = b.build(sub, next)
		}
		return next
	case syntax.OpAlternate:
		rest := b.add()
		for _, sub := range slices.Backward(n.Sub) {
			rest = b.choose(b.add(), b.build(sub, next), rest, false)
		}
		return rest
	case syntax.OpRepeat:
		return b.repeat(n, next)
	case syntax.OpAhead, syntax.OpNotAhead:
		number := b.assertion(n, mode{})
		return b.add(edge{fact: &fact{number, b.assertions[number].start, n.Op == syntax.OpAhead}, to: next})
	case syntax.OpBehind, syntax.OpNotBehind:
		return b.add(edge{fact: &fact{b.assertion(n, mode{behind: true}), accept, n.Op == syntax.OpBehind}, to: next})
	case syntax.OpAtomic:
		return b.commit(b.assertion(n, mode{atomic: true, behind: b.behind}), next)
	}
	panic(fmt.Sprintf("lookaround: unknown operator %d", n.Op))
}

func (b builder) repeat(n *syntax.Node, exit int32) int32 {
	next := exit
	if n.Max == syntax.Unbounded {
		// Perl ends a loop after an empty turn, so what it prefers depends on more than the state.
		if b.atomic && mayBeEmpty(n.Sub[0]) && b.err == nil {
			b.err = errEmptyLoop
		}
		loop := b.add()
		next = b.choose(loop, b.build(n.Sub[0], loop), exit, n.Lazy)
	}
	for i := n.Min; i < n.Max && b.err == nil; i++ {
		next = b.choose(b.add(), b.build(n.Sub[0], next), exit, n.Lazy)
	}
	for i := 0; i < n.Min && b.err == nil; i++ {
		next = b.build(n.Sub[0], next)
	}
	return b.add(edge{to: next}) // a state of its own, so that even x{0} counts towards the limit
}

func mayBeEmpty(n *syntax.Node) bool {
	switch n.Op {
	case syntax.OpLiteral, syntax.OpSet:
		return false
	case syntax.OpAlternate:
		return slices.ContainsFunc(n.Sub, mayBeEmpty)
	case syntax.OpRepeat:
		return n.Min == 0 || mayBeEmpty(n.Sub[0])
	case syntax.OpConcat, syntax.OpCapture, syntax.OpAtomic:
		return !slices.ContainsFunc(n.Sub, func(sub *syntax.Node) bool { return !mayBeEmpty(sub) })
	case syntax.OpEmpty, syntax.OpKeep, syntax.OpLook, syntax.OpAhead, syntax.OpNotAhead, syntax.OpBehind, syntax.OpNotBehind:
		return true
	}
	panic(fmt.Sprintf("lookaround: unknown operator %d", n.Op))
}

// assertion returns the number of n's assertion. The copies that a count makes share one.
func (c *compiler) assertion(n *syntax.Node, m mode) int {
	number, ok := c.numbers[occurrence{n, m}]
	if !ok {
		p := c.compile(n.Sub[0], m)
		number = len(c.assertions)
		c.numbers[occurrence{n, m}] = number
		c.assertions = append(c.assertions, assertion{program: p, isBehind: m.behind && !m.atomic, ahead: !m.behind})
	}
	return number
}

// commit copies an atomic group so that only its preferred match gets through. The copy has no choices left.
func (b builder) commit(group int, next int32) int32 {
	p := b.assertions[group]
	committed := &program{}
	for s, edges := range p.edges {
		edges = slices.Clone(edges)
		if p.isChoice[s] {
			edges[1].fact = &fact{group, edges[0].to, false}
		}
		committed.edges = append(committed.edges, edges)
	}
	first, last := p.start, int32(accept)
	if b.behind && !b.mirrored() { // the group reads from right to left, and this program does not
		committed.edges = committed.reversed()
		first, last = last, first
	}
	base := int32(len(b.edges))
	for _, edges := range committed.edges {
		for i := range edges {
			edges[i].to += base
		}
		b.add(edges...)
	}
	b.edges[base+last] = append(b.edges[base+last], edge{to: next})
	return base + first
}

// reversed returns the edges into each state, each with its source as "to".
func (p *program) reversed() [][]edge {
	into := make([][]edge, len(p.edges))
	for s, edges := range p.edges {
		for _, e := range edges {
			target := e.to
			e.to = int32(s)
			into[target] = append(into[target], e)
		}
	}
	return into
}
