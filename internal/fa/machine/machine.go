// Package machine holds automata whose states have names, as fa reads, shows and runs them.
package machine

import (
	"iter"
	"slices"
	"strconv"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
)

// A Machine is an automaton with a distinct name for each state. No label holds a surrogate.
type Machine struct {
	compile.Graph
	Names []string

	// A machine that was made from another stage knows which of its states each state stands for.
	Subsets     [][]int32
	SubsetNames []string
}

// Numbered names the states of g by their numbers.
func Numbered(g *compile.Graph) *Machine { return &Machine{Graph: *g, Names: Numbers("", g.Len())} }

// Numbers returns n names that count from 0 after a prefix.
func Numbers(prefix string, n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = prefix + strconv.Itoa(i)
	}
	return names
}

// Add adds a state and returns its number.
func (m *Machine) Add(name string) int32 {
	m.Names, m.Edges, m.Final = append(m.Names, name), append(m.Edges, nil), append(m.Final, false)
	return int32(m.Len() - 1)
}

// IsStart reports for each state whether it is a start.
func (m *Machine) IsStart() []bool {
	starts := make([]bool, m.Len())
	for _, s := range m.Starts {
		starts[s] = true
	}
	return starts
}

// Subset returns the names of the states of the earlier stage that s stands for.
func (m *Machine) Subset(s int) []string { return Pick(m.SubsetNames, m.Subsets[s]) }

// Pick returns the names of some states.
func Pick(names []string, states []int32) []string {
	picked := make([]string, len(states))
	for i, s := range states {
		picked[i] = names[s]
	}
	return picked
}

// Deterministic reports whether no word leads to more than one state.
func (m *Machine) Deterministic() bool {
	for _, edges := range m.Edges {
		var ranges []syntax.Range
		for _, e := range edges {
			if len(e.On) == 0 {
				return false
			}
			ranges = append(ranges, e.On...)
		}
		if Count(syntax.NewSet(ranges...)) != Count(ranges) {
			return false
		}
	}
	return len(m.Starts) == 1
}

// Count returns the number of characters in the ranges.
func Count(ranges []syntax.Range) (n int64) {
	for _, r := range ranges {
		n += int64(r.Hi - r.Lo + 1)
	}
	return n
}

// A SetKey identifies a set by its storage. Edges share their sets, so it finds repeated work cheaply.
type SetKey struct {
	first *syntax.Range
	n     int
}

// KeyOf returns the key of a set.
func KeyOf(set syntax.Set) SetKey {
	if len(set) == 0 {
		return SetKey{}
	}
	return SetKey{&set[0], len(set)}
}

// Restrict replaces each label by narrow's part of it, and drops the edges of which nothing is left.
func (m *Machine) Restrict(narrow func(syntax.Set) syntax.Set) {
	for s, edges := range m.Edges {
		kept := edges[:0]
		for _, e := range edges {
			if len(e.On) > 0 {
				if e.On = narrow(e.On); len(e.On) == 0 {
					continue
				}
			}
			kept = append(kept, e)
		}
		m.Edges[s] = kept
	}
}

// Joined returns the edges out of a state with one edge for all the characters that lead to
// the same target, and at most one ε-edge to it.
func (m *Machine) Joined(state int) []compile.Edge {
	type key struct {
		to      int32
		epsilon bool
	}
	var joined []compile.Edge
	place, extra := map[key]int{}, map[int][]syntax.Range{}
	for _, e := range m.Edges[state] {
		k := key{e.To, len(e.On) == 0}
		if at, ok := place[k]; ok {
			extra[at] = append(extra[at], e.On...)
		} else {
			place[k], joined = len(joined), append(joined, e)
		}
	}
	for at, ranges := range extra {
		joined[at].On = joined[at].On.Union(ranges)
	}
	return joined
}

// Run yields the states, ε-closed and ascending, before the word and after each of its
// characters, with the number of characters read.
func (m *Machine) Run(word []rune) iter.Seq2[int, []int32] {
	return func(yield func(int, []int32) bool) {
		closer := NewCloser(&m.Graph)
		reached := m.Starts
		for read := 0; ; read++ {
			states := slices.Sorted(slices.Values(closer.Closure(reached...)))
			if !yield(read, states) || read == len(word) {
				return
			}
			reached = nil
			for _, s := range states {
				for _, e := range m.Edges[s] {
					if e.On.Contains(word[read]) {
						reached = append(reached, e.To)
					}
				}
			}
		}
	}
}

// Accepts reports whether a word leads to a final state.
func (m *Machine) Accepts(word []rune) (accepted bool) {
	for _, states := range m.Run(word) {
		accepted = m.AnyFinal(states)
	}
	return accepted
}

// AnyFinal reports whether one of the states is final.
func (m *Machine) AnyFinal(states []int32) bool {
	return slices.ContainsFunc(states, func(s int32) bool { return m.Final[s] })
}
