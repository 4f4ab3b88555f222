package search

import (
	"bytes"
	"slices"
	"sort"
	"unicode/utf8"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/grep/input"
	"github.com/kleene/kleene/internal/simd"
	"github.com/kleene/kleene/matcher"
)

// countsMatches reports whether matches are counted in place of lines, as they are in ripgrep.
func (q *Query) countsMatches() bool { return q.span != nil && !q.invert }

// pieces returns the chunks of a source that no match crosses, and its size.
func (s *Searcher) pieces(source *input.Source) (input.Chunks, int64) {
	whole := source.Whole(s.layout)
	if len(whole.Text) > s.layout.First {
		// A NUL in the head makes all the source binary, so the first chunk must hold the head.
		c := &cutter{s.query.span, s.query, whole.Text, s.HeadSize, s.ChunkSize, s.WholeRuns}
		whole.LastCut = c.lastCut
	}
	return whole, int64(len(whole.Text))
}

// searchSpanning is search for a query that spans lines. To it, a NUL in binary data is an ordinary character.
func (w *worker) searchSpanning(chunk input.Chunk, p *page, f *finding) {
	if w.query.marked.refers() && !w.canSpan(chunk.Text, f) {
		return
	}
	text, b, invert := chunk.Text, &p.Block, w.query.invert
	lines, hasNUL, hasHigh := simd.Survey(text, '\n')
	f.lines = lines + w.unterminated(text)
	textEnd := len(text) // where binary data starts
	if hasNUL {
		f.binaryAt = chunk.Offset + int64(bytes.IndexByte(text, 0))
		f.binary = w.Binary != BinaryText
	}
	if f.binary {
		textEnd = w.binaryStart(chunk)
		f.lines = w.countLines(text[:textEnd])
	}
	if f.binary && w.Binary == BinarySkip {
		f.size = textEnd
		if textEnd == 0 {
			return
		}
	}
	if hasHigh && w.judging.Load() {
		f.verdict = judge(text[:textEnd], '\n')
	}
	countOnly := w.Goal == Any || w.Goal == Count && w.MaxCount < 0 && !w.CountMatches
	if countOnly && !invert && !f.binary {
		w.eachSpanning(text, false, func(matcher.Span, []byte) bool {
			f.selected++
			return w.Goal == Count
		})
		return
	}

	b.Text, b.Offset = text, chunk.Offset
	w.locateSpanning(b)
	if invert {
		w.matched = append(w.matched[:0], b.Selected...)
		b.Selected = appendGaps(b.Selected[:0], w.matched, len(text))
		f.selected, f.binarySelected = w.keepLines(b, textEnd)
	} else {
		f.selected = sort.Search(len(b.Matches), func(i int) bool { return f.binary && lastByte(b.Matches[i]) >= textEnd })
		f.binarySelected = len(b.Matches) - f.selected
		keepMatches(b, f.selected)
		if f.binary {
			w.keepLines(b, textEnd)
		}
	}
	b.Text = text[:textEnd]
	if w.LineNumbers {
		w.number(b)
	}
	if !countOnly && (f.selected > 0 || w.Context) {
		f.page = p
	}
}

// locateSpanning finds a block's matches, and the runs of lines that they touch.
func (w *worker) locateSpanning(b *Block) {
	b.Selected, b.Matches, b.Replacements, b.Located = b.Selected[:0], b.Matches[:0], b.Replacements[:0], true
	replacing := w.Replace != nil && w.Goal == Lines && !w.query.invert
	w.eachSpanning(b.Text, replacing, func(m matcher.Span, replacement []byte) bool {
		if !w.query.invert {
			b.Matches = append(b.Matches, m)
		}
		if replacing {
			b.Replacements = append(b.Replacements, replacement)
		}
		// Each search for the edge of a line stops at the last run, so no byte is looked at twice.
		done := 0
		if n := len(b.Selected); n > 0 {
			done = b.Selected[n-1].End
		}
		last := w.query.lastSelected(b.Text, m)
		if last < done || done == len(b.Text) {
			return true
		}
		start := done
		if m.Start > done {
			start += bytes.LastIndexByte(b.Text[done:m.Start], '\n') + 1
		}
		if start > done || done == 0 {
			b.Selected = append(b.Selected, matcher.Span{Start: start})
		}
		b.Selected[len(b.Selected)-1].End = lineEnd(b.Text, last)
		return true
	})
}

// lastSelected returns an offset in the last line that a match selects. An empty match that abuts
// another is not reported, but selects its line, or ^\s*$ would miss the second of two empty lines.
func (q *Query) lastSelected(text []byte, m matcher.Span) int {
	if q.span.emptyAt == 0 || m.End == m.Start || m.End == len(text) || text[m.End-1] != '\n' {
		return lastByte(m)
	}
	next := q.span.encoding.KindAfter(text, m.End)
	if q.lines.CRLF && bytes.HasPrefix(text[m.End:], []byte("\r\n")) {
		next = syntax.KindNewline
	}
	if q.span.emptyAt.Holds(syntax.KindNewline, next) {
		return m.End
	}
	return lastByte(m)
}

// eachSpanning visits the matches in a chunk that lies in place, with their replacements if those are wanted.
func (w *worker) eachSpanning(chunk []byte, replacing bool, visit func(m matcher.Span, replacement []byte) bool) {
	// An assertion at the chunk's end must see the next character.
	text := chunk[:min(cap(chunk), len(chunk)+utf8.UTFMax)]
	plain := w.plain.of(text, w.query.lines.CRLF)
	// An empty match after the last newline is in no line.
	lastStart := len(chunk) - 1 + w.unterminated(chunk)
	inside := func(m matcher.Span) bool { return m.Start <= lastStart && m.End <= len(chunk) }
	e := w.query.marked
	if !replacing {
		for start, end := range e.spans(plain) {
			m := matcher.Span{Start: w.plain.stored(start), End: w.plain.stored(end)}
			if !inside(m) || !visit(m, nil) {
				return
			}
		}
		return
	}
	var slots []int
	for found := range e.submatches(plain) {
		slots = slots[:0]
		for _, offset := range found {
			slots = append(slots, w.plain.stored(offset))
		}
		m := matcher.Span{Start: slots[0], End: slots[1]}
		if !inside(m) || !visit(m, e.regular.Expand([]byte{}, w.Replace, text, slots)) {
			return
		}
	}
}

// lastByte returns the offset of a match's last byte or, if it is empty, of the byte after it.
func lastByte(m matcher.Span) int { return max(m.Start, m.End-1) }

// lineEnd returns the end of the line that holds an offset.
func lineEnd(text []byte, at int) int {
	if i := bytes.IndexByte(text[at:], '\n'); i >= 0 {
		return at + i + 1
	}
	return len(text)
}

// keepMatches keeps the first n matches of a block, and the lines that they touch.
func keepMatches(b *Block, n int) {
	if n == len(b.Matches) {
		return
	}
	b.Matches = b.Matches[:n]
	if n == 0 {
		b.Selected = b.Selected[:0]
		return
	}
	last := lastByte(b.Matches[n-1])
	runs := sort.Search(len(b.Selected), func(i int) bool { return b.Selected[i].Start > last })
	b.Selected = b.Selected[:runs]
	b.Selected[runs-1].End = lineEnd(b.Text, last)
}

// keepLines keeps the selected lines that come before an offset, and counts them and the others.
func (w *worker) keepLines(b *Block, end int) (kept, dropped int) {
	runs := 0
	for i, run := range b.Selected {
		cut := max(run.Start, min(run.End, end))
		kept += w.countLines(b.Text[run.Start:cut])
		dropped += w.countLines(b.Text[cut:run.End])
		if cut > run.Start {
			b.Selected[i].End = cut
			runs++
		}
	}
	b.Selected = b.Selected[:runs]
	return kept, dropped
}

// limitMatches is limit for a query that counts matches.
func (t *tally) limitMatches(b *Block, n int) {
	keepMatches(b, n)
	if n > 0 {
		t.Resume = b.Offset + int64(b.Selected[len(b.Selected)-1].End)
	}
	t.Limited = true
}

// newlines is a text with LF in place of each CRLF, so that a pattern's \n and $ suit both.
type newlines struct {
	text    []byte
	dropped []int // the offset in text of each LF that lost its CR
}

// of returns stored as it is to be searched. The result is valid until the next call.
func (n *newlines) of(stored []byte, crlf bool) []byte {
	n.text, n.dropped = n.text[:0], n.dropped[:0]
	if !crlf || bytes.IndexByte(stored, '\r') < 0 {
		return stored
	}
	n.text = slices.Grow(n.text, len(stored))
	for line := range bytes.Lines(stored) {
		content, hasCR := bytes.CutSuffix(line, []byte("\r\n"))
		n.text = append(n.text, content...)
		if hasCR {
			n.dropped = append(n.dropped, len(n.text))
			n.text = append(n.text, '\n')
		}
	}
	return n.text
}

// stored returns where an offset, or the -1 of a group that took no part, is in the text as it was stored.
func (n *newlines) stored(offset int) int {
	dropped, _ := slices.BinarySearch(n.dropped, offset)
	return offset + dropped
}
