package search

import (
	"bytes"

	"github.com/kleene/kleene/internal/simd"
	"github.com/kleene/kleene/matcher"
)

// selectLines fills in a block that has its text, and returns the number of selected lines.
func (w *worker) selectLines(b *Block, lines int) (selected int) {
	room := min(len(b.Text), w.ChunkSize) / shortLine
	b.Selected, b.Matches, b.Located = emptied(b.Selected, room), b.Matches[:0], true
	q := w.query
	locating := w.Matches && !q.invert
	if locating {
		// The matches of a huge line could take many times its own memory.
		b.Located = len(b.Text) <= 4*w.ChunkSize
		locating = b.Located
	}
	switch {
	case q.invert:
		w.matched = w.lines.AppendLines(emptied(w.matched, room), b.Text)
		b.Selected = appendGaps(b.Selected, w.matched, len(b.Text))
	case locating && w.solid:
		w.locateEverywhere(b)
	default:
		b.Selected = w.lines.AppendLines(b.Selected, b.Text)
		if locating {
			w.locate(b)
		}
	}
	w.solid = locating && w.confirmer == nil && q.hasOneTerm() && isSolid(b)
	if w.LineNumbers {
		w.number(b)
	}
	if q.invert {
		return lines - len(w.matched)
	}
	return len(b.Selected)
}

// isSolid reports whether so much of a block is selected that finding its lines first would save nothing.
func isSolid(b *Block) bool {
	size := 0
	for _, line := range b.Selected {
		size += line.End - line.Start
	}
	return size >= len(b.Text)-len(b.Text)/4
}

// shortLine is the length of line that a block has room for at first.
const shortLine = 64

// emptied returns s with no elements and room for n or more. Growing by append instead
// would touch five times the memory, and fresh pages cost more than filling them.
func emptied[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, 0, 2*n)
	}
	return s[:0]
}

// appendGaps appends the parts of [0, size) that spans leave out.
func appendGaps(dst, spans []matcher.Span, size int) []matcher.Span {
	at := 0
	for _, span := range spans {
		if at < span.Start {
			dst = append(dst, matcher.Span{Start: at, End: span.Start})
		}
		at = span.End
	}
	if at < size {
		dst = append(dst, matcher.Span{Start: at, End: size})
	}
	return dst
}

func (w *worker) number(b *Block) {
	b.Numbers = emptied(b.Numbers, len(b.Selected))
	at, lines := 0, 0
	for _, span := range b.Selected {
		if at < span.Start {
			lines += simd.Count(b.Text[at:span.Start], w.layout.Terminator)
		}
		b.Numbers = append(b.Numbers, lines)
		at = span.Start
		if !w.query.invert && w.query.span == nil {
			at, lines = span.End, lines+1
		}
	}
}

// locate finds the matches in the selected lines.
func (w *worker) locate(b *Block) {
	b.Matches = emptied(b.Matches, len(b.Selected))
	for _, line := range b.Selected {
		w.locateIn(b, line)
	}
}

// locateEverywhere looks for matches in every line, and selects those that have any.
func (w *worker) locateEverywhere(b *Block) {
	b.Matches = emptied(b.Matches, cap(b.Selected)/2)
	for line := (matcher.Span{}); line.End < len(b.Text); {
		line = matcher.Span{Start: line.End, End: len(b.Text)}
		if i := bytes.IndexByte(b.Text[line.Start:], w.layout.Terminator); i >= 0 {
			line.End = line.Start + i + 1
		}
		if w.locateIn(b, line) {
			b.Selected = append(b.Selected, line)
		}
	}
}

// locateIn adds a line's nonempty matches to the block, and reports whether it has any match.
func (w *worker) locateIn(b *Block, line matcher.Span) (found bool) {
	w.query.eachMatch(b.Text[line.Start:line.End], func(start, end int) bool {
		found = true
		if start < end {
			b.Matches = append(b.Matches, matcher.Span{Start: line.Start + start, End: line.Start + end})
		}
		return true
	})
	return found
}
