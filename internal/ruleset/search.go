package ruleset

import (
	"math"
	"slices"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/ruleset/automaton"
	"github.com/kleene/kleene/internal/ruleset/literal"
)

// A goal is what a search is asked.
type goal uint8

const (
	allRules   goal = iota
	lowestRule      // later rules than one that has matched are of no interest
	anyRule         // none is, once one has matched
)

// A search is the working memory for one text, or for one write to a stream. Its size
// is a few bits for each rule and a number for each unit; the automata are not part of it.
type search struct {
	*plan
	encoding syntax.Encoding
	tuning   *tuning

	text   []byte
	goal   goal
	stream bool // earlier text has gone, so no unit can be dropped
	final  bool // no more text follows

	limit   int32   // rules from this one on are of no interest
	matched []int32 // rules
	refuted []int32 // rules that are known not to match, though a unit of theirs may
	decided bitset  // both

	dropped   []int32 // units that neither the filter nor a group looks for any longer
	isDropped bitset
	deferred  []int32 // units that are yet to be confirmed or searched for alone

	// The scan in progress, and the group or else the unit whose patterns it reports.
	cursor automaton.Cursor
	group  *group
	unit   int32

	live, next []int32 // threads at the start and the end of a piece, ascending

	found literal.Search
	filtering

	// For a stream.
	buffer []byte
	hits   []literal.Hit
}

func newSearch(p *plan) *search {
	s := &search{
		plan:      p,
		encoding:  p.set.encoding,
		tuning:    &p.set.tuning,
		decided:   newBitset(len(p.set.rules)),
		isDropped: newBitset(len(p.units)),
	}
	s.cursor.Reporter = s
	if p.filter != nil {
		s.holds = newBitset(noCheck + 1 + p.filter.clauses)
		s.holds.add(noCheck)
		s.slots = make([]int32, len(p.units))
	}
	return s
}

func (s *search) reset() {
	s.text, s.cursor.Text = nil, nil
	s.looks, s.bytes = 0, 0
	if len(s.matched)|len(s.dropped)|len(s.held)|len(s.progress) == 0 { // as after most lines
		return
	}
	s.decided.reset(s.matched)
	s.decided.reset(s.refuted)
	s.isDropped.reset(s.dropped)
	s.matched, s.refuted = s.matched[:0], s.refuted[:0]
	s.dropped, s.deferred = s.dropped[:0], s.deferred[:0]
	s.filtering.reset()
}

func (s *search) begin(text []byte, g goal, final bool) {
	s.text, s.goal, s.final, s.limit = text, g, final, math.MaxInt32
	s.cursor.Text, s.cursor.Final = text, final
}

// run searches a whole text.
func (s *search) run(text []byte, g goal) {
	s.begin(text, g, true)
	switch {
	case g == lowestRule:
		s.sweepInOrder()
	case len(text) <= s.tuning.firstPiece:
		s.sweepShort()
	default:
		s.sweep(s.groups, s.filter != nil)
	}
	if len(s.deferred) > 0 {
		s.settle(math.MaxInt32)
	}
}

// sweepShort is sweep for a text of one piece, where the calls cost as much as the search.
func (s *search) sweepShort() {
	if s.filter != nil {
		s.filterPiece(0, len(s.text))
	}
	s.next = s.next[:0]
	for _, g := range s.groups {
		if len(s.text) >= g.run.Length {
			s.advance(g, nil, 0, len(s.text))
		}
	}
}

// sweepInOrder takes the filter and the groups by their lowest rules. Whatever looks for the lowest
// undecided rule has to go on until that matches, and then nothing else need begin.
func (s *search) sweepInOrder() {
	filterDue := s.filter != nil
	for i, g := range s.groups {
		if filterDue && s.filter.firstRule <= g.firstRule {
			s.sweep(nil, true)
			filterDue = false
		}
		s.settle(g.firstRule)
		s.sweep(s.groups[i:i+1], false)
	}
	if filterDue {
		s.settle(s.filter.firstRule)
		s.sweep(nil, true)
	}
}

// pieceGrowth is how many times longer each piece of a text is than the one before.
const pieceGrowth = 4

// sweep takes some groups, and perhaps the filter, through the text together, for as long as any has something to look for.
// The pieces start small, so that an answer near the start of a long text costs little.
func (s *search) sweep(groups []*group, filtering bool) {
	s.live = s.live[:0]
	size := s.tuning.firstPiece
	for from := 0; ; {
		to := align(s.encoding, s.text, from+min(size, len(s.text)-from))
		filtering = filtering && s.filterPiece(from, to)
		grouping := s.advanceGroups(groups, from, to)
		if to == len(s.text) || !filtering && !grouping {
			return
		}
		s.live, s.next = s.next, s.live
		from = to
		size = min(pieceGrowth*size, s.tuning.lastPiece)
	}
}

// wants reports whether a match of the rule would change the answer.
func (s *search) wants(rule int32) bool { return rule < s.limit && !s.decided.has(rule) }

// isOpen reports whether the filter or a group is to go on looking for a unit.
func (s *search) isOpen(unit int32) bool {
	return s.wants(s.units[unit].rule) && !s.isDropped.has(unit)
}

// Report implements automaton.Reporter.
func (s *search) Report(pattern int32) bool {
	if s.group == nil {
		s.accept(s.unit, s.units[s.unit].rule)
		return false
	}
	unit := s.group.members[pattern].unit
	if !s.isOpen(unit) {
		s.cursor.Repeats++
		return true
	}
	s.accept(unit, s.units[unit].rule)
	return s.group.firstRule < s.limit
}

// accept takes note that an open unit has matched.
func (s *search) accept(unit, rule int32) {
	if s.set.irregular >= 0 && !s.set.rules[rule].exact {
		s.drop(unit)
		return
	}
	s.record(rule)
}

func (s *search) record(rule int32) {
	s.matched = append(s.matched, rule)
	s.decided.add(rule)
	switch s.goal {
	case lowestRule:
		s.limit = rule
	case anyRule:
		s.limit = 0
	}
}

// drop leaves an open unit to be searched for alone. That waits until the end, when it may have become needless.
func (s *search) drop(unit int32) {
	s.dropped = append(s.dropped, unit)
	s.isDropped.add(unit)
	s.deferred = append(s.deferred, unit)
}

// settle decides the deferred units of the rules below a bound, the lowest first.
func (s *search) settle(bound int32) {
	if len(s.deferred) == 0 {
		return
	}
	slices.Sort(s.deferred)
	count, done := len(s.deferred), 0
	for ; done < count && s.units[s.deferred[done]].rule < min(bound, s.limit); done++ {
		unit := s.deferred[done]
		if s.isOpen(unit) {
			s.confirmWaiting(unit)
			s.deferred = s.deferred[:count] // if that has dropped it, its turn is now
		}
		if s.isDropped.has(unit) {
			s.tryAlone(s.units[unit].rule)
		}
	}
	s.deferred = slices.Delete(s.deferred, 0, done)
}

func (s *search) tryAlone(rule int32) {
	switch {
	case !s.wants(rule):
	case s.set.source.Match(int(rule), s.text):
		s.record(rule)
	default:
		s.refuted = append(s.refuted, rule)
		s.decided.add(rule)
	}
}

func (s *search) appendMatched(dst []int) []int {
	slices.Sort(s.matched)
	for _, rule := range s.matched {
		dst = append(dst, int(rule))
	}
	return dst
}
