package lazy

import "github.com/kleene/kleene/internal/cache"

// Lanes finds matching lines by walking eight stretches of a text at once. One walk spends its time
// waiting for its own loads; independent walks overlap. Lanes is not safe for concurrent use.
type Lanes struct {
	bytes *ByteTable
	table *cache.Table // during a call
	walk  func(w *walkers, cells []int32, text []byte, column int) (int, int)
	walkers
}

const laneCount = 8

// walkers is the state of the lanes, which the assembly reads too. Lane k walks the k-th
// stride of the text, and notes the columns at which it enters hitRow in the k-th stride of hits.
type walkers struct {
	rows   [laneCount]cache.State
	used   [laneCount]uint32 // where each lane's next hit goes
	stride int
	hits   []uint32
}

// maxStride bounds the memory for hits. A longer text is walked in parts.
// It is no multiple of a large power of two, or the lanes would share one set of the cache.
const maxStride = 241 * 64

// NewLanes returns lanes over a table.
func NewLanes(table *ByteTable) *Lanes { return &Lanes{bytes: table, walk: walkFastest} }

// AppendEnds appends the offset of the terminator of each matching line of text, in order. A last
// line with no terminator is ignored. If the cache fills up, it returns ends as it was and false.
func (l *Lanes) AppendEnds(ends []int, text []byte) ([]int, bool) {
	l.table = l.bytes.open()
	if l.table == nil {
		return ends, false
	}
	defer func() { l.table = nil }()
	kept := len(ends)
	row := cache.State(l.table.At(startRowCell))
	for at := 0; at < len(text); {
		part := text[at:min(len(text), at+laneCount*maxStride)]
		ends, row = l.walkPart(ends, part, at, row)
		if row == cache.Unknown {
			return ends[:kept], false
		}
		at += len(part)
	}
	d := l.bytes.dfa
	d.rules.source.Budget.Scanned(len(text))
	if d.Warming() {
		d.Warm(len(text)/laneSpeedUp, l.bytes.anchored)
	}
	return ends, true
}

// Lanes are about this much faster than one walk, so it takes that much more text to repay minimising.
const laneSpeedUp = 4

// walkPart returns the row after the text, or Unknown if the cache is full. All lanes but the first
// begin by skipping to a line's start, and the line that they skip is finished by the lane before.
func (l *Lanes) walkPart(ends []int, text []byte, base int, row cache.State) ([]int, cache.State) {
	skip := cache.State(l.table.At(skipRowCell))
	l.stride = len(text) / laneCount
	if len(l.hits) < len(text) { // growing would touch every page, and few are ever used
		l.hits = make([]uint32, min(2*len(text), laneCount*maxStride))
	}
	for k := range l.rows {
		l.rows[k] = skip
		l.used[k] = uint32(k * l.stride)
	}
	l.rows[0] = row
	if !l.walkStrides(text) {
		return ends, cache.Unknown
	}

	last := cache.Unknown
	for k, row := range l.rows {
		from := k * l.stride
		for _, column := range l.hits[from:l.used[k]] {
			ends = append(ends, base+from+int(column))
		}
		i := from + l.stride
		for ; i < len(text) && (row != skip || k == laneCount-1); i++ {
			row = l.next(row, text[i])
			if row == cache.Unknown {
				return ends, cache.Unknown
			}
			if row == hitRow {
				ends = append(ends, base+i)
			}
			if text[i] == l.bytes.lines.Terminator && k < laneCount-1 {
				break
			}
		}
		// The last line is that of the first lane to reach the end; any later one has only skipped.
		if i == len(text) && last == cache.Unknown {
			last = row
		}
	}
	return ends, last
}

// walkStrides takes every lane to the end of its stride, and reports whether the cache allowed that.
func (l *Lanes) walkStrides(text []byte) bool {
	for column := 0; ; column++ {
		var lane int
		column, lane = l.walk(&l.walkers, l.table.Cells, text, column)
		if column == l.stride {
			return true
		}
		for k := lane; k < laneCount; k++ {
			l.rows[k] = l.next(l.rows[k], text[k*l.stride+column])
			if l.rows[k] == cache.Unknown {
				return false
			}
			if l.rows[k] == hitRow {
				l.hits[l.used[k]] = uint32(column)
				l.used[k]++
			}
		}
	}
}

func (l *Lanes) next(row cache.State, b byte) cache.State {
	to := l.table.Next(row, l.bytes.columnOf[b])
	if to == cache.Unknown {
		l.table, to = l.bytes.fill(l.table, row, b)
	}
	return to
}
