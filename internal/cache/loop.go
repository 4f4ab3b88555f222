package cache

import (
	"unicode/utf8"

	"github.com/kleene/kleene/internal/simd"
)

// A LoopKind says which bytes a scan may pass over by vector search once it has entered a state:
// those on which the state is known to lead to itself.
type LoopKind int32

// The kinds of loop. A scan skips if the kind is above NoLoop.
const (
	shortLoop LoopKind = iota - 1 // it has been left too soon to repay a search
	NoLoop
	asciiLoop // the row's set
	highLoop  // the row's set, and every byte beyond ASCII
)

// noteLoop records that a state leads to itself in a column, doing an action whose meaning is
// the automaton's. A state's loops are skipped only if they do the same as its first.
func (t *Table) noteLoop(s State, columns *Columns, column, action int32) {
	kind := LoopKind(t.At(int(s - loopKindCell)))
	if kind == NoLoop {
		t.Set(int(s-loopActionCell), action)
	}
	if kind == shortLoop || column == columns.End || t.LoopAction(s) != action {
		return
	}
	for b := range byte(utf8.RuneSelf) {
		if columns.ByteClass(b) == column {
			t.loopSet(s).Add(b)
		}
	}
	if columns.holdsAllHigh(column) {
		kind = highLoop
	}
	t.Set(int(s-loopKindCell), int32(max(kind, asciiLoop)))
}

// LoopAction returns what each turn of a state's loop does.
func (t *Table) LoopAction(s State) int32 { return t.At(int(s - loopActionCell)) }

func (t *Table) loopSet(s State) *simd.ASCIISet { return (*simd.ASCIISet)(t.Cells[s-loopSetCell:]) }

// Skip returns the offset at which a scan that is in state s at an offset may leave it. The kind is the state's.
func (t *Table) Skip(s State, kind LoopKind, text []byte, at int) int {
	return t.loopSet(s).Skip(text, at, kind == highLoop)
}

// A Probation is one scan's balance, in bytes, of what vector searches have skipped and cost.
type Probation int

const (
	// A vector search costs about as much as this many steps of a table, if its branches are foreseen.
	skipCost = 6
	// A scan gives up on a state once it has lost this much. One short line cannot.
	maxSkipLoss = 256
	// Gains are forgotten beyond this, so that a good state does not carry a bad one for long.
	maxSkipGain = 1024
)

// Note counts one search, and reports whether the scan should now give up on the state.
func (p *Probation) Note(skipped int) (failed bool) {
	*p = min(*p+Probation(skipped)-skipCost, maxSkipGain)
	if *p > -maxSkipLoss {
		return false
	}
	*p = 0
	return true
}

// DropLoop stops scans from skipping in a state, until the cache is emptied.
func (c *Cache) DropLoop(t *Table, s State) {
	c.budget.Locked(func() { t.Set(int(s-loopKindCell), int32(shortLoop)) })
}
