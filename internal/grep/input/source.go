// Package input opens what fgrep searches, decodes it, and cuts it into chunks of whole lines.
package input

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"
	"syscall"
)

// A Source is one input. Any source can be read as a Stream; one with At can be read as Chunks too.
type Source struct {
	Reader io.Reader
	At     io.ReaderAt // nil unless the text is stored as it is, in a regular file that reports a size
	Size   int64       // of such a text when it was opened, else -1; a hint, since files change
	Info   fs.FileInfo // nil unless the source is a file whose status was needed
	Live   bool        // a read may wait for more to be written

	buf   Buffer
	ahead int   // bytes at the start of buf that were read before the first chunk was asked for
	taken int64 // bytes that Reader has given
	err   error // that ended Reader
	first int   // how much is worth reading ahead

	sample   [sampleSize]byte
	sampled  int
	declared bool
	mark     string // that was dropped from the start

	file   *os.File
	start  int64 // where in file the text begins
	access Access
	mapped []byte // all of file, if it is mapped in place
	copier *copier
}

// A Path says where a file is.
type Path struct {
	Name string // from the working directory

	// The rest is for a regular file that was found in a directory that is still open.
	Base     string // its name there; "" if it must be opened by Name
	Dir      int    // the directory's descriptor
	NoFollow bool   // it was not a symbolic link, and must not have become one
	Local    bool   // it is on a disk or in memory, and nothing else needs its status
}

// An Opener opens one source at a time, and reuses its memory for the next.
type Opener struct {
	First  int // as in the Layout that the sources will be cut by
	Access Access

	source Source
}

// lineRoom is spare memory for the start of a line that a Stream carries into its next chunk.
const lineRoom = 8 << 10

func (o *Opener) reset() *Source {
	o.source = Source{buf: o.source.buf, Size: -1, first: o.First, access: o.Access}
	o.source.buf.sized(o.First + lineRoom)
	return &o.source
}

// Open opens a file.
func (o *Opener) Open(path Path) (*Source, error) {
	s := o.reset()
	path.Local = path.Local && o.Access != Mapped
	if err := s.open(path, s.buf.data[:o.First]); err != nil {
		return nil, err
	}
	if s.file == nil {
		return s, nil
	}
	if err := s.stat(); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

// Inherit returns the rest of a file that is shared with other programs, such as standard input.
// Finish with it by LeaveAt or Drain, not Close.
func (o *Opener) Inherit(file *os.File) (*Source, error) {
	s := o.reset()
	s.file = file
	s.access = Copied // nothing would unmap it
	if err := s.stat(); err != nil || s.At == nil {
		return s, err
	}
	if start, err := file.Seek(0, io.SeekCurrent); err != nil {
		s.At = nil
	} else {
		s.skip(start)
	}
	return s, nil
}

func (s *Source) stat() (err error) {
	if s.Info, err = s.file.Stat(); err != nil {
		return err
	}
	s.Reader, s.Live = s.file, !s.Info.Mode().IsRegular()
	if !s.Live {
		// Files under /proc report no size, yet have content that can only be read in order.
		s.Size = s.Info.Size()
		if s.Size > 0 {
			s.At = readerAt(s.file)
		}
	}
	return nil
}

// skip makes At and Size leave out the first n bytes.
func (s *Source) skip(n int64) {
	s.start += n
	if s.Size > 0 {
		s.Size = max(0, s.Size-n)
	}
	if s.At != nil {
		s.At = from(s.At, n)
	}
}

// from returns what r has from an offset on.
func from(r io.ReaderAt, offset int64) io.ReaderAt {
	if offset == 0 {
		return r
	}
	return io.NewSectionReader(r, offset, 1<<62)
}

// maxEmptyReads is how often in a row a reader may return neither data nor an error.
const maxEmptyReads = 100

// fill reads until p is full or s.err is set, or, from a live source, until there is something.
func (s *Source) fill(p []byte) (filled int) {
	for empty := 0; s.err == nil && filled < len(p) && (filled == 0 || !s.Live); {
		var n int
		n, s.err = s.Reader.Read(p[filled:])
		s.keep(p[filled : filled+n])
		filled, s.taken = filled+n, s.taken+int64(n)
		switch {
		case s.err != nil:
		case n == 0:
			empty++
			if empty == maxEmptyReads {
				s.err = io.ErrNoProgress
			}
		case filled < len(p) && s.taken == s.Size:
			s.err = io.EOF // a short read that reaches a file's size is its end, which saves a read
		default:
			empty = 0
		}
	}
	return filled
}

// LeaveAt makes the file's next reader start at the given offset of the source, if it can seek.
func (s *Source) LeaveAt(offset int64) error {
	if s.At == nil {
		return nil
	}
	_, err := s.file.Seek(s.start+offset, io.SeekStart)
	return err
}

// Drain consumes the rest of the file. What can seek is not read, since a device may have no end.
func (s *Source) Drain() error {
	if s.Info.Mode()&fs.ModeNamedPipe == 0 { // on Windows, a seek in a pipe seems to work
		_, err := s.file.Seek(0, io.SeekEnd)
		if err == nil || !s.Live || errors.Is(err, syscall.EINVAL) {
			return nil
		}
	}
	_, err := io.Copy(io.Discard, s.file)
	return err
}

// Close releases a source that Open returned.
func (s *Source) Close() {
	// Nothing was written, so a failure to close loses nothing.
	s.unmap()
	if s.copier != nil {
		s.copier.file.Close()
	}
	if s.file != nil {
		s.file.Close()
	}
}

// Cause words an error about a file as C programs do, without the operation and the name.
func Cause(err error) string {
	if path, ok := errors.AsType[*fs.PathError](err); ok {
		text := path.Err.Error()
		return strings.ToUpper(text[:1]) + text[1:]
	}
	return err.Error()
}
