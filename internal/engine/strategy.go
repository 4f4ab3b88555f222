package engine

import (
	"github.com/kleene/kleene/internal/cache"
	"github.com/kleene/kleene/internal/scan"
)

// A strategy says where in a text the engines are run. Which engine runs there is up to Pattern.run.
type strategy uint8

const (
	anywhere strategy = iota // wherever the prefilter fires
	atStart                  // once, anchored
	atEnd                    // backwards from the end, if that settles it soon
	byPerl                   // the pattern has no ordinary automaton, and package perl does it all
)

func (s shape) strategy() strategy {
	switch {
	case s.beginsText:
		return atStart
	case s.endsText:
		return atEnd
	}
	return anywhere
}

// A goal says how much a search must find out.
type goal uint8

const (
	wantTest   goal = iota // only the status of the result means anything
	wantSpan               // the match
	wantGroups             // and all its slots
)

// A query is the state of one or more searches of a text.
type query struct {
	scan.Input
	goal      goal
	exact     bool // the last search was settled by the prefilter alone
	funding   cache.Funding
	candidate Candidate // if it is known, the first from From on
	skipping  account   // of the prefilter
	stretch   int       // what an engine that stands in for the DFA last read before it yielded
}

// search finds the leftmost match from q.From, which it may move on. Its result is NoMatch
// or found; with a goal beyond wantTest, it is then a Match. Under wantGroups it fills slots.
func (p *Pattern) search(q *query, slots []int) scan.Result {
	if len(q.Text)-q.From < p.shortest {
		return scan.Result{Stop: q.From}
	}
	switch p.strategy {
	case atStart:
		return p.searchAtStart(q, slots)
	case atEnd:
		return p.searchAtEnd(q, slots)
	}
	return p.searchAnywhere(q, slots)
}

func (p *Pattern) searchAtStart(q *query, slots []int) scan.Result {
	if q.From > 0 {
		return scan.Result{Stop: q.From}
	}
	q.Anchored = true
	q.PauseAfter = len(q.Text)
	return p.run(q, slots)
}

// Reading backwards settles most patterns that are anchored at the end within a few bytes. It stops
// after this many and a part of the text, since for others, such as #.*$, going forwards can skip.
const (
	minTail     = 8
	maxTail     = 256
	tailDivisor = 16
)

func (p *Pattern) searchAtEnd(q *query, slots []int) scan.Result {
	end := len(q.Text)
	a := p.automata.Load()
	if a == nil {
		p.earn(cache.Nanos(end-q.From) / tailDivisor) // about what the prefilter will take
		return p.searchAnywhere(q, slots)
	}
	floor := max(q.From, end-p.shortest-min(minTail+end/tailDivisor, maxTail))
	r := a.reverse().SearchBack(q.Text, floor, end, q.funding)
	if r.Status == scan.GaveUp {
		p.earn(cache.Nanos(end-q.From) / tailDivisor)
		return p.searchAnywhere(q, slots)
	}
	if r.Stop < floor && floor > q.From {
		return p.searchAnywhere(q, slots)
	}
	if !r.Found() {
		return scan.Result{Stop: q.From}
	}
	if q.goal == wantGroups {
		return p.groupsFrom(q, r.Start, slots)
	}
	return scan.Matched(r.Start, end)
}

func (p *Pattern) searchAnywhere(q *query, slots []int) scan.Result {
	text := q.Text
	for {
		from := q.From
		f := p.filterFor(text)
		filtered := f != nil && q.skipping.active()
		q.PauseAfter = len(text)
		if filtered {
			c := q.candidate
			q.candidate = Candidate{}
			if c.filter != f {
				c = f.next(text, from)
			}
			if c.hit.At < 0 {
				return scan.Result{Stop: from}
			}
			q.exact = c.hit.Only || c.hit.Length > 0 && (q.goal == wantTest || p.mode == scan.Longest)
			if q.exact {
				if q.goal == wantGroups {
					return p.groupsFrom(q, c.hit.At, slots)
				}
				return scan.Matched(c.hit.At, c.hit.At+int(c.hit.Length))
			}
			q.From = f.Rewind(text, from, c.hit.At)
			q.PauseAfter = c.hit.At
			saved := f.worth * dfaCost(q.From-from)
			q.skipping.add(saved-c.cost-rewindCost(c.hit.At-q.From), p.tuning.Patience)
		}
		r := p.run(q, slots)
		if !filtered {
			q.skipping.pass(r.Stop - from)
		}
		if r.Status != scan.Paused {
			return r
		}
		q.From = r.Stop
	}
}

// groupsFrom fills slots for the match that is known to start at an offset.
func (p *Pattern) groupsFrom(q *query, start int, slots []int) scan.Result {
	q.From = start
	q.PauseAfter = len(q.Text)
	q.Anchored = true
	r := p.run(q, slots)
	q.Anchored = false
	return r
}
