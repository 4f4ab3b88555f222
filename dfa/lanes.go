package dfa

// Lanes finds matching lines by walking eight stretches of a text at once. One walk spends its time
// waiting for its own loads; independent walks overlap. Lanes is not safe for concurrent use.
type Lanes struct {
	table *byteTable
	walk  func(w *walkers, cells []uint32, text []byte, column int) (int, int)
	walkers
}

const laneCount = 8

// walkers is the state of the lanes, which the assembly reads too. Lane k walks the k-th
// stride of the text, and notes the columns at which it enters hitRow in the k-th stride of hits.
type walkers struct {
	rows   [laneCount]uint32
	used   [laneCount]uint32 // where each lane's next hit goes
	stride int
	hits   []uint32
}

// maxStride bounds the memory for hits. A longer text is walked in parts.
// It is no multiple of a large power of two, or the lanes would share one set of the cache.
const maxStride = 241 * 64

// NewLanes returns lanes over d, whose mode must be Earliest. Each line is matched as a whole text,
// without its terminator, or under crlf a carriage return before that. It returns nil for the
// rare pattern that lanes cannot serve, one that names a byte that is not UTF-8.
func NewLanes(d *Lazy, terminator byte, crlf, anchored bool) *Lanes {
	table := newByteTable(d, terminator, crlf, anchored)
	if table == nil {
		return nil
	}
	return &Lanes{table: table, walk: walkFastest}
}

// AppendEnds appends the offset of the terminator of each matching line of text, in order. A last
// line with no terminator is ignored. If the cache fills up, it returns ends as it was and false.
func (l *Lanes) AppendEnds(ends []int, text []byte) ([]int, bool) {
	t, kept := l.table, len(ends)
	if t.dfa.resting > 0 {
		return ends, false
	}
	if t.generation != t.dfa.generation {
		t.reset()
	}
	for row, at := t.startRow(), 0; at < len(text); {
		part := text[at:min(len(text), at+laneCount*maxStride)]
		if ends, row = l.walkPart(ends, part, at, row); row == 0 {
			t.dfa.flush(0)
			return ends[:kept], false
		}
		at += len(part)
		t.dfa.count(len(part))
	}
	return ends, true
}

// walkPart returns the row after the text, or 0 if the cache is full. All lanes but the first
// begin by skipping to a line's start, and the line that they skip is finished by the lane before.
func (l *Lanes) walkPart(ends []int, text []byte, base int, row uint32) ([]int, uint32) {
	t, skip := l.table, l.table.skipRow()
	l.stride = len(text) / laneCount
	if len(l.hits) < len(text) { // growing would touch every page, and few are ever used
		l.hits = make([]uint32, min(2*len(text), laneCount*maxStride))
	}
	for k := range l.rows {
		l.rows[k], l.used[k] = skip, uint32(k*l.stride)
	}
	l.rows[0] = row
	for column, lane := 0, 0; ; column++ {
		if column, lane = l.walk(&l.walkers, t.cells, text, column); column == l.stride {
			break
		}
		for k := lane; k < laneCount; k++ {
			if l.rows[k] = t.next(l.rows[k], text[k*l.stride+column]); l.rows[k] == 0 {
				return ends, 0
			} else if l.rows[k] == hitRow {
				l.hits[l.used[k]] = uint32(column)
				l.used[k]++
			}
		}
	}

	last := uint32(0)
	for k, row := range l.rows {
		from := k * l.stride
		for _, column := range l.hits[from:l.used[k]] {
			ends = append(ends, base+from+int(column))
		}
		i := from + l.stride
		for ; i < len(text) && (row != skip || k == laneCount-1); i++ {
			if row = t.next(row, text[i]); row == 0 {
				return ends, 0
			} else if row == hitRow {
				ends = append(ends, base+i)
			}
			if text[i] == t.terminator && k < laneCount-1 {
				break
			}
		}
		// The last line is that of the first lane to reach the end; any later one has only skipped.
		if i == len(text) && last == 0 {
			last = row
		}
	}
	return ends, last
}

func (t *byteTable) next(row uint32, b byte) uint32 {
	cell := row + t.cells[b]
	if to := t.cells[cell]; to != 0 {
		return to
	}
	return t.fill(cell)
}
