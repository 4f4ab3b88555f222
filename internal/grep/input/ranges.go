package input

import (
	"errors"
	"io"
	"math"
)

var errLongLine = errors.New("line too long for this machine's memory")

// Chunks are the chunks of a source, which can be read in any order, on many goroutines.
type Chunks interface {
	// Read returns chunk number index, in buf if it needs memory.
	Read(index int64, buf *Buffer) Chunk
}

// Ranges are chunks that are copied from a file.
type Ranges struct {
	Layout
	At io.ReaderAt
}

// overlap is how far before its range a read begins, in the hope of finding where the first line starts.
const overlap = 2048

// Read returns chunk number index, in buf.
func (r *Ranges) Read(index int64, buf *Buffer) Chunk {
	offset, size := r.bounds(index)
	before := int(min(offset, overlap, int64(r.Size)))
	from := offset - int64(before)
	data := buf.sized(before + size)
	n, err := r.At.ReadAt(data, from)
	if n < before { // an earlier range holds the end
		return r.final(nil, offset, err)
	}
	end := n
	if err != io.EOF {
		end = before + r.lastEnd(data[before:n])
		if end == before {
			return r.final(nil, offset, err)
		}
	}
	start := r.lastEnd(data[:before])
	if start == 0 && from > 0 {
		return r.readLong(from, from+int64(end), err, buf)
	}
	return r.final(data[start:end], from+int64(start), err)
}

// readLong returns the chunk that begins somewhere before start and ends at end, where the source gave stop.
// It finds the beginning first and then reads again, so that a huge line is in memory only once.
func (r *Ranges) readLong(start, end int64, stop error, buf *Buffer) Chunk {
	for step := min(4*overlap, r.Size); start > 0; step = min(2*step, r.Size) {
		data := buf.sized(int(min(int64(step), start)))
		start -= int64(len(data))
		n, err := r.At.ReadAt(data, start)
		if n < len(data) {
			return r.final(nil, start, err)
		}
		if lineEnd := r.lastEnd(data); lineEnd > 0 {
			start += int64(lineEnd)
			break
		}
	}
	size := end - start
	if size > math.MaxInt/2 {
		return r.final(nil, start, errLongLine)
	}
	if size > int64(len(buf.data)) {
		buf.sized(int(size + size/4)) // room for the next line that is a little longer
	}
	data := buf.sized(int(size))
	n, err := r.At.ReadAt(data, start)
	if n < len(data) {
		return r.final(data[:n], start, err)
	}
	return r.final(data, start, stop)
}
