package input

import "golang.org/x/sys/unix"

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
