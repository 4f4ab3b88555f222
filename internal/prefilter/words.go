package prefilter

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/kleene/kleene/compile/syntax"
)

// A word is a string of byte sets.
type word struct {
	symbols []symbol
	partial bool // text that fits the word need not match what the word came from
	rare    bool // it has an unusual case of a letter, such as the Kelvin sign
}

const (
	maxWordLen  = 128
	rareWordLen = 10 // a rare word need only be long enough not to hamper the filter
	fewChars    = 4  // a set this small is followed through all its forms
)

// A lister finds words with one of which every match of a pattern begins. Words start open, which
// means that they spell all of the pattern so far, and are closed when following it further costs too much.
type lister struct {
	*speller
	closed   []word
	maxWords int
	work     int
	maxWork  int // after which no further factors are tried
}

// prefixes returns the words for a concatenation, or nil if one of them would be empty.
func (l *lister) prefixes(items []*syntax.Node) []word {
	l.closed = nil
	open := []word{{}}
	for _, item := range items {
		if open = l.extend(open, item); len(open) == 0 {
			break
		}
	}
	words := append(open, l.closed...)
	if slices.ContainsFunc(words, func(w word) bool { return len(w.symbols) == 0 }) {
		return nil
	}
	return words
}

func (l *lister) close(open []word) []word {
	for _, w := range open {
		if len(l.closed) == cap(l.closed) {
			l.closed = slices.Grow(l.closed, len(l.closed)+1)
		}
		w.partial = true
		l.closed = append(l.closed, w)
	}
	return nil
}

// fork returns copies that can be extended without touching the originals.
func (l *lister) fork(open []word) []word {
	l.work += len(open)
	copies := slices.Clone(open)
	for i := range copies {
		copies[i].symbols = slices.Clip(copies[i].symbols)
	}
	return copies
}

// extend follows the open words, which it may change, through n.
func (l *lister) extend(open []word, n *syntax.Node) []word {
	if l.work++; len(open) == 0 {
		return nil
	}
	switch n.Op {
	case syntax.OpEmpty:
	case syntax.OpLook:
		for i := range open {
			open[i].partial = true
		}
	case syntax.OpLiteral:
		return l.extendLiteral(open, n)
	case syntax.OpSet:
		return l.extendChar(open, l.chars(n.Set))
	case syntax.OpConcat, syntax.OpCapture:
		for _, sub := range n.Sub {
			open = l.extend(open, sub)
		}
	case syntax.OpAlternate:
		return l.extendChoice(open, n.Sub)
	case syntax.OpRepeat:
		for i := 0; i < n.Min && len(open) > 0; i++ {
			if i == maxWordLen || l.work > 16*l.maxWork {
				return l.close(open)
			}
			open = l.extend(open, n.Sub[0])
		}
		switch {
		case n.Max == n.Min:
		case n.Max == n.Min+1:
			return l.extendChoice(open, []*syntax.Node{n.Sub[0], {Op: syntax.OpEmpty}})
		case shortest(open) >= 4 || 2*len(open)+len(l.closed) > l.maxWords:
			return l.close(open)
		default: // one more turn and then anything, or none and then what follows
			l.close(l.extend(l.fork(open), n.Sub[0]))
		}
	default:
		panic(unknownOperator(n))
	}
	return open
}

func unknownOperator(n *syntax.Node) string {
	return fmt.Sprintf("prefilter: unknown operator %d", n.Op)
}

func (l *lister) extendChoice(open []word, branches []*syntax.Node) []word {
	product, kept := len(open)*len(branches), len(l.closed)
	if product+kept > l.maxWords || len(open) > 1 && product > 32 && shortest(open) >= 6 {
		return l.close(open)
	}
	all := make([]word, 0, product)
	for _, branch := range branches {
		if all = append(all, l.extend(l.fork(open), branch)...); len(all)+len(l.closed) > l.maxWords {
			l.closed = l.closed[:kept]
			return l.close(open)
		}
	}
	return all
}

func (l *lister) extendLiteral(open []word, n *syntax.Node) []word {
	room := len(n.Text)
	if n.Text[0] >= utf8.RuneSelf {
		room *= l.char(n.Text[0], n.Fold).shortest
	}
	for i := range open {
		open[i].symbols = slices.Grow(open[i].symbols, min(room, maxWordLen))
	}
	for _, r := range n.Text {
		if len(open) == 1 && !open[0].rare && r < utf8.RuneSelf && n.Fold == syntax.NoFold && len(open[0].symbols) < maxWordLen {
			open[0].symbols = append(open[0].symbols, symbol(r))
		} else if open = l.extendChar(open, l.char(r, n.Fold)); len(open) == 0 {
			break
		}
	}
	return open
}

func (l *lister) extendChar(open []word, sp *spelling) []word {
	if len(sp.forms) == 0 {
		return nil
	}
	l.work += len(open)
	if len(sp.forms) > 1 && (sp.chars > fewChars || len(open)*len(sp.forms)+len(l.closed) > l.maxWords) {
		first := l.symbol(sp.first)
		for i := range open {
			open[i].symbols = append(open[i].symbols, first)
		}
		return l.close(open)
	}
	n := len(open)
	for _, f := range sp.forms[1:] {
		for _, w := range open[:n] {
			symbols := make([]symbol, 0, max(len(w.symbols), rareWordLen)+utf8.UTFMax)
			open = append(open, word{append(append(symbols, w.symbols...), f.symbols...), w.partial || !f.exact, true})
		}
	}
	kept := open[:0]
	for i, w := range open {
		if i < n {
			w.symbols, w.partial = append(w.symbols, sp.forms[0].symbols...), w.partial || !sp.forms[0].exact
		}
		if len(w.symbols) >= maxWordLen || w.rare && len(w.symbols) >= rareWordLen {
			l.close([]word{w})
		} else {
			kept = append(kept, w)
		}
	}
	return kept
}

func shortest(words []word) int {
	n := maxWordLen
	for _, w := range words {
		n = min(n, len(w.symbols))
	}
	return n
}
