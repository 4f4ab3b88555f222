package nfa

import (
	"slices"

	"github.com/kleene/kleene/internal/fa/machine"
)

// Meetings returns, for each automaton, the earlier ones that share a word with it, ascending.
// It finds them all in one subset construction, which suits a long list of routes or keywords,
// and returns false if that passes the limit.
func (n *NFA) Meetings() (earlier [][]int, ok bool) {
	unpruned := *n
	unpruned.order = nil // a state that is pruned no longer shows its automaton
	s := unpruned.newSubsets(machine.NewBudget(n.universe.MaxStates))
	s.number(slices.Concat(n.Starts...))
	earlier = make([][]int, len(n.Starts))
	met := map[[2]int]bool{}
	for subset := int32(0); int(subset) < s.lists.Len(); subset++ {
		// Where only one automaton is left, no word is shared any more.
		states := s.lists.List(subset)
		if len(states) == 0 || n.owner(states[0]) == n.owner(states[len(states)-1]) {
			continue
		}
		var accepting []int
		for _, state := range states {
			if n.final[state] {
				accepting = append(accepting, n.owner(state))
			}
		}
		accepting = slices.Compact(accepting)
		const pairCost = 8 // of a look-up in a large map
		s.budget.Spend(pairCost * len(accepting) * len(accepting) / 2)
		if _, err := s.row(subset); err != nil {
			return nil, false
		}
		for i, later := range accepting {
			for _, first := range accepting[:i] {
				if !met[[2]int{later, first}] {
					met[[2]int{later, first}] = true
					earlier[later] = append(earlier[later], first)
				}
			}
		}
	}
	for _, list := range earlier {
		slices.Sort(list)
	}
	return earlier, true
}

// owner returns the automaton that a state belongs to.
func (n *NFA) owner(state int32) int {
	automaton, _ := slices.BinarySearch(n.ends, state+1)
	return automaton
}
