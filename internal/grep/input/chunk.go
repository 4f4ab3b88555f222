package input

import (
	"bytes"
	"io"
)

// A Chunk is consecutive whole lines of a source. Only the last line of all may lack its terminator.
type Chunk struct {
	Text    []byte // may be empty
	Offset  int64  // of Text in the source
	Last    bool   // no chunk follows
	Err     error  // why the source ended early; Text is the whole lines read before that
	InPlace bool   // Text is a part of the whole source, which goes on to its capacity; it must not be written
}

// A Layout says where a source is cut into chunks. The source is divided into fixed ranges of bytes,
// and a line belongs to the range that holds its end. So every way of reading a file cuts it alike.
type Layout struct {
	Size       int  // bytes in a chunk, roughly
	First      int  // bytes that the first chunk covers, if the source has them ready; at least Size
	Terminator byte // of a line
	CutAtNUL   bool // NUL ends a line too, so that binary data makes no huge lines
}

// bounds returns the offset and the size of range number index.
func (l *Layout) bounds(index int64) (offset int64, size int) {
	if index == 0 {
		return 0, l.First
	}
	return int64(l.First) + (index-1)*int64(l.Size), l.Size
}

// final returns text as a chunk, given the error, if any, that the source gave after it.
func (l *Layout) final(text []byte, offset int64, err error) Chunk {
	if err == nil || err == io.EOF {
		return Chunk{Text: text, Offset: offset, Last: err != nil}
	}
	return Chunk{Text: text[:l.lastEnd(text)], Offset: offset, Last: true, Err: err}
}

// firstEnd returns the index just past the first line end in text, or 0 if there is none.
func (l *Layout) firstEnd(text []byte) int {
	end := bytes.IndexByte(text, l.Terminator) + 1
	if end > 0 {
		text = text[:end]
	}
	if l.CutAtNUL {
		if i := bytes.IndexByte(text, 0); i >= 0 {
			return i + 1
		}
	}
	return end
}

// lastEnd returns the index just past the last line end in text, or 0 if there is none.
func (l *Layout) lastEnd(text []byte) int {
	// Searching forward is vectorised, and spares the inside of a long line the loop below.
	first := l.firstEnd(text)
	if first == 0 {
		return 0
	}
	end := len(text)
	for end > first && text[end-1] != l.Terminator && (text[end-1] != 0 || !l.CutAtNUL) {
		end--
	}
	return end
}
