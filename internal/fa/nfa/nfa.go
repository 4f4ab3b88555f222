// Package nfa answers questions about automata whose DFAs are too large to build as they stand.
//
// It rests on simulation: a state that can match another's every move accepts all its words, so
// the other adds nothing to a set that holds both.
package nfa

import (
	"cmp"
	"slices"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/dfa"
	"github.com/kleene/kleene/internal/fa/machine"
	"github.com/kleene/kleene/internal/intset"
	"github.com/kleene/kleene/internal/spell"
)

// An NFA holds some automata side by side, without ε-edges or useless states, over the classes of
// Σ that they tell apart. It is not safe for concurrent use.
type NFA struct {
	Starts [][]int32 // of each automaton

	universe dfa.Universe
	blank    *dfa.DFA       // has the classes and Σ
	letters  []spell.Letter // the classes, plainest first; a label holds places in this list
	placeOf  []int32        // of each class in letters
	edges    [][]edge       // at most one to each target
	final    []bool
	ends     []int32   // for each automaton, the number after its last state
	order    *preorder // nil until Simulate
	scratch  intset.Set
}

type edge struct {
	on bitset
	to int32
}

// New returns the graphs as one NFA. Their labels lie within the universe's Σ.
func New(u dfa.Universe, graphs ...*compile.Graph) (*NFA, error) {
	var sets []syntax.Set
	for _, g := range graphs {
		sets = append(sets, machine.Labels(g)...)
	}
	n := &NFA{universe: u}
	if err := n.findLetters(sets); err != nil {
		return nil, err
	}
	b := machine.NewBudget(u.MaxStates)
	labels := map[machine.SetKey]bitset{}
	for _, set := range sets {
		labels[machine.KeyOf(set)] = n.label(set, b)
		if err := b.Check(0, int64(len(sets))*n.labelBytes()); err != nil {
			return nil, err
		}
	}
	for _, g := range graphs {
		if err := n.include(g, labels, b); err != nil {
			return nil, err
		}
		n.ends = append(n.ends, int32(n.len()))
	}
	n.scratch = intset.New(n.len())
	return n, nil
}

func (n *NFA) len() int { return len(n.final) }

func (n *NFA) labelBytes() int64 { return int64(len(n.letters)/8 + 8) }

func (n *NFA) findLetters(sets []syntax.Set) (err error) {
	// From no NFA state the DFA is one dead state, which still has the classes of the sets.
	nothing := &compile.ENFA{States: []compile.State{{Op: compile.OpAccept}}, Sets: sets}
	n.blank, err = n.universe.Determinize(nothing, []int32{})
	if err != nil {
		return err
	}
	n.letters = spell.Letters(n.blank.Symbols())
	slices.SortStableFunc(n.letters, func(a, b spell.Letter) int { return cmp.Compare(a.Rank, b.Rank) })
	n.placeOf = make([]int32, len(n.letters))
	for place, l := range n.letters {
		n.placeOf[l.Class] = int32(place)
	}
	return nil
}

func (n *NFA) letterOf(r rune) int32 { return n.placeOf[n.blank.Alphabet.Class(r)] }

func (n *NFA) label(set syntax.Set, b *machine.Budget) bitset {
	on := newBitset(len(n.letters))
	if machine.Count(set) == 1 {
		on.add(n.letterOf(set[0].Lo))
		return on
	}
	b.Spend(len(n.letters))
	for place, l := range n.letters {
		if set.Contains(l.Char) {
			on.add(int32(place))
		}
	}
	return on
}

// include adds the starts of g and the targets of its character edges, each with the edges of its ε-closure.
func (n *NFA) include(g *compile.Graph, labels map[machine.SetKey]bitset, b *machine.Budget) error {
	useful := g.Useful()
	base := int32(n.len())
	var kept []int32
	numbers := map[int32]int32{}
	number := func(s int32) int32 {
		if _, ok := numbers[s]; !ok {
			numbers[s] = base + int32(len(kept))
			kept = append(kept, s)
		}
		return numbers[s]
	}
	var starts []int32
	for _, s := range g.Starts {
		if useful[s] {
			starts = append(starts, number(s))
		}
	}
	n.Starts = append(n.Starts, starts)

	closer := machine.NewCloser(g)
	var total int64
	for i := 0; i < len(kept); i++ {
		var edges []edge
		final := false
		for _, s := range closer.Closure(kept[i]) {
			final = final || g.Final[s]
			b.Spend(1 + len(g.Edges[s]))
			for _, e := range g.Edges[s] {
				if len(e.On) > 0 && useful[e.To] {
					edges = append(edges, edge{labels[machine.KeyOf(e.On)], number(e.To)})
				}
			}
		}
		edges = joined(edges)
		n.edges = append(n.edges, edges)
		n.final = append(n.final, final)
		total += int64(len(edges))
		if err := cmp.Or(b.Check(0, total*n.labelBytes()), machine.CheckEdges(total, n.universe.MaxStates)); err != nil {
			return err
		}
	}
	return nil
}

// joined merges the edges that have the same target. Labels are shared, so it changes none.
func joined(edges []edge) []edge {
	slices.SortFunc(edges, func(a, b edge) int { return cmp.Compare(a.to, b.to) })
	kept := edges[:0]
	for _, e := range edges {
		last := len(kept) - 1
		if last >= 0 && kept[last].to == e.to {
			kept[last].on = slices.Clone(kept[last].on)
			kept[last].on.addAll(e.on)
		} else {
			kept = append(kept, e)
		}
	}
	return kept
}

func (n *NFA) anyFinal(states []int32) bool {
	return slices.ContainsFunc(states, func(s int32) bool { return n.final[s] })
}

// Accepts reports whether a word of Σ leads from one of the states to a final one.
func (n *NFA) Accepts(states []int32, word string) bool {
	for _, r := range word {
		var next []int32
		letter := n.letterOf(r)
		n.scratch.Clear()
		for _, s := range states {
			for _, e := range n.edges[s] {
				if e.on.has(letter) && n.scratch.Add(e.to) {
					next = append(next, e.to)
				}
			}
		}
		states = next
	}
	return n.anyFinal(states)
}

// graph returns an automaton whose edges have the letters of n.
func (n *NFA) graph(edges [][]edge, final []bool, starts []int32) *compile.Graph {
	g := &compile.Graph{Edges: make([][]compile.Edge, len(edges)), Final: final, Starts: starts}
	classes := n.blank.Symbols()
	var labels intset.Interner
	var sets []syntax.Set
	for s := range edges {
		for _, e := range edges[s] {
			number, added := labels.Intern(slices.Collect(e.on.members()))
			if added {
				var ranges []syntax.Range
				for place := range e.on.members() {
					ranges = append(ranges, classes[n.letters[place].Class]...)
				}
				sets = append(sets, syntax.NewSet(ranges...))
			}
			g.Edges[s] = append(g.Edges[s], compile.Edge{On: sets[number], To: e.to})
		}
	}
	return g
}

// Intersect returns the product of two sets of starts, with a state for each pair that a word reaches.
func (n *NFA) Intersect(a, b []int32) (*compile.Graph, error) {
	var pairs intset.Interner
	number := func(p, q int32) int32 {
		s, _ := pairs.Intern([]int32{p, q})
		return s
	}
	var starts []int32
	budget := machine.NewBudget(n.universe.MaxStates)
	for _, p := range a {
		for _, q := range b {
			starts = append(starts, number(p, q))
		}
		if err := budget.Check(pairs.Len(), 0); err != nil {
			return nil, err
		}
	}
	var edges [][]edge
	var final []bool
	var total int64
	for s := int32(0); int(s) < pairs.Len(); s++ {
		p, q := pairs.List(s)[0], pairs.List(s)[1]
		var out []edge
		for _, e := range n.edges[p] {
			for _, f := range n.edges[q] {
				if _, ok := e.on.firstCommon(f.on); ok {
					on := slices.Clone(e.on)
					on.keep(f.on)
					out = append(out, edge{on, number(e.to, f.to)})
					total++
				}
			}
			budget.Spend(len(n.edges[q]) * len(e.on))
			if err := cmp.Or(budget.Check(pairs.Len(), total*n.labelBytes()), machine.CheckEdges(total, n.universe.MaxStates)); err != nil {
				return nil, err
			}
		}
		edges = append(edges, out)
		final = append(final, n.final[p] && n.final[q])
	}
	if len(starts) == 0 {
		return machine.Nothing(), nil
	}
	return n.graph(edges, final, starts), nil
}
