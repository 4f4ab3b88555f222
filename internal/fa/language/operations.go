package language

import (
	"slices"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/dfa"
	"github.com/kleene/kleene/internal/fa/machine"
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
	m := *n
	m.Text, m.Sub = slices.Clone(n.Text), nil
	slices.Reverse(m.Text)
	for _, sub := range slices.Backward(n.Sub) {
		m.Sub = append(m.Sub, mirror(sub))
	}
	return &m
}

func (l *Language) nothing() *Language {
	return l.result(&compile.Graph{Edges: [][]compile.Edge{nil}, Final: []bool{false}, Starts: []int32{0}}, nil)
}

// Complement returns the words over Σ that are not in l.
func (l *Language) Complement() (*Language, error) {
	all := l.nothing()
	all.Machine.Final[0], all.Machine.Edges[0] = true, []compile.Edge{{On: l.Universe.Sigma()}}
	return all.Product(dfa.Difference, l)
}

// Product returns the words that op keeps of l and k.
func (l *Language) Product(op dfa.Operation, k *Language) (*Language, error) {
	d, err := l.Universe.Product(op, l.Machine.ENFA(), k.Machine.ENFA())
	if err != nil {
		return nil, err
	}
	d, _ = d.Minimize()
	if err := checkEdges(d, l.Universe.MaxStates); err != nil {
		return nil, err
	}
	return l.result(d.Graph(), nil), nil
}

// Shortest returns a shortest word that op keeps of l and k, or nil. A nil k is the empty language.
func (l *Language) Shortest(op dfa.Operation, k *Language) (*dfa.Witness, error) {
	if k == nil {
		k = l.nothing()
	}
	return l.Universe.Shortest(op, l.Machine.ENFA(), k.Machine.ENFA())
}
