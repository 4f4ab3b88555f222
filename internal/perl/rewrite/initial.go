package rewrite

import (
	"slices"
	"unicode/utf8"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/perl/width"
)

// This file narrows the superset of a pattern with back-references. A reference begins with the same character as
// its group, which a regular pattern can say with a branch for each: (["']).*\1 is ".*"|'.*'.

const (
	// A DFA may have to remember any subset of the initials, so that it has 1<<fewInitials times the states.
	fewInitials = 4

	// maxSpecialised bounds the nodes of a pattern that is copied for each initial.
	maxSpecialised = 64
)

// byInitial returns copies of the root, in each of which one group must begin with certain characters.
// Every match of the root is a match of one of them. It returns nil if there is no group for which that pays.
func (w *widener) byInitial(root *syntax.Node) (copies []*syntax.Node) {
	if len(w.groups) == 0 || countNodes(root, maxSpecialised) > maxSpecialised {
		return nil
	}
	items := sequence(nil, root)
	for i, group := range items {
		if group.Op != syntax.OpCapture || len(w.groups[group.Group]) > 1 {
			continue
		}
		refers := func(n *syntax.Node) bool { return isBackReference(n) && n.Group == group.Group }
		gap := slices.IndexFunc(items[i+1:], func(n *syntax.Node) bool { return contains(n, refers) })
		first, rest, ok := cutInitial(group.Sub[0])
		if gap < 0 || !ok {
			continue
		}
		initials := divide(first)
		if len(initials) > fewInitials && !w.remembersOne(items[:i], group, items[i+1:][:gap]) {
			continue
		}
		for _, initial := range initials {
			body := &syntax.Node{Op: syntax.OpConcat, Sub: []*syntax.Node{{Op: syntax.OpSet, Set: initial}, rest}}
			narrowed := slices.Clone(items)
			narrowed[i] = withSubs(group, []*syntax.Node{body})
			copies = append(copies, &syntax.Node{Op: syntax.OpConcat, Sub: narrowed})
		}
		return copies
	}
	return nil
}

// countNodes stops counting soon after a limit.
func countNodes(n *syntax.Node, limit int) int {
	count := 1 + len(n.Text)
	for _, sub := range n.Sub {
		if count > limit {
			break
		}
		count += countNodes(sub, limit-count)
	}
	return count
}

// sequence appends the parts that every match of n passes once, in order.
func sequence(items []*syntax.Node, n *syntax.Node) []*syntax.Node {
	if n.Op != syntax.OpConcat {
		return append(items, n)
	}
	for _, sub := range n.Sub {
		items = sequence(items, sub)
	}
	return items
}

// cutInitial returns the first character of n and a pattern for the rest, if n is one character or a repetition of one.
func cutInitial(n *syntax.Node) (first syntax.Set, rest *syntax.Node, ok bool) {
	if n.Op != syntax.OpRepeat {
		first, ok = oneChar(n)
		return first, empty, ok
	}
	first, ok = oneChar(n.Sub[0])
	shorter := *n
	shorter.Min--
	if n.Max != syntax.Unbounded {
		shorter.Max--
	}
	return first, &shorter, ok && n.Min > 0
}

// divide returns a set for each ASCII member, and one for all the others.
func divide(set syntax.Set) (parts []syntax.Set) {
	for char := range rune(utf8.RuneSelf) {
		if set.Contains(char) {
			parts = append(parts, syntax.Set{{Lo: char, Hi: char}})
		}
	}
	others := set.Minus(syntax.Set{{Lo: 0, Hi: utf8.RuneSelf - 1}})
	if len(others) > 0 {
		parts = append(parts, others)
	}
	return parts
}

// remembersOne reports whether a DFA need keep only about one initial in mind at a time. That is so if the reference
// follows a group of one character at once, or if the group is a word, or begins the text, and the gap has none of its characters.
func (w *widener) remembersOne(before []*syntax.Node, group *syntax.Node, gap []*syntax.Node) bool {
	if w.widths.Of(group) == (width.Range{Min: 1, Max: 1}) && len(gap) == 0 {
		return true
	}
	if len(before) == 0 || before[len(before)-1].Op != syntax.OpLook {
		return false
	}
	look := before[len(before)-1].Look
	if look&^syntax.BeginText == 0 {
		return true
	}
	chars, _, _ := cutInitial(group.Sub[0])
	overlaps := func(n *syntax.Node) bool {
		return isBackReference(n) || len(intersect(n.Set, chars)) > 0 || slices.ContainsFunc(n.Text, chars.Contains)
	}
	separators := syntax.Bytes.WordSet().Complement().Minus(syntax.Set{{Lo: utf8.RuneSelf, Hi: utf8.MaxRune}})
	const mostSeparators = 2 // as in [\w'-]; each begins another word inside one
	return !look.Holds(syntax.KindASCIIWord, syntax.KindASCIIWord) && size(intersect(chars, separators)) <= mostSeparators &&
		!slices.ContainsFunc(gap, func(n *syntax.Node) bool { return contains(n, overlaps) })
}
