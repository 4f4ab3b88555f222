package cache

import (
	"sync/atomic"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/simd"
)

// Rules are the transition function of a lazy DFA. They are called under the budget's lock,
// and a key that they return is valid until their next call.
type Rules interface {
	// Start returns the key of the state in which a scan begins after a character of some kind.
	// If the scan is not anchored that is an idle state: it has no threads, and waits for a match to begin.
	Start(before syntax.Kind, anchored bool) []int32
	// Step returns the key that follows in a column, or nil if there can be none, and the
	// transition's action. It charges the budget for its work.
	Step(from []int32, column int32, funding Funding) (to []int32, action int32)
	// Flags returns the flags of a key's state, with Dead if it needs no row.
	Flags(key []int32) State
	// AppendOutput appends what a scan may learn from a key.
	AppendOutput(dst, key []int32) []int32
}

// A DFA is a cache that fills itself by rules as scans demand, and minimises itself when it is hot.
// It is safe for concurrent use. Its methods return Unknown where the funding does not stretch to a state.
type DFA struct {
	Cache
	Columns *Columns

	rules     Rules
	actions   bool
	firstKind loopKind // of a new loop
	hasty     bool
	vector    bool         // Glide runs in assembly
	heat      atomic.Int64 // bytes still to be scanned before minimising; after that it is only read
	sizes     atomic.Pointer[Sizes]
}

// Options tune a DFA.
type Options struct {
	// HotBytes is how much is scanned before the DFA is minimised. With 0 it never is.
	HotBytes int
	// Portable keeps Glide to the code that every processor has.
	Portable bool
	// Eager builds the pages at once, and skips every loop without a trial.
	Eager bool
	// Hasty ends every trial after one sample, and passes every cycle.
	Hasty bool
}

// The preamble has the start states, by the kind of the character before, and then idleEndCell.
const (
	unanchoredCells = 0
	anchoredCells   = syntax.NumKinds
	idleEndCell     = 2 * syntax.NumKinds
	preambleCells   = idleEndCell + 1
)

// Init readies a DFA. With actions, each row has a second half, with an action for each transition.
// None is 0, and one that leads from a state to itself names a register, as Glide says, or is negative.
func (d *DFA) Init(rules Rules, columns *Columns, budget *Budget, actions bool, o Options) {
	d.Columns = columns
	d.rules = rules
	d.actions = actions
	d.hasty = o.Hasty
	d.vector = simd.Active() >= simd.AVX2 && !o.Portable
	d.heat.Store(int64(o.HotBytes))
	d.firstKind = asciiLoop | onTrial
	if o.Eager {
		d.firstKind = asciiLoop
		columns.buildPages()
	}
	width := columns.Count()
	if actions {
		width *= 2
	}
	d.Cache.Init(budget, preambleCells, width)
}

// IdleEnd returns the offset above the idle states. They are the first rows of a
// DFA's table, so one comparison finds them and the states that have no row.
func (t *Table) IdleEnd() State { return State(t.At(idleEndCell)) }

func startCell(before syntax.Kind, anchored bool) int {
	if anchored {
		return anchoredCells + int(before)
	}
	return unanchoredCells + int(before)
}

// Started returns the state in which a scan begins, and its table, if that has been made.
func (d *DFA) Started(before syntax.Kind, anchored bool) (*Table, State) {
	t := d.table.Load()
	if t == nil {
		return nil, Unknown
	}
	return t, t.Unchecked().Next(0, int32(startCell(before, anchored)))
}

// Start is Started, and makes the state if need be.
func (d *DFA) Start(before syntax.Kind, anchored bool, funding Funding) (*Table, State) {
	if t, s := d.Started(before, anchored); s != Unknown {
		return t, s
	}
	if !d.budget.Lock(funding) {
		return nil, Unknown
	}
	defer d.budget.Unlock()
	s := d.StartLocked(before, anchored, funding)
	return d.Table(), s
}

// StartLocked is Start for a caller that holds the lock.
func (d *DFA) StartLocked(before syntax.Kind, anchored bool, funding Funding) State {
	if !d.addIdleStates(funding) {
		return Unknown
	}
	cell := startCell(before, anchored)
	if d.Table().At(cell) == int32(Unknown) {
		s := d.Enter(d.rules.Start(before, anchored), funding)
		d.Table().Set(cell, int32(s))
	}
	return State(d.Table().At(cell))
}

// Resume returns the state of any key.
func (d *DFA) Resume(key []int32, funding Funding) (*Table, State) {
	if !d.budget.Lock(funding) {
		return nil, Unknown
	}
	defer d.budget.Unlock()
	if !d.addIdleStates(funding) {
		return nil, Unknown
	}
	s := d.Enter(key, funding)
	return d.Table(), s
}

func (d *DFA) addIdleStates(funding Funding) bool {
	if t := d.Table(); t != nil && t.IdleEnd() != 0 {
		return true
	}
	for kind := range syntax.Kind(syntax.NumKinds) {
		if d.Enter(d.rules.Start(kind, false), funding) == Unknown {
			return false
		}
	}
	d.Table().Set(idleEndCell, int32(d.used))
	return true
}

// Enter is Intern by the rules. The caller holds the lock.
func (d *DFA) Enter(key []int32, funding Funding) State {
	flags := d.rules.Flags(key)
	if flags&Dead != 0 {
		return flags
	}
	return d.Intern(key, flags, funding)
}

// An Edge is a transition, and the table in which it holds.
type Edge struct {
	Table  *Table
	To     State
	Action int32
}

// Miss makes a transition that t lacks, for a scan that has read so many bytes since its last miss.
func (d *DFA) Miss(t *Table, s State, column int32, progress int, funding Funding) Edge {
	d.budget.Scanned(progress)
	if !d.budget.Lock(funding) {
		return Edge{Table: t}
	}
	defer d.budget.Unlock()
	return d.Extend(t, s, column, funding)
}

// Extend is Miss for a caller that holds the lock.
func (d *DFA) Extend(t *Table, s State, column int32, funding Funding) Edge {
	if !d.addIdleStates(funding) {
		return Edge{Table: t}
	}
	current := d.Table().Agrees(t)
	if current && d.Table().Next(s, column) != Unknown {
		return d.edge(s, column)
	}
	key, action := d.rules.Step(t.Key(s), column, funding)
	if key == nil {
		return Edge{Table: t}
	}
	to := d.Enter(key, funding)
	if to == Unknown {
		return Edge{Table: t}
	}
	if current {
		d.link(s, column, to, action)
	}
	return Edge{d.Table(), to, action}
}

func (d *DFA) edge(s State, column int32) Edge {
	t := d.Table()
	e := Edge{Table: t, To: t.Next(s, column)}
	if d.actions {
		e.Action = t.At(int(s) + d.Columns.Count() + int(column))
	}
	return e
}

func (d *DFA) link(s State, column int32, to State, action int32) {
	t := d.Table()
	if d.actions {
		t.Set(int(s)+d.Columns.Count()+int(column), action)
	}
	t.Set(int(s)+int(column), int32(to))
	switch {
	case to != s:
	case !d.actions:
		d.noteLoop(s, column, int32(s&FlagBits))
	case action > 0:
		d.noteLoop(s, column, action-1)
	}
}
