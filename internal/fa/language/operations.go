package language

import (
	"fmt"
	"slices"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/dfa"
	"github.com/kleene/kleene/internal/fa/machine"
	"github.com/kleene/kleene/internal/fa/nfa"
)

// result returns the language of g. If all the operands have trees, so has it: root over theirs.
func (l *Language) result(g *compile.Graph, root *syntax.Node, operands ...*Language) *Language {
	r := &Language{Universe: l.Universe, Machine: machine.Numbered(g), tree: root}
	for _, operand := range operands {
		if root.Sub = append(root.Sub, operand.tree); operand.tree == nil {
			r.tree = nil
		}
	}
	return r
}

// Union returns the words of l or of k.
func (l *Language) Union(k *Language) *Language {
	return l.result(l.Machine.Union(&k.Machine.Graph), &syntax.Node{Op: syntax.OpAlternate}, l, k)
}

// Concat returns a word of l followed by one of k.
func (l *Language) Concat(k *Language) *Language {
	return l.result(l.Machine.Concat(&k.Machine.Graph), &syntax.Node{Op: syntax.OpConcat}, l, k)
}

// Star returns any number of words of l in a row.
func (l *Language) Star() *Language {
	return l.result(l.Machine.Star(), &syntax.Node{Op: syntax.OpRepeat, Max: syntax.Unbounded}, l)
}

// Reverse returns the words of l written backwards.
func (l *Language) Reverse() *Language {
	r := l.result(l.Machine.Reverse(), mirror(l.tree))
	if r.Machine.Names, r.Named = l.Machine.Names, l.Named; len(r.Machine.Starts) == 0 {
		return l.nothing() // since files cannot say that there is no start
	}
	return r
}

func mirror(n *syntax.Node) *syntax.Node {
	if n == nil {
		return nil
	}
	switch n.Op {
	case syntax.OpEmpty, syntax.OpLiteral, syntax.OpSet, syntax.OpConcat, syntax.OpAlternate, syntax.OpRepeat:
	default:
		panic(fmt.Sprintf("language: unknown operator %d", n.Op))
	}
	m := *n
	m.Text = slices.Clone(n.Text)
	slices.Reverse(m.Text)
	m.Sub = nil
	for _, sub := range slices.Backward(n.Sub) {
		m.Sub = append(m.Sub, mirror(sub))
	}
	return &m
}

func (l *Language) nothing() *Language { return l.result(machine.Nothing(), nil) }

// Complement returns the words over Σ that are not in l.
func (l *Language) Complement() (*Language, error) {
	d, err := l.minimal()
	if err == nil {
		err = checkEdges(d, l.Universe.MaxStates)
	}
	if err != nil {
		return nil, err
	}
	return l.result(complemented(d, true), nil), nil
}

// complemented returns the graph of a DFA, if swap says so with its final states and the others swapped.
func complemented(d *dfa.DFA, swap bool) *compile.Graph {
	g := d.Graph()
	for s := range g.Final {
		g.Final[s] = g.Final[s] != swap
	}
	return g
}

// factors are what a product was made of.
type factors struct {
	op   dfa.Operation
	a, b *Language
}

// Product returns the Intersection or the Difference of l and k: as its minimal DFA, or if that
// passes the limit as a product of NFAs.
func (l *Language) Product(op dfa.Operation, k *Language) (*Language, error) {
	u := l.Universe
	viaDFA := func(u dfa.Universe, a, b *compile.Graph) (*compile.Graph, error) {
		d, err := minimalProduct(u, op, a.ENFA(), b.ENFA())
		if err == nil {
			err = checkEdges(d, u.MaxStates)
		}
		if err != nil {
			return nil, err
		}
		return d.Graph(), nil
	}
	g, err := firstWithinLimit(
		func() (*compile.Graph, error) { return viaDFA(Quick(u), &l.Machine.Graph, &k.Machine.Graph) },
		func() (*compile.Graph, error) { return viaDFA(u, l.smallest(), k.smallest()) },
		func() (*compile.Graph, error) {
			if op == dfa.Intersection {
				return intersectNFAs(u, l.lean(), k.lean())
			}
			others, err := k.Complement()
			if err != nil {
				return nil, err
			}
			return intersectNFAs(u, l.lean(), &others.Machine.Graph)
		},
	)
	if err != nil {
		return nil, err
	}
	r := l.result(g, nil)
	r.factors = &factors{op, l, k}
	return r, nil
}

func intersectNFAs(u dfa.Universe, a, b *compile.Graph) (*compile.Graph, error) {
	n, err := nfa.New(u, a, b)
	if err != nil {
		return nil, err
	}
	return n.Intersect(n.Starts[0], n.Starts[1])
}
