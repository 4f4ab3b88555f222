package search

import (
	"bytes"
	"encoding/binary"

	"github.com/kleene/kleene/internal/grep/input"
	"github.com/kleene/kleene/internal/simd"
	"github.com/kleene/kleene/matcher"
)

// A worker searches chunks. It knows nothing of the chunks before them.
type worker struct {
	*Searcher
	lines     lineFinder
	confirmer *confirmer     // the same as lines, if the query has back-references
	matched   []matcher.Span // scratch
	plain     newlines       // scratch
	dense     bool           // the last chunk that was counted had many matching lines
	solid     bool           // the last chunk whose matches were located was nearly all matching lines
	free      []*page        // the most recently used, and so the warmest, is last
	lent      int            // the weight of the pages that wait to be delivered
}

// A page is the memory for one chunk and its block.
type page struct {
	Block
	buf    input.Buffer
	copied []byte // binary data from a chunk that may not be written
	owner  *worker
	weight int // bytes that it counts for while it waits
}

// writable returns text, or a copy of it if it lies in place.
func (p *page) writable(text []byte, inPlace bool) []byte {
	if !inPlace {
		return text
	}
	p.copied = append(p.copied[:0], text...)
	return p.copied
}

// A finding is what a worker learned from one chunk.
type finding struct {
	page     *page // the text before any binary data; nil if the counts say all
	lines    int   // in that text; counted only if something needs it
	selected int   // of those lines, counted as Result.Selected is

	binary         bool // binary data follows that text
	binarySelected int
	binaryAt       int64 // the offset of the first NUL, or -1

	// Only for a query with back-references:
	terminators int  // in the bytes searched
	stuck       bool // the line after those could not be decided

	verdict verdict
	size    int // bytes searched
	last    bool
	err     error
}

func (w *worker) take() *page {
	if n := len(w.free); n > 0 {
		p := w.free[n-1]
		w.free = w.free[:n-1]
		return p
	}
	return &page{owner: w}
}

func (w *worker) put(p *page) { w.free = append(w.free, p) }

func (w *worker) makeFinder() {
	if w.query.refers() {
		w.confirmer = w.query.newConfirmer()
		w.lines = w.confirmer
	} else {
		w.lines = w.query.newFinder()
	}
}

// search searches a chunk that lies in p.
func (w *worker) search(chunk input.Chunk, p *page) finding {
	f := finding{binaryAt: -1, size: len(chunk.Text), last: chunk.Last, err: chunk.Err}
	text := chunk.Text
	if len(text) == 0 {
		return f
	}
	if w.query.span != nil {
		w.searchSpanning(chunk, p, &f)
		return f
	}
	if w.lines == nil {
		w.makeFinder()
	}
	if w.confirmer != nil {
		f.terminators = simd.Count(text, w.layout.Terminator)
	} else if w.countSparse(text, &f) {
		return f
	}
	var hasNUL, hasHigh bool
	judging := w.judging.Load()
	if w.LineNumbers || w.query.invert || judging {
		f.lines, hasNUL, hasHigh = simd.Survey(text, w.layout.Terminator)
		f.lines += w.unterminated(text)
	} else if w.Binary != BinaryText {
		hasNUL = bytes.IndexByte(text, 0) >= 0
	}
	if hasNUL && !w.query.lines.NullData {
		f.binaryAt = chunk.Offset + int64(bytes.IndexByte(text, 0))
	}
	f.binary = hasNUL && w.Binary != BinaryText
	if f.binary {
		start := w.binaryStart(chunk)
		if w.Binary == BinaryReport {
			f.binarySelected = w.searchBinary(chunk, start, p, &f)
		} else {
			f.size = start
		}
		text = text[:start]
		if start == 0 {
			return f
		}
		f.lines = w.countLines(text)
	}
	if w.confirmer != nil {
		decided := w.confirm(text, false)
		if decided < len(text) {
			w.stopAt(decided, text, &f)
			text = text[:decided]
			f.lines = f.terminators
			f.binary = false
			f.binarySelected = 0
		}
	}
	if judging && hasHigh {
		f.verdict = judge(text, w.layout.Terminator)
	}
	if w.Goal == Any || w.Goal == Count && w.MaxCount < 0 && !w.CountMatches {
		f.selected = w.count(text, f.lines)
		w.dense = isDense(f.selected, text)
		return f
	}
	p.Text, p.Offset = text, chunk.Offset
	f.selected = w.selectLines(&p.Block, f.lines)
	if f.selected > 0 || w.Context {
		f.page = p
	}
	return f
}

// countSparse counts a chunk without searching all of it for NULs, if it can. They end lines, but
// without anchors that gives no line a match which it lacked, so only the matching lines matter.
func (w *worker) countSparse(text []byte, f *finding) bool {
	q := w.query
	plainCount := w.Goal == Count && w.MaxCount < 0 && !w.CountMatches && w.Binary == BinaryReport
	// A hint about the encoding depends on whether there is a NUL.
	if !plainCount || w.dense || q.invert || q.anchored || q.excluded != nil || q.seeksNonASCII {
		return false
	}
	w.matched = w.lines.AppendLines(w.matched[:0], text)
	for _, line := range w.matched {
		// Looking past the end of a short line is harmless, and one length keeps the branches predictable.
		if bytes.IndexByte(text[line.Start:min(max(line.End, line.Start+128), len(text))], 0) >= 0 {
			return false
		}
	}
	f.selected, w.dense = len(w.matched), isDense(len(w.matched), text)
	return true
}

// isDense reports whether one pass over text is cheaper than a look at each of so many lines.
func isDense(lines int, text []byte) bool { return lines > 1+len(text)/1024 }

// binaryStart returns where binary data starts in a chunk that has a NUL.
func (w *worker) binaryStart(chunk input.Chunk) int {
	nul := bytes.IndexByte(chunk.Text, 0)
	if w.Buffered || chunk.Offset+int64(nul) < int64(w.HeadSize) {
		return 0
	}
	return bytes.LastIndexByte(chunk.Text[:nul], '\n') + 1
}

// searchBinary counts the selected lines of a chunk from an offset on, with NUL ending lines too.
func (w *worker) searchBinary(chunk input.Chunk, start int, p *page, f *finding) int {
	// An error about back-references counts the chunk's own newlines.
	data := p.writable(chunk.Text[start:], chunk.InPlace || w.confirmer != nil)
	nulsToNewlines(data)
	if w.confirmer != nil {
		decided := w.confirm(data, true)
		if decided < len(data) {
			w.stopAt(start+decided, chunk.Text, f)
			data = data[:decided]
		}
	}
	return w.count(data, w.countLines(data))
}

func nulsToNewlines(data []byte) {
	const ones, low7 = 0x0101010101010101, 0x7f7f7f7f7f7f7f7f
	rest := data
	for ; len(rest) >= 8; rest = rest[8:] {
		word := binary.LittleEndian.Uint64(rest)
		zeros := ^(word&low7 + low7 | word) >> 7 & ones
		binary.LittleEndian.PutUint64(rest, word|zeros*'\n')
	}
	for i, b := range rest {
		if b == 0 {
			rest[i] = '\n'
		}
	}
}

// count returns how many of the lines of text are selected. Unless the goal is Count, it may stop at one.
func (w *worker) count(text []byte, lines int) int {
	switch {
	case w.query.invert:
		return lines - w.lines.Count(text)
	case w.Goal == Count:
		return w.lines.Count(text)
	}
	if _, ok := w.lines.First(text); ok {
		return 1
	}
	return 0
}

func (s *Searcher) countLines(text []byte) int {
	return simd.Count(text, s.layout.Terminator) + s.unterminated(text)
}

// unterminated returns 1 if text ends in a line that lacks its terminator, else 0.
func (s *Searcher) unterminated(text []byte) int {
	if len(text) > 0 && text[len(text)-1] != s.layout.Terminator {
		return 1
	}
	return 0
}
