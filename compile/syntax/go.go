package syntax

import (
	gosyntax "regexp/syntax"
	"slices"
	"unicode"
)

// FromGo converts a parse by the standard library, so that exactly its patterns are accepted.
func FromGo(re *gosyntax.Regexp) *Tree {
	var size storageSize
	size.add(re)
	s := storage{
		nodes:  make([]Node, size.nodes),
		subs:   make([]*Node, size.nodes-1),
		chars:  make([]rune, size.chars),
		ranges: make([]Range, size.ranges),
	}
	return &Tree{Root: s.fromGo(re), Encoding: UTF8, Groups: re.CapNames()}
}

// storage is the memory of a tree. A few allocations cost far less than one for each part.
type storage struct {
	nodes  []Node
	subs   []*Node
	chars  []rune
	ranges []Range

	lastLarge     Set    // the last large class
	lastLargeAsGo []rune // and what it was made from
}

// A class with more bounds than this, such as \pL, has memory of its own, which it shares with its repeats.
const largeClass = 128

type storageSize struct{ nodes, chars, ranges int }

func (size *storageSize) add(re *gosyntax.Regexp) {
	size.nodes++
	switch re.Op {
	case gosyntax.OpLiteral:
		size.chars += len(re.Rune)
	case gosyntax.OpCharClass:
		if len(re.Rune) <= largeClass {
			size.ranges += len(re.Rune) / 2
		}
	}
	for _, sub := range re.Sub {
		size.add(sub)
	}
}

// take removes the first n elements of a slice, and returns them.
func take[E any](from *[]E, n int) []E {
	taken := (*from)[:n:n]
	*from = (*from)[n:]
	return taken
}

var (
	anyChar       = Set{{0, unicode.MaxRune}}
	anyButNewline = Set{{0, '\n' - 1}, {'\n' + 1, unicode.MaxRune}}
)

func (s *storage) class(bounds []rune) (set Set) {
	switch {
	case len(bounds) <= largeClass:
		set = take(&s.ranges, len(bounds)/2)
	case slices.Equal(bounds, s.lastLargeAsGo):
		return s.lastLarge
	default:
		set = make(Set, len(bounds)/2)
		s.lastLarge = set
		s.lastLargeAsGo = bounds
	}
	for i := range set {
		set[i] = Range{bounds[2*i], bounds[2*i+1]}
	}
	return set
}

func (s *storage) fromGo(re *gosyntax.Regexp) *Node {
	n := &take(&s.nodes, 1)[0]
	n.Lazy = re.Flags&gosyntax.NonGreedy != 0
	if len(re.Sub) > 0 {
		n.Sub = take(&s.subs, len(re.Sub))
		for i, sub := range re.Sub {
			n.Sub[i] = s.fromGo(sub)
		}
	}
	switch re.Op {
	case gosyntax.OpNoMatch:
		n.Op = OpSet
	case gosyntax.OpLiteral:
		if len(re.Rune) > 0 {
			n.Op = OpLiteral
			n.Text = take(&s.chars, len(re.Rune))
			copy(n.Text, re.Rune)
		}
		if re.Flags&gosyntax.FoldCase != 0 {
			n.Fold = FoldUnicode
		}
	case gosyntax.OpCharClass:
		n.Op = OpSet
		n.Set = s.class(re.Rune)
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
	case gosyntax.OpEmptyMatch:
		n.Op = OpEmpty
	default:
		panic("syntax: unknown operator " + re.Op.String())
	}
	return n
}
