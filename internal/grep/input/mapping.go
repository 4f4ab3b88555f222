package input

import (
	"errors"
	"io"
	"runtime/debug"

	"golang.org/x/exp/mmap"
)

var errFault = errors.New("file shrank or became unreadable while mapped")

// A mapping reads a mapped file, and turns the faults of a vanished page into errors.
type mapping struct{ file *mmap.ReaderAt }

// openMapping returns nil if the file cannot be mapped, or is no longer the size that was seen.
func openMapping(name string, size int64) *mapping {
	file, err := mmap.Open(name)
	if err != nil {
		return nil
	}
	if int64(file.Len()) != size {
		file.Close()
		return nil
	}
	return &mapping{file}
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
	return m.file.ReadAt(p, offset)
}
