package search

import (
	"slices"

	"github.com/kleene/kleene/compile/syntax"
)

// hasNode reports whether some node of a tree passes a test.
func hasNode(root *syntax.Node, test func(*syntax.Node) bool) bool {
	seen := map[*syntax.Node]bool{} // nodes are shared
	var visit func(*syntax.Node) bool
	visit = func(n *syntax.Node) bool {
		if len(n.Sub) > 0 {
			if seen[n] {
				return false
			}
			seen[n] = true
		}
		return test(n) || slices.ContainsFunc(n.Sub, visit)
	}
	return visit(root)
}

// withLeaves returns a copy of a tree, in which change has been applied to each node that has no children.
func withLeaves(tree *syntax.Tree, change func(*syntax.Node)) *syntax.Tree {
	copies := map[*syntax.Node]*syntax.Node{}
	var visit func(*syntax.Node) *syntax.Node
	visit = func(n *syntax.Node) *syntax.Node {
		if known := copies[n]; known != nil {
			return known
		}
		fresh := *n
		fresh.Sub = slices.Clone(n.Sub)
		for i, sub := range n.Sub {
			fresh.Sub[i] = visit(sub)
		}
		if len(n.Sub) == 0 {
			change(&fresh)
		}
		copies[n] = &fresh
		return &fresh
	}
	changed := *tree
	changed.Root = visit(tree.Root)
	return &changed
}

// withoutStrayBytes returns a tree in which '.' and negated sets match only real characters.
func withoutStrayBytes(tree *syntax.Tree) *syntax.Tree {
	stray := syntax.Set{{Lo: syntax.RawByte + 0x80, Hi: syntax.RawByte + 0xFF}}
	isWide := func(n *syntax.Node) bool { return n.Set.Contains(stray[0].Lo-1) && n.Set.Contains(stray[0].Lo) }
	if tree.Encoding == syntax.Bytes || !hasNode(tree.Root, isWide) {
		return tree
	}
	tree = withLeaves(tree, func(n *syntax.Node) {
		if isWide(n) {
			n.Set = n.Set.Minus(stray)
		}
	})
	tree.Encoding = syntax.UTF8Raw // or a stray byte would pass for U+FFFD
	return tree
}
