package syntax

import "slices"

// An interpreter gives a tree its meaning directly, as a map from sets of positions to sets of positions.
type interpreter struct {
	encoding Encoding
	text     []rune
}

// matches reports whether some part of text is in the tree's language.
func matches(tree *Tree, text string) bool {
	in := newInterpreter(tree.Encoding, text)
	return slices.Contains(in.step(tree.Root, slices.Repeat([]bool{true}, len(in.text)+1)), true)
}

// accepts reports whether the whole of text is in the language of n.
func accepts(n *Node, encoding Encoding, text string) bool {
	in := newInterpreter(encoding, text)
	from := make([]bool, len(in.text)+1)
	from[0] = true
	return in.step(n, from)[len(in.text)]
}

func newInterpreter(encoding Encoding, text string) interpreter {
	in := interpreter{encoding: encoding}
	for rest := []byte(text); len(rest) > 0; {
		r, width := encoding.Decode(rest)
		in.text, rest = append(in.text, r), rest[width:]
	}
	return in
}

func (in interpreter) kind(i int) Kind {
	if i < 0 || i >= len(in.text) {
		return KindEdge
	}
	return in.encoding.KindOf(in.text[i])
}

func (in interpreter) step(n *Node, from []bool) []bool {
	to := make([]bool, len(from))
	add := func(positions []bool) (grew bool) {
		for i, ok := range positions {
			grew = grew || ok && !to[i]
			to[i] = to[i] || ok
		}
		return grew
	}
	switch n.Op {
	case OpEmpty:
		return from
	case OpLiteral:
		for _, r := range n.Text {
			from = in.step(&Node{Op: OpSet, Set: n.Fold.Cases(r)}, from)
		}
		return from
	case OpSet:
		for i, r := range in.text {
			to[i+1] = from[i] && n.Set.Contains(r)
		}
	case OpLook:
		for i := range from {
			to[i] = from[i] && n.Look.Holds(in.kind(i-1), in.kind(i))
		}
	case OpConcat, OpCapture:
		for _, sub := range n.Sub {
			from = in.step(sub, from)
		}
		return from
	case OpAlternate:
		for _, sub := range n.Sub {
			add(in.step(sub, from))
		}
	case OpRepeat:
		for range min(n.Min, len(from)+1) {
			from = in.step(n.Sub[0], from)
		}
		for count := n.Min; add(from) && count != n.Max; count++ {
			from = in.step(n.Sub[0], from)
		}
	}
	return to
}
