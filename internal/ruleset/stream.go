package ruleset

import (
	"cmp"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/kleene/kleene/internal/ruleset/automaton"
	"github.com/kleene/kleene/internal/ruleset/literal"
)

// A Stream searches a text that comes in pieces. It is not safe for concurrent use.
//
// It keeps the last bytes, so that a scan can begin before a hit, and the threads of the scans that
// have not ended. It keeps no state of a DFA, so the set may drop those at any time.
type Stream struct {
	set *Set

	recent  []byte  // the end of the text, or all of it for a set that is not regular
	read    int     // how much of that the automata have read
	threads []int32 // there, ascending; see plan.threads
	matched []int32 // rules, ascending
}

const (
	// context is how far back from its start a scan looks: to find a character's start, and for the one before.
	context = 2 * utf8.UTFMax
	// unreadBytes is the room for small writes, which are searched together, and for an incomplete character.
	unreadBytes = 64
	// MaxKeptText is the length of the longest stream for a set with a rule that needs the whole text.
	MaxKeptText = 16 << 20
)

// NewStream returns a stream to which nothing has been written.
func (s *Set) NewStream() Stream { return Stream{set: s} }

// Reset forgets the text and keeps the memory.
func (st *Stream) Reset() {
	st.recent, st.read = st.recent[:0], 0
	st.threads, st.matched = st.threads[:0], st.matched[:0]
}

// Write takes all of data, or none if the stream keeps its whole text and that would be too long.
func (st *Stream) Write(data []byte) error {
	if st.set.irregular >= 0 {
		if len(data) > MaxKeptText-len(st.recent) {
			return RuleError(st.set.irregular, fmt.Errorf("its look-around or atomic group makes a stream keep all its text, and the limit is %d bytes", MaxKeptText))
		}
		st.recent = append(st.recent, data...)
		return nil
	}
	p := st.set.streams()
	if st.recent == nil {
		st.recent = make([]byte, 0, p.lookBack+context+unreadBytes)
	}
	if len(data) <= cap(st.recent)-len(st.recent) {
		st.recent = append(st.recent, data...)
		return nil
	}
	for len(data) > 0 && len(st.matched) < st.set.Len() {
		size := min(len(data), st.set.tuning.lastPiece)
		st.write(p, data[:size])
		data = data[size:]
	}
	return nil
}

func (st *Stream) write(p *plan, data []byte) {
	s := p.borrow()
	s.buffer = append(append(s.buffer[:0], st.recent...), data...)
	text := wholeChars(s.encoding, s.buffer)
	s.resume(st, text, false)
	if len(s.matched) > len(st.matched) {
		slices.Sort(s.matched)
		st.matched = append(st.matched[:0], s.matched...)
	}
	st.threads = append(st.threads[:0], s.next...)
	st.read = min(len(text), p.lookBack+context)
	st.recent = append(st.recent[:0], s.buffer[len(text)-st.read:]...)
	p.giveBack(s)
}

// AppendMatches appends the rules that match the text so far, ascending. It does not change the stream.
func (st *Stream) AppendMatches(dst []int) []int {
	if st.read == 0 { // the whole text is still there
		return st.set.AppendMatches(dst, st.recent)
	}
	p := st.set.streams()
	s := p.borrow()
	s.resume(st, st.recent, true)
	dst = s.appendMatched(dst)
	p.giveBack(s)
	return dst
}

// resume searches the part of text that the stream has not read, and leaves the threads at its end in s.next.
func (s *search) resume(st *Stream, text []byte, final bool) {
	s.begin(text, allRules, final)
	s.stream = true
	for _, rule := range st.matched {
		s.record(rule)
	}
	s.live = append(s.live[:0], st.threads...)
	s.advanceGroups(s.groups, st.read, len(text))
	if s.filter == nil {
		return
	}
	_, threads := cut(s.live, s.units[s.filter.units[0]].base)
	for len(threads) > 0 {
		index := s.unitOf(threads[0])
		own := threads
		threads = nil
		if index+1 < len(s.filter.units) {
			own, threads = cut(own, s.units[s.filter.units[index+1]].base)
		}
		if unit := s.filter.units[index]; s.isOpen(unit) {
			s.scanUnit(unit, own, st.read, 0)
		}
	}
	s.filterStream(st.read)
	slices.Sort(s.next)
}

// filterStream follows up the hits that end after an offset.
//
// A scan begins the unit's span before the end of its hit, and the hits are taken in the order of their ends,
// as later writes must take them. So a unit's scans never begin earlier than one that is done or under way.
func (s *search) filterStream(read int) {
	awaited := func(t trigger) bool { return s.awaits(&t) }
	s.hits = s.hits[:0]
	for from := max(read-oddGrowth*streamLiteral, 0); from < len(s.text); {
		from = s.filter.finder.Find(&s.found, s.text, from, len(s.text))
		for _, hit := range s.found.Hits {
			if hit.End > read && slices.ContainsFunc(s.filter.triggers.of(hit.Literal), awaited) {
				s.hits = append(s.hits, hit)
			}
		}
	}
	slices.SortFunc(s.hits, func(a, b literal.Hit) int { return cmp.Compare(a.End, b.End) })
	for i := range s.hits {
		hit := &s.hits[i]
		for _, t := range s.filter.triggers.of(hit.Literal) {
			switch {
			case !s.awaits(&t):
			case t.exact && !hit.Odd && (hit.End < len(s.text) || s.final):
				s.acceptExact(&t, hit)
			case hit.Start >= s.progressOf(t.unit).clearTo:
				from := max(hit.End-s.units[t.unit].span, s.progressOf(t.unit).clearTo)
				s.scanUnit(t.unit, nil, align(s.encoding, s.text, from), hit.Start+1)
			}
		}
	}
}

// scanUnit runs a unit of the filter until it has no threads, from pause on, or else to the end of the text.
func (s *search) scanUnit(unit int32, threads []int32, from, pause int) {
	u, c := &s.units[unit], &s.cursor
	c.At, c.Pause, c.End = from, pause, len(s.text)
	s.loadThreads(threads, u.base)
	s.group, s.unit = nil, unit
	stop := s.automaton(u).Scan(c)
	s.progressOf(unit).clearTo = c.At
	if stop == automaton.Ended {
		s.next = s.appendThreads(s.next, u.base)
	}
}
