// Package algebra shortens patterns by the identities of regular expressions, and makes them
// from automata by state elimination. No search uses it.
package algebra

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/intset"
)

// Effort is counted in steps of a few nanoseconds, so that a result is the same on every machine.
const (
	minEffort  = 1 << 22 // enough for any pattern that a person writes
	lookupCost = 8       // of hashing a term or comparing two sets, before their lengths count
)

// Simplify returns a pattern for the same language. Captures and the preference among matches are lost.
// A pattern that depends on them, or has look-around, is returned as it is.
func Simplify(n *syntax.Node) *syntax.Node {
	if !hasAutomaton(n, map[*syntax.Node]bool{}) {
		return n
	}
	t := newTerms(minEffort)
	return t.node(t.term(n))
}

// hasAutomaton reports whether n lacks the operators that have no ε-NFA. Nodes may be shared, so it skips those seen.
func hasAutomaton(n *syntax.Node, seen map[*syntax.Node]bool) bool {
	if seen[n] {
		return true
	}
	seen[n] = true
	if syntax.OpAhead <= n.Op && n.Op <= syntax.OpBackReference {
		return false
	}
	return !slices.ContainsFunc(n.Sub, func(sub *syntax.Node) bool { return !hasAutomaton(sub, seen) })
}

// A term is a simplified pattern. Terms of the same shape have the same number.
type term = int32

const (
	noWord term = iota // ∅
	epsilon
)

const (
	maxCount  = 32767 // the largest repetition count that package syntax reads back
	unbounded = syntax.Unbounded
)

type shape struct {
	op       syntax.Op
	nullable bool
	size     int // about its length in print; saturates
	min, max int
	look     syntax.Look
	sub      []term
	set      syntax.Set
}

// terms makes terms. Once its effort is spent, it leaves out the costly identities.
type terms struct {
	keys   intset.Interner
	shapes []shape
	key    []int32
	nodes  map[term]*syntax.Node // shared, since a term can be exponentially longer than its shapes
	known  map[*syntax.Node]term
	effort int64
}

func newTerms(effort int64) *terms {
	t := &terms{effort: effort, nodes: map[term]*syntax.Node{}, known: map[*syntax.Node]term{}}
	t.intern(shape{op: syntax.OpSet})
	t.intern(shape{op: syntax.OpEmpty, nullable: true})
	return t
}

func (t *terms) intern(s shape) term {
	t.key = append(t.key[:0], int32(s.op), int32(s.min), int32(s.max), int32(s.look))
	t.key = append(t.key, s.sub...)
	for _, r := range s.set {
		t.key = append(t.key, r.Lo, r.Hi)
	}
	const hashedPerStep = 4
	t.effort -= int64(lookupCost + len(t.key)/hashedPerStep)
	x, added := t.keys.Intern(t.key)
	if added {
		s.size = t.measure(s)
		t.shapes = append(t.shapes, s)
	}
	return x
}

func (t *terms) measure(s shape) int {
	const (
		saturated  = 1 << 29 // two such sizes still add up in 32 bits
		mostRanges = 4       // a larger set usually has a name or a short complement
	)
	size := 0
	for _, x := range s.sub {
		size = min(size+t.sizeIn(s.op, x), saturated)
	}
	switch {
	case s.op == syntax.OpAlternate:
		return size + len(s.sub) - 1
	case s.op == syntax.OpRepeat && t.spelledOut(s):
		return s.min * t.sizeIn(syntax.OpConcat, s.sub[0])
	case s.op == syntax.OpRepeat:
		return size + countSize(s.min, s.max)
	case len(s.set) > 1 || len(s.set) == 1 && s.set[0].Lo < s.set[0].Hi:
		return len("[]") + 2*min(len(s.set), mostRanges)
	}
	return max(size, 1)
}

// sizeIn returns the size of x as an operand, with the parentheses that it needs there.
func (t *terms) sizeIn(outer syntax.Op, x term) int {
	s := &t.shapes[x]
	if outer == syntax.OpRepeat && len(s.sub) > 0 || outer == syntax.OpConcat && s.op == syntax.OpAlternate {
		return s.size + len("()")
	}
	return s.size
}

func countSize(lo, hi int) int {
	switch {
	case lo <= 1 && (hi == 1 || hi == unbounded):
		return len("*")
	case lo == hi:
		return len("{}") + len(strconv.Itoa(lo))
	}
	return len("{,}") + len(strconv.Itoa(lo)) + len(strconv.Itoa(max(hi, 0)))
}

// spelledOut reports whether a repetition is no longer when written in full, as aa is.
func (t *terms) spelledOut(s shape) bool {
	if s.min != s.max {
		return false
	}
	counted := t.sizeIn(syntax.OpRepeat, s.sub[0]) + countSize(s.min, s.max)
	return t.sizeIn(syntax.OpConcat, s.sub[0]) <= counted/s.min
}

func (t *terms) chars(set syntax.Set) term { return t.intern(shape{op: syntax.OpSet, set: set}) }

func (t *terms) isNullable(x term) bool { return t.shapes[x].nullable }

// list returns the concatenation or alternation of terms that need no more simplifying.
func (t *terms) list(op syntax.Op, sub []term) term {
	switch {
	case len(sub) == 1:
		return sub[0]
	case op == syntax.OpConcat && len(sub) == 0:
		return epsilon
	case len(sub) == 0:
		return noWord
	case op == syntax.OpConcat:
		reads := slices.ContainsFunc(sub, func(x term) bool { return !t.isNullable(x) })
		return t.intern(shape{op: op, sub: sub, nullable: !reads})
	}
	return t.intern(shape{op: op, sub: sub, nullable: slices.ContainsFunc(sub, t.isNullable)})
}

// operands returns x as a list of operands of op, which the caller must not change.
func (t *terms) operands(op syntax.Op, x term) []term {
	switch {
	case t.shapes[x].op == op:
		return t.shapes[x].sub
	case op == syntax.OpConcat && x == epsilon, op == syntax.OpAlternate && x == noWord:
		return nil
	}
	return []term{x}
}

// counted returns x as a repetition.
func (t *terms) counted(x term) (base term, lo, hi int) {
	if s := &t.shapes[x]; s.op == syntax.OpRepeat {
		return s.sub[0], s.min, s.max
	}
	return x, 1, 1
}

// term remembers each node's term, since state elimination shares nodes.
func (t *terms) term(n *syntax.Node) term {
	x, ok := t.known[n]
	if !ok {
		x = t.newTerm(n)
		t.known[n] = x
	}
	return x
}

func (t *terms) newTerm(n *syntax.Node) term {
	switch n.Op {
	case syntax.OpEmpty:
		return epsilon
	case syntax.OpLiteral:
		chars := make([]term, len(n.Text))
		for i, r := range n.Text {
			chars[i] = t.chars(n.Fold.Cases(r))
		}
		return t.concat(chars...)
	case syntax.OpSet:
		return t.chars(n.Set)
	case syntax.OpLook: // the identities hold for an assertion that is taken as a letter
		return t.intern(shape{op: n.Op, look: n.Look})
	case syntax.OpConcat, syntax.OpCapture:
		return t.concat(t.each(n.Sub)...)
	case syntax.OpAlternate:
		return t.alternate(t.each(n.Sub)...)
	case syntax.OpRepeat:
		return t.repeat(t.term(n.Sub[0]), n.Min, n.Max)
	}
	panic(fmt.Sprintf("algebra: unknown operator %d", n.Op))
}

func (t *terms) each(nodes []*syntax.Node) []term {
	sub := make([]term, len(nodes))
	for i, n := range nodes {
		sub[i] = t.term(n)
	}
	return sub
}

func (t *terms) node(x term) *syntax.Node {
	if n := t.nodes[x]; n != nil {
		return n
	}
	s := t.shapes[x]
	n := &syntax.Node{Op: s.op, Min: s.min, Max: s.max, Look: s.look, Set: s.set}
	for _, sub := range s.sub {
		n.Sub = append(n.Sub, t.node(sub))
	}
	if s.op == syntax.OpRepeat && t.spelledOut(s) {
		n = &syntax.Node{Op: syntax.OpConcat, Sub: slices.Repeat(n.Sub, s.min)}
	}
	t.nodes[x] = n
	return n
}
