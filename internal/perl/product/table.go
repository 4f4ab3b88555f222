package product

import (
	"math"
	"slices"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/intset"
)

// A DFA builds its table as the texts demand. It is not safe for concurrent use.
type DFA struct {
	stepper
	budget int

	states  intset.Interner
	edges   []edge                             // a row for each state
	actions []action                           // see edge.to
	extra   int                                // bytes that the actions hold
	begins  [][numModes]row                    // for each state that only tracks, those that begin a search from it
	starts  [tracking + 1][syntax.NumKinds]row // with no tracks
	after   [numModes][]row                    // by the column of the byte before, where that decides how a search begins
	key     []int32

	offsets []int // see index
	moved   []int

	// Work counts the bytes that searches have read.
	Work int64

	demoted []*loop
	retryAt int64 // in Work

	// Look-behinds have been tracked up to an offset of the current text.
	cursorAt  int
	cursorRow row
}

// A row is the index in edges of a state's first column.
type row = int32

const noRow row = -1

// An edge is a transition. Most need only to note the current offset in a register or two.
type edge struct {
	to           row   // if negative, the complement of an index in actions
	set, alsoSet uint8 // indices in offsets
}

// plainOffsets is the number of offsets that an edge can set. All exist, so its writes need no check.
const plainOffsets = math.MaxUint8 + 1

// An action is a transition that the scan loop cannot take.
type action struct {
	kind   actionKind
	to     row
	moves  []move     // all read before any is written
	result []register // of a match, for each tag
	loop   *loop
}

type actionKind uint8

const (
	unknown actionKind = iota // not built yet
	decode                    // the byte is not a whole character
	fail                      // no match can come
	overflow
	succeed
	moveRegisters
	rest // no thread is left, but more may begin
	skip // the state leads to itself
)

// A move gives a register the value of another, or here.
type move struct{ to, from register }

// These kinds need no data, and are their own indices in actions.
var plainActions = []action{{kind: unknown}, {kind: decode}, {kind: fail}, {kind: overflow}}

func plainEdge(kind actionKind) edge { return edge{to: ^row(kind)} }

// What the parts of the table take, in bytes.
const (
	edgeBytes   = 8 // exactly, as table relies on
	actionBytes = 72
)

// conditionShare says that one part in so many of the budget is for conditions, which are seldom many.
const conditionShare = 4

// NewDFA returns a DFA that takes about so many bytes and reports so many slots: none, if it is
// only to say whether there is a match; two for the match; or two more for each group.
// Groups inside assertions stay unset.
func (m *Machine) NewDFA(slots, budget int) *DFA {
	d := &DFA{budget: min(budget, math.MaxInt32)}
	d.reset(m, slots)
	return d
}

func (d *DFA) reset(m *Machine, slots int) {
	*d = DFA{
		stepper:   newStepper(m, slots, d.budget/conditionShare/entryBytes),
		budget:    d.budget,
		actions:   slices.Clone(plainActions),
		offsets:   make([]int, plainOffsets),
		Work:      d.Work,
		cursorRow: noRow,
	}
	d.offsets[index(unset)] = -1
	for mode := range d.starts {
		for kind := range d.starts[mode] {
			d.starts[mode][kind] = noRow
		}
	}
	for mode := range d.after {
		d.after[mode] = slices.Repeat([]row{noRow}, int(m.stride()))
	}
}

func (d *DFA) overBudget() bool {
	return d.states.Bytes()+edgeBytes*len(d.edges)+d.extra > d.budget-d.budget/conditionShare
}

// intern returns the row of a state.
func (d *DFA) intern(s *state) row {
	d.forget(s)
	d.key = s.encode(d.key[:0])
	id, added := d.states.Intern(d.key)
	if added {
		for range d.wideColumn {
			d.edges = append(d.edges, plainEdge(unknown))
		}
		d.edges = append(d.edges, plainEdge(decode))
		d.begins = append(d.begins, [numModes]row{noRow, noRow, noRow})
	}
	return id * d.stride()
}

func (d *DFA) load(r row) { d.from.decode(d.states.List(r/d.stride()), d.tags) }

func (d *DFA) addAction(a action) edge {
	d.actions = append(d.actions, a)
	d.extra += actionBytes + 8*len(a.moves) + 4*len(a.result)
	return edge{to: ^row(len(d.actions) - 1)}
}

// build fills one edge of the table.
func (d *DFA) build(from row, column int32) {
	e := d.newEdge(from, column)
	d.edges[from+column] = e
}

func (d *DFA) newEdge(from row, column int32) edge {
	if d.overBudget() {
		return plainEdge(overflow)
	}
	d.load(from)
	d.step(column)
	threads := d.to.threads
	switch {
	case d.overflowed():
		return plainEdge(overflow)
	case len(threads) > 0 && threads[0].state == accepted && threads[0].cond == always:
		return d.addAction(action{kind: succeed, result: slices.Clone(threads[0].registers)})
	case len(threads) == 0 && d.to.mode == running || column == d.endColumn:
		return plainEdge(fail)
	}
	moves := d.allocate()
	e := edge{to: d.intern(&d.to)}
	if len(threads) == 0 && d.to.mode == UntilIdle {
		return d.addAction(action{kind: rest, to: e.to})
	}
	for i, m := range moves {
		if i >= 2 || m.from != here || index(m.to) >= plainOffsets {
			return d.addAction(action{kind: moveRegisters, to: e.to, moves: moves})
		}
		e.alsoSet = e.set
		e.set = uint8(index(m.to))
	}
	if e.to == from && d.to.mode != tracking {
		return d.loopEdge(e)
	}
	return e
}

// allocate numbers the registers of the new state's threads by first use, so that states that
// differ only in those numbers are one. It returns the moves that fill them.
func (d *DFA) allocate() (moves []move) {
	var values []register
	for tag := range d.tags {
		values = values[:0]
		for _, t := range d.to.threads {
			value := t.registers[tag]
			if value == unset {
				continue
			}
			n := slices.Index(values, value)
			first := n < 0
			if first {
				n = len(values)
				values = append(values, value)
			}
			t.registers[tag] = register(tag + d.tags*n)
			if first && t.registers[tag] != value {
				moves = append(moves, move{t.registers[tag], value})
			}
		}
		for len(d.offsets) < index(register(d.tags*len(values))) {
			d.offsets = append(d.offsets, 0)
		}
	}
	return moves
}
