package dfa

import (
	"fmt"
	"slices"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/intset"
)

// A DFA is a complete automaton over whole words: every state has a transition on every class.
// States are numbered from 0 in breadth-first order from the starts.
type DFA struct {
	Alphabet *compile.Alphabet
	Starts   []int32
	Next     []int32   // from state s on class c: Next[s*Alphabet.Len()+c]
	Accepts  [][]int32 // for each state, the patterns that match a word which ends there, ascending
	Subsets  [][]int32 // for each state, its NFA states; nil unless the DFA comes straight from Build
}

// Len returns the number of states.
func (d *DFA) Len() int { return len(d.Accepts) }

// Row returns the transitions of a state, by class.
func (d *DFA) Row(state int32) []int32 {
	n := d.Alphabet.Len()
	return d.Next[int(state)*n:][:n:n]
}

// A LimitError says that a construction needed more than it was allowed.
type LimitError struct {
	States int  // the limit
	Memory bool // there were fewer states, but they were too large
}

func (e *LimitError) Error() string {
	if e.Memory {
		return fmt.Sprintf("the DFA needs more memory than the limit of %d states allows", e.States)
	}
	return fmt.Sprintf("the DFA has more states than the limit of %d", e.States)
}

// bytesPerState is the memory that each state of a limit buys. Any limit buys minMemory.
const (
	bytesPerState = 128
	minMemory     = 64 << 20
)

// Build runs subset construction to its end, or to a *LimitError past maxStates.
// Each of starts is the set of NFA states of one start state; with none, there is one for e.Start.
func Build(e *compile.ENFA, alphabet *compile.Alphabet, maxStates int, starts ...[]int32) (*DFA, error) {
	if len(starts) == 0 {
		starts = [][]int32{{e.Start}}
	}
	s := stepper{follower: newFollower(e), alphabet: alphabet, mode: All}
	d := &DFA{Alphabet: alphabet}
	var subsets intset.Interner
	// Whether a word matches is asked at its end alone, so the matches on the way are not kept.
	intern := func(to subset) int32 {
		to[0] &^= matched
		if to = to[:1+len(threads(to))]; len(to) == 1 {
			to[0] = 0
		}
		number, _ := subsets.Intern(to)
		return number
	}
	for _, start := range starts {
		members := slices.Compact(slices.Sorted(slices.Values(start)))
		d.Starts = append(d.Starts, intern(append(subset{s.header(syntax.KindEdge, 0)}, members...)))
	}
	memory := min(max(int64(maxStates)*bytesPerState, minMemory), 4<<30)
	var lists intset.Interner
	for number := int32(0); int(number) < subsets.Len(); number++ {
		for class := range int32(alphabet.Len()) {
			d.Next = append(d.Next, intern(s.step(subsets.List(number), class)))
			if subsets.Len() > maxStates || 4*int64(len(d.Next))+int64(subsets.Bytes()+lists.Bytes()) > memory {
				return nil, &LimitError{maxStates, subsets.Len() <= maxStates}
			}
		}
		var accepts []int32
		if end := s.step(subsets.List(number), int32(alphabet.Len()))[1:]; len(end) > 0 {
			for i, label := range end {
				end[i] = firstLabel - label
			}
			list, _ := lists.Intern(end)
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
	blocks, count := hopcroft(d.Next, d.Alphabet.Len(), colours)

	numbers := slices.Repeat([]int32{-1}, count)
	var members []int32 // a state of d for each new state
	number := func(s int32) int32 {
		if numbers[blocks[s]] < 0 {
			numbers[blocks[s]], members = int32(len(members)), append(members, s)
		}
		return numbers[blocks[s]]
	}
	minimal = &DFA{Alphabet: d.Alphabet, Next: make([]int32, 0, count*d.Alphabet.Len())}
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
