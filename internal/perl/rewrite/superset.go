package rewrite

import (
	"slices"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/perl/width"
)

// Superset returns a regular tree without groups that matches somewhere in each text in
// which the given one does, and reports whether it matches in no other.
func Superset(tree *syntax.Tree) (superset *syntax.Tree, exact bool) {
	w := newWidener(tree, width.Unbounded)
	superset = w.tree(tree)
	if copies := w.byInitial(tree.Root); copies != nil {
		superset.Root = &syntax.Node{Op: syntax.OpAlternate}
		for _, root := range copies {
			narrowed := &syntax.Tree{Root: root}
			superset.Root.Sub = append(superset.Root.Sub, newWidener(narrowed, width.Unbounded).tree(narrowed).Root)
		}
	}
	if _, err := compile.Size(superset.Root); err != nil && len(w.groups) > 0 {
		w = newWidener(tree, width.Unbounded)
		w.groups = nil
		superset = w.tree(tree)
	}
	return superset, !w.loose
}

// maxLead is the widest look-behind that an outline takes in. A search reads that much again for each match.
const maxLead = 64

// Outline returns a superset from which to make a prefilter. Wherever a match of the tree
// begins, one of the outline begins, sooner by a number of characters in the range lead.
func Outline(tree *syntax.Tree) (outline *syntax.Tree, lead width.Range) {
	w := newWidener(tree, maxLead)
	outline = w.tree(tree)
	return outline, w.lead
}

// A widener drops what is not regular. But a look-behind before which nothing is read, and
// a look-ahead after which nothing is, become text to be read.
type widener struct {
	widths  width.Table
	groups  map[int][]*syntax.Node // by number, if the tree has back-references
	copies  map[copyKey]*syntax.Node
	maxLead int

	lead  width.Range
	loose bool // the result matches in more texts
}

// ends say whether a part of the pattern is the first to read, and the last.
type ends struct {
	head, tail bool
	optional   bool // it is one of several alternatives
}

var empty = &syntax.Node{Op: syntax.OpEmpty}

func newWidener(tree *syntax.Tree, maxLead int) *widener {
	w := &widener{widths: width.Table{}, maxLead: maxLead}
	if HasBackReference(tree) {
		w.groups = map[int][]*syntax.Node{}
		w.copies = map[copyKey]*syntax.Node{}
		w.noteGroups(tree.Root)
	}
	return w
}

func (w *widener) tree(tree *syntax.Tree) *syntax.Tree {
	root := w.widen(tree.Root, ends{head: true, tail: true})
	return &syntax.Tree{Root: root, Encoding: tree.Encoding, Groups: []string{""}, NamesCR: tree.NamesCR}
}

func (w *widener) widen(n *syntax.Node, at ends) *syntax.Node {
	switch n.Op {
	case syntax.OpConcat:
		return w.concat(flatten(nil, n), at)
	case syntax.OpAlternate:
		at.optional = true
		return mapSubs(n, func(sub *syntax.Node) *syntax.Node { return w.widen(sub, at) })
	case syntax.OpRepeat:
		return mapSubs(n, func(sub *syntax.Node) *syntax.Node { return w.widen(sub, ends{}) })
	case syntax.OpCapture:
		return w.widen(n.Sub[0], at)
	case syntax.OpAtomic:
		w.loose = w.loose || !at.tail
		return w.widen(n.Sub[0], at)
	case syntax.OpKeep:
		return empty
	case syntax.OpBackReference:
		w.loose = true
		return w.reference(n)
	case syntax.OpAhead, syntax.OpNotAhead:
		if at.tail {
			return w.read(n, at)
		}
	case syntax.OpBehind, syntax.OpNotBehind:
		if at.head && w.widths.Of(n.Sub[0]).Max <= w.maxLead {
			return w.read(n, at)
		}
	default:
		return n
	}
	w.loose = true
	return empty
}

// read returns what a look-around sees, as text to be read.
func (w *widener) read(n *syntax.Node, at ends) *syntax.Node {
	body := n.Sub[0]
	set, seesOne := oneChar(body)
	if negated(n) && !seesOne {
		return w.readNegation(n)
	}
	edge := syntax.EndText
	if looksBehind(n) {
		edge = syntax.BeginText
		w.lead.Max = max(w.lead.Max, w.widths.Of(body).Max)
		if !negated(n) && !at.optional {
			w.lead.Min = w.widths.Of(body).Min
		}
	}
	if negated(n) {
		other := &syntax.Node{Op: syntax.OpSet, Set: set.Complement()}
		return &syntax.Node{Op: syntax.OpAlternate, Sub: []*syntax.Node{other, {Op: syntax.OpLook, Look: edge}}}
	}
	return w.widen(body, ends{tail: looksAhead(n)})
}

// readNegation is read for a negative look-around of several characters, which would tell a prefilter nothing.
func (w *widener) readNegation(n *syntax.Node) *syntax.Node {
	if !w.outlining() {
		if text := negation(n); text != nil {
			return text
		}
	}
	w.loose = true
	return empty
}

// outlining reports whether it matters where the matches of the result begin.
func (w *widener) outlining() bool { return w.maxLead < width.Unbounded }

func isOptional(n *syntax.Node) bool { return n.Op == syntax.OpRepeat && n.Min == 0 }

func flatten(items []*syntax.Node, n *syntax.Node) []*syntax.Node {
	switch n.Op {
	case syntax.OpEmpty, syntax.OpKeep:
	case syntax.OpConcat, syntax.OpCapture:
		for _, sub := range n.Sub {
			items = flatten(items, sub)
		}
	default:
		items = append(items, n)
	}
	return items
}

// concat widens a concatenation. The assertions between two characters may stand in any order,
// so those at either end are moved outwards, and the most telling of them is read.
func (w *widener) concat(items []*syntax.Node, at ends) *syntax.Node {
	for at.tail && len(items) > 0 && isOptional(items[len(items)-1]) {
		items = items[:len(items)-1]
	}
	if at.head {
		items = w.raiseBehind(items)
	}
	if at.tail {
		items = w.cutAtAhead(items)
	}
	subs := make([]*syntax.Node, 0, len(items))
	for i, item := range items {
		sub := w.widen(item, ends{head: at.head && i == 0, tail: at.tail && i == len(items)-1, optional: at.optional})
		if sub != empty {
			subs = append(subs, sub)
		}
	}
	if len(subs) == 0 {
		return empty
	}
	return &syntax.Node{Op: syntax.OpConcat, Sub: subs}
}

// raiseBehind moves to the front the most telling of the look-behinds before which nothing is read.
func (w *widener) raiseBehind(items []*syntax.Node) []*syntax.Node {
	best := -1
	for i := 0; i < len(items) && w.widths.Of(items[i]).Max == 0; i++ {
		if looksBehind(items[i]) && (best < 0 || weight(items[i]) > weight(items[best])) {
			best = i
		}
	}
	if best <= 0 {
		return items
	}
	return slices.Concat(items[best:best+1], items[:best], items[best+1:])
}

// cutAtAhead ends the items with the most telling look-ahead, if that says more than what follows it.
func (w *widener) cutAtAhead(items []*syntax.Node) []*syntax.Node {
	best, bestWeight := -1, 0
	readsMore := false
	for i, item := range slices.Backward(items) {
		if !looksAhead(item) {
			if !looksBehind(item) {
				bestWeight += weight(item)
			}
			readsMore = readsMore || w.widths.Of(item).Max > 0
			continue
		}
		own := weight(item)
		if own > bestWeight || best < 0 && !readsMore {
			best, bestWeight = i, own
		}
	}
	if best < 0 {
		return items
	}
	after := best + 1
	for after < len(items) && w.widths.Of(items[after]).Max == 0 {
		after++
	}
	w.loose = w.loose || after < len(items)
	return slices.Concat(items[:best], items[best+1:after], items[best:best+1])
}

// weight estimates, in bits, how much a match of n says about a text.
func weight(n *syntax.Node) int {
	const (
		charBits     = 4
		smallSetBits = 2
		smallSet     = 16
		saturated    = 1 << 16
	)
	total := 0
	switch n.Op {
	case syntax.OpLiteral:
		total = charBits * len(n.Text)
	case syntax.OpSet:
		if size(n.Set) <= smallSet {
			total = smallSetBits
		}
	case syntax.OpAlternate:
		total = saturated
		for _, sub := range n.Sub {
			total = min(total, weight(sub))
		}
	case syntax.OpRepeat:
		total = min(n.Min, smallSet) * weight(n.Sub[0])
	case syntax.OpNotAhead, syntax.OpNotBehind:
	default:
		for _, sub := range n.Sub {
			total = min(total+weight(sub), saturated)
		}
	}
	return min(total, saturated)
}

func size(set syntax.Set) (chars int) {
	for _, r := range set {
		chars += int(r.Hi-r.Lo) + 1
	}
	return chars
}
