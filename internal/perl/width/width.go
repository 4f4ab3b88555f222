// Package width bounds the number of characters that the parts of a pattern read.
package width

import "github.com/kleene/kleene/compile/syntax"

// Unbounded is the width at which counts saturate.
const Unbounded = 1 << 28

// A Range is the fewest and the most characters in a match.
type Range struct{ Min, Max int }

// Fixed reports whether all matches have one width.
func (r Range) Fixed() bool { return r.Min == r.Max && r.Max < Unbounded }

// Add returns a+b, or Unbounded if that is less.
func Add(a, b int) int { return min(a+b, Unbounded) }

func times(chars, count int) int {
	if count == syntax.Unbounded {
		count = Unbounded
	}
	return int(min(int64(chars)*int64(count), Unbounded))
}

// A Table remembers the widths of nodes, so that asking at each level of a tree takes linear time.
type Table map[*syntax.Node]Range

// Of returns the width of n.
func (t Table) Of(n *syntax.Node) Range {
	switch n.Op {
	case syntax.OpLiteral:
		return Range{len(n.Text), len(n.Text)}
	case syntax.OpSet:
		return Range{1, 1}
	case syntax.OpBackReference:
		return Range{0, Unbounded}
	case syntax.OpConcat, syntax.OpAlternate, syntax.OpRepeat, syntax.OpCapture, syntax.OpAtomic:
		r, known := t[n]
		if !known {
			r = t.combine(n)
			t[n] = r
		}
		return r
	}
	return Range{}
}

func (t Table) combine(n *syntax.Node) (r Range) {
	for i, sub := range n.Sub {
		next := t.Of(sub)
		if n.Op == syntax.OpAlternate && i > 0 {
			r = Range{min(r.Min, next.Min), max(r.Max, next.Max)}
		} else {
			r = Range{Add(r.Min, next.Min), Add(r.Max, next.Max)}
		}
	}
	if n.Op == syntax.OpRepeat {
		return Range{times(r.Min, n.Min), times(r.Max, n.Max)}
	}
	return r
}
