package rewrite

import (
	"errors"

	"github.com/kleene/kleene/compile/syntax"
)

// This file widens a back-reference to the pattern of its group, and takes it out of a look-behind.

// ReferForwards returns a tree with the same matches in which no back-reference is read leftwards.
// The body of a look-behind is, so it would come to the \1 of (?<=(.)\1) before the group, and to
// the last turn of a group first. Such a body α, of n characters, becomes (?=α).{n}.
func ReferForwards(tree *syntax.Tree) (*syntax.Tree, error) {
	w := newWidener(tree, 0)
	var err error
	forwards := func(body *syntax.Node) *syntax.Node {
		chars := w.widths.Of(w.expand(body))
		if !chars.Fixed() {
			if contains(body, isBackReference) {
				err = errors.New("a look-behind that has a back-reference must be of one length in each branch")
			}
			return body
		}
		skip := &syntax.Node{Op: syntax.OpRepeat, Min: chars.Min, Max: chars.Min, Sub: anyText.Sub}
		return &syntax.Node{Op: syntax.OpConcat, Sub: []*syntax.Node{{Op: syntax.OpAhead, Sub: []*syntax.Node{body}}, skip}}
	}
	var turn func(n *syntax.Node) *syntax.Node
	turn = func(n *syntax.Node) *syntax.Node {
		n = mapSubs(n, turn)
		switch {
		case !looksBehind(n) || !contains(n, isBackReference) && !contains(n, isGroup):
			return n
		case n.Sub[0].Op == syntax.OpAlternate:
			return withSubs(n, []*syntax.Node{mapSubs(n.Sub[0], forwards)})
		}
		return mapSubs(n, forwards)
	}
	turned := *tree
	turned.Root = turn(tree.Root)
	return &turned, err
}

func isBackReference(n *syntax.Node) bool { return n.Op == syntax.OpBackReference }
func isGroup(n *syntax.Node) bool         { return n.Op == syntax.OpCapture }

// expand returns n with each back-reference widened.
func (w *widener) expand(n *syntax.Node) *syntax.Node {
	if isBackReference(n) {
		return w.reference(n)
	}
	return mapSubs(n, w.expand)
}

var anyText = &syntax.Node{Op: syntax.OpRepeat, Max: syntax.Unbounded, Sub: []*syntax.Node{{Op: syntax.OpSet, Set: anyChar}}}

// maxFolded is the largest set whose other cases are looked up one by one.
const maxFolded = 1 << 10

type copyKey struct {
	group int
	fold  syntax.Fold
}

func (w *widener) noteGroups(n *syntax.Node) {
	if n.Op == syntax.OpCapture {
		w.groups[n.Group] = append(w.groups[n.Group], n)
	}
	for _, sub := range n.Sub {
		w.noteGroups(sub)
	}
}

func (w *widener) reference(n *syntax.Node) *syntax.Node {
	groups := w.groups[n.Group]
	if len(groups) == 0 {
		return anyText
	}
	key := copyKey{n.Group, n.Fold}
	if w.copies[key] == nil {
		w.copies[key] = words(&syntax.Node{Op: syntax.OpAlternate, Sub: groups}, n.Fold)
	}
	return w.copies[key]
}

// words returns a pattern for every text that n can match anywhere, in any case that fold allows.
func words(n *syntax.Node, fold syntax.Fold) *syntax.Node {
	switch n.Op {
	case syntax.OpLiteral:
		return &syntax.Node{Op: n.Op, Text: n.Text, Fold: max(n.Fold, fold)}
	case syntax.OpSet:
		return &syntax.Node{Op: n.Op, Set: allCases(n.Set, fold)}
	case syntax.OpCapture, syntax.OpAtomic:
		return words(n.Sub[0], fold)
	case syntax.OpConcat, syntax.OpAlternate, syntax.OpRepeat:
		return mapSubs(n, func(sub *syntax.Node) *syntax.Node { return words(sub, fold) })
	case syntax.OpBackReference:
		return anyText
	}
	return empty
}

func allCases(set syntax.Set, fold syntax.Fold) syntax.Set {
	if fold == syntax.NoFold {
		return set
	}
	if size(set) > maxFolded {
		return anyChar
	}
	var cases []syntax.Range
	for _, r := range set {
		for char := r.Lo; char <= r.Hi; char++ {
			cases = append(cases, fold.Cases(char)...)
		}
	}
	return syntax.NewSet(cases...)
}
