package engine

import (
	"github.com/kleene/kleene/internal/cache"
	"github.com/kleene/kleene/internal/lazy"
	"github.com/kleene/kleene/internal/scan"
)

// A Batch is room for the matches that one call of Cursor.Spans finds.
type Batch = lazy.Batch

const (
	// Stopping and restarting the scanner costs as much as reading this many bytes, so where
	// matches are closer than that it is better to read on without a prefilter or any skipping.
	denseGap = 48
	// With a prefilter that finds whole matches it costs less.
	exactDenseGap = 12
	// The mean distance begins here, so that a few close matches in a short text are no reason to change.
	firstGap = 4 * denseGap
	// A new distance has this part in the mean.
	gapWeight = 4
	// A batch of close matches reads no further than this, so a loop that ends early has wasted little.
	batchBytes = lazy.BatchSize * denseGap
	firstReach = 2 * denseGap
	// After each batch in a row that gives up or finds nothing, twice as many matches
	// are found one by one, up to 2 to this power.
	maxStalls = 12
)

// Spans returns the next matches, which are none only at the end. It may find several at once.
func (c *Cursor) Spans(room *Batch) []scan.Span {
	if c.next > len(c.query.Text) {
		return nil
	}
	if c.perl != nil {
		return room[:c.perl.Spans(room[:])]
	}
	count := 0
	if c.pace == batchPace {
		count = c.linearBatch(room)
	} else if c.gap < denseGap || c.pattern.tuning.Batches == Always {
		count = c.denseBatch(room)
	}
	if count == 0 {
		count = c.filteredBatch(room)
	}
	if count > 0 {
		return room[:count]
	}
	match, found := c.Span()
	if !found {
		return nil
	}
	room[0] = match
	return room[:1]
}

// WantsRoom reports whether the next matches must come from Spans, or would come faster so.
// Until then Span serves, and a short text is spared the clearing of a Batch.
func (c *Cursor) WantsRoom() bool {
	return len(c.query.Text)-c.next >= c.pattern.tuning.RoomBytes || c.gap < denseGap || c.pace != plainPace || c.perl != nil
}

// Span finds the next match by a search of its own.
func (c *Cursor) Span() (match scan.Span, found bool) {
	from := c.next
	if len(c.query.Text)-from < c.pattern.shortest {
		c.next = len(c.query.Text) + 1
		return match, false
	}
	match, found = c.advance(nil)
	c.gap += (min(match.End-from, batchBytes) - c.gap) / gapWeight
	return match, found
}

// batches reports whether the pattern can find its matches in batches.
func (p *Pattern) batches() bool {
	return p.shortest > 0 && p.tuning.Batches != Never && p.tuning.Automata != Never
}

// denseBatch returns how many matches it has found, which may be none however many are left.
func (c *Cursor) denseBatch(room *Batch) int {
	p := c.pattern
	a := p.automata.Load()
	if a == nil || p.strategy != anywhere || c.pace != plainPace || !p.batches() {
		return 0
	}
	if c.backOff > 0 {
		c.backOff--
		return 0
	}
	if c.query.exact && c.gap >= exactDenseGap && p.tuning.Batches != Always {
		return 0
	}
	// A cluster of matches in a sparse text must not start a long batch.
	if !c.scanning {
		c.reach = firstReach / 2
	}
	c.reach = min(2*c.reach, batchBytes)
	from := c.next
	count, gaveUp := c.batch(a, room, from+int(c.reach), c.query.funding)
	c.query.skipping.pass(c.next - from)
	c.gap = (c.next - from) / max(count, 1)
	if count == 0 {
		c.gap = firstGap
	}
	if count > 0 && !gaveUp {
		c.stalls = 0
	} else if p.tuning.Batches != Always {
		c.stalls = min(c.stalls+1, maxStalls)
		c.backOff = 1 << c.stalls
		// Those searches run on another DFA, so nothing else would pay for the states that batches lack.
		p.earn(restartCost * cache.Nanos(c.backOff))
	}
	return count
}

// linearBatch finds none only at the end, or when it has left the rest to the Pike.
func (c *Cursor) linearBatch(room *Batch) int {
	count, gaveUp := c.batch(c.pattern.needAutomata(), room, len(c.query.Text), cache.Overdraft)
	if gaveUp {
		c.pace = pikePace
	}
	return count
}

// batch goes on with the scan for successive matches, up to a limit.
func (c *Cursor) batch(a *automata, room *Batch, limit int, funding cache.Funding) (count int, gaveUp bool) {
	text := c.query.Text
	spans := a.spans()
	if !c.scanning {
		spans.Begin(&c.scan, text, c.next, funding)
	}
	count, why := spans.Next(&c.scan, room, text, limit, funding)
	c.next = c.scan.Resume()
	c.query.candidate = Candidate{}
	switch why {
	case scan.NoMatch:
		c.next = len(text) + 1
	case scan.MatchEnd:
		r := a.withStart(text, scan.Result{Span: room[count-1], Status: scan.MatchEnd}, funding)
		room[count-1] = r.Span
		if r.Status == scan.GaveUp {
			c.next = r.Start
			why = scan.GaveUp
			count--
		}
	}
	c.scanning = why != scan.GaveUp
	return count, why == scan.GaveUp
}

// nextInBatch is Cursor.advance at the pace of batches. It finds none when linearBatch does.
func (c *Cursor) nextInBatch(slots []int) (match scan.Span, found bool) {
	if len(c.waiting) == 0 {
		if c.pace == batchPace && c.next <= len(c.query.Text) {
			if c.room == nil {
				c.room = new(Batch)
			}
			c.waiting = c.room[:c.linearBatch(c.room)]
		}
		if len(c.waiting) == 0 {
			return match, false
		}
	}
	match = c.waiting[0]
	c.waiting = c.waiting[1:]
	p := c.pattern
	a := p.needAutomata()
	if slots != nil && !(a.taggable && a.tagged().Groups(c.query.Text, match, slots, cache.Overdraft)) {
		pike := p.nfa().Pike()
		pike.Groups(c.query.Text, match, p.mode, slots)
		pike.Release()
	}
	return match, true
}
