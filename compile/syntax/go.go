package syntax

import (
	gosyntax "regexp/syntax"
	"slices"
	"unicode"
)

// FromGo converts a parse by the standard library, so that exactly its patterns are accepted.
func FromGo(re *gosyntax.Regexp) *Tree {
	return &Tree{Root: fromGo(re), Encoding: UTF8, Groups: re.CapNames()}
}

var (
	anyChar       = Set{{0, unicode.MaxRune}}
	anyButNewline = Set{{0, '\n' - 1}, {'\n' + 1, unicode.MaxRune}}
)

func fromGo(re *gosyntax.Regexp) *Node {
	n := &Node{Lazy: re.Flags&gosyntax.NonGreedy != 0}
	if len(re.Sub) > 0 {
		n.Sub = make([]*Node, len(re.Sub))
		for i, sub := range re.Sub {
			n.Sub[i] = fromGo(sub)
		}
	}
	switch re.Op {
	case gosyntax.OpNoMatch:
		n.Op = OpSet
	case gosyntax.OpLiteral:
		if len(re.Rune) > 0 {
			n.Op, n.Text = OpLiteral, slices.Clone(re.Rune)
		}
		if re.Flags&gosyntax.FoldCase != 0 {
			n.Fold = FoldUnicode
		}
	case gosyntax.OpCharClass:
		n.Op, n.Set = OpSet, make(Set, len(re.Rune)/2)
		for i := range n.Set {
			n.Set[i] = Range{re.Rune[2*i], re.Rune[2*i+1]}
		}
	case gosyntax.OpAnyCharNotNL:
		n.Op, n.Set = OpSet, anyButNewline
	case gosyntax.OpAnyChar:
		n.Op, n.Set = OpSet, anyChar
	case gosyntax.OpBeginLine:
		n.Op, n.Look = OpLook, BeginLine
	case gosyntax.OpEndLine:
		n.Op, n.Look = OpLook, EndLine
	case gosyntax.OpBeginText:
		n.Op, n.Look = OpLook, BeginText
	case gosyntax.OpEndText:
		n.Op, n.Look = OpLook, EndText
	case gosyntax.OpWordBoundary:
		n.Op, n.Look = OpLook, ASCIIWordBoundary
	case gosyntax.OpNoWordBoundary:
		n.Op, n.Look = OpLook, NotASCIIWordBoundary
	case gosyntax.OpCapture:
		n.Op, n.Group = OpCapture, re.Cap
	case gosyntax.OpStar:
		n.Op, n.Max = OpRepeat, Unbounded
	case gosyntax.OpPlus:
		n.Op, n.Min, n.Max = OpRepeat, 1, Unbounded
	case gosyntax.OpQuest:
		n.Op, n.Max = OpRepeat, 1
	case gosyntax.OpRepeat:
		n.Op, n.Min, n.Max = OpRepeat, re.Min, re.Max
	case gosyntax.OpConcat:
		n.Op = OpConcat
	case gosyntax.OpAlternate:
		n.Op = OpAlternate
	}
	return n
}
