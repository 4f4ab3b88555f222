package input

import (
	"errors"
	"io"
	"os"
	"runtime/debug"

	"golang.org/x/exp/mmap"
)

var errFault = errors.New("file shrank or became unreadable while mapped")

// A mapping reads a mapped file, and turns the faults of a vanished page into errors.
type mapping struct {
	file   *mmap.ReaderAt
	stored *os.File
}

// openMapping returns nil if the file cannot be mapped, or is no longer the size that was seen.
func openMapping(stored *os.File, size int64) *mapping {
	file, err := mmap.Open(stored.Name())
	if err != nil {
		return nil
	}
	if int64(file.Len()) != size {
		file.Close()
		return nil
	}
	return &mapping{file, stored}
}

func (m *mapping) ReadAt(p []byte, offset int64) (n int, err error) {
	if offset >= int64(m.file.Len()) {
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
	n, err = m.file.ReadAt(p, offset)
	// The page in which a file now ends does not fault: the rest of it reads as zeros.
	if n > 0 && p[n-1] == 0 {
		if info, failed := m.stored.Stat(); failed != nil || info.Size() < offset+int64(n) {
			return 0, errFault
		}
	}
	return n, err
}
