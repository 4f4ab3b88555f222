// Package capture finds a match and its groups in one pass, with a lazy tagged DFA.
//
// A state says which register holds each slot of each thread, so a transition only has to
// write the current offset in one register, and now and then to close the gaps among them.
package capture

import (
	"sync/atomic"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/cache"
	"github.com/kleene/kleene/internal/nfa"
	"github.com/kleene/kleene/internal/scan"
)

// A Tagged is a tagged DFA. It is safe for concurrent use.
type Tagged struct {
	cache.DFA
	program   *nfa.Program
	budget    *cache.Budget
	mode      scan.Mode
	slots     int
	registers int
	crowded   atomic.Bool
}

// The registers are on the stack and are cleared for each search, so most patterns get few.
const (
	fewRegisters  = 48
	manyRegisters = 512
)

// New returns an empty DFA for matches under First or Longest that have so many slots.
func New(program *nfa.Program, columns *cache.Columns, budget *cache.Budget, mode scan.Mode, slots int, o cache.Options) *Tagged {
	d := &Tagged{program: program, budget: budget, mode: mode, slots: slots, registers: fewRegisters}
	if slots > fewRegisters*2/3 {
		d.registers = manyRegisters
	}
	d.Init(&rules{Tagged: d}, columns, budget, true, o)
	return d
}

// Crowded reports whether searches that are not anchored have met so many matches in progress
// at once that it is better to find the match by other means, and then call Groups.
func (d *Tagged) Crowded() bool { return d.crowded.Load() }

// Search looks for a match, and fills slots if there is one.
func (d *Tagged) Search(in *scan.Input, slots []int, funding cache.Funding) scan.Result {
	if d.registers == manyRegisters {
		return d.searchWide(in, len(in.Text), slots, funding)
	}
	var registers [fewRegisters]int
	return d.search(in, len(in.Text), registers[:], slots, funding)
}

// Groups fills slots for a match that has been found, and reads no further than it. It reports whether it could.
func (d *Tagged) Groups(text []byte, match scan.Span, slots []int, funding cache.Funding) bool {
	in := scan.Whole(text, match.Start)
	in.Anchored = true
	if d.registers == manyRegisters {
		return d.searchWide(&in, match.End, slots, funding).Found()
	}
	var registers [fewRegisters]int
	return d.search(&in, match.End, registers[:], slots, funding).Found()
}

//go:noinline
func (d *Tagged) searchWide(in *scan.Input, last int, slots []int, funding cache.Funding) scan.Result {
	var registers [manyRegisters]int
	return d.search(in, last, registers[:], slots, funding)
}

// search takes its last step at the offset last, and answers with the best match until then.
func (d *Tagged) search(in *scan.Input, last int, registers, slots []int, funding cache.Funding) scan.Result {
	text := in.Text
	before := d.Columns.Kinds.Before(text, in.From)
	t, s := d.Started(before, in.Anchored)
	if s == cache.Unknown {
		t, s = d.Start(before, in.Anchored, funding)
		if s == cache.Unknown {
			return scan.Result{Span: scan.Span{Start: in.From}, Stop: in.From, Status: scan.GaveUp}
		}
	}
	at := in.From
	paid := at
	for over := false; !over; {
		limit := cache.MinRow
		if in.PauseAfter < len(text) {
			limit = t.IdleEnd()
		}
		s, at = d.Glide(t, text[:last], at, s, limit, registers)

		column, width := d.Columns.At(text, at)
		edge := d.edgeOf(t, s, column)
		if edge.To == cache.Unknown || edge.Action == 0 {
			edge = d.Miss(t, s, column, at-paid, funding)
			paid = at
		}
		if edge.To == cache.Unknown {
			return gaveUp(t.Key(s), registers, at)
		}
		t, s = edge.Table, edge.To
		act(edge, registers, at)
		over = at >= last || s < cache.MinRow || s&final != 0
		at += width
		if over || s >= t.IdleEnd() {
			continue
		}
		if at > in.PauseAfter {
			return scan.Result{Stop: at, Status: scan.Paused}
		}
		s, at = d.Approach(t, in, at, s, registers)
	}
	if d.Warming() {
		d.Warm(at-in.From, in.Anchored)
	}
	if s < cache.MinRow {
		return scan.Result{Stop: at}
	}
	key(t.Key(s)).report(registers, slots)
	return scan.Result{Span: scan.Span{Start: slots[0], End: slots[1]}, Stop: at, Status: scan.Match}
}

// edgeOf reads a transition. Another goroutine may be making it, so either half can be missing.
func (d *Tagged) edgeOf(t *cache.Table, s cache.State, column int32) cache.Edge {
	cells := t.Unchecked()
	return cache.Edge{Table: t, To: cells.Next(s, column), Action: int32(cells.Next(s, d.Columns.End+1+column))}
}

// gaveUp knows that the oldest register, if any is in use, is the earliest start of a thread.
func gaveUp(k key, registers []int, at int) scan.Result {
	origin := at
	if k.registers() > 0 {
		origin = registers[0]
	}
	return scan.Result{Span: scan.Span{Start: origin}, Stop: at, Status: scan.GaveUp}
}

// act does the action of a transition on the character at an offset.
func act(edge cache.Edge, registers []int, at int) {
	if edge.Action > 0 {
		registers[uint32(edge.Action-1)%finalAction] = at
		return
	}
	registers[edge.Table.Move(edge.Action, registers)] = at
}

// report fills slots, which are all of them or the first two, from the key's match.
func (k key) report(registers, slots []int) {
	pairs := k.pairsAt(matchCell)
	if len(pairs) < len(slots) {
		scan.UnsetAll(slots)
	}
	for _, p := range pairs {
		slot := slotOf(p)
		if slot >= uint(len(slots)) {
			break
		}
		slots[slot] = registers[registerOf(p)]
	}
}

// SearchReader is Search over the characters of a reader. It reads one more than it needs.
// Where the DFA gives up, a Pike goes on from the same threads.
func (d *Tagged) SearchReader(r *scan.Reader, anchored bool, slots []int, funding cache.Funding) (found bool) {
	t, s := d.Start(syntax.KindEdge, anchored, funding)
	if s == cache.Unknown {
		return d.finish(key{0, 0, 0}, nil, r, r.Read(), 0, anchored, slots)
	}
	var few [fewRegisters]int
	registers := few[:]
	if d.registers > len(few) {
		registers = make([]int, d.registers)
	}
	at, paid := 0, 0
	for s >= cache.MinRow && s&final == 0 {
		char := r.Read()
		column := d.Columns.Of(char.Rune)
		edge := d.edgeOf(t, s, column)
		if edge.To == cache.Unknown || edge.Action == 0 {
			edge = d.Miss(t, s, column, at-paid, funding)
			paid = at
		}
		if edge.To == cache.Unknown {
			return d.finish(t.Key(s), registers, r, char, at, anchored, slots)
		}
		t, s = edge.Table, edge.To
		act(edge, registers, at)
		at += char.Width
	}
	if d.Warming() {
		d.Warm(at, anchored)
	}
	if s >= cache.MinRow {
		key(t.Key(s)).report(registers, slots)
	}
	return s >= cache.MinRow
}

func (d *Tagged) finish(k key, registers []int, r *scan.Reader, next scan.Char, at int, anchored bool, slots []int) bool {
	pike := d.program.Pike()
	defer pike.Release()
	pike.Reset(d.mode, d.slots)
	k.load(pike, func(register int32) int { return registers[register] })
	found := pike.Finish(r, next, at, k.before(), anchored, slots)
	d.budget.Deposit(stateCost * cache.Nanos(pike.Work()))
	return found
}
