package dfa

import (
	"slices"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/hopcroft"
	"github.com/kleene/kleene/internal/intset"
)

// A DFA is a complete automaton over whole words: every state has a transition on every class.
// States are numbered from 0 in breadth-first order from the starts.
type DFA struct {
	Alphabet *compile.Alphabet
	Starts   []int32
	Next     []int32   // from state s on class c: Next[s*Alphabet.Len()+c]
	Accepts  [][]int32 // for each state, the patterns that match a word which ends there, ascending
	Subsets  [][]int32 // for each state, its NFA states; nil unless the DFA comes straight from subset construction

	sigma syntax.Set // of the Universe that made it, if one did
}

// Len returns the number of states.
func (d *DFA) Len() int { return len(d.Accepts) }

// Row returns the transitions of a state, by class.
func (d *DFA) Row(state int32) []int32 {
	n := d.Alphabet.Len()
	return d.Next[int(state)*n:][:n:n]
}

// Build runs subset construction to its end, or to a *LimitError past maxStates or the memory
// and work that they buy.
// Each of starts is the set of NFA states of one start state; with none, there is one for e.Start.
func Build(e *compile.ENFA, alphabet *compile.Alphabet, maxStates int, starts ...[]int32) (*DFA, error) {
	limit := newAllowance(maxStates)
	limit.work *= buildWork
	return determinize(e, alphabet, limit, starts)
}

func determinize(e *compile.ENFA, alphabet *compile.Alphabet, limit allowance, starts [][]int32) (*DFA, error) {
	if len(starts) == 0 {
		starts = [][]int32{{e.Start}}
	}
	s := newRowStepper(e, alphabet)
	d := &DFA{Alphabet: alphabet}
	var subsets, lists intset.Interner
	for _, start := range starts {
		number, _ := subsets.Intern(s.start(start...))
		d.Starts = append(d.Starts, number)
	}
	var targets []int32 // of each group of classes, plus one
	for number := int32(0); int(number) < subsets.Len(); number++ {
		from := subsets.List(number)
		work, groups := s.enter(from)
		targets = append(targets[:0], make([]int32, groups)...)
		for class, group := range s.groups {
			if targets[group] == 0 {
				to, _ := subsets.Intern(s.on(int32(class)))
				targets[group], work = to+1, work+s.stepCost
			}
			d.Next = append(d.Next, targets[group]-1)
			if err := limit.charge(work, subsets.Len(), 4*int64(len(d.Next))+int64(subsets.Bytes()+lists.Bytes())+s.bytes); err != nil {
				return nil, err
			}
			work = 0
		}
		var accepts []int32
		if patterns := s.accepted(from); len(patterns) > 0 {
			list, _ := lists.Intern(patterns)
			accepts = slices.Clip(lists.List(list))
		}
		d.Accepts = append(d.Accepts, accepts)
	}
	d.Subsets = make([][]int32, d.Len())
	for number := range d.Subsets {
		d.Subsets[number] = slices.Clip(subsets.List(int32(number))[1:])
	}
	return d, nil
}

// Minimize returns the DFA with the fewest states that gives every word the same Accepts from
// each start, by Hopcroft's algorithm. State s of d becomes merged[s], or -1 if no equivalent
// state can be reached.
func (d *DFA) Minimize() (minimal *DFA, merged []int32) {
	var lists intset.Interner
	colours := make([]int32, d.Len())
	for s, accepts := range d.Accepts {
		colours[s], _ = lists.Intern(accepts)
	}
	blocks, count := hopcroft.Partition(d.Next, d.Alphabet.Len(), colours)

	numbers := slices.Repeat([]int32{-1}, count)
	var members []int32 // a state of d for each new state
	number := func(s int32) int32 {
		if numbers[blocks[s]] < 0 {
			numbers[blocks[s]], members = int32(len(members)), append(members, s)
		}
		return numbers[blocks[s]]
	}
	minimal = &DFA{Alphabet: d.Alphabet, sigma: d.sigma, Next: make([]int32, 0, count*d.Alphabet.Len())}
	for _, start := range d.Starts {
		minimal.Starts = append(minimal.Starts, number(start))
	}
	for i := 0; i < len(members); i++ {
		minimal.Accepts = append(minimal.Accepts, d.Accepts[members[i]])
		for _, to := range d.Row(members[i]) {
			minimal.Next = append(minimal.Next, number(to))
		}
	}
	for s, block := range blocks {
		blocks[s] = numbers[block]
	}
	return minimal, blocks
}
