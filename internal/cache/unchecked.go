package cache

import "unsafe"

// Unchecked reads a table without checking bounds, for the inner loops of scans.
// Every State from MinRow up is a whole row, with its header.
type Unchecked struct{ first unsafe.Pointer }

// Unchecked returns the fast view of t.
func (t *Table) Unchecked() Unchecked { return Unchecked{unsafe.Pointer(unsafe.SliceData(t.Cells))} }

// From returns the view in which column 0 is the given one.
func (u Unchecked) From(column int32) Unchecked {
	return Unchecked{unsafe.Add(u.first, cellBytes*uintptr(uint32(column)))}
}

// Next returns a cell of a row. It adds the column first, since that is known long before the state.
func (u Unchecked) Next(s State, column int32) State {
	return State(load((*int32)(unsafe.Add(u.From(column).first, cellBytes*uintptr(s)))))
}

// loop returns the kind of a row's loop.
func (u Unchecked) loop(s State) loopKind {
	return loopKind(load((*int32)(unsafe.Add(u.first, cellBytes*uintptr(s)-cellBytes*loopKindCell))))
}
