package matcher

import (
	"bytes"

	"github.com/kleene/kleene/dfa"
	"github.com/kleene/kleene/internal/prefilter"
	"github.com/kleene/kleene/internal/simd"
)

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
	// Three ways are tried in turn, and the first two are rested when they fall behind the third:
	// the lines in which the prefilter fires; the start of each line, for a pattern anchored there;
	// and every byte, in lanes.
	engines    searcher
	terminator byte
	crlf       bool
	perl       *perlLines // if not nil, engines search for a superset of the pattern

	starts     gauge
	lanes      *dfa.Lanes
	triedLanes bool
	unfiltered int // bytes that were left to the third way, until the DFA is minimised
	minimized  bool

	ends  []int
	spans []Span
}

const (
	pieceSize     = 256 << 10 // searched by one way at a time
	minLanesPiece = 256
	unknownStart  = -1

	// Estimates for a gauge, in nanoseconds.
	lineCost     = 6  // finding one end of a line
	lanesHitCost = 10 // what a matching line costs the lanes

	minimizeSteps = 1 << 12 // transitions that may be built to minimise a DFA
)

func lanesCost(bytes int) int { return min(bytes, 1<<22) * 3 / 8 }

// NewLineSearcher returns a searcher for lines that match re.
func (re *Regexp) NewLineSearcher(o LineOptions) *LineSearcher {
	s := &LineSearcher{engines: searcher{plan: re.plan()}, terminator: '\n', crlf: o.CRLF && !o.NullData}
	if o.NullData {
		s.terminator = 0
	}
	if p := re.plan().perl; p != nil {
		p.adopt(s, o)
	}
	return s
}

// AppendLines appends the matching lines of text, in order.
func (s *LineSearcher) AppendLines(dst []Span, text []byte) []Span {
	for at := 0; at < len(text); {
		from, floor := len(dst), at
		dst, at = s.searchPiece(dst, text, at, false)
		s.findStarts(dst[from:], text, floor)
	}
	return dst
}

// Count returns the number of matching lines in text.
func (s *LineSearcher) Count(text []byte) (count int) {
	for at := 0; at < len(text); count += len(s.spans) {
		s.spans, at = s.searchPiece(s.spans[:0], text, at, false)
	}
	return count
}

// First returns the first matching line of text, if there is one.
func (s *LineSearcher) First(text []byte) (Span, bool) {
	for at := 0; at < len(text); {
		floor := at
		if s.spans, at = s.searchPiece(s.spans[:0], text, at, true); len(s.spans) > 0 {
			s.findStarts(s.spans[:1], text, floor)
			return s.spans[0], true
		}
	}
	return Span{}, false
}

func (s *LineSearcher) findStarts(spans []Span, text []byte, floor int) {
	for i := range spans {
		if spans[i].Start == unknownStart {
			spans[i].Start = floor + simd.LastIndexByte(text[floor:spans[i].End-1], s.terminator) + 1
		}
		floor = spans[i].End
	}
}

// lineEnd returns the ends of the line that holds text[at]: of its content, and of its terminator.
func (s *LineSearcher) lineEnd(text []byte, at int) (content, end int) {
	i := bytes.IndexByte(text[at:], s.terminator)
	if i < 0 {
		return len(text), len(text)
	}
	if i += at; s.crlf && i > 0 && text[i-1] == '\r' {
		return i - 1, i + 1
	}
	return i, i + 1
}

// searchPiece searches some lines from at, and returns where it stopped. Starts may be left unknown.
func (s *LineSearcher) searchPiece(dst []Span, text []byte, at int, firstOnly bool) ([]Span, int) {
	from := len(dst)
	dst, stop := s.searchRegular(dst, text, at, firstOnly)
	if s.perl != nil && !s.perl.exact {
		s.findStarts(dst[from:], text, at)
		dst = dst[:from+s.confirmLines(dst[from:], text)]
	}
	return dst, stop
}

func (s *LineSearcher) searchRegular(dst []Span, text []byte, at int, firstOnly bool) ([]Span, int) {
	e := &s.engines
	e.chooseFilter(text)
	if len(text)-at > pieceSize {
		_, end := s.lineEnd(text, at+pieceSize)
		text = text[:end]
	}
	from := at
	switch {
	case e.filter != nil && e.gauge.active():
		return s.searchCandidates(dst, text, at, firstOnly)
	case e.beginsText && s.starts.active():
		dst, at = s.searchEach(dst, text, at, firstOnly, &s.starts)
	default:
		dst, at = s.searchAll(dst, text, at, firstOnly)
		s.starts.pass(at - from)
	}
	e.gauge.pass(at - from)
	return dst, at
}

// searchCandidates runs the DFA only where the prefilter fires.
func (s *LineSearcher) searchCandidates(dst []Span, text []byte, at int, firstOnly bool) ([]Span, int) {
	e := &s.engines
	for worth := e.skipWorth(); at < len(text) && e.gauge.active(); {
		work := filterCallCost + lineCost
		candidate, length := e.filter.Next(text, at, &work)
		if candidate < 0 {
			e.gauge.add(worth*lanesCost(len(text)-at)-work, e.tuning.patience)
			return dst, len(text)
		}
		content, end := s.lineEnd(text, candidate)
		start, found := unknownStart, length > 0 && candidate+length <= content
		if !found && candidate < content {
			start = at + simd.LastIndexByte(text[at:candidate], s.terminator) + 1
			found = s.confirm(e.filter, text[start:content], candidate-start, &work)
		}
		if found {
			dst, work = append(dst, Span{start, end}), work-lanesHitCost
		}
		e.gauge.add(worth*lanesCost(end-at)-work, e.tuning.patience)
		if at = end; found && firstOnly {
			break
		}
	}
	return dst, at
}

// confirm reports whether a line matches, given the first candidate in it.
func (s *LineSearcher) confirm(filter *prefilter.Prefilter, line []byte, candidate int, work *int) bool {
	e, begin, pause := &s.engines, 0, len(line)
	if !e.beginsText {
		begin, pause = filter.Rewind(line, 0, candidate), candidate
	}
	_, end, stop := e.engine(true).Search(line, begin, pause, e.beginsText)
	*work += lineCost + dfaCallCost + dfaCost(stop-begin)
	if end < 0 && stop < len(line) && !e.beginsText {
		*work += filterCallCost
		if next, _ := filter.Next(line, stop, work); next >= 0 {
			// The general search has a gauge for a line that is full of false candidates.
			balance := e.gauge
			_, end, stop = e.search(line, filter.Rewind(line, stop, next), true)
			e.gauge, *work = balance, *work+dfaCallCost+dfaCost(max(stop-next, 0))
		}
	}
	return end >= 0
}

// searchEach tries one line after another, until the gauge, if there is one, calls for a rest.
func (s *LineSearcher) searchEach(dst []Span, text []byte, at int, firstOnly bool, g *gauge) ([]Span, int) {
	e := &s.engines
	d := e.engine(true)
	for at < len(text) && (g == nil || g.active()) {
		content, end := s.lineEnd(text, at)
		line, offset, read, settled := text[at:content], -1, 0, false
		if e.endsText && !e.beginsText {
			offset, settled = e.searchTail(line, 0)
		}
		if !settled {
			_, offset, read = d.Search(line, 0, len(line), e.beginsText)
		}
		found := offset >= 0
		saved := lanesCost(end-at) - lineCost - dfaCallCost/2 - dfaCost(read)
		if found {
			dst, saved = append(dst, Span{at, end}), saved+lanesHitCost
		}
		if g != nil {
			g.add(saved, e.tuning.patience)
		}
		if at = end; found && firstOnly {
			break
		}
	}
	return dst, at
}

// searchAll reads every byte: in lanes, where there is enough text to repay their table.
func (s *LineSearcher) searchAll(dst []Span, text []byte, at int, firstOnly bool) ([]Span, int) {
	e := &s.engines
	if !s.minimized {
		s.unfiltered += len(text) - at
		if !s.triedLanes && s.unfiltered >= e.tuning.lanesBytes {
			s.lanes, s.triedLanes = dfa.NewLanes(e.engine(true), s.terminator, s.crlf, e.beginsText), true
		}
		if s.minimized = s.unfiltered >= e.tuning.minimizeBytes; s.minimized {
			e.engine(true).Minimize(minimizeSteps / e.alphabet().Len())
		}
	}
	if s.lanes != nil && len(text)-at >= min(minLanesPiece, e.tuning.lanesBytes) {
		whole := at + simd.LastIndexByte(text[at:], s.terminator) + 1
		var ok bool
		if s.ends, ok = s.lanes.AppendEnds(s.ends[:0], text[at:whole]); ok {
			for _, end := range s.ends {
				dst = append(dst, Span{unknownStart, at + end + 1})
			}
			at = whole
		}
	}
	return s.searchEach(dst, text, at, firstOnly, nil)
}
