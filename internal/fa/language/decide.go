package language

import (
	"cmp"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/dfa"
	"github.com/kleene/kleene/internal/fa/machine"
	"github.com/kleene/kleene/internal/fa/nfa"
)

// This file orders the ways to decide a question or to find a minimal DFA. Each can be exponentially
// cheaper than the others, so where one passes the limit the next gets its turn.

// quickStates is the limit for a first try, or for work that only improves an answer. It buys some tens of milliseconds.
const quickStates = 4096

// Quick returns u with a limit that suits such work.
func Quick(u dfa.Universe) dfa.Universe {
	u.MaxStates = min(u.MaxStates, quickStates)
	return u
}

// firstWithinLimit tries the ways in turn. If all pass the limit, it returns the last one's error.
func firstWithinLimit[T any](ways ...func() (T, error)) (result T, err error) {
	for _, way := range ways {
		result, err = way()
		if !machine.IsLimit(err) {
			break
		}
	}
	return result, err
}

// lean returns an automaton for l that nobody is shown. The identities join what branches have in
// common, as the .* of .*a|.*b, and so keep subsets small.
func (l *Language) lean() *compile.Graph {
	if l.tree != nil {
		g, err := build(l.Universe, syntax.UTF8, compile.Simplify(l.tree))
		if err == nil {
			return g
		}
	}
	return &l.Machine.Graph
}

// Shortest returns a shortest word that op keeps of l and k, or nil. A nil k is the empty language.
func (l *Language) Shortest(op dfa.Operation, k *Language) (*dfa.Witness, error) {
	if k == nil {
		k = l.nothing()
	}
	u := l.Universe
	a, b := l.Machine.ENFA(), k.Machine.ENFA()
	ways := []func() (*dfa.Witness, error){
		func() (*dfa.Witness, error) { return Quick(u).Shortest(op, a, b) },
		func() (*dfa.Witness, error) {
			n, err := nfa.New(u, l.lean(), k.lean())
			if err != nil {
				return nil, err
			}
			n.Simulate()
			return n.Shortest(op, n.Starts[0], n.Starts[1])
		},
		func() (*dfa.Witness, error) { return u.Shortest(op, a, b) },
	}
	if l.isUnion() || k.isUnion() {
		ways = append(ways, func() (*dfa.Witness, error) { return u.Shortest(op, l.smallest().ENFA(), k.smallest().ENFA()) })
	}
	return firstWithinLimit(ways...)
}

func (l *Language) isUnion() bool { return l.tree != nil && l.tree.Op == syntax.OpAlternate }

// minimal returns the minimal DFA.
func (l *Language) minimal() (*dfa.DFA, error) {
	u := l.Universe
	ways := []func() (*dfa.DFA, error){
		func() (*dfa.DFA, error) { return plainMinimal(Quick(u), &l.Machine.Graph) },
		func() (*dfa.DFA, error) { return prunedMinimal(u, l.lean()) },
	}
	if l.isUnion() {
		ways = append(ways, func() (*dfa.DFA, error) { return minimalOfBranches(u, l.tree.Sub, machine.NewBudget(u.MaxStates)) })
	}
	return firstWithinLimit(ways...)
}

// smallest returns the minimal DFA if that is within the limit, and otherwise the automaton at hand.
func (l *Language) smallest() *compile.Graph {
	d, err := l.minimal()
	if err != nil || checkEdges(d, l.Universe.MaxStates) != nil {
		return &l.Machine.Graph
	}
	return d.Graph()
}

func plainMinimal(u dfa.Universe, g *compile.Graph) (*dfa.DFA, error) {
	d, err := u.Determinize(g.ENFA(), g.Starts)
	if err != nil {
		return nil, err
	}
	d, _ = d.Minimize()
	return d, nil
}

// prunedMinimal is plainMinimal where the automaton is too large for simulation.
func prunedMinimal(u dfa.Universe, g *compile.Graph) (*dfa.DFA, error) {
	n, err := nfa.New(u, g)
	if err != nil || !n.Simulate() {
		return plainMinimal(u, g)
	}
	return n.Minimal(n.Starts[0])
}

// minimalOfBranches minimises each half of a union before it joins them. The budget bounds all the DFAs together.
func minimalOfBranches(u dfa.Universe, branches []*syntax.Node, budget *machine.Budget) (*dfa.DFA, error) {
	if len(branches) == 1 {
		g, err := build(u, syntax.UTF8, branches[0])
		if err != nil {
			return nil, err
		}
		return prunedMinimal(u, g)
	}
	const workPerCell = 16 // to make a transition and to minimise it
	var halves []*compile.ENFA
	for _, half := range [][]*syntax.Node{branches[:len(branches)/2], branches[len(branches)/2:]} {
		d, err := minimalOfBranches(u, half, budget)
		if err != nil {
			return nil, err
		}
		budget.Spend(workPerCell * len(d.Next))
		if err := cmp.Or(budget.Check(0, 0), checkEdges(d, u.MaxStates)); err != nil {
			return nil, err
		}
		halves = append(halves, d.Graph().ENFA())
	}
	return minimalProduct(u, dfa.Union, halves[0], halves[1])
}

func minimalProduct(u dfa.Universe, op dfa.Operation, a, b *compile.ENFA) (*dfa.DFA, error) {
	d, err := u.Product(op, a, b)
	if err != nil {
		return nil, err
	}
	d, _ = d.Minimize()
	return d, nil
}
