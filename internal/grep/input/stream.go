package input

import (
	"io"
	"math"
)

// A Stream cuts a source into chunks as its data arrives.
type Stream struct {
	layout Layout
	source *Source
	buf    *Buffer
	offset int64  // of rest in the source
	rest   []byte // the start of a line, read but not yet returned
}

// NewStream returns a Stream that keeps its chunks in buf.
func NewStream(source *Source, layout Layout, buf *Buffer) Stream {
	buf.sized(layout.First)
	return Stream{layout: layout, source: source, buf: buf}
}

// maxEmptyReads is how often in a row a reader may return neither data nor an error.
const maxEmptyReads = 100

// Next waits for at least one more line, or for the end. The chunk is valid until the next call.
func (s *Stream) Next() Chunk {
	held := copy(s.buf.data, s.rest)
	for empty := 0; empty < maxEmptyReads; empty++ {
		want := s.layout.Size
		if s.offset == 0 {
			want = s.layout.First
		}
		if len(s.buf.data)-held <= want/2 {
			if held > math.MaxInt/4 {
				return s.layout.final(nil, s.offset, errLongLine)
			}
			old := s.buf.data[:held]
			copy(s.buf.sized(2*held+want), old)
		}
		data := s.buf.data[:min(held+want, len(s.buf.data))]
		n, err := s.source.Reader.Read(data[held:])
		if n > 0 {
			empty = 0
			// A short read that reaches a file's size is its end: small files need only one read.
			if err == nil && held+n < len(data) && s.offset+int64(held+n) == s.source.Size {
				err = io.EOF
			}
		}
		data = data[:held+n]
		if err != nil {
			return s.layout.final(data, s.offset, err)
		}
		if end := s.layout.lastEnd(data[held:]); end > 0 {
			chunk := Chunk{Text: data[:held+end], Offset: s.offset}
			s.rest = data[held+end:]
			s.offset += int64(held + end)
			return chunk
		}
		held += n
	}
	return s.layout.final(nil, s.offset, io.ErrNoProgress)
}
