package input

// An Arena cuts buffers from huge pages, where the system has them, and keeps them for good.
// Faulting in a few buffers by small pages takes as long as searching ten megabytes.
// The zero Arena is ready for use. It is not safe for concurrent use.
type Arena struct{ free []byte }

const (
	hugePage  = 2 << 20
	arenaSlot = 256 << 10
)

// Furnish gives a buffer that is smaller than a slot one of those.
func (a *Arena) Furnish(b *Buffer) {
	if len(b.data) >= arenaSlot {
		return
	}
	if len(a.free) == 0 {
		a.free = newHugePage()
	}
	b.data, b.remaps, a.free = a.free[:arenaSlot:arenaSlot], false, a.free[arenaSlot:]
}
