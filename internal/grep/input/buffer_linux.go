package input

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

const canRemap = true

// remap grows the buffer by moving pages, so that a huge line is in memory only once.
func (b *Buffer) remap(keep, n int) bool {
	var data []byte
	var err error
	if b.remaps {
		data, err = unix.Mremap(b.data, n, unix.MREMAP_MAYMOVE)
	} else if data, err = unix.Mmap(-1, 0, n, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON); err == nil {
		copy(data, b.data[:keep])
	}
	if err == nil {
		b.data, b.remaps = data, true
	}
	return err == nil
}

func newHugePage() []byte {
	data, err := unix.Mmap(-1, 0, 2*hugePage, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err != nil {
		return make([]byte, hugePage)
	}
	data = data[-uintptr(unsafe.Pointer(&data[0]))%hugePage:][:hugePage]
	unix.Madvise(data, unix.MADV_HUGEPAGE) // if it is refused, small pages serve
	return data
}
