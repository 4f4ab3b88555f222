package input

// A Buffer is the reusable memory behind a chunk. The zero Buffer is ready for use.
type Buffer struct {
	data   []byte
	remaps bool // data is the system's memory, not the garbage collector's, and is kept for good
}

// sized returns n bytes of the buffer, with no particular content.
func (b *Buffer) sized(n int) []byte {
	if len(b.data) < n {
		b.data, b.remaps = make([]byte, n), false
	}
	return b.data[:n]
}

// hugeBuffer is the size from which a buffer grows without copying, where the system can.
const hugeBuffer = 512 << 10

// grow makes the buffer hold n bytes or more and keeps the first few. It fails if memory is short.
func (b *Buffer) grow(keep, n int) bool {
	switch {
	case n <= len(b.data):
	case canRemap && n >= hugeBuffer:
		return b.remap(keep, n)
	default:
		old := b.data[:keep]
		copy(b.sized(n), old)
	}
	return true
}
