package search

import (
	"slices"

	"github.com/kleene/kleene/matcher"
)

// A lineFinder finds the lines of a text that match, as matcher.LineSearcher does.
type lineFinder interface {
	AppendLines(dst []matcher.Span, text []byte) []matcher.Span
	Count(text []byte) int
	First(text []byte) (matcher.Span, bool)
}

func (q *Query) hasOneTerm() bool { return len(q.required) == 1 && q.excluded == nil }

// newFinder returns a finder of the matching lines and, if the query has back-references, of others too.
func (q *Query) newFinder() lineFinder {
	if q.hasOneTerm() {
		return q.required[0].newFinder(q.lines)
	}
	s := new(sieve)
	for _, e := range q.required {
		s.required = append(s.required, &term{lineFinder: e.newFinder(q.lines)})
	}
	if q.excluded != nil && !q.excluded.refers() {
		s.excluded = q.excluded.newFinder(q.lines)
	}
	return s
}

// A sieve finds the lines that meet several conditions. The most selective searches the
// whole text, and each of the others only the lines that are left.
type sieve struct {
	required []*term
	excluded lineFinder // may be nil
	searched int        // bytes since the terms were last ranked

	gathered    []byte
	hits, spans []matcher.Span
}

type term struct {
	lineFinder
	lines int // that it matched in the last sample
}

const (
	rankSample = 32 << 10 // bytes on which every term is tried
	rankPeriod = 4 << 20  // bytes between two such trials
)

func (s *sieve) AppendLines(dst []matcher.Span, text []byte) []matcher.Span {
	s.searched -= len(text)
	if s.searched < 0 && len(s.required) > 1 {
		sample := text[:min(len(text), rankSample)] // a cut line costs only accuracy
		for _, t := range s.required {
			t.lines = t.Count(sample)
		}
		slices.SortStableFunc(s.required, func(a, b *term) int { return a.lines - b.lines })
		s.searched = len(sample) * (rankPeriod / rankSample)
	}
	s.searched = max(s.searched, 0)
	from := len(dst)
	dst = s.required[0].AppendLines(dst, text)
	for _, t := range s.required[1:] {
		dst = dst[:from+s.sift(dst[from:], text, t.lineFinder, true)]
	}
	if s.excluded != nil {
		dst = dst[:from+s.sift(dst[from:], text, s.excluded, false)]
	}
	return dst
}

// sift moves to the front the lines for which matching is as wanted, and returns how many they are.
func (s *sieve) sift(lines []matcher.Span, text []byte, by lineFinder, wanted bool) (kept int) {
	size := 0
	for _, line := range lines {
		size += line.End - line.Start
	}
	if size == 0 {
		return 0
	}
	// A few short lines are copied together, since one search of them all is faster than one each.
	gather := size < len(text)/2 && size < 1<<20
	if gather {
		s.gathered = s.gathered[:0]
		for _, line := range lines {
			s.gathered = append(s.gathered, text[line.Start:line.End]...)
		}
		text = s.gathered
	}
	s.hits = by.AppendLines(s.hits[:0], text)
	hits, next := s.hits, 0
	for _, line := range lines {
		start := line.Start
		if gather {
			start, next = next, next+line.End-line.Start
		}
		for len(hits) > 0 && hits[0].Start < start {
			hits = hits[1:]
		}
		if (len(hits) > 0 && hits[0].Start == start) == wanted {
			lines[kept] = line
			kept++
		}
	}
	return kept
}

func (s *sieve) Count(text []byte) int {
	s.spans = s.AppendLines(s.spans[:0], text)
	return len(s.spans)
}

func (s *sieve) First(text []byte) (matcher.Span, bool) {
	if s.Count(text) == 0 {
		return matcher.Span{}, false
	}
	return s.spans[0], true
}
