package rewrite

import (
	"slices"

	"github.com/kleene/kleene/compile/syntax"
)

// This file lowers the look-arounds that see one character.

const (
	anywhere             = syntax.WordBoundary | syntax.NotWordBoundary
	nowhere  syntax.Look = 0
)

func looksBehind(n *syntax.Node) bool { return n.Op == syntax.OpBehind || n.Op == syntax.OpNotBehind }
func looksAhead(n *syntax.Node) bool  { return n.Op == syntax.OpAhead || n.Op == syntax.OpNotAhead }
func negated(n *syntax.Node) bool     { return n.Op == syntax.OpNotAhead || n.Op == syntax.OpNotBehind }

// asLook returns a look-around as an OpLook, if it depends only on the kinds of its neighbours.
func (l *lowerer) asLook(n *syntax.Node) *syntax.Node {
	look, ok := l.truthTable(n.Sub[0], looksBehind(n))
	if !ok {
		return n
	}
	if negated(n) {
		look ^= anywhere
	}
	if look == nowhere {
		return &syntax.Node{Op: syntax.OpSet} // the empty language, which every engine knows
	}
	return &syntax.Node{Op: syntax.OpLook, Look: look}
}

func (l *lowerer) truthTable(body *syntax.Node, behind bool) (look syntax.Look, ok bool) {
	switch {
	case body.Op == syntax.OpEmpty:
		return anywhere, true
	case body.Op == syntax.OpLook:
		return body.Look, true
	case l.texts == NoFinalNewline && !behind && isFinalNewline(body):
		return syntax.EndText, true
	case body.Op == syntax.OpAlternate:
		for _, sub := range body.Sub {
			part, ok := l.truthTable(sub, behind)
			if !ok {
				return 0, false
			}
			look |= part
		}
		return look, true
	}
	set, ok := oneChar(body)
	if !ok {
		return 0, false
	}
	look, ok = precededBy(set)
	if !behind {
		look = look.Reverse()
	}
	return look, ok
}

// isFinalNewline reports whether n is \n?\z, which Perl's $ looks ahead for.
func isFinalNewline(n *syntax.Node) bool {
	if n.Op != syntax.OpConcat || len(n.Sub) != 2 {
		return false
	}
	newline, end := n.Sub[0], n.Sub[1]
	return end.Op == syntax.OpLook && end.Look == syntax.EndText &&
		newline.Op == syntax.OpRepeat && newline.Min == 0 && slices.Equal(newline.Sub[0].Text, []rune{'\n'})
}

// A kind is a set of characters that an OpLook cannot tell apart, with the look that holds after them.
type kind struct {
	set   syntax.Set
	after syntax.Look
}

func kinds() [3]kind {
	after := func(k syntax.Kind) syntax.Look { return syntax.BeginText << (syntax.NumKinds * k) }
	newline := syntax.Set{{Lo: '\n', Hi: '\n'}}
	word := syntax.Bytes.WordSet()
	return [...]kind{
		{newline, after(syntax.KindNewline)},
		{word, after(syntax.KindASCIIWord)},
		{newline.Union(word).Complement(), after(syntax.KindUnicodeWord) | after(syntax.KindOther)},
	}
}

// precededBy returns the look that holds after a character of the set, if there is one.
func precededBy(set syntax.Set) (look syntax.Look, ok bool) {
	for _, kind := range kinds() {
		missing := kind.set.Minus(set)
		if len(missing) == 0 {
			look |= kind.after
		} else if !slices.Equal(missing, kind.set) {
			return 0, false
		}
	}
	return look, true
}

// absorbLooks narrows each set of a concatenation by the looks at its character, as in (?!").
func absorbLooks(subs []*syntax.Node) []*syntax.Node {
	out := subs[:0]
	for _, n := range subs {
		for len(out) > 0 {
			last := out[len(out)-1]
			var narrowed *syntax.Node
			switch {
			case looksAhead(last):
				narrowed = narrow(n, last)
			case looksBehind(n):
				narrowed = narrow(last, n)
			}
			if narrowed == nil {
				break
			}
			n = narrowed
			out = out[:len(out)-1]
		}
		out = append(out, n)
	}
	return out
}

// narrow returns the characters of n that pass the look-around, or nil unless both see just one.
func narrow(n, look *syntax.Node) *syntax.Node {
	set, isSet := oneChar(n)
	seen, seesOne := oneChar(look.Sub[0])
	switch {
	case !isSet || !seesOne:
		return nil
	case negated(look):
		return &syntax.Node{Op: syntax.OpSet, Set: set.Minus(seen)}
	}
	return &syntax.Node{Op: syntax.OpSet, Set: intersect(set, seen)}
}
