package perl

import (
	"github.com/kleene/kleene/internal/perl/opening"
	"github.com/kleene/kleene/internal/perl/product"
	"github.com/kleene/kleene/internal/perl/sweep"
	"github.com/kleene/kleene/internal/scan"
)

// A goal is how much a search reports. Each has a DFA of its own, since offsets cost states.
type goal uint8

const (
	existence goal = iota
	span
	groups
	numGoals
)

// sweepCost is about how many bytes the DFA reads in the time that a sweep takes for one.
const sweepCost = 8

// creditFloor keeps a short text on the DFA however often it is read: a sweep has fixed costs too.
const creditFloor = 1 << 10

// A Searcher is the working memory for one search at a time. It is not safe for concurrent use.
type Searcher struct {
	*pattern
	budget  int // of each DFA, and of the sweep
	dfas    [numGoals]*product.DFA
	sweeper *sweep.Sweep
	kept    bool // by its engine, for good
	scratch []int
	resting int // bytes to be swept before a DFA is tried again

	learning   bool // the filter is yet to be chosen
	rent       int  // bytes to be searched before a sample is taken
	sample     []byte
	filter     filter
	skipCredit int // bytes that it has skipped, less what that cost
	unfiltered int // bytes to be read before it is tried again

	// The text that is open.
	cursor   opening.Cursor
	text     []byte
	series   product.Series
	found    []int // the slots of the matches that are yet to be returned
	batch    []int // the memory of found
	sweeping bool  // the sweeper has text[base:]
	base     int
}

// newSearcher returns a searcher whose caches take about so many bytes in all.
func (p *pattern) newSearcher(budget int) *Searcher {
	return &Searcher{pattern: p, budget: budget / int(numGoals+1), learning: !p.anchored, rent: rentBytes}
}

// Match reports whether a text contains a match.
func (s *Searcher) Match(text []byte) bool {
	if s.anchored && s.resting == 0 {
		// Lines are often tested so, and for them opening a series would cost as much as the search.
		result := s.dfa(0).Search(text, 0, product.Anchored, len(text), nil)
		if result.Outcome != product.Overflow {
			return result.Outcome == product.Matched
		}
		s.resting = s.budget
	}
	s.Open(text, 0)
	_, found := s.find(nil)
	s.Close()
	return found
}

// Open begins the series of matches in a text, from an offset at which a character starts.
func (s *Searcher) Open(text []byte, from int) {
	s.Close()
	if s.learning {
		s.learn(text)
	}
	s.cursor.Reset()
	s.found = nil
	s.text = text
	s.series.At = from
	s.series.LastEnd = -1
	s.series.Credit = sweepCost * int64(len(text)-from+creditFloor)
	if s.program.Reach.Behind == 0 {
		return
	}
	for _, d := range &s.dfas {
		if d != nil {
			d.Open()
		}
	}
}

// Close lets go of the text.
func (s *Searcher) Close() {
	if s.sweeping {
		s.sweeper.Close()
		s.sweeping = false
	}
	s.text = nil
}

// Next fills slots for the next match, and reports whether there is one. There are two slots for the
// match and either none or two for each group, alike in each call of a series.
//
// As in package regexp, a match that reads nothing is left out if it touches the one before,
// and the search goes on one character after it.
func (s *Searcher) Next(slots []int) bool {
	for len(s.found) > 0 || s.series.At <= len(s.text) {
		if len(s.found) == 0 && s.series.LastEnd >= 0 && s.filter.opening != nil {
			s.collect(len(slots))
		}
		if len(s.found) > 0 {
			for i := range slots {
				slots[i] = s.found[i]
			}
			s.found = s.found[len(slots):]
			return true
		}
		origin, found := s.find(slots)
		if !found {
			break
		}
		end := slots[1]
		touches := end == s.series.LastEnd
		s.series.LastEnd = end
		s.series.At = end
		if origin == end {
			s.series.At += s.widthAt(end)
		}
		if !touches {
			return true
		}
	}
	s.series.At = len(s.text) + 1
	return false
}

// Spans is Next for as many matches as are at hand, without their groups. It returns their number.
func (s *Searcher) Spans(room []scan.Span) (count int) {
	first := s.Slots()[:2]
	if !s.Next(first) {
		return 0
	}
	room[0] = scan.Span{Start: first[0], End: first[1]}
	found := s.found
	for count = 1; count < len(room) && len(found) >= 2; count++ {
		room[count] = scan.Span{Start: found[0], End: found[1]}
		found = found[2:]
	}
	s.found = found
	return count
}

// collect finds some of the next matches together, if it can. That is never done for the
// first of a series, which is often the only one that is wanted.
func (s *Searcher) collect(slots int) {
	if s.needsSweep(true) || s.unfiltered > 0 || slots > 2 && s.program.Reach.Saves {
		return
	}
	d := s.dfa(slots)
	c := &s.cursor
	s.batch = s.batch[:0]
	for len(s.batch) == 0 && s.unfiltered <= 0 {
		from := s.series.At
		start, final := s.filter.opening.Next(c, s.text, from)
		if final || len(c.Starts) == 0 || c.Starts[0] != start {
			break
		}
		work := d.Work
		listed := len(c.Starts)
		c.Starts, s.batch = d.Collect(s.text, &s.series, c.Starts, s.batch)
		s.creditSkip(s.series.At - from - int(d.Work-work) - collectCost*(listed-len(c.Starts)-len(s.batch)/slots))
		if len(c.Starts) > 0 {
			break
		}
	}
	s.found = s.batch
}

// needsSweep reports whether the DFA must not do the next search, which may be for a match's offsets.
func (s *Searcher) needsSweep(offsets bool) bool {
	return s.sweeping || s.resting > 0 || s.series.Credit < 0 || s.longest && offsets
}

// find fills slots for the first match from s.series.At on, and returns where that began to read.
func (s *Searcher) find(slots []int) (origin int, found bool) {
	switch {
	case s.anchored && s.series.At > 0:
		return 0, false
	case s.needsSweep(slots != nil):
		return s.findBySweep(slots)
	}
	result := s.findByDFA(slots)
	switch result.Outcome {
	case product.Overflow:
		// Filling the table took time in proportion to the budget, and so does this much sweeping.
		s.resting = s.budget
		return s.findBySweep(slots)
	case product.Matched:
		if slots != nil {
			s.series.Credit -= int64(result.Stop - slots[1])
		}
		if len(slots) > 2 && s.program.Reach.Saves {
			s.sweepMatch(result, slots)
		}
		return result.Origin, true
	}
	return 0, false
}

func (s *Searcher) findByDFA(slots []int) product.Result {
	d := s.dfa(len(slots))
	switch {
	case s.anchored:
		return d.Search(s.text, 0, product.Anchored, len(s.text), slots)
	case s.filter.opening == nil && s.filter.factor == nil:
		return d.Search(s.text, s.series.At, product.Anywhere, len(s.text), slots)
	}
	return s.searchSkipping(d, slots)
}

func (s *Searcher) dfa(slots int) *product.DFA {
	d := &s.dfas[min(uint(slots)/2, uint(groups))]
	if *d == nil {
		*d = s.product.NewDFA(slots, s.budget)
	}
	return *d
}

// Slots returns memory for the slots of a match and all its groups, which is the searcher's.
func (s *Searcher) Slots() []int {
	if s.scratch == nil {
		s.scratch = make([]int, s.slots)
	}
	return s.scratch
}
