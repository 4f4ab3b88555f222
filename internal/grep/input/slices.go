package input

import (
	"errors"
	"io"
	"math"
)

// Slices are chunks of a text that is all in memory. Nothing is copied.
type Slices struct {
	Layout
	Text []byte
	Err  error // why the text ends early

	// LastCut returns the last offset after lo, up to hi, at which the text may be cut, or 0 for none.
	// If it is nil, the text may be cut after any line.
	LastCut func(lo, hi int) int
}

// Read returns chunk number index.
func (s *Slices) Read(index int64, _ *Buffer) Chunk {
	offset, size := s.bounds(index)
	if index > 0 && offset >= int64(len(s.Text)) {
		return Chunk{Offset: offset, Last: true}
	}
	chunk := Chunk{InPlace: true}
	end := len(s.Text)
	if offset+int64(size) >= int64(end) {
		chunk.Last, chunk.Err = true, s.Err
	} else {
		end = s.lastCut(index)
		if end == 0 {
			return Chunk{Offset: offset}
		}
	}
	// Only the chunk that ends a stretch without cuts looks back over it, so the cost is linear.
	start := 0
	for earlier := index - 1; earlier >= 0 && start == 0; earlier-- {
		start = s.lastCut(earlier)
	}
	chunk.Text, chunk.Offset = s.Text[start:end:len(s.Text)], int64(start)
	return chunk
}

// lastCut returns the last cut in a range that is not the last, or 0 for none.
func (s *Slices) lastCut(index int64) int {
	offset, size := s.bounds(index)
	lo := int(offset)
	if s.LastCut != nil {
		return s.LastCut(lo, lo+size)
	}
	if end := s.lastEnd(s.Text[lo : lo+size]); end > 0 {
		return lo + end
	}
	return 0
}

var errLongText = errors.New("too large for this machine's memory, where --multiline needs all of it")

// mappedWhole is the size from which a text that must be in memory at once is mapped.
// Copying it would fault in as many pages, and they could not be dropped when memory is short.
const mappedWhole = 1 << 20

// Whole returns the source as one text, which is valid until the source is closed.
// After an error, that is the whole lines which came before it.
func (s *Source) Whole(l Layout) *Slices {
	if s.access == Mapped || s.access == Fastest && s.Size >= mappedWhole {
		if text := s.mapText(); text != nil {
			return &Slices{Layout: l, Text: text}
		}
	}
	size := s.ahead
	for s.err == nil {
		if size == len(s.buf.data) && (size > math.MaxInt/4 || !s.buf.grow(size, 2*size+l.Size)) {
			return &Slices{Layout: l, Err: errLongText}
		}
		size += s.fill(s.buf.data[size:])
	}
	s.ahead = 0
	if s.err == io.EOF {
		return &Slices{Layout: l, Text: s.buf.data[:size]}
	}
	return &Slices{Layout: l, Text: s.buf.data[:l.lastEnd(s.buf.data[:size])], Err: s.err}
}
