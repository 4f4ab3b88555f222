package nfa

import (
	"slices"

	"github.com/kleene/kleene/dfa"
	"github.com/kleene/kleene/internal/fa/machine"
	"github.com/kleene/kleene/internal/intset"
)

// subsets is subset construction on demand, with each subset pruned by simulation.
type subsets struct {
	*NFA
	budget  *machine.Budget
	lists   intset.Interner
	rows    [][]int32 // for each subset that has been asked, its successor on each letter
	cells   int64
	targets [][]int32 // for each letter
}

func (n *NFA) newSubsets(b *machine.Budget) *subsets {
	return &subsets{NFA: n, budget: b, targets: make([][]int32, len(n.letters))}
}

// number may change its argument.
func (s *subsets) number(states []int32) int32 {
	number, added := s.lists.Intern(s.prune(states))
	if added {
		s.rows = append(s.rows, nil)
	}
	return number
}

func (s *subsets) check(states int) error {
	return s.budget.Check(states, 4*s.cells+int64(s.lists.Bytes()))
}

func (s *subsets) row(subset int32) ([]int32, error) {
	if s.rows[subset] != nil {
		return s.rows[subset], nil
	}
	for _, p := range s.lists.List(subset) {
		work := 1
		for _, e := range s.edges[p] {
			for letter := range e.on.members() {
				s.targets[letter] = append(s.targets[letter], e.to)
				work++
			}
		}
		s.budget.Spend(work)
		if err := s.check(0); err != nil {
			return nil, err
		}
	}
	row := make([]int32, len(s.letters))
	for letter, targets := range s.targets {
		row[letter] = s.number(targets)
		s.targets[letter] = targets[:0]
	}
	s.rows[subset] = row
	s.cells += int64(len(row))
	s.budget.Spend(len(row))
	return row, s.check(s.lists.Len())
}

// Minimal returns the minimal DFA of a set of starts.
func (n *NFA) Minimal(starts []int32) (*dfa.DFA, error) {
	s := n.newSubsets(machine.NewBudget(n.universe.MaxStates))
	d := *n.blank
	d.Starts = []int32{s.number(slices.Clone(starts))}
	d.Next, d.Accepts, d.Subsets = nil, nil, nil
	accepting := []int32{0}
	for subset := int32(0); int(subset) < s.lists.Len(); subset++ {
		row, err := s.row(subset)
		if err != nil {
			return nil, err
		}
		s.rows[subset] = nil // never asked again
		for _, place := range n.placeOf {
			d.Next = append(d.Next, row[place])
		}
		d.Accepts = append(d.Accepts, nil)
		if n.anyFinal(s.lists.List(subset)) {
			d.Accepts[subset] = accepting
		}
	}
	minimal, _ := d.Minimize()
	return minimal, nil
}
