package language

import (
	"slices"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/dfa"
	"github.com/kleene/kleene/internal/fa/machine"
)

// Stage returns the automaton of the stage "enfa", "nfa", "dfa" or "min".
func (l *Language) Stage(stage string) (*machine.Machine, error) {
	switch stage {
	case "enfa":
		return l.Machine, nil
	case "nfa":
		return l.nfa()
	}
	d, err := l.DFA(false)
	switch {
	case stage == "min" && err == nil:
		d = d.Minimal()
	case stage == "min" && machine.IsLimit(err):
		d, err = l.Minimal()
	}
	if err != nil {
		return nil, err
	}
	return d.Machine()
}

// Minimal returns the minimal DFA. Unless it has a file's names, it does not say which states of
// the subset construction it merges, so that need not be within the limit.
func (l *Language) Minimal() (*DFA, error) {
	if l.Named && l.Machine.Deterministic() {
		d, err := l.DFA(false)
		if err != nil {
			return nil, err
		}
		return d.Minimal(), nil
	}
	d, err := l.minimal()
	if err != nil {
		return nil, err
	}
	return &DFA{DFA: d, Names: machine.Numbers("m", d.Len()), maxStates: l.Universe.MaxStates}, nil
}

// nfa removes the ε-edges. States keep their names; a file keeps all its states, and anything
// else only the starts and the targets of character edges.
func (l *Language) nfa() (*machine.Machine, error) {
	from := l.Machine
	e := from.ENFA()
	nfa, m := compile.Eliminate(e), &machine.Machine{}
	kept, numbers := from.IsStart(), make([]int32, from.Len())
	for _, edges := range from.Edges {
		for _, edge := range edges {
			kept[edge.To] = kept[edge.To] || len(edge.On) > 0
		}
	}
	for s, name := range from.Names {
		if kept[s] = kept[s] || l.Named; kept[s] {
			numbers[s] = m.Add(name)
		}
	}
	if err := l.checkClosures(kept); err != nil {
		return nil, err
	}
	chars, total := map[rune]syntax.Set{}, int64(0)
	for s := range int32(from.Len()) {
		if !kept[s] {
			continue
		}
		edges := nfa.Edges(s, syntax.KindEdge, syntax.KindEdge)
		total += int64(len(edges))
		if err := machine.CheckEdges(total, l.Universe.MaxStates); err != nil {
			return nil, err
		}
		for _, edge := range edges {
			var on syntax.Set
			switch edge.Op {
			case compile.OpAccept:
				m.Final[numbers[s]] = true
			case compile.OpSet:
				on = e.Sets[edge.Arg]
			default:
				if on = chars[edge.Arg]; on == nil {
					on = syntax.NoFold.Cases(edge.Arg)
					chars[edge.Arg] = on
				}
			}
			if len(on) > 0 {
				m.Edges[numbers[s]] = append(m.Edges[numbers[s]], compile.Edge{On: on, To: numbers[edge.Next]})
			}
		}
	}
	for _, s := range from.Starts {
		m.Starts = append(m.Starts, numbers[s])
	}
	return m, nil
}

// checkClosures bounds the walks that removing ε-edges takes, which can be long and yield few edges.
func (l *Language) checkClosures(kept []bool) error {
	const stepsPerState = 64
	limit := stepsPerState * int64(MaxWritten(l.Universe))
	closer := machine.NewCloser(&l.Machine.Graph)
	var steps int64
	for s := range int32(l.Machine.Len()) {
		if !kept[s] {
			continue
		}
		for _, member := range closer.Closure(s) {
			steps += int64(len(l.Machine.Edges[member]))
		}
		if steps > limit {
			return &machine.LimitError{What: "removing the ε-edges takes more steps", Limit: limit}
		}
	}
	return nil
}

// A DFA is a dfa.DFA with names for its states.
type DFA struct {
	*dfa.DFA
	Names []string

	own         bool // the names are a file's
	subsets     [][]int32
	subsetNames []string
	maxStates   int
}

// DFA runs subset construction. A file that is deterministic already keeps its names,
// and with unreachable it keeps even the states that no word leads to.
func (l *Language) DFA(unreachable bool) (*DFA, error) {
	m := l.Machine
	own, starts := l.Named && m.Deterministic(), [][]int32{m.Starts}
	if own && unreachable {
		for s := range int32(m.Len()) {
			starts = append(starts, []int32{s})
		}
	}
	built, err := l.Universe.Determinize(m.ENFA(), starts...)
	if err != nil {
		return nil, err
	}
	d := &DFA{DFA: built, own: own, subsets: built.Subsets, subsetNames: m.Names, maxStates: l.Universe.MaxStates}
	if !own {
		d.Names = machine.Numbers("d", d.Len())
		return d, nil
	}
	dead := m.FreshName("dead")
	for _, subset := range d.subsets {
		if len(subset) == 0 {
			d.Names = append(d.Names, dead)
		} else {
			d.Names = append(d.Names, m.Names[subset[0]])
		}
	}
	return d, nil
}

// Minimal merges equivalent states. Where the names are a file's, a class takes its first member's.
func (d *DFA) Minimal() *DFA {
	minimal, merged := d.Minimize()
	m := &DFA{DFA: minimal, own: d.own, subsets: make([][]int32, minimal.Len()), subsetNames: d.Names, maxStates: d.maxStates}
	for _, s := range d.Order() {
		m.subsets[merged[s]] = append(m.subsets[merged[s]], s)
	}
	if m.Names = machine.Numbers("m", m.Len()); d.own {
		for class, members := range m.subsets {
			m.Names[class] = d.Names[members[0]]
		}
	}
	return m
}

// Order returns the states in the order in which to list them: a file's own as it has them.
func (d *DFA) Order() []int32 {
	order := make([]int32, d.Len())
	for s := range order {
		order[s] = int32(s)
	}
	if d.own && d.Subsets != nil {
		place := func(s int32) int { return int(append(d.Subsets[s], int32(len(d.subsetNames)))[0]) }
		slices.SortFunc(order, func(s, t int32) int { return place(s) - place(t) })
	}
	return order
}

// Machine returns the DFA as it is shown.
func (d *DFA) Machine() (*machine.Machine, error) {
	if err := checkEdges(d.DFA, d.maxStates); err != nil {
		return nil, err
	}
	return &machine.Machine{Graph: *d.Graph(), Names: d.Names, Subsets: d.subsets, SubsetNames: d.subsetNames}, nil
}

// checkEdges counts the edges of d.Graph() before they are made.
func checkEdges(d *dfa.DFA, maxStates int) error {
	edges, lastSource := int64(0), make([]int32, d.Len())
	for s := range int32(d.Len()) {
		for _, to := range d.Row(s) {
			if lastSource[to] != s+1 {
				lastSource[to] = s + 1
				edges++
			}
		}
	}
	return machine.CheckEdges(edges, maxStates)
}

// Dead returns the state of a minimal DFA from which no word is accepted, or -1.
func (d *DFA) Dead() int32 {
	for s := range int32(d.Len()) {
		if len(d.Accepts[s]) == 0 && !slices.ContainsFunc(d.Row(s), func(to int32) bool { return to != s }) {
			return s
		}
	}
	return -1
}
