package lazy

import (
	"unsafe"

	"github.com/kleene/kleene/internal/cache"
)

// walkPortable moves every lane on from a column until the end of the stride or a step that it
// leaves to its caller. It returns that step's column, and the first lane that has yet to take it.
//
// The loads are unchecked: text holds laneCount strides, and each cell holds a column or a row of cells.
func walkPortable(w *walkers, cells []int32, text []byte, column int) (int, int) {
	table := (&cache.Table{Cells: cells}).Unchecked()
	columns := (*[256]int32)(cells)
	start := unsafe.Pointer(unsafe.SliceData(text))
	stride := w.stride
	next := func(row cache.State, at int) cache.State {
		return table.Next(row, columns[*(*byte)(unsafe.Add(start, at))])
	}
	for ; column < stride; column++ {
		// Unrolled by four: the rows wait in memory, which costs less than spilling them.
		for k, at := 0, column; k < laneCount; k, at = k+4, at+4*stride {
			rows := (*[4]cache.State)(unsafe.Add(unsafe.Pointer(&w.rows), 4*k))
			a, b := next(rows[0], at), next(rows[1], at+stride)
			c, d := next(rows[2], at+2*stride), next(rows[3], at+3*stride)
			if a <= hitRow || b <= hitRow || c <= hitRow || d <= hitRow {
				return column, k
			}
			rows[0], rows[1], rows[2], rows[3] = a, b, c, d
		}
	}
	return column, 0
}
