//go:build unix && !purego

package input

import (
	"math"
	"os"

	"golang.org/x/sys/unix"
)

const canMapInPlace = true

// mapFile returns the first size bytes of a file, or nil if they cannot be mapped.
func mapFile(file *os.File, size int64) []byte {
	if size > math.MaxInt/2 {
		return nil
	}
	data, _ := unix.Mmap(int(file.Fd()), 0, int(size), unix.PROT_READ, unix.MAP_SHARED)
	return data
}

func unmapFile(data []byte) { unix.Munmap(data) }

// releasePages takes whole pages of a mapping out of the process's memory. They stay in the system's cache.
func releasePages(pages []byte) { unix.Madvise(pages, unix.MADV_DONTNEED) }
