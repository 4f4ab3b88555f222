package formula

import (
	"fmt"
	"slices"

	"github.com/kleene/kleene/compile/syntax"
)

// A Branch is a sequence of nodes. The empty one matches every text.
type Branch []*syntax.Node

// Branches takes a rule apart. A text holds a match of the rule if and only if it holds one of some branch.
//
// Where the match lies is of no interest, so what is optional at either end is cut off: of
// [a-z]{0,50}key\d+ there remains key\d. That spares automata most of their states.
func Branches(root *syntax.Node) []Branch { return appendBranches(nil, root) }

func appendBranches(dst []Branch, n *syntax.Node) []Branch {
	b := Branch(nil).with(n).trim(left).trim(right)
	if len(b) != 1 || b[0].Op != syntax.OpAlternate {
		return append(dst, b)
	}
	for _, choice := range b[0].Sub {
		dst = appendBranches(dst, choice)
	}
	return dst
}

// Node returns the branch as one node.
func (b Branch) Node() *syntax.Node {
	if len(b) == 1 {
		return b[0]
	}
	return &syntax.Node{Op: syntax.OpConcat, Sub: b}
}

// Distribute returns a branch for each choice of b[i], which is an alternation.
func (b Branch) Distribute(i int) []Branch {
	branches := make([]Branch, len(b[i].Sub))
	for n, choice := range b[i].Sub {
		branches[n] = append(slices.Clone(b[:i]).with(choice), b[i+1:]...)
	}
	return branches
}

// with appends n, without the groups and concatenations at its top.
func (b Branch) with(n *syntax.Node) Branch {
	switch n.Op {
	case syntax.OpEmpty:
		return b
	case syntax.OpConcat, syntax.OpCapture:
		b = slices.Grow(b, len(n.Sub))
		for _, sub := range n.Sub {
			b = b.with(sub)
		}
		return b
	}
	return append(b, n)
}

type side bool

const left, right side = false, true

// trim cuts what no match needs off one side of b, in place.
func (b Branch) trim(s side) Branch {
	for len(b) > 0 {
		at := 0
		if s == right {
			at = len(b) - 1
		}
		n := b[at]
		switch {
		case optional(n) && s == left:
			b = b[1:]
		case optional(n):
			b = b[:at]
		case n.Op == syntax.OpRepeat && n.Min == 1:
			b = slices.Replace(b, at, at+1, Branch(nil).with(n.Sub[0])...)
		case n.Op == syntax.OpRepeat && n.Min != n.Max:
			b[at] = &syntax.Node{Op: syntax.OpRepeat, Min: n.Min, Max: n.Min, Sub: n.Sub}
			return b
		case n.Op == syntax.OpAlternate && len(b) > 1: // one that stands alone is split instead
			b[at] = trimChoices(n, s)
			return b
		default:
			return b
		}
	}
	return b
}

func trimChoices(n *syntax.Node, s side) *syntax.Node {
	trimmed := &syntax.Node{Op: syntax.OpAlternate, Sub: slices.Clone(n.Sub)}
	for i, choice := range n.Sub {
		if choice.Op != syntax.OpLiteral {
			trimmed.Sub[i] = Branch(nil).with(choice).trim(s).Node()
		}
	}
	return trimmed
}

// optional reports whether n matches the empty word at every place.
func optional(n *syntax.Node) bool {
	switch n.Op {
	case syntax.OpLiteral, syntax.OpSet, syntax.OpLook:
		return false
	case syntax.OpAlternate:
		return slices.ContainsFunc(n.Sub, optional)
	case syntax.OpRepeat:
		return n.Min == 0 || optional(n.Sub[0])
	case syntax.OpEmpty, syntax.OpConcat, syntax.OpCapture:
		return !slices.ContainsFunc(n.Sub, func(sub *syntax.Node) bool { return !optional(sub) })
	}
	panic(unknown(n))
}

func unknown(n *syntax.Node) string { return fmt.Sprintf("formula: operator %d is not regular", n.Op) }
