package ruleset

import (
	"math"
	"math/bits"
	"slices"

	"github.com/kleene/kleene/internal/ruleset/automaton"
)

const (
	// bytesPerRepeat is the text in which one rule alone is searched for, on average, in the time of a report.
	bytesPerRepeat = 8
	// skipCost is the text that a DFA reads in the time that it takes to stop, skip and start again.
	skipCost = 24
	// skipCredit is the loss, in bytes, after which a group reads the rest of a piece without skipping.
	skipCredit = 2 * skipCost
)

// advanceGroups takes the groups through a piece of the text, from the live threads to the next.
// It reports whether any has more to look for.
func (s *search) advanceGroups(groups []*group, from, to int) (more bool) {
	s.next = s.next[:0]
	live := s.live
	for _, g := range groups {
		var own []int32
		own, live = cut(live, g.end)
		more = s.advance(g, own, from, to) || more
	}
	return more
}

// cut parts ascending threads into those below a number and the rest.
func cut(threads []int32, number int32) (below, rest []int32) {
	at, _ := slices.BinarySearch(threads, number)
	return threads[:at], threads[at:]
}

// advance takes one group from its threads at one offset to another, and appends those there to s.next.
func (s *search) advance(g *group, threads []int32, from, to int) (more bool) {
	if halves := g.halves.Load(); halves != nil {
		return s.advanceHalves(halves, threads, from, to)
	}
	if g.atStart && from > 0 && len(threads) == 0 {
		return false
	}
	long := !s.stream && len(s.text)-from > s.tuning.firstPiece
	enough := 1
	if long {
		enough = max(s.tuning.passRules, 1)
	}
	open, own := s.countOpen(g, enough)
	// A pass that skips to no run is dearer than a few rules alone. An anchored group first gets
	// one piece, in which it usually ends.
	tooFew := long && own < s.tuning.passRules && g.run.Length <= 1 && (from > 0 || !g.atStart)
	switch {
	case open == 0:
		return false
	case s.stream:
	case tooFew, g.automaton.Thrashes(to - from):
		s.dropGroup(g)
		return false
	case !g.atStart:
		from = max(from, earliest(s.encoding, s.text, g.tail))
		if from >= to && to < len(s.text) {
			return true
		}
	}

	c := &s.cursor
	c.At, c.End = from, to
	s.loadThreads(threads, g.base)
	s.group = g
	c.Repeats = 0
	switch s.scanGroup(g) {
	case automaton.Interrupted:
		return false
	case automaton.Idle:
		return !g.atStart
	case automaton.Full:
		halves := s.divide(g)
		if s.stream {
			return s.advanceHalves(halves, s.appendThreads(nil, g.base), c.At, to)
		}
		s.dropGroup(g) // this text might only fill the halves too
		return false
	}
	if c.Repeats > 0 && !s.stream && to < len(s.text) {
		open, _ = s.countOpen(g, math.MaxInt)
		if c.Repeats*bytesPerRepeat/(to-from) >= open {
			s.dropGroup(g)
			return false
		}
	}
	s.next = s.appendThreads(s.next, g.base)
	return true
}

func (s *search) advanceHalves(halves *[2]*group, threads []int32, from, to int) (more bool) {
	low, high := cut(threads, halves[1].base)
	more = s.advance(halves[0], low, from, to)
	return s.advance(halves[1], high, from, to) || more
}

func (s *search) loadThreads(threads []int32, base int32) {
	s.cursor.Threads = s.cursor.Threads[:0]
	for _, thread := range threads {
		s.cursor.Threads = append(s.cursor.Threads, thread-base)
	}
}

func (s *search) appendThreads(dst []int32, base int32) []int32 {
	for _, thread := range s.cursor.Threads {
		dst = append(dst, base+thread)
	}
	return dst
}

// countOpen counts a group's open units, and those of them that are not anchored riders, until these are enough.
func (s *search) countOpen(g *group, enough int) (open, own int) {
	if g.firstRule >= s.limit {
		return 0, 0
	}
	for i := 0; i < len(g.members) && own < enough; i++ {
		m := &g.members[i]
		if !s.isOpen(m.unit) {
			continue
		}
		open++
		if g.atStart || !s.units[m.unit].atStart {
			own++
		}
	}
	return open, own
}

func (s *search) dropGroup(g *group) {
	for _, m := range g.members {
		if s.isOpen(m.unit) {
			s.drop(m.unit)
		}
	}
}

// scanGroup runs the cursor to its end, and skips text while that pays.
//
// A run counts in the piece in which it ends, so a scan may begin before the piece. That is needless
// if there are threads: they come from a scan that began for an earlier run, and so no later.
func (s *search) scanGroup(g *group) automaton.Stop {
	c := &s.cursor
	if g.skip == nil {
		c.Pause = math.MaxInt
		if g.atStart {
			c.Pause = 0
		}
		return g.automaton.Scan(c)
	}
	floor, next := 0, max(c.At-g.run.Length+1, 0)
	resumed := len(c.Threads) > 0
	c.Pause = 0
	for credit := skipCredit; ; resumed = false {
		if !resumed {
			base, hits, _ := g.skip.Scan(s.text[:c.End], next)
			if hits == 0 {
				return automaton.Idle
			}
			run := base + bits.TrailingZeros64(hits)
			start := align(s.encoding, s.text, g.run.Lead.Back(s.text, floor, run))
			credit += start - c.At - skipCost
			c.At, c.Pause = start, run+1
			if credit < 0 {
				c.Pause = math.MaxInt
			}
		}
		stop := g.automaton.Scan(c)
		if stop != automaton.Idle {
			return stop
		}
		c.Threads = c.Threads[:0]
		floor, next = c.At, c.At
	}
}
