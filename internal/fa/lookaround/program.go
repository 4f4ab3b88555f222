// Package lookaround builds the whole words of a pattern that has look-around or atomic groups.
//
// Each assertion is a fact about a position. A look-behind's follows from a subset construction that
// reads the word forwards, and a look-ahead's from one that reads it backwards. An atomic group takes
// a less preferred branch only where the preferred one cannot reach the group's end, which is a
// look-ahead too. One automaton carries all the facts along, and the pattern runs beside it.
package lookaround

import (
	"errors"
	"fmt"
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

// An assertion follows all the matches of a program that end at or after a position, if it looks
// ahead, or else all that start at or before it.
type assertion struct {
	*program
	ahead bool
}

// A compiler lists the assertions so that each depends only on earlier ones.
type compiler struct {
	assertions []assertion
	numbers    map[*syntax.Node]int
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
	atomic bool // the order of choices matters
}

func (c *compiler) compile(n *syntax.Node, atomic bool) *program {
	b := builder{c, &program{}, atomic}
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
		for _, r := range slices.Backward(n.Text) {
			next = b.read(n.Fold.Cases(r), next)
		}
		return next
	case syntax.OpSet:
		return b.read(n.Set, next)
	case syntax.OpLook:
		if !slices.Contains(b.looks, n.Look) {
			b.looks = append(b.looks, n.Look)
		}
		return b.add(edge{look: n.Look, to: next})
	case syntax.OpConcat, syntax.OpCapture:
		for _, sub := range slices.Backward(n.Sub) {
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
		number := b.assertion(n)
		return b.add(edge{fact: &fact{number, b.assertions[number].start, n.Op == syntax.OpAhead}, to: next})
	case syntax.OpBehind, syntax.OpNotBehind:
		return b.add(edge{fact: &fact{b.assertion(n), accept, n.Op == syntax.OpBehind}, to: next})
	case syntax.OpAtomic:
		return b.commit(b.assertion(n), next)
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
func (c *compiler) assertion(n *syntax.Node) int {
	number, ok := c.numbers[n]
	if !ok {
		p := c.compile(n.Sub[0], n.Op == syntax.OpAtomic)
		number = len(c.assertions)
		c.numbers[n] = number
		c.assertions = append(c.assertions, assertion{p, n.Op != syntax.OpBehind && n.Op != syntax.OpNotBehind})
	}
	return number
}

// commit copies an atomic group so that only its preferred match gets through. The copy has no choices left.
func (b builder) commit(group int, next int32) int32 {
	p := b.assertions[group]
	base := int32(len(b.edges))
	for s, edges := range p.edges {
		edges = slices.Clone(edges)
		if p.isChoice[s] {
			edges[1].fact = &fact{group, edges[0].to, false}
		}
		for i := range edges {
			edges[i].to += base
		}
		b.add(edges...)
	}
	b.edges[base+accept] = []edge{{to: next}}
	return base + p.start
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
