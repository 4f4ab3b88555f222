package cache

import (
	"slices"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/hopcroft"
	"github.com/kleene/kleene/internal/intset"
)

const (
	// HotBytes of scanning take about a millisecond, which repays building maxMinimized transitions.
	HotBytes     = 1 << 20
	maxMinimized = 1 << 12

	callBytes = 32 // what a call costs beside its bytes
)

// Warming reports whether scans must still call Warm.
func (d *DFA) Warming() bool { return d.heat.Load() > 0 }

// Warm counts a scan of so many bytes, and minimises the DFA if that makes it hot.
func (d *DFA) Warm(bytes int, anchored bool) {
	cost := int64(bytes + callBytes)
	left := d.heat.Add(-cost)
	if left <= 0 && left+cost > 0 {
		d.Minimize(d.SmallEnough(), anchored)
	}
}

// SmallEnough returns the most states that a hot DFA may have for it to be minimised.
func (d *DFA) SmallEnough() int { return maxMinimized / d.Columns.Count() }

// Sizes counts a DFA's states before and after minimisation. Minimal is 0 if that was not finished.
type Sizes struct{ States, Minimal int }

// Sizes returns what the last minimisation found, or nil if none has been tried.
func (d *DFA) Sizes() *Sizes { return d.sizes.Load() }

// Minimize builds every state that can be reached by the scans that are anchored, or not, as each argument
// says. It then points every transition at one chosen member of each set of equivalent states, so
// that scans touch fewer rows, find more loops, and never miss. It stops beyond maxStates or the budget.
func (d *DFA) Minimize(maxStates int, anchored ...bool) (sizes Sizes) {
	defer d.sizes.Store(&sizes)
	if !d.budget.Lock(Overdraft) {
		return sizes
	}
	defer d.budget.Unlock()
	g := newGraph(d.Columns.Count())
	var startCells []int
	for _, anchored := range anchored {
		for kind := range syntax.Kind(syntax.NumKinds) {
			s := d.StartLocked(kind, anchored, Overdraft)
			if s == Unknown {
				return sizes
			}
			g.number(s)
			startCells = append(startCells, startCell(kind, anchored))
		}
	}
	complete := d.complete(g, maxStates)
	sizes.States = len(g.states) - rowless
	if complete {
		sizes.Minimal = d.merge(g, startCells) - rowless
	}
	return sizes
}

// A graph is a DFA with its states numbered from 0. Those that have no row come first, each leading to itself.
type graph struct {
	columns int
	states  []State
	numbers map[State]int32
	next    []int32
}

const rowless = int(MinRow - Dead)

func newGraph(columns int) *graph {
	g := &graph{columns: columns, numbers: map[State]int32{}}
	for s := Dead; s < MinRow; s++ {
		g.next = append(g.next, slices.Repeat([]int32{g.number(s)}, columns)...)
	}
	return g
}

func (g *graph) number(s State) int32 {
	n, ok := g.numbers[s]
	if !ok {
		n = int32(len(g.states))
		g.numbers[s] = n
		g.states = append(g.states, s)
	}
	return n
}

func (d *DFA) complete(g *graph, maxStates int) bool {
	for i := rowless; i < len(g.states); i++ {
		for column := range int32(g.columns) {
			to := d.Extend(d.Table(), g.states[i], column, Overdraft).To
			if to == Unknown {
				return false
			}
			g.next = append(g.next, g.number(to))
			if len(g.states)-rowless > maxStates {
				return false
			}
		}
	}
	return true
}

// merge returns the number of states that are left.
func (d *DFA) merge(g *graph, startCells []int) int {
	blocks, count := hopcroft.Partition(g.next, g.columns, d.colours(g))
	chosen := make([]State, count)
	for i, s := range slices.Backward(g.states) {
		chosen[blocks[i]] = s
	}
	for i := rowless; i < len(g.states); i++ {
		for column := range int32(g.columns) {
			edge := d.edge(g.states[i], column)
			if to := chosen[blocks[g.numbers[edge.To]]]; to != edge.To {
				d.link(g.states[i], column, to, edge.Action)
			}
		}
	}
	t := d.Table()
	for _, cell := range startCells {
		t.Set(cell, int32(chosen[blocks[g.numbers[State(t.At(cell))]]]))
	}
	return count
}

// colours numbers the states so that two have the same number if a scan takes them alike:
// they have the same flags, actions and output, and a scan may pause in both or in neither.
func (d *DFA) colours(g *graph) []int32 {
	const idle = -1
	t := d.Table()
	colours := make([]int32, len(g.states))
	var outputs intset.Interner
	var output []int32
	for i, s := range g.states {
		output = append(output[:0], int32(s))
		if s >= MinRow {
			output[0] = int32(s & FlagBits)
			if s < t.IdleEnd() {
				output[0] = idle
			}
			output = append(output, t.Cells[s:][g.columns:t.width]...)
			output = d.rules.AppendOutput(output, t.Key(s))
		}
		colours[i], _ = outputs.Intern(output)
	}
	return colours
}
