package engine

import (
	"github.com/kleene/kleene/internal/lazy"
	"github.com/kleene/kleene/internal/scan"
)

// A Batch is room for the matches that one call of Cursor.Spans finds.
type Batch = [lazy.Batch]scan.Span

const (
	// Stopping and restarting the scanner costs as much as reading this many bytes, so where
	// matches are closer than that it is better to read on without a prefilter or any skipping.
	denseGap = 48
	// The mean distance begins here, so that a few close matches in a short text are no reason to change.
	firstGap = 4 * denseGap
	// A new distance has this part in the mean.
	gapWeight = 4
	// A batch reads no further than this, so a loop that ends early has wasted little.
	batchBytes = lazy.Batch * denseGap
	// A batch that stops early with fewer matches than this has not paid for itself.
	minBatch = 4
	// After each such batch in a row, twice as many matches are found one by one, up to 2 to this power.
	maxStalls = 12
)

// Spans returns the next matches, which are none only at the end. It finds several at once if they lie close together.
func (c *Cursor) Spans(room *Batch) []scan.Span {
	if c.perl != nil {
		return room[:c.perl.Spans(room[:])]
	}
	if c.gap < denseGap || c.pattern.tuning.Batches == Always {
		if count := c.batch(room); count > 0 {
			return room[:count]
		}
	}
	from := c.next
	match, found := c.advance(nil)
	if !found {
		return nil
	}
	c.gap += (min(match.End-from, batchBytes) - c.gap) / gapWeight
	room[0] = match
	return room[:1]
}

// batch returns how many matches it has found, which may be none however many are left.
func (c *Cursor) batch(room *Batch) int {
	p := c.pattern
	a := p.automata.Load()
	text := c.query.Text
	if a == nil || p.shortest == 0 || p.strategy != anywhere || c.pace != plainPace || c.next >= len(text) || p.tuning.Batches == Never {
		return 0
	}
	if c.backOff > 0 {
		c.backOff--
		return 0
	}
	from := c.next
	count, resume := a.spans().Next(room, text, from, min(from+batchBytes, len(text)), c.query.funding)
	c.next = resume
	c.query.candidate = Candidate{}
	c.query.skipping.pass(resume - from)
	c.gap = (resume - from) / max(count, 1)
	if count >= minBatch {
		c.stalls = 0
	} else if p.tuning.Batches != Always {
		c.stalls = min(c.stalls+1, maxStalls)
		c.backOff = 1 << c.stalls
	}
	return count
}
