package ruleset

import (
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/ruleset/automaton"
	"github.com/kleene/kleene/internal/ruleset/formula"
	"github.com/kleene/kleene/internal/ruleset/literal"
)

// filtering is the part of a search that follows up the filter's hits.
type filtering struct {
	held  []int32 // the checks that have had a hit
	holds bitset

	progress []progress
	slots    []int32 // for each unit, one more than its index in progress, or 0
	waiting  []int32 // units that were triggered before their checks held

	// Since the filter was last reviewed.
	looks, bytes int
}

// progress is what has been done about one unit's hits.
type progress struct {
	unit int32

	// No match with its trigger from clearFrom on begins before clearTo.
	clearFrom, clearTo int
	work               int // bytes read, and their equivalent

	// The first and last hits that wait to be confirmed, if waits.
	waits       bool
	first, last int
}

const (
	// scanWork is the text that a DFA reads in the time it takes to start a scan.
	scanWork = 24
	// confirmShare says that confirming may read a sixteenth of a text. Beyond that a search for the unit
	// alone, which may have a better filter, cannot be much dearer.
	confirmShare = 16
)

func (f *filtering) reset() {
	if len(f.held) > 0 {
		f.holds.reset(f.held)
		f.holds.add(noCheck)
	}
	for i := range f.progress {
		f.slots[f.progress[i].unit] = 0
	}
	f.held, f.progress, f.waiting = f.held[:0], f.progress[:0], f.waiting[:0]
}

// progressOf returns a pointer that is valid until the next call.
func (f *filtering) progressOf(unit int32) *progress {
	if f.slots[unit] == 0 {
		f.progress = append(f.progress, progress{unit: unit})
		f.slots[unit] = int32(len(f.progress))
	}
	return &f.progress[f.slots[unit]-1]
}

// filterPiece follows up the hits in a piece of a whole text, and reports whether the filter is to go on.
func (s *search) filterPiece(from, to int) bool {
	if s.filter.firstRule >= s.limit {
		return false
	}
	if s.filter.tail < formula.Unbounded {
		from = max(from, len(s.text)-s.filter.tail)
	}
	for from < to {
		s.found.MaxLooks = s.affordableLooks(to - from)
		reached := s.filter.finder.Find(&s.found, s.text, from, to)
		last := reached == len(s.text)
		if len(s.found.Hits) > 0 {
			s.followUpHits(last)
		}
		if s.found.Flooded() {
			s.dropFilter()
			return false
		}
		s.looks += s.found.Looks
		s.bytes += reached - from
		if last || !s.review(reached) {
			return false
		}
		from = reached
	}
	return true
}

func (s *search) followUpHits(last bool) {
	if s.filter.clauses > 0 {
		s.noteChecks()
		s.retryWaiting()
	}
	for i := 0; i < len(s.found.Hits) && !s.found.Flooded(); i++ {
		s.followUp(&s.found.Hits[i], last)
	}
}

func (s *search) noteChecks() {
	for i := range s.found.Hits {
		for _, check := range s.filter.satisfies.of(s.found.Hits[i].Literal) {
			if !s.holds.has(check) {
				s.holds.add(check)
				s.held = append(s.held, check)
			}
		}
	}
}

func (s *search) checksHold(checks *[maxChecks]int32) bool {
	return s.holds.has(checks[0]) && s.holds.has(checks[1])
}

// awaits is isOpen for a trigger's unit.
func (s *search) awaits(t *trigger) bool { return s.wants(t.rule) && !s.isDropped.has(t.unit) }

// followUp deals with the units that a hit triggers. If last, all the text's hits have been noted.
func (s *search) followUp(hit *literal.Hit, last bool) {
	triggers := s.filter.triggers.of(hit.Literal)
	s.found.Looks += len(triggers)
	for i := range triggers {
		t := &triggers[i]
		holds := s.checksHold(&t.checks)
		switch {
		case !holds && last, !s.awaits(t), min(hit.Start, formula.Unbounded) > int(t.lastStart):
		case t.exact && !hit.Odd:
			s.acceptExact(t, hit)
		case !holds:
			s.waiting = s.wait(s.waiting, t.unit, hit.Start)
		case s.goal == lowestRule && len(s.text) <= s.tuning.firstPiece:
			// In a short text all hits are known at once, so the rules can be confirmed in order.
			s.deferred = s.wait(s.deferred, t.unit, hit.Start)
		default:
			s.confirm(t.unit, hit.Start, hit.Start)
		}
	}
}

func (s *search) acceptExact(t *trigger, hit *literal.Hit) {
	if s.holdsAt(t.before, hit.Start) && s.holdsAt(t.after, hit.End) {
		s.accept(t.unit, t.rule)
	}
}

func (s *search) holdsAt(look syntax.Look, at int) bool {
	return look == formula.Always || look.Holds(s.encoding.KindBefore(s.text, at), s.encoding.KindAfter(s.text, at))
}

// wait notes a hit for later, and adds its unit to the list unless it waits already.
func (s *search) wait(list []int32, unit int32, hit int) []int32 {
	p := s.progressOf(unit)
	if p.waits {
		p.first, p.last = min(p.first, hit), max(p.last, hit)
		return list
	}
	p.waits, p.first, p.last = true, hit, hit
	return append(list, unit)
}

func (s *search) retryWaiting() {
	s.looks += len(s.waiting)
	still := s.waiting[:0]
	for _, unit := range s.waiting {
		switch {
		case !s.isOpen(unit):
		case s.checksHold(&s.units[unit].checks):
			s.confirmWaiting(unit)
		default:
			still = append(still, unit)
		}
	}
	s.waiting = still
}

func (s *search) confirmWaiting(unit int32) {
	p := s.progressOf(unit)
	p.waits = false
	s.confirm(unit, p.first, p.last)
}

// confirm looks for a match of an open unit whose trigger begins from first to last.
//
// The scan starts where the earliest such match can, and ends when it has no threads. That clears all hits up to
// there, since a later hit never has an earlier start. So a unit reads each byte once if its hits come in order, as
// most do. It is dropped when it has read its share of the text, which bounds the rest.
func (s *search) confirm(unit int32, first, last int) {
	u, p := &s.units[unit], s.progressOf(unit)
	floor := 0
	if first >= p.clearFrom {
		if last < p.clearTo {
			return
		}
		floor = p.clearTo
	}
	if first < p.clearFrom || first > p.clearTo { // a hit that comes out of order may lie in the gap
		p.clearFrom = first
	}
	from := align(s.encoding, s.text, u.lead.Back(s.text, floor, max(first, floor)))
	allowed := s.tuning.allowance + len(s.text)/confirmShare - p.work
	if last-from >= allowed {
		s.drop(unit)
		return
	}
	c := &s.cursor
	c.At, c.Pause, c.End = from, last+1, from+min(allowed, len(s.text)-from)
	c.Threads = c.Threads[:0]
	s.group, s.unit = nil, unit
	stop := s.automaton(u).Scan(c)
	p.clearTo = c.At
	p.work += scanWork + c.At - from
	if stop == automaton.Ended && c.At < len(s.text) {
		s.drop(unit)
	}
}
