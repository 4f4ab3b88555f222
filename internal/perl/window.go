package perl

import (
	"unicode/utf8"

	"github.com/kleene/kleene/internal/perl/product"
)

// This file runs the sweep on no more of a text than can matter.

// findBySweep is find by a sweep of all the rest of the text, which also serves the later matches.
func (s *Searcher) findBySweep(slots []int) (origin int, found bool) {
	if !s.sweeping {
		s.openSweep(s.leftEdge(s.series.At), len(s.text))
		s.sweeping = true
		s.resting = max(s.resting-(len(s.text)-s.base)-1, 0)
	}
	origin, found = s.sweeper.Origin(s.series.At - s.base)
	if found && slots != nil {
		s.walk(s.base+origin, slots)
	}
	return s.base + origin, found
}

// sweepMatch fills all the slots of a match that the DFA has found, those inside assertions too.
// The DFA settled the match without the text from Stop on, so only their groups can need more.
func (s *Searcher) sweepMatch(match product.Result, slots []int) {
	lo := s.leftEdge(match.Origin)
	hi := max(match.Stop, s.rightEdge(slots[1]))
	s.openSweep(lo, hi)
	s.walk(match.Origin, slots)
	s.sweeper.Close()
	s.series.Credit -= sweepCost * int64(hi-lo)
}

func (s *Searcher) openSweep(lo, hi int) {
	if s.sweeper == nil {
		s.sweeper = s.sweep().NewSweep(s.budget)
	}
	s.base = lo
	s.sweeper.Open(s.text[lo:hi])
}

// walk fills slots for the match at an origin.
func (s *Searcher) walk(origin int, slots []int) {
	if s.longest {
		s.sweeper.Longest(origin-s.base, slots)
	} else {
		s.sweeper.First(origin-s.base, slots)
	}
	for i, at := range slots {
		if at >= 0 {
			slots[i] = s.base + at
		}
	}
}

// leftEdge returns an offset before which no assertion at or after at can see. It takes
// in one character that none can read, so that none mistakes the cut for the start of the text.
func (s *Searcher) leftEdge(at int) int {
	for chars := 0; at > 0 && chars <= s.program.Reach.Behind; chars++ {
		char, size := s.program.Encoding.DecodeLast(s.text[:at])
		at -= size
		if !s.program.Asserted.Contains(char) {
			break
		}
	}
	return at
}

// rightEdge is the mirror of leftEdge, for the assertions that set groups.
func (s *Searcher) rightEdge(at int) int {
	for chars := 0; at < len(s.text) && chars <= s.program.Reach.GroupsAhead; chars++ {
		char, size := s.program.Encoding.Decode(s.text[at:])
		at += size
		if !s.program.Asserted.Contains(char) {
			break
		}
	}
	return at
}

// back returns the offset so many characters before at, or 0.
func (s *Searcher) back(at, chars int) int {
	for ; at > 0 && chars > 0; chars-- {
		size := 1
		if s.text[at-1] >= utf8.RuneSelf {
			_, size = s.program.Encoding.DecodeLast(s.text[:at])
		}
		at -= size
	}
	return at
}

// widthAt returns the width of the character at an offset, and 1 at the end of the text.
func (s *Searcher) widthAt(at int) int {
	if at == len(s.text) || s.text[at] < utf8.RuneSelf {
		return 1
	}
	_, size := s.program.Encoding.Decode(s.text[at:])
	return size
}
