package dfa

import "unsafe"

// unchecked reads a Lazy's table without checks. Every state above the rowless ones is a whole row.
type unchecked struct{ first *state }

func uncheck(table []state) unchecked { return unchecked{unsafe.SliceData(table)} }

// at adds the class first, since it is known long before the state.
func (c unchecked) at(s state, class int32) state {
	column := unsafe.Add(unsafe.Pointer(c.first), 4*uintptr(uint32(class)))
	return *(*state)(unsafe.Add(column, 4*uintptr(s)))
}

// walkPortable moves every lane on from a column until the end of the stride or a step that it
// leaves to its caller. It returns that step's column, and the first lane that has yet to take it.
//
// The loads are unchecked: text holds laneCount strides, and each cell holds a column or a row of cells.
func walkPortable(w *walkers, cells []uint32, text []byte, column int) (int, int) {
	table, start, stride := unsafe.Pointer(unsafe.SliceData(cells)), unsafe.Pointer(unsafe.SliceData(text)), w.stride
	next := func(row uint32, at int) uint32 {
		b := *(*byte)(unsafe.Add(start, at))
		return *(*uint32)(unsafe.Add(table, 4*uintptr(row+*(*uint32)(unsafe.Add(table, 4*uintptr(b))))))
	}
	for ; column < stride; column++ {
		// Unrolled by four: the rows wait in memory, which costs less than spilling them.
		for k, at := 0, column; k < laneCount; k, at = k+4, at+4*stride {
			rows := (*[4]uint32)(unsafe.Add(unsafe.Pointer(&w.rows), 4*k))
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
