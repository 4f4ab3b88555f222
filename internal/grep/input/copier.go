package input

import (
	"io"
	"os"
	"runtime/debug"

	"golang.org/x/exp/mmap"
)

// A copier is the portable way to map a file. Package mmap lends no memory, so each chunk is copied out of it.
type copier struct {
	file   *mmap.ReaderAt
	stored *os.File
}

// openCopier returns nil if the file cannot be mapped, or is no longer the size that was seen.
func openCopier(stored *os.File, size int64) *copier {
	file, err := mmap.Open(stored.Name())
	if err != nil {
		return nil
	}
	if int64(file.Len()) != size {
		file.Close()
		return nil
	}
	return &copier{file, stored}
}

// ReadAt turns the fault of a vanished page into an error.
func (c *copier) ReadAt(p []byte, offset int64) (n int, err error) {
	if offset >= int64(c.file.Len()) {
		return 0, io.EOF
	}
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case interface{ Addr() uintptr }:
			n, err = 0, errFault
		default:
			panic(cause)
		}
	}()
	n, err = c.file.ReadAt(p, offset)
	// The page in which a file now ends does not fault: the rest of it reads as zeros.
	if n > 0 && p[n-1] == 0 && isShorter(c.stored, offset+int64(n)) {
		return 0, errFault
	}
	return n, err
}
