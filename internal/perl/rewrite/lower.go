// Package rewrite turns trees that have Perl's operators into ordinary regular ones: into
// the same pattern where that is possible, and otherwise into one that matches more.
package rewrite

import (
	"slices"
	"unicode"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/perl/width"
)

// Regular reports whether a tree's Thompson automaton finds its matches and groups.
func Regular(tree *syntax.Tree) bool {
	widths := width.Table{}
	return !contains(tree.Root, func(n *syntax.Node) bool {
		emptyTurn := tree.Perl && n.Op == syntax.OpRepeat && n.Max == syntax.Unbounded && widths.Of(n.Sub[0]).Min == 0
		return emptyTurn || n.Op > syntax.OpCapture
	})
}

// HasBackReference reports whether only a backtracker can match the tree.
func HasBackReference(tree *syntax.Tree) bool { return contains(tree.Root, isBackReference) }

func contains(n *syntax.Node, wanted func(*syntax.Node) bool) bool {
	return wanted(n) || slices.ContainsFunc(n.Sub, func(sub *syntax.Node) bool { return contains(sub, wanted) })
}

// An Assumption is what may be taken for granted of the texts.
type Assumption uint8

// The assumptions.
const (
	AnyText        Assumption = iota
	NoFinalNewline            // as in a line; then $ is \z
)

// Lower returns a tree with the same matches and groups, less those of Perl's operators that
// ordinary ones can replace. The tree must have no back-reference.
func Lower(tree *syntax.Tree, texts Assumption) *syntax.Tree {
	l := lowerer{
		texts:      texts,
		widths:     width.Table{},
		firsts:     map[*syntax.Node]sequel{},
		assertions: map[*syntax.Node]*syntax.Node{},
	}
	end := sequel{sure: true}
	if tree.Longest {
		end = unknownSequel
	}
	lowered := *tree
	lowered.Root = l.lower(tree.Root, end)
	return &lowered
}

type lowerer struct {
	texts      Assumption
	widths     width.Table
	firsts     map[*syntax.Node]sequel
	assertions map[*syntax.Node]*syntax.Node // as lowered
}

// A sequel describes what follows a part of the pattern, up to the next point of no return.
type sequel struct {
	sure  bool       // it matches anywhere, so nothing before it is ever given back
	first syntax.Set // otherwise it fails before any character but these
}

var (
	anyChar       = syntax.Set{{Lo: 0, Hi: unicode.MaxRune}}
	unknownSequel = sequel{first: anyChar}
)

// maxFirstRanges bounds the work on the first characters of a long list of alternatives.
const maxFirstRanges = 64

func (l *lowerer) lower(n *syntax.Node, next sequel) *syntax.Node {
	switch n.Op {
	case syntax.OpConcat:
		return l.concat(n, next)
	case syntax.OpAlternate, syntax.OpCapture:
		return mapSubs(n, func(sub *syntax.Node) *syntax.Node { return l.lower(sub, next) })
	case syntax.OpRepeat:
		if n.Max != 1 {
			next = unknownSequel
		}
		return mapSubs(n, func(sub *syntax.Node) *syntax.Node { return l.lower(sub, next) })
	case syntax.OpAtomic:
		if next.sure || l.widths.Of(n).Fixed() || givesBackInVain(n.Sub[0], next) {
			return l.lower(n.Sub[0], next)
		}
		return mapSubs(n, func(sub *syntax.Node) *syntax.Node { return l.lower(sub, sequel{sure: true}) })
	case syntax.OpAhead, syntax.OpNotAhead, syntax.OpBehind, syntax.OpNotBehind:
		return l.assertion(n)
	}
	return n
}

// assertion lowers a look-around. A node that stands in many places, as that of $ does, stays one
// node. A program has one body for it, and so does not outgrow the size that was checked.
func (l *lowerer) assertion(n *syntax.Node) *syntax.Node {
	if lowered, known := l.assertions[n]; known {
		return lowered
	}
	lowered := n
	if looksAhead(n) { // a look-behind's body is read leftwards, so its sequels differ
		lowered = mapSubs(n, func(sub *syntax.Node) *syntax.Node { return l.lower(sub, sequel{sure: true}) })
	}
	lowered = l.asLook(lowered)
	l.assertions[n] = lowered
	return lowered
}

// mapSubs returns n with each operand replaced, and n itself if none changes.
func mapSubs(n *syntax.Node, replace func(*syntax.Node) *syntax.Node) *syntax.Node {
	out := n
	for i, sub := range n.Sub {
		replaced := replace(sub)
		if replaced == sub {
			continue
		}
		if out == n {
			out = withSubs(n, slices.Clone(n.Sub))
		}
		out.Sub[i] = replaced
	}
	return out
}

func withSubs(n *syntax.Node, subs []*syntax.Node) *syntax.Node {
	out := *n
	out.Sub = subs
	return &out
}

func (l *lowerer) concat(n *syntax.Node, next sequel) *syntax.Node {
	subs := make([]*syntax.Node, len(n.Sub))
	for i, sub := range slices.Backward(n.Sub) {
		subs[i] = l.lower(sub, next)
		next = l.prepend(subs[i], next)
	}
	return withSubs(n, absorbLooks(subs))
}

// prepend returns the sequel that is n and then next.
func (l *lowerer) prepend(n *syntax.Node, next sequel) sequel {
	switch {
	case n.Op == syntax.OpEmpty || n.Op == syntax.OpKeep:
		return next
	case n.Op == syntax.OpLook && n.Look == syntax.EndText:
		return sequel{}
	case n.Op == syntax.OpRepeat && n.Min == 0 && next.sure:
		return next
	case n.Op == syntax.OpRepeat && n.Min == 0:
		return sequel{first: union(l.first(n.Sub[0]).first, next.first)}
	}
	return l.first(n)
}

// first returns the sequel that is n and then anything.
func (l *lowerer) first(n *syntax.Node) sequel {
	switch {
	case n.Op == syntax.OpLiteral:
		return sequel{first: n.Fold.Cases(n.Text[0])}
	case n.Op == syntax.OpSet:
		return sequel{first: n.Set}
	case l.widths.Of(n).Min == 0:
		return unknownSequel
	}
	out, known := l.firsts[n]
	if known {
		return out
	}
	if n.Op == syntax.OpConcat {
		out = unknownSequel
		for _, sub := range slices.Backward(n.Sub) {
			out = l.prepend(sub, out)
		}
	} else {
		for _, sub := range n.Sub {
			out.first = union(out.first, l.first(sub).first)
		}
	}
	l.firsts[n] = out
	return out
}

func union(a, b syntax.Set) syntax.Set {
	if len(a)+len(b) > maxFirstRanges {
		return anyChar
	}
	return a.Union(b)
}

// givesBackInVain reports whether n can give back only characters with which the sequel cannot begin.
func givesBackInVain(n *syntax.Node, next sequel) bool {
	set, ok := givenBack(n)
	return ok && len(intersect(set, next.first)) == 0
}

// givenBack returns the characters that can follow a match of n that is not the preferred one. It knows
// two shapes: a greedy run, and a pair of characters or else a single one, which is that of \R.
func givenBack(n *syntax.Node) (set syntax.Set, ok bool) {
	switch {
	case n.Op == syntax.OpRepeat && !n.Lazy:
		return oneChar(n.Sub[0])
	case n.Op == syntax.OpAlternate && len(n.Sub) == 2:
		pair := n.Sub[0]
		_, single := oneChar(n.Sub[1])
		if single && pair.Op == syntax.OpLiteral && len(pair.Text) == 2 {
			return pair.Fold.Cases(pair.Text[1]), true
		}
	}
	return nil, false
}

func intersect(a, b syntax.Set) syntax.Set { return a.Minus(b.Complement()) }

// oneChar returns the set that n is, if it reads one character and does nothing else.
func oneChar(n *syntax.Node) (set syntax.Set, ok bool) {
	switch n.Op {
	case syntax.OpSet:
		return n.Set, true
	case syntax.OpLiteral:
		return n.Fold.Cases(n.Text[0]), len(n.Text) == 1
	case syntax.OpAlternate:
		var ranges []syntax.Range
		for _, sub := range n.Sub {
			set, ok = oneChar(sub)
			if !ok {
				return nil, false
			}
			ranges = append(ranges, set...)
		}
		return syntax.NewSet(ranges...), true
	}
	return nil, false
}
