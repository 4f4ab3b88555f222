package cache

import (
	"unicode/utf8"

	"github.com/kleene/kleene/internal/simd"
)

// A loopKind says which bytes a scan may pass over by vector search once it has entered a state:
// those on which the state is known to lead to itself. A scan skips if it is above noLoop.
type loopKind int32

const (
	shortLoop loopKind = -1 // it is left too soon to repay a search
	noLoop    loopKind = 0

	// The other kinds are made of these bits.
	asciiLoop loopKind = 1  // on the row's set
	highLoop  loopKind = 2  // and on every byte beyond ASCII
	onTrial   loopKind = 4  // scans are measuring how far it goes
	cycleLoop loopKind = 8  // on the row's cycle set, in place of its set
	paysAlone loopKind = 16 // the loop has passed its own trial, whatever comes of the cycle's
)

// noteLoop records that a state leads to itself in a column, writing a register.
// A state's loops are skipped only if they write the same as its first.
func (d *DFA) noteLoop(s State, column, register int32) {
	t := d.Table()
	columns := d.Columns
	kind := loopKind(t.At(int(s - loopKindCell)))
	if kind == shortLoop || column == columns.End {
		return
	}
	if kind == noLoop {
		t.Set(int(s-loopRegisterCell), register)
		kind = d.firstKind
	}
	if t.At(int(s-loopRegisterCell)) != register {
		return
	}
	for b := range byte(utf8.RuneSelf) {
		if columns.ByteClass(b) == column {
			t.loopSet(s).Add(b)
		}
	}
	if kind&cycleLoop == 0 && columns.holdsAllHigh(column) {
		kind |= highLoop
	}
	t.Set(int(s-loopKindCell), int32(kind))
}

func (t *Table) loopSet(s State) *simd.ASCIISet { return (*simd.ASCIISet)(t.Cells[s-loopSetCell:]) }

func (t *Table) cycleSet(s State) *simd.ASCIISet { return (*simd.ASCIISet)(t.Cells[s-cycleSetCell:]) }

// skip returns an offset from which a scan that has entered a state with a loop may go on, still in that state.
// It must then take a step, unless that is the end of the text.
func (d *DFA) skip(t *Table, s State, text []byte, at int, registers []int) int {
	kind := t.Unchecked().loop(s)
	if kind <= noLoop {
		return at // another goroutine has just ended its trial
	}
	set := t.loopSet(s)
	if kind&cycleLoop != 0 {
		set = t.cycleSet(s)
	}
	end := set.Skip(text, at, kind&highLoop != 0)
	if kind&onTrial != 0 {
		d.sample(t, s, end-at)
	}
	if kind&cycleLoop != 0 && end > at && text[end-1] < utf8.RuneSelf {
		end-- // this character may lead to a detour; one beyond ASCII cannot
	}
	if end > at {
		registers[t.At(int(s-loopRegisterCell))] = d.Columns.lastChar(text, end)
	}
	return end
}

// Skip is skip for a scan with a loop of its own, whose DFA has no actions. The state need not have a loop.
func (d *DFA) Skip(t *Table, s State, text []byte, at int) int {
	var registers [FlagBits + 1]int
	return d.skip(t, s, text, at, registers[:])
}

// A loop's trial cell counts searches above sampleShift, and the bytes that they skipped below it.
const (
	trialSamples = 512
	maxSample    = 256 // so that one long stretch does not carry a loop that is mostly short
	sampleShift  = 20

	// A vector search, and the branch to it that is often not foreseen, cost as much as this many steps.
	skipCost = 8
	// A cycle is skipped outside the assembly loop, which costs as much as this many.
	cycleCost = 24
)

func (d *DFA) sample(t *Table, s State, skipped int) {
	// Cells are written only under the lock. A sample is not worth waiting for it.
	if !d.budget.mu.TryLock() {
		return
	}
	defer d.budget.mu.Unlock()
	kind := loopKind(t.At(int(s - loopKindCell)))
	if kind <= noLoop || kind&onTrial == 0 {
		return
	}
	total := t.Cells[s-loopTrialCell] + 1<<sampleShift + int32(min(skipped, maxSample))
	t.Cells[s-loopTrialCell] = total
	if total>>sampleShift == trialSamples || d.hasty {
		t.Cells[s-loopTrialCell] = 0
		d.endTrial(t, s, kind, total&(1<<sampleShift-1)/trialSamples)
	}
}

// endTrial settles a loop by the mean of its samples. One that is short may go on to a trial of its cycle.
func (d *DFA) endTrial(t *Table, s State, kind loopKind, mean int32) {
	isCycle := kind&cycleLoop != 0
	if !isCycle && mean >= skipCost {
		kind |= paysAlone
	}
	verdict := kind &^ (onTrial | cycleLoop)
	switch {
	case isCycle && (mean >= cycleCost || d.hasty):
		verdict |= cycleLoop
	case kind&paysAlone == 0:
		verdict = shortLoop
	}
	if !isCycle && mean < cycleCost && t == d.Table() && !d.budget.Frozen() && d.findCycle(s) {
		verdict = kind | cycleLoop
		// Looking for the cycle may have moved the DFA to a table that alone has its set.
		t = d.Table()
	}
	t.Set(int(s-loopKindCell), int32(verdict))
}
