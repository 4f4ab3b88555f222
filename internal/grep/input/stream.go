package input

import "math"

// A Stream cuts a source into chunks as its data arrives.
type Stream struct {
	layout Layout
	source *Source
	offset int64  // of rest in the source
	rest   []byte // the start of a line, read but not yet returned
}

// NewStream returns a Stream that keeps its chunks in the source's memory.
func NewStream(source *Source, layout Layout) Stream {
	s := &source.buf
	s.grow(source.ahead, layout.First)
	if !source.Live && source.ahead < layout.First {
		source.ahead += source.fill(s.data[source.ahead:layout.First])
	}
	return Stream{layout: layout, source: source}
}

// Next waits for at least one more line, or for the end. The chunk is valid until the next call.
func (s *Stream) Next() Chunk {
	source, buf := s.source, &s.source.buf
	held, fresh := copy(buf.data, s.rest), source.ahead // the held bytes have no line end
	for source.ahead = 0; ; held, fresh = held+fresh, 0 {
		if fresh == 0 && source.err == nil {
			want := s.layout.Size
			if s.offset == 0 {
				want = s.layout.First
			}
			if len(buf.data)-held < want && (held > math.MaxInt/4 || !buf.grow(held, 2*held+want)) {
				return s.layout.final(nil, s.offset, errLongLine)
			}
			fresh = source.fill(buf.data[held : held+want])
		}
		data := buf.data[:held+fresh]
		if source.err != nil {
			return s.layout.final(data, s.offset, source.err)
		}
		if end := s.layout.lastEnd(data[held:]); end > 0 {
			chunk := Chunk{Text: data[:held+end], Offset: s.offset}
			s.rest = data[held+end:]
			s.offset += int64(held + end)
			return chunk
		}
	}
}
