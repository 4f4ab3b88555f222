package engine

import (
	"github.com/kleene/kleene/internal/cache"
	"github.com/kleene/kleene/internal/scan"
)

// filteredBatch finds matches by the prefilter, without the steps that choose
// an engine for each. It may find none however many are left.
func (c *Cursor) filteredBatch(room *Batch) (count int) {
	if c.lastEnd == scan.Unset || c.next > len(c.query.Text) {
		return 0 // the first search chooses the prefilter, and is often the only one
	}
	p := c.pattern
	f := p.filter.Load()
	if f == nil || f.Prefilter == nil || !c.query.skipping.active() {
		return 0
	}
	if p.strategy != anywhere || c.pace != plainPace || !p.batches() {
		return 0
	}
	from := c.next
	switch a := p.automata.Load(); {
	case c.query.exact:
		limit := from + min(p.tuning.LiteralReach, len(c.query.Text)-from)
		count, c.next = f.Matches(c.query.Text, from, limit, room[:])
	case c.Exhaustive && c.gap >= denseGap && a != nil && a.failures.Load() == 0:
		count = c.confirmHits(f, a, room)
	default:
		return 0
	}
	c.scanning = false
	c.gap = min((c.next-from)/max(count, 1), batchBytes)
	return count
}

// confirmHits runs the DFA at each of the prefilter's next hits. It stops before one that needs more care:
// where the DFA gives up, or reads far beyond its match. It may read all the rest of the text.
func (c *Cursor) confirmHits(f *filter, a *automata, room *Batch) (count int) {
	tuning := c.pattern.tuning
	q := &c.query
	finder := a.finder()
	work := 0
	skipped := 0
	for range len(room) {
		hit := f.Next(q.Text, c.next, &work)
		if hit.At < 0 {
			c.next = len(q.Text) + 1
			break
		}
		q.From = f.Rewind(q.Text, c.next, hit.At)
		q.PauseAfter = hit.At
		skipped += q.From - c.next
		work += int(filterCallCost + rewindCost(hit.At-q.From))
		c.next = q.From

		r := finder.Search(&q.Input, q.funding)
		if r.Status == scan.Paused {
			c.next = r.Stop
			continue
		}
		if r.Status == scan.MatchEnd {
			r = a.withStart(q.Text, r, q.funding)
		}
		if r.Status != scan.Match || r.Stop-r.End > tuning.FreeOverrun {
			break
		}
		c.next = r.End
		room[count] = r.Span
		count++
	}
	q.skipping.add(f.worth*dfaCost(skipped)-cache.Nanos(work), tuning.Patience)
	return count
}
