package engine

import (
	"fmt"
	"unicode/utf8"

	"github.com/kleene/kleene/compile/syntax"
)

// A shape is what the tree says about every match.
type shape struct {
	shortest   int  // no match has fewer bytes
	fixed      bool // nor more
	beginsText bool // every match starts at the start of the text
	endsText   bool // every match ends at its end
}

// Lengths saturate here, and are then not fixed.
const maxLength = 1 << 29

func shapeOf(tree *syntax.Tree) shape { return shapeOfNode(tree.Root, tree.Encoding) }

// shapeOfNode takes a match to begin the text if it passes an assertion that implies so:
// wherever in the match that stands, nothing can have been read before it. Likewise for the end.
func shapeOfNode(n *syntax.Node, encoding syntax.Encoding) shape {
	switch n.Op {
	case syntax.OpEmpty:
		return shape{fixed: true}
	case syntax.OpLook:
		return shape{fixed: true, beginsText: n.Look&^syntax.BeginText == 0, endsText: n.Look&^syntax.EndText == 0}
	case syntax.OpLiteral:
		s := shape{shortest: min(len(n.Text), maxLength), fixed: n.Fold == syntax.NoFold}
		for _, char := range n.Text {
			s.fixed = s.fixed && isOneByte(char, encoding)
		}
		return s
	case syntax.OpSet:
		return shape{shortest: 1, fixed: len(n.Set) > 0 && isOneByte(n.Set[len(n.Set)-1].Hi, encoding)}
	case syntax.OpCapture:
		return shapeOfNode(n.Sub[0], encoding)
	case syntax.OpRepeat:
		if n.Min == 0 {
			return shape{}
		}
		s := shapeOfNode(n.Sub[0], encoding)
		s.shortest = int(min(int64(n.Min)*int64(s.shortest), maxLength))
		s.fixed = s.fixed && n.Min == n.Max && s.shortest < maxLength
		return s
	case syntax.OpConcat:
		s := shape{fixed: true}
		for _, sub := range n.Sub {
			s = s.then(shapeOfNode(sub, encoding))
		}
		return s
	case syntax.OpAlternate:
		var s shape
		for i, sub := range n.Sub {
			branch := shapeOfNode(sub, encoding)
			if i > 0 {
				branch = branch.or(s)
			}
			s = branch
		}
		return s
	}
	panic(fmt.Sprintf("engine: unknown operator %d", n.Op))
}

func isOneByte(char rune, encoding syntax.Encoding) bool {
	return char < utf8.RuneSelf || encoding == syntax.Bytes
}

func (s shape) then(t shape) shape {
	shortest := min(s.shortest+t.shortest, maxLength)
	return shape{
		shortest:   shortest,
		fixed:      s.fixed && t.fixed && shortest < maxLength,
		beginsText: s.beginsText || t.beginsText,
		endsText:   s.endsText || t.endsText,
	}
}

func (s shape) or(t shape) shape {
	return shape{
		shortest:   min(s.shortest, t.shortest),
		fixed:      s.fixed && t.fixed && s.shortest == t.shortest,
		beginsText: s.beginsText && t.beginsText,
		endsText:   s.endsText && t.endsText,
	}
}
