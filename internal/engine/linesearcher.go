package engine

import (
	"bytes"

	"github.com/kleene/kleene/internal/cache"
	"github.com/kleene/kleene/internal/lazy"
	"github.com/kleene/kleene/internal/perl"
	"github.com/kleene/kleene/internal/scan"
	"github.com/kleene/kleene/internal/simd"
)

// Lines says what ends a line.
type Lines = lazy.Lines

// A LineSearcher finds the lines that contain a match. It is not safe for concurrent use.
//
// Three ways are tried in turn, and the first two are suspended when they fall behind the third:
// the lines in which the prefilter fires; the start of each line, for a pattern anchored there;
// and every byte, in lanes.
type LineSearcher struct {
	pattern *Pattern
	lines   Lines

	skipping, starts account
	lanes            *lazy.Lanes
	triedLanes       bool
	unfiltered       int // bytes that were left to the third way, until there are lanes

	// For a pattern of package perl, the above search for a regular superset of it.
	perl      *perl.Engine
	confirmer *perl.Searcher // nil if the superset has no more lines

	ends  []int
	found []scan.Span // a line's Start may be left unknown here
}

const (
	pieceBytes      = 256 << 10 // searched by one way at a time
	firstPieceBytes = 128       // when only the first line is wanted; each piece is then twice the last
	minLanesPiece   = 256

	unknownStart = -1
)

// NewLineSearcher returns a searcher for lines that match p.
func (p *Pattern) NewLineSearcher(lines Lines) *LineSearcher {
	s := &LineSearcher{pattern: p, lines: lines}
	if p.strategy == byPerl {
		wider := p.superset(lines.Terminator)
		s.pattern = wider.pattern
		s.perl = p.perl.Engine
		if !wider.exact {
			s.confirmer = s.perl.NewSearcher()
		}
	}
	return s
}

// Next returns the matching lines, with their terminators, of a stretch of text that
// begins at a line's start. They are valid until the next call. It also returns the stretch's end.
func (s *LineSearcher) Next(text []byte, at int) (lines []scan.Span, next int) {
	next = s.searchPiece(text, at, pieceBytes, false)
	s.findStarts(s.found, text, at)
	return s.found, next
}

// Count returns the number of matching lines in text.
func (s *LineSearcher) Count(text []byte) (count int) {
	for at := 0; at < len(text); count += len(s.found) {
		at = s.searchPiece(text, at, pieceBytes, false)
	}
	return count
}

// First returns the first matching line of text, if there is one. It reads about twice as far at most.
func (s *LineSearcher) First(text []byte) (line scan.Span, found bool) {
	size := firstPieceBytes
	for at := 0; at < len(text); size = min(2*size, pieceBytes) {
		floor := at
		at = s.searchPiece(text, at, size, true)
		if len(s.found) > 0 {
			s.findStarts(s.found[:1], text, floor)
			return s.found[0], true
		}
	}
	return line, false
}

func (s *LineSearcher) findStarts(lines []scan.Span, text []byte, floor int) {
	for i := range lines {
		if lines[i].Start == unknownStart {
			lines[i].Start = s.lineStart(text, floor, lines[i].End-1)
		}
		floor = lines[i].End
	}
}

// lineStart returns the start of the line that holds text[at], which is not below floor.
func (s *LineSearcher) lineStart(text []byte, floor, at int) int {
	return floor + simd.LastIndexByte(text[floor:at], s.lines.Terminator) + 1
}

// LineEnd returns the ends of the line that holds text[at]: of its content, and of its terminator.
func (s *LineSearcher) LineEnd(text []byte, at int) (content, end int) {
	i := bytes.IndexByte(text[at:], s.lines.Terminator)
	if i < 0 {
		return len(text), len(text)
	}
	i += at
	if s.lines.CRLF && i > 0 && text[i-1] == '\r' {
		return i - 1, i + 1
	}
	return i, i + 1
}

// filterFor is Pattern.filterFor, without the wait: whoever searches lines has many.
func (s *LineSearcher) filterFor(text []byte) *filter {
	p := s.pattern
	if p.filter.Load() == nil {
		p.buyFilter(text, true)
	}
	return p.filterFor(text)
}

// searchPiece sets s.found to the matches among some lines from at, and returns where it stopped.
func (s *LineSearcher) searchPiece(text []byte, at, size int, firstOnly bool) (next int) {
	s.found = s.found[:0]
	f := s.filterFor(text)
	if len(text)-at > size {
		_, end := s.LineEnd(text, at+size)
		text = text[:end]
	}
	switch {
	case f != nil && s.skipping.active():
		next = s.searchCandidates(f, text, at, firstOnly)
	case s.pattern.beginsText && s.starts.active():
		next = s.searchEach(text, at, firstOnly, &s.starts)
		s.skipping.pass(next - at)
	default:
		next = s.searchAll(text, at, firstOnly)
		s.starts.pass(next - at)
		s.skipping.pass(next - at)
	}
	if s.confirmer != nil {
		s.confirmFound(text, at)
	}
	return next
}

// confirmFound keeps the lines in which the pattern itself matches, and not just its superset.
func (s *LineSearcher) confirmFound(text []byte, floor int) {
	s.findStarts(s.found, text, floor)
	kept := s.found[:0]
	for _, line := range s.found {
		content, _ := s.LineEnd(text, line.End-1)
		if s.confirmer.Match(text[line.Start:content]) {
			kept = append(kept, line)
		}
	}
	s.found = kept
}

// searchCandidates runs the DFA only where the prefilter fires.
func (s *LineSearcher) searchCandidates(f *filter, text []byte, at int, firstOnly bool) int {
	patience := s.pattern.tuning.Patience
	for at < len(text) && s.skipping.active() {
		c := f.next(text, at)
		cost := c.cost + lineCost
		if c.hit.At < 0 {
			s.skipping.add(f.worth*lanesCost(len(text)-at)-cost, patience)
			return len(text)
		}
		content, end := s.LineEnd(text, c.hit.At)
		start := unknownStart
		found := c.hit.Length > 0 && c.hit.At+int(c.hit.Length) <= content
		if !found && c.hit.At < content {
			start = s.lineStart(text, at, c.hit.At)
			found = s.confirm(f, text[start:content], c.hit.At-start, &cost)
		}
		if found {
			s.found = append(s.found, scan.Span{Start: start, End: end})
			cost -= lanesHitCost
		}
		s.skipping.add(f.worth*lanesCost(end-at)-cost, patience)
		at = end
		if found && firstOnly {
			break
		}
	}
	return at
}

// begin readies a zero query to test a line.
func (s *LineSearcher) begin(q *query, line []byte) {
	s.pattern.begin(q, line, Candidate{}, wantTest)
	q.funding = cache.Overdraft
	q.PauseAfter = len(line)
	q.Anchored = s.pattern.beginsText
}

// confirm reports whether a line matches, given the first candidate in it, and adds to the cost.
func (s *LineSearcher) confirm(f *filter, line []byte, candidate int, cost *cache.Nanos) bool {
	p := s.pattern
	var q query
	s.begin(&q, line)
	if !q.Anchored {
		q.From = f.Rewind(line, 0, candidate)
		q.PauseAfter = candidate
	}
	from := q.From
	r := p.run(&q, nil)
	*cost += lineCost + dfaCallCost + dfaCost(r.Stop-from)
	if r.Status != scan.Paused {
		return r.Found()
	}
	// The general search keeps its own account of a line that is full of false candidates.
	q.From = r.Stop
	q.candidate = f.next(line, q.From)
	*cost += q.candidate.cost
	if q.candidate.hit.At < 0 {
		return false
	}
	from = q.candidate.hit.At
	r = p.searchAnywhere(&q, nil)
	*cost += dfaCallCost + dfaCost(max(r.Stop-from, 0))
	return r.Found()
}

// searchEach tries one line after another, until the account, if there is one, is suspended.
func (s *LineSearcher) searchEach(text []byte, at int, firstOnly bool, a *account) int {
	for at < len(text) && (a == nil || a.active()) {
		content, end := s.LineEnd(text, at)
		r := s.test(text[at:content])
		saved := lanesCost(end-at) - lineCost - dfaCallCost/2 - dfaCost(r.Stop)
		if r.Found() {
			s.found = append(s.found, scan.Span{Start: at, End: end})
			saved += lanesHitCost
		}
		if a != nil {
			a.add(saved, s.pattern.tuning.Patience)
		}
		at = end
		if r.Found() && firstOnly {
			break
		}
	}
	return at
}

// test searches one line without the prefilter.
func (s *LineSearcher) test(line []byte) scan.Result {
	var q query
	s.begin(&q, line)
	q.skipping.suspended = maxSuspension
	return s.pattern.search(&q, nil)
}

// searchAll reads every byte: in lanes, where there is enough text to repay their table.
func (s *LineSearcher) searchAll(text []byte, at int, firstOnly bool) int {
	p := s.pattern
	if !s.triedLanes {
		s.unfiltered += len(text) - at
		s.triedLanes = s.unfiltered >= p.tuning.LanesBytes
		if s.triedLanes && p.tuning.Automata != Never {
			if table := p.needAutomata().byteTable(s.lines); table != nil {
				s.lanes = lazy.NewLanes(table)
			}
		}
	}
	if s.lanes != nil && len(text)-at >= min(minLanesPiece, p.tuning.LanesBytes) {
		whole := s.lineStart(text, at, len(text))
		var ok bool
		s.ends, ok = s.lanes.AppendEnds(s.ends[:0], text[at:whole])
		if ok {
			for _, end := range s.ends {
				s.found = append(s.found, scan.Span{Start: unknownStart, End: at + end + 1})
			}
			at = whole
		}
	}
	return s.searchEach(text, at, firstOnly, nil)
}
