package engine

import (
	"github.com/kleene/kleene/internal/cache"
	"github.com/kleene/kleene/internal/scan"
)

// Screen rules out a text that is too short or in which the prefilter does not fire, as most
// texts are for most patterns. Otherwise it returns what it has learnt, for the search to go on from.
func (p *Pattern) Screen(text []byte) (c Candidate, mayMatch bool) {
	if len(text) < p.shortest {
		return c, false
	}
	f := p.filter.Load()
	if f == nil || p.strategy != anywhere || f.Prefilter == nil || len(text) >= f.sampleBytes {
		return c, true
	}
	work := int(filterCallCost)
	hit := f.Next(text, 0, &work)
	return Candidate{hit, cache.Nanos(work), f}, hit.At >= 0
}

// begin readies a zero query.
func (p *Pattern) begin(q *query, text []byte, c Candidate, g goal) {
	q.Text = text
	q.candidate = c
	q.goal = g
	if p.tuning.Automata == Always {
		p.needAutomata()
		q.funding = cache.Overdraft
	}
}

// MatchesOnce reports whether no text has a second match, so that finding all of them needs no Cursor.
func (p *Pattern) MatchesOnce() bool { return p.strategy == atStart }

// Match reports whether a text contains a match.
func (p *Pattern) Match(text []byte) bool {
	c, mayMatch := p.Screen(text)
	if !mayMatch {
		return false
	}
	if p.strategy == byPerl {
		return p.perl.Match(text)
	}
	var q query
	p.begin(&q, text, c, wantTest)
	return p.search(&q, nil).Found()
}

// Find returns the leftmost match in a text, if there is one.
func (p *Pattern) Find(text []byte) (match scan.Span, found bool) {
	c, mayMatch := p.Screen(text)
	if !mayMatch {
		return match, false
	}
	if p.strategy == byPerl {
		var slots [2]int
		found = p.perl.find(text, slots[:])
		return scan.Span{Start: slots[0], End: slots[1]}, found
	}
	var q query
	p.begin(&q, text, c, wantSpan)
	r := p.search(&q, nil)
	return r.Span, r.Found()
}

// FindSlots is Find for a text that Screen has passed. It fills slots, of which there are two or p.Slots().
func (p *Pattern) FindSlots(text []byte, c Candidate, slots []int) (found bool) {
	if p.strategy == byPerl {
		return p.perl.find(text, slots)
	}
	var q query
	p.begin(&q, text, c, goalFor(slots))
	r := p.search(&q, groupsOf(slots))
	slots[0] = r.Start
	slots[1] = r.End
	return r.Found()
}

func goalFor(slots []int) goal {
	if len(slots) > 2 {
		return wantGroups
	}
	return wantSpan
}

// groupsOf returns the slots that the engines must fill: none, if the span says it all.
func groupsOf(slots []int) []int {
	if len(slots) > 2 {
		return slots
	}
	return nil
}
