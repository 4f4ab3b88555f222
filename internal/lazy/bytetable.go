package lazy

import (
	"unicode/utf8"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/cache"
)

// Lines says what ends a line.
type Lines struct {
	Terminator byte
	CRLF       bool // a carriage return before it is not part of the line
}

// A ByteTable is the product of a DFA under Earliest with the decoding of UTF-8 and of line ends,
// filled on demand. It takes every byte by the same two loads, which lanes require.
// Its preamble has the column of each byte. It is safe for concurrent use.
type ByteTable struct {
	dfa      *DFA
	lines    Lines
	anchored bool
	cache    cache.Cache

	columnOf  [256]int32
	members   []byte // a byte of each column
	stray     int32  // the class of bytes that are not UTF-8
	intervals []rune // where the class changes, from U+0080 up

	builtOn *cache.Sizes // the DFA's, when the first row was made; under the budget's lock
}

// A byteRow is a DFA state and the bytes read since: part of a character, or a carriage return.
type byteRow struct {
	state   cache.State
	pending [utf8.UTFMax]byte
	n       uint8
}

// hitMark, in place of the count of pending bytes, tells the hit row from the start row.
const hitMark = utf8.UTFMax

func (r byteRow) key() [6]int32 {
	p := r.pending
	return [...]int32{int32(r.state), int32(r.n), int32(p[0]), int32(p[1]), int32(p[2]), int32(p[3])}
}

func rowOfKey(key []int32) byteRow {
	pending := [...]byte{byte(key[2]), byte(key[3]), byte(key[4]), byte(key[5])}
	return byteRow{state: cache.State(key[0]), pending: pending, n: uint8(key[1] % hitMark)}
}

// After the columns, the preamble has these two rows.
const (
	startRowCell = 256 + iota // where a line begins
	skipRowCell               // passes over the rest of a line
	bytePreambleCells
)

// hitRow is a copy of the start row, entered only at the end of a matching line. It is
// the first row, so one comparison finds both it and Unknown.
const hitRow = (bytePreambleCells + cache.HeaderCells + cache.FlagBits) &^ cache.FlagBits

// NewByteTable returns a table over d, whose mode must be Earliest. Each line is matched as a whole text.
// It returns nil for the rare pattern that tells apart bytes that are not UTF-8.
func NewByteTable(d *DFA, lines Lines, anchored bool) *ByteTable {
	t := &ByteTable{dfa: d, lines: lines, anchored: anchored}
	t.stray, _ = d.Columns.Decode([]byte{0x80})
	for b := 0x81; b <= 0xFF && d.rules.source.ENFA.Encoding != syntax.Bytes; b++ {
		if class, _ := d.Columns.Decode([]byte{byte(b)}); class != t.stray {
			return nil
		}
	}
	t.sortBytes()
	t.cache.Init(d.rules.source.Budget, bytePreambleCells, len(t.members))
	return t
}

// open returns a table whose preamble is filled, or nil if the budget does not allow one.
func (t *ByteTable) open() *cache.Table {
	budget := t.dfa.rules.source.Budget
	if !budget.Lock(cache.Overdraft) {
		return nil
	}
	defer budget.Unlock()
	if sizes := t.dfa.Sizes(); sizes != t.builtOn && sizes.Minimal < sizes.States {
		t.cache.Empty() // the minimal DFA needs fewer rows
	}
	t.builtOn = t.dfa.Sizes()
	if table := t.cache.Table(); table != nil && table.At(skipRowCell) != 0 {
		return table
	}
	state := t.dfa.StartLocked(syntax.KindEdge, t.anchored, cache.Overdraft)
	if state == cache.Unknown || t.row(byteRow{state: state, n: hitMark}) != hitRow {
		return nil
	}
	start := t.row(byteRow{state: state})
	skip := t.row(byteRow{state: cache.Dead})
	if start == cache.Unknown || skip == cache.Unknown {
		return nil
	}
	table := t.cache.Table()
	copy(table.Cells, t.columnOf[:])
	table.Set(startRowCell, int32(start))
	table.Set(skipRowCell, int32(skip))
	return table
}

// row interns a row. Here and below, Unknown says that the budget is spent.
func (t *ByteTable) row(r byteRow) cache.State {
	if r.state == cache.Unknown {
		return cache.Unknown
	}
	if r.state < cache.MinRow {
		r = byteRow{state: r.state} // the line is decided, and only its terminator matters
	}
	key := r.key()
	return t.cache.Intern(key[:], 0, cache.Overdraft)
}

// fill makes the transition of a row on a byte, and returns it with the current table.
// Rows name the DFA's states, so it fails if the caches have been emptied since the old table.
func (t *ByteTable) fill(old *cache.Table, row cache.State, b byte) (*cache.Table, cache.State) {
	budget := t.dfa.rules.source.Budget
	if !budget.Lock(cache.Overdraft) {
		return old, cache.Unknown
	}
	defer budget.Unlock()
	if table := t.cache.Table(); table == nil || !table.Agrees(old) {
		return old, cache.Unknown
	}
	column := t.columnOf[b]
	to := t.transition(rowOfKey(old.Key(row)), t.members[column])
	budget.Charge(stepCost)
	table := t.cache.Table()
	table.Set(int(row)+int(column), int32(to))
	return table, to
}

func (t *ByteTable) transition(r byteRow, b byte) cache.State {
	columns := t.dfa.Columns
	if r.n > 0 && r.pending[0] == '\r' {
		if b != t.lines.Terminator {
			r.state = t.read(r.state, columns.ByteClass('\r'))
		}
		r = byteRow{state: r.state}
	} else if r.n > 0 {
		r.pending[r.n] = b
		sequence := r.pending[:r.n+1]
		if !utf8.FullRune(sequence) {
			r.n++
			return t.row(t.share(r))
		}
		if class, width := columns.Decode(sequence); width > 1 {
			return t.row(byteRow{state: t.read(r.state, class)})
		}
		for range r.n {
			r.state = t.read(r.state, t.stray)
		}
		r = byteRow{state: r.state}
	}
	class := columns.ByteClass(b)
	switch {
	case b == t.lines.Terminator:
		return t.endLine(r.state)
	case b == '\r' && t.lines.CRLF, class < 0 && !utf8.FullRune([]byte{b}):
		r.pending[0] = b
		r.n = 1
		r = t.share(r)
	case class < 0:
		r.state = t.read(r.state, t.stray)
	default:
		r.state = t.read(r.state, class)
	}
	return t.row(r)
}

func (t *ByteTable) endLine(s cache.State) cache.State {
	s = t.read(s, t.dfa.Columns.End)
	switch {
	case s == cache.Unknown:
		return cache.Unknown
	case s&matched != 0:
		return hitRow
	}
	return cache.State(t.cache.Table().At(startRowCell))
}

func (t *ByteTable) read(s cache.State, class int32) cache.State {
	if s < cache.MinRow {
		return s
	}
	return t.dfa.Extend(t.dfa.Table(), s, class, cache.Overdraft).To
}
