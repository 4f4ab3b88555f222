// Package input opens what fgrep searches and cuts it into chunks of whole lines.
package input

import (
	"io"
	"io/fs"
	"os"
)

// A Source is one input. Any source can be read as a Stream; one with At can be read as Ranges too.
type Source struct {
	Reader io.Reader
	At     io.ReaderAt // nil unless the source is a regular file that reports a size
	Size   int64       // of a regular file when it was opened, else -1; a hint, since files change
	Info   fs.FileInfo // nil unless the source is a file

	file    *os.File
	start   int64 // where in file the source begins
	mapping *mapping
}

// Open opens the named file. If mapped is set and the file allows it, At reads through a memory map.
func Open(name string, mapped bool) (*Source, error) {
	file, err := openFile(name)
	if err != nil {
		return nil, err
	}
	s, err := fromFile(file)
	if err != nil {
		file.Close()
		return nil, err
	}
	if mapped && s.At != nil {
		if s.mapping = openMapping(name, s.Size); s.mapping != nil {
			s.At = s.mapping
		}
	}
	return s, nil
}

// Inherit returns the rest of a file that is shared with other programs, such as standard input.
// Finish with it by LeaveAt or Drain, not Close.
func Inherit(file *os.File) (*Source, error) {
	s, err := fromFile(file)
	if err != nil || s.At == nil {
		return s, err
	}
	if s.start, err = file.Seek(0, io.SeekCurrent); err != nil {
		s.At = nil
		return s, nil
	}
	s.Size = max(0, s.Size-s.start)
	s.At = io.NewSectionReader(file, s.start, 1<<63-1-s.start)
	return s, nil
}

func fromFile(file *os.File) (*Source, error) {
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	s := &Source{Reader: file, Size: -1, Info: info, file: file}
	if info.Mode().IsRegular() {
		// Files under /proc report no size, yet have content that can only be read in order.
		if s.Size = info.Size(); s.Size > 0 {
			s.At = file
		}
	}
	return s, nil
}

// Mapped reports whether At reads through a memory map.
func (s *Source) Mapped() bool { return s.mapping != nil }

// LeaveAt makes the file's next reader start at the given offset of the source, if it can seek.
func (s *Source) LeaveAt(offset int64) error {
	if s.At == nil {
		return nil
	}
	_, err := s.file.Seek(s.start+offset, io.SeekStart)
	return err
}

// Drain consumes the rest of the file.
func (s *Source) Drain() (err error) {
	if s.At != nil {
		_, err = s.file.Seek(0, io.SeekEnd)
	} else {
		_, err = io.Copy(io.Discard, s.Reader)
	}
	return err
}

// Close releases a source that Open returned.
func (s *Source) Close() {
	// Nothing was written, so a failure to close loses nothing.
	if s.mapping != nil {
		s.mapping.file.Close()
	}
	s.file.Close()
}
