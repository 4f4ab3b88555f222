package product

import "unsafe"

// This file has the loops that take plain edges, in which a bounds check would cost as much as the rest.
// Their loads are safe because every edge that is not negative leads to a whole row, and columns has only columns.

// A table is a DFA's edges, until the next is built.
type table struct{ first *edge }

// at adds the column first, since it is known long before the row.
func (t table) at(r uint32, column int32) *edge {
	inFirstRow := unsafe.Add(unsafe.Pointer(t.first), edgeBytes*uintptr(uint32(column)))
	return (*edge)(unsafe.Add(inFirstRow, edgeBytes*uintptr(r)))
}

// scan takes plain edges over characters of one byte, for as long as it can.
func (d *DFA) scan(text []byte, at int, from row) (row, int) {
	edges := table{unsafe.SliceData(d.edges)}
	offsets := (*[plainOffsets]int)(d.offsets)
	columns := &d.columns
	r := uint32(from)
	for ; uint(at) < uint(len(text)); at++ {
		e := *edges.at(r, columns[text[at]])
		if e.to < 0 {
			break
		}
		r = uint32(e.to)
		offsets[e.set] = at
		offsets[e.alsoSet] = at
	}
	return row(r), at
}

// scanBare is scan for edges that note no offsets.
func (d *DFA) scanBare(text []byte, at int, from row) (row, int) {
	edges := table{unsafe.SliceData(d.edges)}
	columns := &d.columns
	r := uint32(from)
	for ; uint(at) < uint(len(text)); at++ {
		to := edges.at(r, columns[text[at]]).to
		if to < 0 {
			break
		}
		r = uint32(to)
	}
	return row(r), at
}
