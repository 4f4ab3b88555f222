package dfa

import (
	"slices"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/intset"
)

// A Lazy is a DFA whose states are made when a text first needs them. They live in a cache
// that is emptied when it outgrows its budget. A Lazy is not safe for concurrent use.
type Lazy struct {
	stepper
	budget int

	// A row has a cell for each class, one for the end of the text, and its subset's number.
	table   []state
	width   int
	subsets intset.Interner
	rows    []state // of each subset
	idleEnd state
	starts  [2][syntax.NumKinds]state // unanchored and anchored, by the kind of character before
	byByte  [2][256]state             // the same, where that character is one byte

	generation int // counts the times that states were renamed or dropped
	scanned    int // bytes read since the cache was last emptied
	resting    int // bytes to leave to the simulation before the cache is tried again
	simulation *Simulation
	reported   *intset.Set // by AppendPatterns
}

// A state is the offset of its row in the table, so a transition is one add and one load.
// Rows are placed so that the offset's two low bits are the matched and fromOrigin flags, or idle.
//
// The states below firstRow have no row, because a scan stops at them. The idle states, which
// have no threads and wait for a match to begin, come next. One comparison finds either group.
type state uint32

const (
	unknown  state = 0
	dead     state = 4 // and its flags
	firstRow state = 8
	flagBits       = matched | fromOrigin
	idle           = fromOrigin // which means nothing else without matched

	maxBudget = 1 << 30

	// A cache that fills at a faster rate than this costs more than it saves.
	minBytesPerState = 10
	restPerState     = 256
)

// NewLazy returns an empty DFA for e, whose cache may take about budget bytes.
func NewLazy(e *compile.ENFA, alphabet *compile.Alphabet, mode Mode, budget int) *Lazy {
	return newLazy(stepper{follower: newFollower(e), alphabet: alphabet, mode: mode}, budget)
}

func newLazy(s stepper, budget int) *Lazy {
	d := &Lazy{stepper: s, budget: min(budget, maxBudget), width: s.alphabet.Len() + 2}
	d.table, d.rows = make([]state, 0, min(16*(d.width+4), 4096)), make([]state, 0, 16)
	d.next = make(subset, 0, 16)
	d.reset()
	return d
}

func (d *Lazy) reset() {
	d.subsets.Reset()
	d.table, d.rows = append(d.table[:0], make([]state, firstRow)...), d.rows[:0]
	d.starts, d.byByte, d.scanned = [2][syntax.NumKinds]state{}, [2][256]state{}, 0
	d.generation++
	for kind := range syntax.Kind(syntax.NumKinds) {
		d.starts[0][kind] = d.intern(subset{d.header(kind, seeding)})
	}
	d.idleEnd = state(len(d.table))
}

func (d *Lazy) bytes() int { return 4*len(d.table) + d.subsets.Bytes() }

func (d *Lazy) full() bool { return d.bytes() > d.budget }

func (d *Lazy) intern(s subset) state {
	flags := state(s[0] & flagBits)
	if len(s) == 1 {
		if s[0]&seeding == 0 {
			return dead | flags
		}
		flags = idle
	}
	number, added := d.subsets.Intern(s)
	if added {
		row := state(len(d.table))
		row += (flags - row) & flagBits
		end := int(row) + d.width
		d.table = intset.Extend(d.table, end-len(d.table), d.budget/4)
		d.table[end-1], d.rows = state(number), append(d.rows, row)
	}
	return d.rows[number]
}

func (d *Lazy) number(s state) int32 { return int32(d.table[int(s)+d.width-1]) }

func (d *Lazy) endClass() int32 { return int32(d.width - 2) }

// start returns the state in which a scan begins after a character of the given kind.
func (d *Lazy) start(last syntax.Kind, anchored bool) state {
	if !anchored {
		return d.starts[0][last]
	}
	if d.starts[1][last] == unknown {
		flags := int32(0)
		if d.mode == First || d.mode == Longest {
			flags = hasOrigin
		}
		d.starts[1][last] = d.intern(subset{d.header(last, flags), d.enfa.Start})
	}
	return d.starts[1][last]
}

// startAt is start for a forward scan from an offset, and fills byByte.
func (d *Lazy) startAt(text []byte, at int, anchored bool) state {
	s := d.start(d.enfa.Encoding.KindBefore(text, at), anchored)
	if at > 0 && d.alphabet.ByteClass(text[at-1]) >= 0 {
		d.byByte[index(anchored)][text[at-1]] = s
	}
	return s
}

func index(b bool) int {
	if b {
		return 1
	}
	return 0
}

// extend returns the transition from s on a class, making it if need be, whatever the budget.
func (d *Lazy) extend(s state, class int32) state {
	cell := int(s) + int(class)
	if d.table[cell] == unknown {
		to := d.intern(d.step(d.subsets.List(d.number(s)), class))
		d.table[cell] = to
	}
	return d.table[cell]
}

// miss is extend within the budget. If it empties the cache, only the state returned stays valid.
// The current scan has read progress bytes that are not yet in d.scanned.
func (d *Lazy) miss(s state, class int32, progress int) state {
	if !d.full() {
		return d.extend(s, class)
	}
	to := d.step(d.subsets.List(d.number(s)), class)
	d.flush(progress)
	return d.intern(to)
}

func (d *Lazy) flush(progress int) {
	if d.scanned+progress < minBytesPerState*len(d.rows) {
		d.resting = restPerState * len(d.rows)
	}
	d.reset()
	d.scanned = -progress
}

// count notes bytes read, saturating so that a long-lived DFA cannot overflow.
func (d *Lazy) count(bytes int) { d.scanned = min(d.scanned+min(bytes, maxBudget/2), maxBudget) }

// Minimize builds every state that a search can reach and merges the equivalent ones, so that
// scans touch fewer rows and never miss. It returns their number before and after. If there are
// more than maxStates, or more than the budget holds, it stops early and returns 0 as the second.
func (d *Lazy) Minimize(maxStates int) (before, after int) {
	classes := d.endClass() + 1
	for kind := range syntax.Kind(syntax.NumKinds) {
		d.start(kind, true)
	}
	for i := 0; i < len(d.rows); i++ {
		for class := range classes {
			if len(d.rows) > maxStates || d.full() {
				return len(d.rows), 0
			}
			d.extend(d.rows[i], class)
		}
	}

	// The rowless states are numbered after the others. States may merge only if a scan takes
	// them alike: the same flags and labels, and the same answer to "is it idle?".
	n := len(d.rows)
	next, colours := make([]int32, 0, (n+4)*int(classes)), make([]int32, 0, n+4)
	var outputs intset.Interner
	for _, row := range d.rows {
		for _, to := range d.table[row:][:classes] {
			if to < firstRow {
				next = append(next, int32(n)+int32(to&flagBits))
			} else {
				next = append(next, d.number(to))
			}
		}
		output := append(subset{int32(row & flagBits), -1}, labels(d.subsets.List(d.number(row)))...)
		if row < d.idleEnd {
			output[1] = int32(row)
		}
		colour, _ := outputs.Intern(output)
		colours = append(colours, colour)
	}
	for i := range 4 {
		next = append(next, slices.Repeat([]int32{int32(n + i)}, int(classes))...)
		colours = append(colours, int32(outputs.Len()+i))
	}
	blocks, count := hopcroft(next, int(classes), colours)
	chosen := make([]state, count)
	for i, row := range slices.Backward(d.rows) {
		chosen[blocks[i]] = row
	}
	redirect := func(cells []state) {
		for i, to := range cells {
			if to >= firstRow {
				cells[i] = chosen[blocks[d.number(to)]]
			}
		}
	}
	for _, row := range d.rows {
		redirect(d.table[row:][:classes])
	}
	redirect(d.starts[1][:])
	redirect(d.byByte[1][:])
	d.generation++
	return n, count - 4
}
