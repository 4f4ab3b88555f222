package cache

import "sync/atomic"

// A State is the offset of its row in a table, so a transition is one add and one load. Rows are
// placed so that the low bits of the offset are flags, which the automaton gives their meaning.
type State uint32

const (
	// Unknown is in the cell of a transition that has not been made.
	Unknown State = 0
	// FlagBits are the bits of a State that are flags.
	FlagBits State = 7
	// Dead, with any flags, is a state at which a scan stops. It has no row.
	Dead State = 8
	// MinRow is below every row, and above the states that have none.
	MinRow State = 16
)

// A row has a header, which stands before the offset that names it, then its transitions, then its key.
// These are the distances of the header's cells.
const (
	loopKindCell     = 1 // a loopKind
	loopSetCell      = 5 // four cells: a simd.ASCIISet
	loopRegisterCell = 6
	loopTrialCell    = 7
	keyLengthCell    = 8
	cycleSetCell     = 12 // likewise four cells

	// HeaderCells is the length of a header.
	HeaderCells = 12
)

// A Table is a view of a cache's cells, which any number of goroutines read without a lock.
//
// A cell only ever changes to a value that is as right as the old. When a cache grows or is
// emptied it moves to a new Table, and a search goes on in the old one until it meets a missing
// transition. Rows hold their own keys, so that is possible even when the cache has forgotten them.
type Table struct {
	Cells      []int32
	width      int    // cells for the transitions of a row
	generation uint32 // tables of one generation agree on what a State means
}

// At returns the cell at an offset.
func (t *Table) At(cell int) int32 { return atomic.LoadInt32(&t.Cells[cell]) }

// Next returns the transition in a column of a row.
func (t *Table) Next(s State, column int32) State { return State(t.At(int(s) + int(column))) }

// Key returns what a state was interned as.
func (t *Table) Key(s State) []int32 {
	return t.Cells[int(s)+t.width:][:t.Cells[s-keyLengthCell]]
}

// Agrees reports whether the states of u mean the same in t.
func (t *Table) Agrees(u *Table) bool { return t.generation == u.generation }

// Set publishes a cell. The caller holds the budget's lock.
func (t *Table) Set(cell int, value int32) { atomic.StoreInt32(&t.Cells[cell], value) }
