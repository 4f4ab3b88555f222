package matcher

import "github.com/kleene/kleene/internal/engine"

// LineOptions say what ends a line.
type LineOptions struct {
	NullData bool // a NUL byte does, in place of \n
	CRLF     bool // a \r before the \n is not part of the line
}

// A Span is a line of a text, with its terminator if it has one.
type Span struct{ Start, End int }

// A LineSearcher finds the lines that contain a match, much faster than trying each in turn.
// Each line, without its terminator, is matched as a whole text. The last needs no terminator.
//
// It keeps what it learns from one text for the next, and is not safe for concurrent use.
type LineSearcher struct {
	_      [0]func() // keeps the type from being comparable
	engine *engine.LineSearcher
}

// NewLineSearcher returns a searcher for lines that match re.
func (re *Regexp) NewLineSearcher(o LineOptions) *LineSearcher {
	lines := engine.Lines{Terminator: '\n', CRLF: o.CRLF}
	if o.NullData {
		lines = engine.Lines{Terminator: 0}
	}
	return &LineSearcher{engine: re.pattern().NewLineSearcher(lines)}
}

// AppendLines appends the matching lines of text, in order.
func (s *LineSearcher) AppendLines(dst []Span, text []byte) []Span {
	for at := 0; at < len(text); {
		lines, next := s.engine.Next(text, at)
		for _, line := range lines {
			dst = append(dst, Span(line))
		}
		at = next
	}
	return dst
}

// Count returns the number of matching lines in text.
func (s *LineSearcher) Count(text []byte) (count int) { return s.engine.Count(text) }

// First returns the first matching line of text, if there is one. It does not read far beyond it.
func (s *LineSearcher) First(text []byte) (Span, bool) {
	line, found := s.engine.First(text)
	return Span(line), found
}

// Explain describes the size of each stage of the pattern's automaton, and how the searcher goes about
// a text like the sample, which may be nil. It is for people: the wording will change with the engine.
func (s *LineSearcher) Explain(sample []byte) string { return s.engine.Explain(sample) }
