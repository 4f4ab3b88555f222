//go:build !unix

package input

import (
	"io"
	"os"
)

func readerAt(file *os.File) io.ReaderAt { return file }

func (s *Source) open(path Path, _ []byte) (err error) {
	s.file, err = os.Open(path.Name)
	return err
}
