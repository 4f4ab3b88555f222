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
// the DFA's number of slots. It may end as Idle once it is beyond pause. Mode Anywhere suits a far
// pause, since it has no cost for each idle character, and UntilIdle a near one.
func (d *DFA) Search(text []byte, at int, mode Mode, pause int, slots []int) Result {
	if d.Work >= d.retryAt {
		d.retry()
	}
	from := at
	plain := text // is read without a change of mode
	if mode == Anywhere && pause < len(text) {
		plain = text[:pause]
	}
	r := d.starts[mode][syntax.KindEdge]
	if at > 0 {
		r = d.after[mode][d.columns[text[at-1]]]
	}
	if r == noRow {
		r = d.start(text, at, mode)
	}
	for r != noRow {
		if d.tags == 0 {
			r, at = d.scanBare(plain, at, r)
		} else {
			r, at = d.scan(plain, at, r)
		}
		if at >= len(plain) && len(plain) < len(text) {
			plain = text
			r = d.pausing(r)
		}
		column, size := d.endColumn, 0
		if at < len(text) {
			column, size = d.columns[text[at]], 1
			if column == d.wideColumn {
				column, size = d.alphabet.Decode(text[at:])
			}
		}
		e := d.edges[r+column]
		if e.to >= 0 {
			d.note(e, at)
			r, at = d.scanWide(plain, at+size, e.to)
			continue
		}
		a := &d.actions[^e.to]
		switch a.kind {
		case succeed:
			return Result{Outcome: Matched, Origin: d.report(a.result, at, slots), Stop: d.stop(from, at+size)}
		case fail:
			return Result{Outcome: NoMatch, Stop: d.stop(from, at+size)}
		case rest:
			r = a.to
			at += size
			if at > pause {
				return Result{Outcome: Idle, Stop: d.stop(from, at)}
			}
		case skip:
			at = d.takeLoop(a.loop, text, at+size)
		case moveRegisters:
			d.move(a.moves, at)
			r = a.to
			at += size
		case unknown:
			d.build(r, column)
		case overflow:
			r = noRow
		}
	}
	d.reset(d.Machine, d.slots)
	return Result{Outcome: Overflow, Stop: d.stop(from, at)}
}

// pausing returns the state that is like one of mode Anywhere, but lets the search end when it is idle.
func (d *DFA) pausing(r row) row {
	d.load(r)
	if d.from.mode != Anywhere {
		return r
	}
	d.from.mode = UntilIdle
	return d.intern(&d.from)
}

// stop counts the work of a search that ends at an offset, and returns that.
func (d *DFA) stop(from, at int) int {
	d.Work += int64(at - from)
	return at
}

// note makes the writes of an edge that is taken at an offset.
func (d *DFA) note(e edge, at int) {
	d.offsets[e.set] = at
	d.offsets[e.alsoSet] = at
}

// narrowRun is the number of bytes without a wide character after which scanWide hands back to the
// faster scan. It spans the spaces and punctuation between the words of other scripts.
const narrowRun = 8

// scanWide is scan for characters of any width.
func (d *DFA) scanWide(text []byte, at int, r row) (row, int) {
	for lastWide := at; at < len(text) && at < lastWide+narrowRun; {
		column, size := d.columns[text[at]], 1
		if column == d.wideColumn && at+1 < len(text) {
			column, size = d.alphabet.PairClass(text[at], text[at+1]), 2
			lastWide = at
		}
		if column < 0 {
			column, size = d.alphabet.Decode(text[at:])
		}
		e := d.edges[r+column]
		if e.to < 0 {
			break
		}
		d.note(e, at)
		r = e.to
		at += size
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

func (d *DFA) move(moves []move, at int) {
	d.offsets[index(here)] = at
	moved := d.moved[:0]
	for _, m := range moves {
		moved = append(moved, d.offsets[index(m.from)])
	}
	for i, m := range moves {
		d.offsets[index(m.to)] = moved[i]
	}
	d.moved = moved
}

// report fills the slots of a match, and returns its origin.
func (d *DFA) report(result []register, at int, slots []int) (origin int) {
	offsets := d.offsets
	offsets[index(here)] = at
	for i := range slots {
		slots[i] = offsets[index(result[i])]
	}
	if len(result) == 0 {
		return 0
	}
	return offsets[index(result[d.originTag])]
}

// start returns the state in which a search begins at an offset, or noRow if the table is full.
func (d *DFA) start(text []byte, at int, mode Mode) row {
	if at == 0 {
		return d.untracked(text, at, mode)
	}
	var r row
	if len(d.tracked) == 0 {
		r = d.untracked(text, at, mode)
	} else {
		r = d.begin(d.track(text, at), mode)
	}
	column := d.columns[text[at-1]]
	if d.seesOneChar && column != d.wideColumn {
		d.after[mode][column] = r
	}
	return r
}

// begin returns the state that knows what a tracking one does, and begins a search.
func (d *DFA) begin(tracked row, mode Mode) row {
	if tracked == noRow {
		return noRow
	}
	id := tracked / d.stride()
	if d.begins[id][mode] == noRow {
		d.load(tracked)
		d.from.mode = mode
		begin := d.intern(&d.from) // which may move d.begins
		d.begins[id][mode] = begin
	}
	return d.begins[id][mode]
}

// untracked returns the state that knows only the kind of the character before an offset.
func (d *DFA) untracked(text []byte, at int, mode Mode) row {
	kind := syntax.KindEdge
	if at > 0 {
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
	reach := d.program.Reach.Behind
	if reach < width.Unbounded {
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
		r, at = d.scanBare(text[:to], at, r)
		if at == to {
			d.cursorAt = at
			d.cursorRow = r
			return r
		}
		column, size := d.alphabet.Decode(text[at:])
		if d.edges[r+column] == plainEdge(unknown) {
			d.build(r, column)
		}
		r = d.edges[r+column].to
		at += size
		if r < 0 {
			return noRow
		}
	}
}
