package input

import (
	"errors"
	"io"
	"math"
)

var errLongLine = errors.New("line too long for this machine's memory")

// Ranges cuts a source into chunks that can be read in any order, on many goroutines.
//
// The source is divided into fixed ranges of bytes. A line belongs to the range that holds the
// terminator before it, and the first line to the first range.
type Ranges struct {
	Layout
	At io.ReaderAt
}

// overlap is how far a read goes past its range, in the hope of finishing the last line.
const overlap = 2048

// Read returns chunk number index, in buf.
func (r *Ranges) Read(index int64, buf *Buffer) Chunk {
	offset, size := int64(0), r.First
	if index > 0 {
		offset, size = int64(r.First)+(index-1)*int64(r.Size), r.Size
	}
	data := buf.sized(size + min(overlap, r.Size))
	n, err := r.At.ReadAt(data, offset)
	data = data[:n]
	own := min(n, size)

	start := 0
	if index > 0 {
		if start = r.firstEnd(data[:own]); start == 0 {
			if n > size {
				err = nil // the next range meets it
			}
			return r.final(nil, offset, err)
		}
	}
	offset += int64(start)
	if end := r.firstEnd(data[own:]); end > 0 {
		return Chunk{Text: data[start : own+end], Offset: offset}
	}
	if err != nil {
		return r.final(data[start:], offset, err)
	}
	return r.readLong(offset, offset+int64(n-start), buf)
}

// readLong returns the chunk that starts at offset and has no end before from.
// It finds the end first and then reads again, so that a huge line is in memory only once.
func (r *Ranges) readLong(offset, from int64, buf *Buffer) Chunk {
	var stop error
	for step := min(4*overlap, r.Size); stop == nil; step = min(2*step, r.Size) {
		data := buf.sized(step)
		n, err := r.At.ReadAt(data, from)
		if end := r.firstEnd(data[:n]); end > 0 {
			from += int64(end)
			break
		}
		from, stop = from+int64(n), err
	}
	size := from - offset
	if size > math.MaxInt/2 {
		return r.final(nil, offset, errLongLine)
	}
	if size > int64(len(buf.data)) {
		buf.sized(int(size + size/4)) // room for the next line that is a little longer
	}
	data := buf.sized(int(size))
	if n, err := r.At.ReadAt(data, offset); n < len(data) {
		return r.final(data[:n], offset, err)
	}
	return r.final(data, offset, stop)
}

// final returns text as a chunk, given the error, if any, that the source gave after it.
func (l *Layout) final(text []byte, offset int64, err error) Chunk {
	if err == nil || err == io.EOF {
		return Chunk{Text: text, Offset: offset, Last: err != nil}
	}
	return Chunk{Text: text[:l.lastEnd(text)], Offset: offset, Last: true, Err: err}
}
