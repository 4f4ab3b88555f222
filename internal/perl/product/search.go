package product

import (
	"unicode/utf8"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/perl/width"
)

// An Outcome is how a search ended.
type Outcome uint8

// The outcomes.
const (
	NoMatch Outcome = iota
	Matched
	Idle     // no match begins before Stop
	Overflow // the table outgrew its budget, and has been emptied
)

// A Result is what a search found, apart from the slots.
type Result struct {
	Outcome Outcome
	Origin  int // where the match began to read, which \K can put before its start
	Stop    int // the text from here on was not needed
}

// Open begins a series of searches of one text, from offsets that do not decrease.
func (d *DFA) Open() { d.cursorRow = noRow }

// Search finds the preferred match of those that begin first, from an offset on, and fills
// the DFA's number of slots. In mode UntilIdle it goes on at least beyond pause.
func (d *DFA) Search(text []byte, at int, mode Mode, pause int, slots []int) (result Result) {
	result = d.search(text, at, mode, pause, slots)
	d.Work += int64(result.Stop - at)
	return result
}

func (d *DFA) search(text []byte, at int, mode Mode, pause int, slots []int) Result {
	r := d.start(text, at, mode)
	for r != noRow {
		r, at = d.scan(text, at, r)
		column, size := d.endColumn, 0
		if at < len(text) {
			column, size = d.columns[text[at]], 1
			if column == d.wideColumn {
				column, size = d.alphabet.Decode(text[at:])
			}
		}
		e := d.edges[r+column]
		if e.to >= 0 {
			d.offsets[e.sets[0]], d.offsets[e.sets[1]] = at, at
			r, at = e.to, at+size
			continue
		}
		switch a := &d.actions[^e.to]; a.kind {
		case unknown:
			d.build(r, column)
		case moveRegisters:
			d.move(a.moves, at)
			r, at = a.to, at+size
		case skip:
			l := a.loop
			at = d.skip(l, text, at+size)
			if l.sets[0] != 0 {
				last := at - d.sizeBefore(text, at)
				d.offsets[l.sets[0]], d.offsets[l.sets[1]] = last, last
			}
		case rest:
			r, at = a.to, at+size
			if at > pause {
				return Result{Outcome: Idle, Stop: at}
			}
		case succeed:
			return Result{Outcome: Matched, Origin: d.report(a.result, at, slots), Stop: at + size}
		case fail:
			return Result{Outcome: NoMatch, Stop: at + size}
		case overflow:
			r = noRow
		}
	}
	d.reset(d.Machine, d.slots)
	return Result{Outcome: Overflow, Stop: at}
}

// scan takes plain edges for as long as it can.
func (d *DFA) scan(text []byte, at int, r row) (row, int) {
	edges, offsets, columns := d.edges, d.offsets, &d.columns
	for ; uint(at) < uint(len(text)); at++ {
		e := &edges[r+columns[text[at]]]
		if e.to < 0 {
			break
		}
		r = e.to
		offsets[e.sets[0]] = at
		offsets[e.sets[1]] = at
	}
	return r, at
}

func (d *DFA) sizeBefore(text []byte, at int) int {
	if text[at-1] < utf8.RuneSelf {
		return 1
	}
	_, size := d.program.Encoding.DecodeLast(text[:at])
	return size
}

func (d *DFA) value(r register, at int) int {
	switch r {
	case unset:
		return -1
	case here:
		return at
	}
	return d.offsets[1+r]
}

func (d *DFA) move(moves []move, at int) {
	moved := d.moved[:0]
	for _, m := range moves {
		moved = append(moved, d.value(m.from, at))
	}
	for i, m := range moves {
		d.offsets[1+m.to] = moved[i]
	}
	d.moved = moved
}

// report fills the slots of a match, and returns its origin.
func (d *DFA) report(result []register, at int, slots []int) (origin int) {
	for i, r := range result[:d.slots] {
		slots[i] = d.value(r, at)
	}
	switch {
	case len(result) > d.slots:
		return d.value(result[d.slots], at)
	case d.slots > 0:
		return slots[0]
	}
	return 0
}

// start returns the state in which a search begins at an offset, or noRow if the table is full.
func (d *DFA) start(text []byte, at int, mode Mode) row {
	if len(d.tracked) == 0 || at == 0 {
		return d.untracked(text, at, mode)
	}
	r := d.track(text, at)
	if r == noRow {
		return noRow
	}
	id := r / d.stride()
	if d.begins[id][mode] == noRow {
		d.load(r)
		d.from.mode = mode
		begin := d.intern(&d.from)
		d.begins[id][mode] = begin
	}
	return d.begins[id][mode]
}

// untracked returns the state that knows only the kind of the character before an offset.
func (d *DFA) untracked(text []byte, at int, mode Mode) row {
	kind := syntax.KindEdge
	switch {
	case at == 0:
	case d.columns[text[at-1]] != d.wideColumn:
		kind = d.kinds[text[at-1]]
	default:
		kind = d.alphabet.Remember(d.program.Encoding.KindBefore(text, at), false)
	}
	if d.starts[mode][kind] == noRow {
		d.starts[mode][kind] = d.intern(&state{mode: mode, kind: kind})
	}
	return d.starts[mode][kind]
}

// track returns the state that has tracked the look-behinds up to an offset. It reads from as
// far back as they see, or from where it last stopped if that is nearer.
func (d *DFA) track(text []byte, to int) row {
	floor := 0
	if d.cursorRow != noRow {
		floor = d.cursorAt
	}
	at := floor
	if reach := d.program.Reach.Behind; reach < width.Unbounded {
		for at = to; at > floor && reach > 0; reach-- {
			at -= d.sizeBefore(text, at)
		}
	}
	d.Work += int64(to - at)
	r := d.cursorRow
	if r == noRow || at > floor {
		r = d.untracked(text, at, tracking)
	}
	for {
		r, at = d.scan(text[:to], at, r)
		if at == to {
			d.cursorAt, d.cursorRow = at, r
			return r
		}
		column, size := d.alphabet.Decode(text[at:])
		if d.edges[r+column] == plainEdge(unknown) {
			d.build(r, column)
		}
		r, at = d.edges[r+column].to, at+size
		if r < 0 {
			return noRow
		}
	}
}
