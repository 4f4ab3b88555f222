package dfa

import (
	"slices"
	"unicode/utf8"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/intset"
)

// A byteTable is the product of a Lazy under Earliest with the decoding of UTF-8 and of line
// ends, filled on demand. It takes every byte by the same two loads, which lanes require.
//
// cells[b] is the column of byte b, and rows follow. A row is named by its offset; 0 is unknown.
type byteTable struct {
	dfa        *Lazy
	terminator byte
	crlf       bool
	anchored   bool
	generation int

	cells   []uint32
	members []byte // a byte of each column
	rows    []byteRow
	rowOf   map[byteRow]uint32

	stray     int32  // the class of bytes that are not UTF-8
	intervals []rune // where the class changes, from U+0080 up
}

// A byteRow is a DFA state and the bytes read since: part of a character, or a carriage return.
type byteRow struct {
	state   state
	pending [utf8.UTFMax]byte
	n       uint8
}

// hitRow is a copy of the start row, entered only at the end of a matching line. It is
// the first row, so one comparison finds both it and unknown.
const hitRow = 256

// newByteTable returns nil if the pattern tells stray bytes apart.
func newByteTable(d *Lazy, terminator byte, crlf, anchored bool) *byteTable {
	t := &byteTable{dfa: d, terminator: terminator, crlf: crlf, anchored: anchored, rowOf: map[byteRow]uint32{}}
	encoding := d.enfa.Encoding
	t.stray, _ = d.alphabet.Decode([]byte{0x80})
	for b := 0x81; b <= 0xFF && encoding != syntax.Bytes; b++ {
		if class, _ := d.alphabet.Decode([]byte{byte(b)}); class != t.stray {
			return nil
		}
	}
	cuts := t.cutHighBytes()
	t.cells = make([]uint32, 256, 4096)
	columns := map[int32]uint32{}
	for b := range 256 {
		key := d.alphabet.ByteClass(byte(b))
		switch {
		case byte(b) == terminator || crlf && b == '\r' || key < 0 && cuts[b]:
			key = int32(-1 - b)
		case key < 0:
			t.cells[b] = t.cells[b-1]
			continue
		}
		if _, ok := columns[key]; !ok {
			columns[key], t.members = uint32(len(t.members)), append(t.members, byte(b))
		}
		t.cells[b] = columns[key]
	}
	t.reset()
	return t
}

// cutHighBytes marks the bytes that begin a column, such that exchanging two bytes of one
// column changes neither the validity of a sequence nor its character's class.
func (t *byteTable) cutHighBytes() (cuts [257]bool) {
	for _, b := range []byte{0x80, 0x90, 0xA0, 0xC0, 0xC2, 0xE0, 0xE1, 0xED, 0xEE, 0xF0, 0xF1, 0xF4, 0xF5} {
		cuts[b] = true
	}
	for _, set := range t.dfa.alphabet.Sets() {
		for _, r := range set {
			if lo := r.Lo; lo > utf8.RuneSelf {
				if !utf8.ValidRune(lo) {
					lo = 0xE000 // the first character after the surrogates
				}
				t.intervals = append(t.intervals, lo)
			}
		}
	}
	slices.Sort(t.intervals)
	t.intervals = slices.Compact(t.intervals)
	for _, r := range t.intervals {
		var buf [utf8.UTFMax]byte
		inside := false // the interval starts within what this byte spans, not at its start
		for _, b := range slices.Backward(utf8.AppendRune(buf[:0], r)) {
			cuts[b], cuts[int(b)+1] = true, cuts[int(b)+1] || inside
			inside = inside || b != 0x80
		}
	}
	return cuts
}

func (t *byteTable) reset() {
	t.cells, t.rows, t.generation = t.cells[:256], t.rows[:0], t.dfa.generation
	clear(t.rowOf)
	t.addRow(byteRow{state: t.dfa.start(syntax.KindEdge, t.anchored)})
}

func (t *byteTable) full() bool { return 4*len(t.cells)+48*len(t.rows)+t.dfa.bytes() > t.dfa.budget }

func (t *byteTable) addRow(r byteRow) uint32 {
	row := uint32(len(t.cells))
	t.cells, t.rows = intset.Extend(t.cells, len(t.members), t.dfa.budget/4), append(t.rows, r)
	return row
}

func (t *byteTable) row(r byteRow) uint32 {
	if r.state < firstRow {
		r = byteRow{state: r.state} // the line is decided, and only its terminator matters
	}
	row, ok := t.rowOf[r]
	if !ok {
		row = t.addRow(r)
		t.rowOf[r] = row
	}
	return row
}

// startRow is where a line begins.
func (t *byteTable) startRow() uint32 { return t.row(t.rows[0]) }

// skipRow passes over the rest of a line.
func (t *byteTable) skipRow() uint32 { return t.row(byteRow{state: dead}) }

// fill makes the transition in a cell. It returns 0 if the budget is spent.
func (t *byteTable) fill(cell uint32) uint32 {
	if t.full() {
		return 0
	}
	width := uint32(len(t.members))
	from, b := t.rows[(cell-hitRow)/width], t.members[(cell-hitRow)%width]
	to := t.transition(from, b)
	t.cells[cell] = to
	return to
}

func (t *byteTable) transition(r byteRow, b byte) uint32 {
	alphabet := t.dfa.alphabet
	if r.n > 0 && r.pending[0] == '\r' {
		if b != t.terminator {
			r.state = t.read(r.state, alphabet.ByteClass('\r'))
		}
		r = byteRow{state: r.state}
	} else if r.n > 0 {
		r.pending[r.n] = b
		sequence := r.pending[:r.n+1]
		if !utf8.FullRune(sequence) {
			r.n++
			return t.row(t.share(r))
		}
		if class, width := alphabet.Decode(sequence); width > 1 {
			return t.row(byteRow{state: t.read(r.state, class)})
		}
		for range r.n {
			r.state = t.read(r.state, t.stray)
		}
		r = byteRow{state: r.state}
	}
	switch class := alphabet.ByteClass(b); {
	case b == t.terminator && t.read(r.state, t.dfa.endClass())&matched != 0:
		return hitRow
	case b == t.terminator:
		return t.startRow()
	case b == '\r' && t.crlf, class < 0 && !utf8.FullRune([]byte{b}):
		r.pending[0], r.n = b, 1
		r = t.share(r)
	case class < 0:
		r.state = t.read(r.state, t.stray)
	default:
		r.state = t.read(r.state, class)
	}
	return t.row(r)
}

func (t *byteTable) read(s state, class int32) state {
	if s < firstRow {
		return s
	}
	return t.dfa.extend(s, class)
}

// share rewrites a partial character whose completions all have one class as the first such in
// its interval, so that the thousands of Han characters in \w need a few rows, not one for each 64.
func (t *byteTable) share(r byteRow) byteRow {
	lead := r.pending[0]
	if lead == '\r' || r.n == 1 && (lead == 0xE0 || lead == 0xED || lead == 0xF0 || lead == 0xF4) {
		return r // these leads allow only some second bytes
	}
	least := r.pending
	for i := r.n; i < utf8.UTFMax; i++ {
		least[i] = 0x80
	}
	lo, length := utf8.DecodeRune(least[:])
	size := rune(1) << (6 * (length - int(r.n)))
	at, _ := slices.BinarySearch(t.intervals, lo+1)
	if at < len(t.intervals) && t.intervals[at] < lo+size {
		return r
	}
	// first is the least such prefix that takes any continuation bytes.
	first := [...]rune{2: 0x80, 3: 0x800, 4: 0x10000}[length]
	first = (first + size - 1) &^ (size - 1)
	if lo >= 0xE000 {
		first = max(first, 0xE000)
	}
	if at > 0 {
		first = max(first, (t.intervals[at-1]+size-1)&^(size-1))
	}
	if first < lo {
		utf8.EncodeRune(r.pending[:], first)
		clear(r.pending[r.n:])
	}
	return r
}
