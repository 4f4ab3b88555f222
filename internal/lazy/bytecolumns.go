package lazy

import (
	"slices"
	"unicode/utf8"
)

// sortBytes gives each byte a column, shared with the bytes that the table cannot tell from it.
func (t *ByteTable) sortBytes() {
	cuts := t.cutHighBytes()
	columns := map[int32]int32{} // by class, or by a negative number for a byte that begins a column of its own
	for b := range 256 {
		key := t.dfa.Columns.ByteClass(byte(b))
		switch {
		case byte(b) == t.lines.Terminator || t.lines.CRLF && b == '\r' || key < 0 && cuts[b]:
			key = int32(-1 - b)
		case key < 0:
			t.columnOf[b] = t.columnOf[b-1]
			continue
		}
		if _, ok := columns[key]; !ok {
			columns[key] = int32(len(t.members))
			t.members = append(t.members, byte(b))
		}
		t.columnOf[b] = columns[key]
	}
}

// cutHighBytes marks the bytes that begin a column, such that exchanging two bytes of one
// column changes neither the validity of a sequence nor its character's class.
func (t *ByteTable) cutHighBytes() (cuts [257]bool) {
	for _, b := range []byte{0x80, 0x90, 0xA0, 0xC0, 0xC2, 0xE0, 0xE1, 0xED, 0xEE, 0xF0, 0xF1, 0xF4, 0xF5} {
		cuts[b] = true
	}
	for _, set := range t.dfa.Columns.Sets() {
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

// share rewrites a partial character whose completions all have one class as the first such in
// its interval, so that the thousands of Han characters in \w need a few rows, not one for each 64.
func (t *ByteTable) share(r byteRow) byteRow {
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
