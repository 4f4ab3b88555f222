package input

import "bytes"

// A Chunk is consecutive whole lines of a source. Only the last line of all may lack its terminator.
type Chunk struct {
	Text   []byte // may be empty; whoever asked for the chunk may overwrite it
	Offset int64  // of Text in the source
	Last   bool   // no chunk follows
	Err    error  // why the source ended early; Text is the whole lines read before that
}

// A Layout says where a source is cut into chunks.
type Layout struct {
	Size       int  // bytes in a chunk, roughly
	First      int  // bytes that the first chunk covers, if the source has them ready; at least Size
	Terminator byte // of a line
	CutAtNUL   bool // NUL ends a line too, so that binary data makes no huge lines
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
