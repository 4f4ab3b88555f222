package product

import (
	"slices"
	"unicode/utf8"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/simd"
)

// A loop is an edge from a state to itself, shared by all the columns that have it. Once it is
// in use, a vector search finds where the text leaves it. If the runs prove short, it becomes
// a plain edge for a while.
type loop struct {
	edge
	warm      bool // it has been taken warmTurns times, and the next two are known
	stays     simd.ASCIISet
	wideStays bool // so does every byte beyond ASCII
	credit    int
	columns   []int32 // that have it, while it is a plain edge
	action    edge    // what they had before
}

const (
	warmTurns   = 64  // cost about as much as building the rest of a row
	skipCost    = 6   // bytes that the scan loop reads in the time that a vector search takes to begin and end
	startCredit = 128 // bytes, as are credit and the next
	maxCredit   = 4 << 10

	// retryWork is how many bytes are read between two trials of demoted loops.
	// One that fails wastes about the time of startCredit bytes, which is little beside this.
	retryWork = 64 * startCredit
)

// loopEdge returns the edge for one more column that leads from a state to itself.
func (d *DFA) loopEdge(e edge) edge {
	for _, other := range d.edges[e.to : e.to+d.endColumn] {
		if other == e {
			return e
		}
		if other.to < 0 && d.actions[^other.to].kind == skip && d.actions[^other.to].loop.edge == e {
			return other
		}
	}
	return d.addAction(action{kind: skip, loop: &loop{edge: e}})
}

// takeLoop returns where the run of characters that take a loop ends, given the offset
// after one of them, and notes the offset of the last. It may move the actions.
func (d *DFA) takeLoop(l *loop, text []byte, at int) int {
	end := at
	if l.warm {
		end = l.stays.Skip(text, at, l.wideStays)
		l.credit = min(l.credit+end-at-skipCost, maxCredit)
		if l.credit < 0 {
			d.demote(l)
			d.demoted = append(d.demoted, l)
		}
	} else {
		l.credit++
		if l.credit > warmTurns {
			d.warmUp(l)
		}
	}
	last := end - 1
	if text[last] >= utf8.RuneSelf {
		last = end - d.sizeBefore(text, end)
	}
	d.note(l.edge, last)
	return end
}

func (d *DFA) takes(l *loop, column int32) bool {
	e := d.edges[l.to+column]
	return e.to < 0 && d.actions[^e.to].loop == l
}

func (d *DFA) warmUp(l *loop) {
	const maxClasses = 256 // beyond which the whole row costs too much
	if d.endColumn > maxClasses {
		d.demote(l)
		return
	}
	l.wideStays = true
	for class, set := range d.alphabet.Sets() {
		column := int32(class)
		if d.edges[l.to+column] == plainEdge(unknown) {
			d.build(l.to, column)
		}
		if hasWide(set) && !d.takes(l, column) {
			l.wideStays = false
		}
	}
	for b, column := range d.columns[:utf8.RuneSelf] {
		if d.takes(l, column) {
			l.stays.Add(byte(b))
		}
	}
	l.warm = true
	l.credit = startCredit
}

func hasWide(set syntax.Set) bool { return set[len(set)-1].Hi >= utf8.RuneSelf }

func (d *DFA) demote(l *loop) {
	for column := range d.endColumn {
		if d.takes(l, column) {
			l.action = d.edges[l.to+column]
			l.columns = append(l.columns, column)
			d.edges[l.to+column] = l.edge
		}
	}
}

// retry gives the loop that was demoted longest ago another trial.
func (d *DFA) retry() {
	d.retryAt = d.Work + retryWork
	if len(d.demoted) == 0 {
		return
	}
	l := d.demoted[0]
	d.demoted = slices.Delete(d.demoted, 0, 1)
	for _, column := range l.columns {
		d.edges[l.to+column] = l.action
	}
	l.columns = l.columns[:0]
	l.credit = startCredit
}
