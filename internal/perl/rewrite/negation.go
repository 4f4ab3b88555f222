package rewrite

import (
	"slices"

	"github.com/kleene/kleene/compile/syntax"
)

// This file writes "none of these words stands here" as text to be read.

// A word has a set for each of its characters, from the one next to the assertion outwards.
type word []syntax.Set

// These keep the result small: it has a branch for each way to differ from each prefix of the words.
const (
	maxWords       = 16
	maxWordLength  = 32
	maxDifferences = 256
)

// negation returns a pattern that matches next to an offset just where a negative look-around holds there.
// It returns nil unless the body is a few short words.
func negation(n *syntax.Node) *syntax.Node {
	words, ok := spell(n.Sub[0], []word{nil})
	if !ok {
		return nil
	}
	d := differ{behind: looksBehind(n)}
	if d.behind {
		for _, w := range words {
			slices.Reverse(w)
		}
	}
	result := d.from(words)
	if d.branches > maxDifferences {
		return nil
	}
	return result
}

// spell returns each of the prefixes followed by each word of n, in memory of its own.
func spell(n *syntax.Node, prefixes []word) (words []word, ok bool) {
	switch n.Op {
	case syntax.OpLiteral, syntax.OpSet:
		chars := word{n.Set}
		if n.Op == syntax.OpLiteral {
			chars = nil
			for _, char := range n.Text[:min(len(n.Text), maxWordLength+1)] {
				chars = append(chars, n.Fold.Cases(char))
			}
		}
		for _, prefix := range prefixes {
			if len(prefix)+len(chars) > maxWordLength {
				return nil, false
			}
			words = append(words, slices.Concat(prefix, chars))
		}
		return words, true
	case syntax.OpConcat, syntax.OpCapture:
		for _, sub := range n.Sub {
			prefixes, ok = spell(sub, prefixes)
			if !ok {
				return nil, false
			}
		}
		return prefixes, ok
	case syntax.OpAlternate:
		for _, sub := range n.Sub {
			more, ok := spell(sub, prefixes)
			words = append(words, more...)
			if !ok || len(words) > maxWords {
				return nil, false
			}
		}
		return words, true
	}
	return nil, false
}

// A differ builds the patterns of texts that differ from words.
type differ struct {
	behind   bool
	branches int
}

// from returns the pattern of the texts, up to a character or an edge, that show that none of the words is there.
func (d *differ) from(words []word) *syntax.Node {
	d.branches++
	if d.branches > maxDifferences || slices.ContainsFunc(words, func(w word) bool { return len(w) == 0 }) {
		return nil
	}
	edge := &syntax.Node{Op: syntax.OpLook, Look: syntax.EndText}
	if d.behind {
		edge.Look = syntax.BeginText
	}
	var choices []*syntax.Node
	for _, part := range d.partition(words) {
		char := &syntax.Node{Op: syntax.OpSet, Set: part.first}
		if len(part.rests) == 0 {
			choices = append(choices, char)
			continue
		}
		switch rest := d.from(part.rests); {
		case rest == nil:
		case d.behind:
			choices = append(choices, &syntax.Node{Op: syntax.OpConcat, Sub: []*syntax.Node{rest, char}})
		default:
			choices = append(choices, &syntax.Node{Op: syntax.OpConcat, Sub: []*syntax.Node{char, rest}})
		}
	}
	return &syntax.Node{Op: syntax.OpAlternate, Sub: append(choices, edge)}
}

// A part is some characters, and what is left of the words that begin with those.
type part struct {
	first syntax.Set
	rests []word
}

// partition divides all characters by the words that they begin.
func (d *differ) partition(words []word) []part {
	parts := []part{{first: anyChar}}
	for _, w := range words {
		var finer []part
		for _, p := range parts {
			inside := intersect(p.first, w[0])
			outside := p.first.Minus(w[0])
			if len(inside) > 0 {
				finer = append(finer, part{inside, append(slices.Clone(p.rests), w[1:])})
			}
			if len(outside) > 0 {
				finer = append(finer, part{outside, p.rests})
			}
		}
		d.branches += len(finer) - len(parts)
		if d.branches > maxDifferences {
			return nil
		}
		parts = finer
	}
	return parts
}
