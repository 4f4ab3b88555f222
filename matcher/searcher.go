package matcher

import (
	"math"

	"github.com/kleene/kleene/dfa"
	"github.com/kleene/kleene/internal/capture"
	"github.com/kleene/kleene/internal/prefilter"
)

// A searcher is one goroutine's engines for a plan, each made on first use.
type searcher struct {
	*plan
	cold bool // this is the pattern's first search, of a short text: the Pike does it all
	kept bool // by the pool

	finder, tester *dfa.Lazy // for a match, and for whether there is one
	reverse        *dfa.Reverse
	tracer         *capture.Tracer
	pike           *capture.Pike

	filter     *prefilter.Prefilter
	filterText int // a text this long calls for choosing the filter again
	gauge      gauge

	slots   []int
	offsets []int
}

// Estimates for a gauge, in nanoseconds.
const (
	filterCallCost = 10
	dfaCallCost    = 12
)

func dfaCost(bytes int) int { return min(bytes, 1<<22) * 3 / 2 }

// acquire returns a searcher for a text of this length, for the caller to release.
func (p *plan) acquire(length int) *searcher {
	if !p.used.Load() && !p.used.Swap(true) && length <= p.tuning.coldBytes {
		return &searcher{plan: p, cold: true}
	}
	s, kept := p.searchers.get()
	if s == nil {
		s = &searcher{plan: p}
	}
	s.kept = kept
	return s
}

func (s *searcher) release() {
	if !s.cold {
		s.searchers.put(s, s.kept)
	}
}

func (s *searcher) mode() dfa.Mode {
	if s.longest {
		return dfa.Longest
	}
	return dfa.First
}

// engine returns the forward DFA: if onlyTest, the one that stops at the first end of any match.
func (s *searcher) engine(onlyTest bool) *dfa.Lazy {
	d := s.finder
	if onlyTest {
		d = s.tester
	}
	if d != nil {
		return d
	}
	return s.newEngine(onlyTest)
}

func (s *searcher) newEngine(onlyTest bool) *dfa.Lazy {
	if onlyTest {
		s.tester = dfa.NewLazy(s.enfa(), s.alphabet(), dfa.Earliest, s.cacheBytes())
		return s.tester
	}
	s.finder = dfa.NewLazy(s.enfa(), s.alphabet(), s.mode(), s.cacheBytes())
	return s.finder
}

func (s *searcher) simulation() *capture.Pike {
	if s.pike == nil {
		s.pike = capture.NewPike(s.enfa())
	}
	return s.pike
}

func (s *searcher) goal() capture.Goal {
	return capture.Goal{Longest: s.longest, Anchored: s.beginsText}
}

// chooseFilter keeps s.filter fit for the longest text so far.
func (s *searcher) chooseFilter(text []byte) {
	if len(text) >= s.filterText {
		var final bool
		if s.filter, final = s.prefilter(text); final {
			s.filterText = math.MaxInt
		} else {
			s.filterText = s.tuning.sampleBytes
		}
	}
}

// skipWorth scales what the prefilter saves. The DFA of a long word list is slow
// to build and misses the processor's caches, so avoiding it is worth much more.
func (s *searcher) skipWorth() int { return min(1+s.filter.Words()/512, 32) }

// search finds the leftmost match from an offset, or returns -1 as end. If onlyTest, the offsets
// say only whether there is one. The text was read up to stop.
func (s *searcher) search(text []byte, from int, onlyTest bool) (start, end, stop int) {
	switch {
	case len(text)-from < s.shortest || s.beginsText && from > 0:
		return -1, -1, from
	case s.cold:
		var span [2]int
		if !s.simulation().Search(text, from, s.goal(), span[:]) {
			return -1, -1, from
		}
		return span[0], span[1], span[1]
	case s.beginsText:
		_, end, stop = s.engine(onlyTest).Search(text, 0, len(text), true)
		return 0, end, stop
	case s.endsText:
		if start, settled := s.searchTail(text, from); settled && start < 0 {
			return -1, -1, from
		} else if settled {
			return start, len(text), len(text)
		}
	}

	if len(text) >= s.filterText && len(text) >= s.tuning.filterBytes {
		s.chooseFilter(text)
	}
	for {
		begin, pause := from, len(text)
		filtered := s.filter != nil && len(text)-from >= s.tuning.filterBytes && s.gauge.active()
		if filtered {
			work := filterCallCost
			at, length := s.filter.Next(text, from, &work)
			if at < 0 {
				s.gauge.add(s.skipWorth()*dfaCost(len(text)-from)-work, s.tuning.patience)
				return -1, -1, from
			}
			if length > 0 && (onlyTest || s.longest || s.filter.Exact()) {
				return at, at + length, at + length
			}
			begin, pause = s.filter.Rewind(text, from, at), at
			s.gauge.add(s.skipWorth()*dfaCost(begin-from)-work-(at-begin)/2-dfaCallCost/2, s.tuning.patience)
		}
		start, end, stop = s.engine(onlyTest).Search(text, begin, pause, false)
		if !filtered {
			s.gauge.pass(stop - from)
		}
		if end < 0 && stop < len(text) {
			from = stop
			continue
		}
		if end >= 0 && start < 0 && !onlyTest {
			start, _ = s.reverser().Start(text, ^start, end)
		}
		return start, end, stop
	}
}

// searchTail reads backwards for a pattern that is anchored at the end. That settles most at once,
// and it gives up soon on the others, such as #.*$, since going forwards can skip.
func (s *searcher) searchTail(text []byte, from int) (start int, settled bool) {
	floor := max(from, len(text)-s.shortest-min(8+len(text)/16, 256))
	start, final := s.reverser().Start(text, floor, len(text))
	return start, final || floor == from
}

func (s *searcher) reverser() *dfa.Reverse {
	if s.reverse == nil {
		s.reverse = dfa.NewReverse(s.reversedENFA(), s.alphabet(), s.cacheBytes())
	}
	return s.reverse
}

// groups fills slots, two for the match and for each group, for a match that search has found.
func (s *searcher) groups(text []byte, start, end int, slots []int) {
	switch {
	case len(slots) == 2:
		slots[0], slots[1] = start, end
	case s.cold:
		s.simulation().Groups(text, start, end, slots)
	default:
		if s.tracer == nil {
			s.tracer = capture.NewTracer(s.enfa(), s.alphabet(), s.cacheBytes())
		}
		s.tracer.Groups(text, start, end, slots)
	}
}

func (p *plan) slotCount() int { return 2 * len(p.tree.Groups) }

// scratchSlots returns slots that are valid until the searcher is released.
func (s *searcher) scratchSlots() []int {
	if s.slots == nil {
		s.slots = make([]int, s.slotCount())
	}
	return s.slots
}
