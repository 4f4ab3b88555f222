package nfa

import (
	"math"
	"slices"

	"github.com/kleene/kleene/internal/fa/machine"
)

const (
	// maxSimulated bounds the relation, which has a bit for each pair of states, to 32 MiB.
	maxSimulated = 1 << 14
	// simulationShare is how many budgets it may use: its steps are word operations, cheaper than a search's.
	simulationShare = 8
)

// A preorder is the largest simulation. A state simulates p if it is final where p is, and can
// answer each edge of p with one on the same letter, to a state that simulates p's target.
type preorder struct {
	above   []bitset // for each state, those that simulate it
	least   []int32  // for each state, the least one that it simulates and is simulated by
	members bitset   // empty between calls of prune
}

// Simulate finds which states simulate which, for the other methods to prune by.
// It reports whether that was within the limits; they are right without it too.
func (n *NFA) Simulate() bool {
	if n.order != nil || n.len() > maxSimulated {
		return n.order != nil
	}
	r := newRefiner(n)
	// Successors go first, so a chain of any length settles in one round.
	order := n.postorder()
	for slices.Contains(r.stale, true) {
		for _, target := range order {
			for r.stale[target] {
				r.refine(target)
				if r.budget.Check(0, 0) != nil {
					return false
				}
			}
		}
	}
	o := &preorder{above: r.above, least: make([]int32, n.len()), members: newBitset(n.len())}
	for p := range int32(n.len()) {
		for q := range o.above[p].members() {
			if o.above[q].has(p) {
				o.least[p] = q
				break
			}
		}
	}
	n.order = o
	return true
}

// A refiner starts from all the pairs that finality allows, and strikes out those that fail an edge.
type refiner struct {
	above   []bitset
	into    [][]edge // each with its source as "to"
	stale   []bool   // the state's above has changed since its edges in were checked
	answers []bitset // for each state, its letters into the above of the target in hand
	sources bitset   // the states with some such letter
	budget  *machine.Budget
}

func newRefiner(n *NFA) *refiner {
	r := &refiner{
		into:    make([][]edge, n.len()),
		stale:   slices.Repeat([]bool{true}, n.len()),
		sources: newBitset(n.len()),
		budget:  machine.NewBudget(simulationShare * min(n.universe.MaxStates, math.MaxInt32/simulationShare)),
	}
	all, finals := newBitset(n.len()), newBitset(n.len())
	for s := range int32(n.len()) {
		all.add(s)
		if n.final[s] {
			finals.add(s)
		}
		for _, e := range n.edges[s] {
			r.into[e.to] = append(r.into[e.to], edge{e.on, s})
		}
	}
	for _, final := range n.final {
		candidates := all
		if final {
			candidates = finals
		}
		r.above = append(r.above, slices.Clone(candidates))
		r.answers = append(r.answers, newBitset(len(n.letters)))
	}
	return r
}

// refine checks the edges into a target.
func (r *refiner) refine(target int32) {
	r.stale[target] = false
	work := len(r.sources)
	for q := range r.above[target].members() {
		for _, e := range r.into[q] {
			r.answers[e.to].addAll(e.on)
			r.sources.add(e.to)
			work += len(e.on)
		}
		work++
	}
	for _, e := range r.into[target] {
		p := e.to
		changed := r.above[p].keep(r.sources)
		for q := range r.above[p].members() {
			if !e.on.within(r.answers[q]) {
				r.above[p].remove(q)
				changed = true
			}
			work += len(e.on)
		}
		r.stale[p] = r.stale[p] || changed
		work += len(r.sources)
	}
	for q := range r.sources.members() {
		clear(r.answers[q])
	}
	clear(r.sources)
	r.budget.Spend(work)
}

// postorder lists each state after those that it leads to, but for cycles.
func (n *NFA) postorder() []int32 {
	var order []int32
	seen := make([]bool, n.len())
	var visit func(s int32)
	visit = func(s int32) {
		if seen[s] {
			return
		}
		seen[s] = true
		for _, e := range n.edges[s] {
			visit(e.to)
		}
		order = append(order, s)
	}
	for s := range int32(n.len()) {
		visit(s)
	}
	return order
}

// simulates reports whether q is known to accept every word that p does.
func (n *NFA) simulates(q, p int32) bool {
	return p == q || n.order != nil && n.order.above[p].has(q)
}

// covers reports whether one of the states, which are ascending, simulates p.
func (n *NFA) covers(states []int32, p int32) bool {
	if n.order == nil {
		_, found := slices.BinarySearch(states, p)
		return found
	}
	return slices.ContainsFunc(states, n.order.above[p].has)
}

// prune returns, in the memory of its argument and ascending, the states that no other one simulates.
// Of states that simulate each other it always takes the same, so equal sets of words often get equal lists.
func (n *NFA) prune(states []int32) []int32 {
	o := n.order
	if o != nil {
		for i, s := range states {
			states[i] = o.least[s]
		}
	}
	slices.Sort(states)
	states = slices.Compact(states)
	if o == nil {
		return states
	}
	for _, s := range states {
		o.members.add(s)
	}
	// Simulation is transitive, so a state that has been dropped need not be asked again.
	for _, p := range states {
		o.members.remove(p)
		if !o.hasAbove(p, states) {
			o.members.add(p)
		}
	}
	states = slices.DeleteFunc(states, func(s int32) bool { return !o.members.has(s) })
	for _, s := range states {
		o.members.remove(s)
	}
	return states
}

// hasAbove reports whether one of the members, which are among the states, simulates p.
func (o *preorder) hasAbove(p int32, states []int32) bool {
	if len(states) < len(o.members) {
		return slices.ContainsFunc(states, func(q int32) bool { return o.members.has(q) && o.above[p].has(q) })
	}
	_, found := o.above[p].firstCommon(o.members)
	return found
}
