package rules

import (
	"bytes"
	"math/bits"

	"github.com/kleene/kleene/internal/ruleset"
	"github.com/kleene/kleene/internal/simd"
	"github.com/kleene/kleene/matcher"
)

// The pieces of a text double in size, so that finding a line near its start costs little.
const (
	firstPiece = 1 << 10
	lastPiece  = 32 << 10
)

// A Finder finds the lines that match a List, as a matcher.LineSearcher does. It is not safe for concurrent use.
//
// It marks the lines of a piece that may match, and then gives each of those to the set as a whole text.
type Finder struct {
	list       *List
	terminator byte
	crlf       bool

	candidates *ruleset.Candidates
	unfiltered *matcher.LineSearcher  // may be nil
	marks      [lastPiece / 64]uint64 // a bit for each byte of a piece
	spans      []matcher.Span
}

// NewFinder returns a Finder for one goroutine.
func (l *List) NewFinder(o matcher.LineOptions) *Finder {
	f := &Finder{list: l, terminator: '\n', crlf: o.CRLF && !o.NullData, candidates: l.set.NewCandidates()}
	if o.NullData {
		f.terminator = 0
	}
	if l.unfiltered != nil {
		f.unfiltered = l.unfiltered.NewLineSearcher(o)
	}
	return f
}

// AppendLines appends the matching lines of text, in order.
func (f *Finder) AppendLines(dst []matcher.Span, text []byte) []matcher.Span {
	f.each(text, func(line matcher.Span) bool {
		dst = append(dst, line)
		return true
	})
	return dst
}

// Count returns the number of matching lines in text.
func (f *Finder) Count(text []byte) (count int) {
	f.each(text, func(matcher.Span) bool {
		count++
		return true
	})
	return count
}

// First returns the first matching line of text, if there is one.
func (f *Finder) First(text []byte) (first matcher.Span, found bool) {
	f.each(text, func(line matcher.Span) bool {
		first, found = line, true
		return false
	})
	return first, found
}

func (f *Finder) each(text []byte, yield func(matcher.Span) bool) {
	for base, size := 0, firstPiece; base < len(text); size = min(2*size, lastPiece) {
		piece := f.wholeLines(text[base:], size)
		marked := len(piece) <= lastPiece && f.mark(piece)
		for start := 0; start < len(piece); {
			if marked {
				mark := f.nextMark(start, len(piece))
				if mark == len(piece) {
					break
				}
				start += simd.LastIndexByte(piece[start:mark], f.terminator) + 1
			}
			content, length := f.firstLine(piece[start:])
			if f.list.set.Match(content) && !yield(matcher.Span{Start: base + start, End: base + start + length}) {
				return
			}
			start += length
		}
		base += len(piece)
	}
}

// wholeLines returns the lines that fit in size bytes, or the first if none does.
func (f *Finder) wholeLines(text []byte, size int) []byte {
	if len(text) <= size {
		return text
	}
	length := simd.LastIndexByte(text[:size], f.terminator) + 1
	if length == 0 {
		_, length = f.firstLine(text)
	}
	return text[:length]
}

// firstLine returns a line without its terminator, and its length with it.
func (f *Finder) firstLine(text []byte) (content []byte, length int) {
	end := bytes.IndexByte(text, f.terminator)
	switch {
	case end < 0:
		return text, len(text)
	case f.crlf && end > 0 && text[end-1] == '\r':
		return text[:end-1], end + 1
	}
	return text[:end], end + 1
}

// mark marks some byte of each line that may match, or returns false if every line must be tried.
func (f *Finder) mark(piece []byte) bool {
	marks := f.marks[:(len(piece)+63)/64]
	clear(marks)
	if f.list.triesEveryLine() || !f.candidates.MarkTriggers(marks, piece) {
		return false
	}
	if f.unfiltered != nil {
		f.spans = f.unfiltered.AppendLines(f.spans[:0], piece)
		for _, line := range f.spans {
			marks[line.Start/64] |= 1 << (line.Start % 64)
		}
	}
	return true
}

// nextMark returns the first marked offset from at on, or else end.
func (f *Finder) nextMark(at, end int) int {
	for ; at < end; at = at/64*64 + 64 {
		if word := f.marks[at/64] >> (at % 64); word != 0 {
			return at + bits.TrailingZeros64(word)
		}
	}
	return end
}
