package compile

import (
	"slices"
	"strconv"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/intset"
)

// Simplify returns a pattern for the same language, shortened by the identities of regular
// expressions. Captures and the preference among matches are lost.
func Simplify(n *syntax.Node) *syntax.Node {
	t := newTerms(1 << 22)
	return t.node(t.term(n), map[term]*syntax.Node{})
}

// A term is a simplified pattern. Terms of the same shape have the same number.
type term = int32

const (
	noWord term = iota // ∅
	epsilon
)

// maxCount is the largest repetition count that package syntax reads back.
const maxCount = 32767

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
	effort int64
}

func newTerms(effort int64) *terms {
	t := &terms{effort: effort}
	t.intern(shape{op: syntax.OpSet})
	t.intern(shape{op: syntax.OpEmpty, nullable: true})
	return t
}

func (t *terms) intern(s shape) term {
	t.key = append(append(t.key[:0], int32(s.op), int32(s.min), int32(s.max), int32(s.look)), s.sub...)
	for _, r := range s.set {
		t.key = append(t.key, r.Lo, r.Hi)
	}
	t.effort -= int64(8 + len(t.key)/4)
	x, added := t.keys.Intern(t.key)
	if added {
		s.size = t.measure(s)
		t.shapes = append(t.shapes, s)
	}
	return x
}

func (t *terms) measure(s shape) int {
	const saturated = 1 << 29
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
		return 2 + 2*min(len(s.set), 4)
	}
	return max(size, 1)
}

// sizeIn returns the size of x as an operand, with the parentheses that it needs there.
func (t *terms) sizeIn(outer syntax.Op, x term) int {
	s := &t.shapes[x]
	if outer == syntax.OpRepeat && len(s.sub) > 0 || outer == syntax.OpConcat && s.op == syntax.OpAlternate {
		return s.size + 2
	}
	return s.size
}

func countSize(lo, hi int) int {
	switch {
	case lo <= 1 && (hi == 1 || hi == syntax.Unbounded):
		return 1
	case lo == hi:
		return 2 + len(strconv.Itoa(lo))
	}
	return 3 + len(strconv.Itoa(lo)) + len(strconv.Itoa(max(hi, 0)))
}

// spelledOut reports whether a repetition is no longer when written in full, as aa is.
func (t *terms) spelledOut(s shape) bool {
	x := s.sub[0]
	return s.min == s.max && t.sizeIn(syntax.OpConcat, x) <= (t.sizeIn(syntax.OpRepeat, x)+countSize(s.min, s.max))/s.min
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
		return t.intern(shape{op: op, sub: sub, nullable: !slices.ContainsFunc(sub, func(x term) bool { return !t.isNullable(x) })})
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

func (t *terms) term(n *syntax.Node) term {
	var sub []term
	for _, s := range n.Sub {
		sub = append(sub, t.term(s))
	}
	for _, r := range n.Text {
		sub = append(sub, t.chars(n.Fold.Cases(r)))
	}
	switch n.Op {
	case syntax.OpSet:
		return t.chars(n.Set)
	case syntax.OpLook: // the identities hold for an assertion that is taken as a letter
		return t.intern(shape{op: n.Op, look: n.Look})
	case syntax.OpAlternate:
		return t.alternate(sub...)
	case syntax.OpRepeat:
		return t.repeat(sub[0], n.Min, n.Max)
	}
	return t.concat(sub...)
}

func (t *terms) node(x term, made map[term]*syntax.Node) *syntax.Node {
	if n := made[x]; n != nil {
		return n
	}
	s := t.shapes[x]
	n := &syntax.Node{Op: s.op, Min: s.min, Max: s.max, Look: s.look, Set: s.set}
	for _, sub := range s.sub {
		n.Sub = append(n.Sub, t.node(sub, made))
	}
	if s.op == syntax.OpRepeat && t.spelledOut(s) {
		n = &syntax.Node{Op: syntax.OpConcat, Sub: slices.Repeat(n.Sub, s.min)}
	}
	made[x] = n
	return n
}
