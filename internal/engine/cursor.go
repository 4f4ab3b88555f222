package engine

import (
	"github.com/kleene/kleene/internal/cache"
	"github.com/kleene/kleene/internal/lazy"
	"github.com/kleene/kleene/internal/nfa"
	"github.com/kleene/kleene/internal/perl"
	"github.com/kleene/kleene/internal/scan"
)

// A Cursor steps through the successive matches in a text, by Next or by Spans.
// As in package regexp, an empty match that touches the one before it is left out.
//
// To know that a match is the preferred one, a search may read far beyond it, and the next search
// reads that text again. Once that has cost more than the text, the cursor goes on at a pace that
// cannot skip but remembers which threads have failed, so the whole takes linear time.
type Cursor struct {
	// Exhaustive says that the caller will ask for all the matches, so none is found in vain.
	Exhaustive bool

	pattern *Pattern
	query   query
	next    int // where the next search begins; beyond the text when there is none
	lastEnd int
	reread  int // bytes
	pace    pace

	scanning bool // scan has come as far as next
	stalls   uint8
	reach    int32 // of the last batch of close matches
	backOff  int32 // matches to find one by one before a batch is tried again
	gap      int   // the recent mean distance between the ends of matches
	scan     lazy.SpanScan
	room     *Batch      // for Next, at the pace of batches
	waiting  []scan.Span // in room

	pike *nfa.Pike
	perl *perl.Searcher
}

type pace uint8

const (
	plainPace pace = iota
	batchPace
	pikePace
)

// Open readies a zero cursor for a text that Screen has passed. The caller must call Close.
func (c *Cursor) Open(p *Pattern, text []byte, candidate Candidate) {
	c.pattern = p
	c.lastEnd = scan.Unset
	c.gap = firstGap
	if p.strategy == byPerl {
		c.perl = p.perl.Acquire()
		c.perl.Open(text, 0)
		return
	}
	p.begin(&c.query, text, candidate, wantSpan)
}

// Close gives back the cursor's working memory. A cursor that is never closed does no harm.
func (c *Cursor) Close() {
	if c.pike != nil || c.perl != nil {
		c.release()
	}
}

func (c *Cursor) release() {
	if c.pike != nil {
		c.pike.Release()
	} else {
		c.pattern.perl.Release(c.perl)
	}
}

// Next fills slots, of which there are two or Pattern.Slots, for the next match if there is one.
func (c *Cursor) Next(slots []int) bool {
	return (c.next <= len(c.query.Text) || c.pace != plainPace) && c.nextSlots(slots)
}

func (c *Cursor) nextSlots(slots []int) bool {
	if c.perl != nil {
		return nextOfPerl(c.perl, slots)
	}
	var match scan.Span
	found := false
	if c.pace != plainPace {
		match, found = c.nextInBatch(groupsOf(slots))
	}
	if !found {
		c.query.goal = goalFor(slots)
		match, found = c.advance(groupsOf(slots))
	}
	slots[0] = match.Start
	slots[1] = match.End
	return found
}

// advance finds one match by a search of its own.
func (c *Cursor) advance(slots []int) (match scan.Span, found bool) {
	p := c.pattern
	q := &c.query
	c.scanning = false
	for c.next <= len(q.Text) {
		q.From = c.next
		var r scan.Result
		if c.pace == plainPace {
			r = p.search(q, slots)
		} else {
			r = c.searchByPike(slots)
		}
		if !r.Found() {
			break
		}
		touches := r.End == c.lastEnd
		c.lastEnd = r.End
		c.next = r.End
		if p.strategy == atStart {
			c.next = len(q.Text) + 1
			return r.Span, true
		}
		if r.Start == r.End {
			c.next += c.widthAt(r.End)
		}
		if r.Stop-r.End > p.tuning.FreeOverrun {
			c.noteOverrun(r.Stop - r.End)
		}
		if !touches {
			return r.Span, true
		}
	}
	c.next = len(q.Text) + 1
	return match, false
}

// widthAt returns the width of a character, or 1 at the end of the text.
func (c *Cursor) widthAt(at int) int {
	if at == len(c.query.Text) {
		return 1
	}
	_, width := c.pattern.tree.Encoding.Decode(c.query.Text[at:])
	return width
}

func (c *Cursor) noteOverrun(bytes int) {
	p := c.pattern
	c.reread += bytes
	if c.pace != plainPace || c.reread < p.tuning.Rescans*len(c.query.Text) {
		return
	}
	c.pace = pikePace
	if p.batches() {
		c.pace = batchPace
	}
}

func (c *Cursor) searchByPike(slots []int) scan.Result {
	p := c.pattern
	if c.pike == nil {
		c.pike = p.nfa().Pike()
	}
	in := scan.Whole(c.query.Text, c.next)
	r := c.pike.Continue(&in, p.mode, slots)
	p.earn(pikeStepCost * cache.Nanos(c.pike.Work()))
	return r
}
