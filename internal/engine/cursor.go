package engine

import (
	"github.com/kleene/kleene/internal/cache"
	"github.com/kleene/kleene/internal/lazy"
	"github.com/kleene/kleene/internal/nfa"
	"github.com/kleene/kleene/internal/perl"
	"github.com/kleene/kleene/internal/scan"
)

// A Cursor steps through the successive matches in a text. As in package regexp,
// an empty match that touches the one before it is left out.
//
// To know that a match is the preferred one, a search may read far beyond it, and the next search
// reads that text again. Each time that has cost a few times the text, the cursor goes on to a pace
// that is slower for a byte but reads less twice. The last reads nothing twice, so the whole is linear.
type Cursor struct {
	pattern *Pattern
	query   query
	next    int // where the next search begins
	lastEnd int
	pace    pace
	reread  int // bytes, at this pace

	gap     int // the recent mean distance between the ends of matches
	backOff int // matches to find one by one before a batch is tried again
	stalls  int // batches in a row that stopped early

	shadows lazy.Shadows
	pike    *nfa.Pike
	perl    *perl.Searcher
}

type pace uint8

const (
	plainPace pace = iota
	shadowPace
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
	return c.next <= len(c.query.Text) && c.nextSlots(slots)
}

func (c *Cursor) nextSlots(slots []int) bool {
	if c.perl != nil {
		return nextOfPerl(c.perl, slots)
	}
	c.query.goal = goalFor(slots)
	match, found := c.advance(groupsOf(slots))
	slots[0] = match.Start
	slots[1] = match.End
	return found
}

func (c *Cursor) advance(slots []int) (match scan.Span, found bool) {
	q := &c.query
	for c.next <= len(q.Text) {
		q.From = c.next
		var r scan.Result
		if c.pace == plainPace {
			r = c.pattern.search(q, slots)
		} else {
			r = c.searchWithCare(slots)
		}
		if !r.Found() {
			break
		}
		if r.Stop-r.End > freeOverrun || c.pattern.tuning.Rescans[plainPace] == 0 {
			c.noteOverrun(r.Stop - r.End)
		}
		touches := r.End == c.lastEnd
		c.lastEnd = r.End
		c.next = r.End
		if r.Start == r.End {
			c.next += c.widthAt(r.End)
		}
		if c.pattern.strategy == atStart {
			c.next = len(q.Text) + 1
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

// Reading this far beyond each match is linear, and is not counted.
const freeOverrun = 8

func (c *Cursor) noteOverrun(bytes int) {
	c.reread += bytes
	p := c.pattern
	if c.pace < pikePace && c.reread/(len(c.query.Text)+1) >= p.tuning.Rescans[c.pace] {
		c.pace++
		c.reread = 0
	}
}

// searchWithCare is Pattern.search at the slower paces.
func (c *Cursor) searchWithCare(slots []int) scan.Result {
	p := c.pattern
	text := c.query.Text
	if c.pace == shadowPace && p.tuning.Automata != Never {
		a := p.needAutomata()
		r := a.finder().SearchShadowed(text, c.next, &c.shadows, cache.Overdraft)
		r = a.withStart(text, r, cache.Overdraft)
		if r.Found() && slots != nil && !(a.taggable && a.tagged().Groups(text, r.Span, slots, cache.Overdraft)) {
			pike := p.nfa().Pike()
			pike.Groups(text, r.Span, p.mode, slots)
			pike.Release()
		}
		if r.Status != scan.GaveUp {
			return r
		}
	}
	c.pace = pikePace
	if c.pike == nil {
		c.pike = p.nfa().Pike()
	}
	in := scan.Whole(text, c.next)
	r := c.pike.Continue(&in, p.mode, slots)
	p.earn(pikeStepCost * cache.Nanos(c.pike.Work()))
	return r
}
