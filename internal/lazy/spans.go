package lazy

import (
	"slices"

	"github.com/kleene/kleene/internal/cache"
	"github.com/kleene/kleene/internal/scan"
)

// Spans finds successive matches without stopping between them, in time linear in the text.
// It is safe for concurrent use.
//
// Each step of its DFA that sees a match end has a restart: the first step of the next search,
// should that match be the last word. If the step itself settles the match, it leads straight to
// the restart. Otherwise the scan reads on, and comes back to it if no later match is preferred.
// The threads that outlived the match are then known to fail. They stay in the state, where they
// stop any new thread that joins them, so no search reads far beyond its match for the same reason twice.
type Spans struct{ dfa *DFA }

// The flags of these states, beside began. The action of a step into
// a pending state is its restart, negated if the match did not start at the origin.
const (
	settled = matched    // a match from the origin ended before the last character, and this is its restart
	pending = fromOrigin // a match ended there, and is not known to be both preferred and from the origin
)

// NewSpans is New for successive matches, under First or Longest, of a pattern that has no empty match.
func NewSpans(source *Source, mode scan.Mode) *Spans { return &Spans{newDFA(source, mode, true)} }

// Sizes is DFA.Sizes.
func (p *Spans) Sizes() *cache.Sizes { return p.dfa.Sizes() }

// stepSpans turns a step of the plain DFA into one of Spans.
func (r *rules) stepSpans(next Subset, funding cache.Funding) (to Subset, action int32) {
	if next[0]&matched == 0 {
		return next, 0
	}
	whole := next[0]&fromOrigin != 0
	r.restart = r.stepper.restart(r.restart)
	r.forgetKind(r.restart)
	if whole && next.over() {
		r.restart[0] |= settled
		return r.restart, 0
	}
	action = int32(r.dfa.Enter(r.restart, funding))
	if action == int32(cache.Unknown) {
		return nil, 0
	}
	if !whole {
		action = -action
	}
	next[0] = next[0]&^matched | pending
	return next, action
}

// restart makes, in dst, the state of a new search after the character of the last step.
func (s *Stepper) restart(dst Subset) Subset {
	dst = append(dst[:0], s.Header(s.Follower.after))
	for _, thread := range s.next[1:] {
		if thread != boundary {
			dst = append(dst, thread)
		}
	}
	slices.Sort(dst[1:])
	failing := len(dst) - 1
	dst[0] |= int32(failing) << failingShift
	if s.Follower.char != scan.EndOfText {
		dst[0] |= seeding
	}
	dst = s.Follower.seed(dst, s.Mode == scan.First)
	if seeds := dst[1+failing:]; len(seeds) > 0 {
		dst[0] |= began | hasOrigin
		if s.Mode == scan.Longest {
			slices.Sort(seeds)
		}
	}
	return dst
}

// BatchSize is the most spans that one call finds.
const BatchSize = 32

// A Batch is room for the spans of one call.
type Batch = [BatchSize]scan.Span

// A SpanScan is how far the search for successive matches has come.
type SpanScan struct {
	table  *cache.Table
	state  cache.State
	at     int
	origin int

	pendingFrom cache.State // the last step into a pending state was from this one
	pendingAt   int         // and on the character here; that is past if it is not beyond lastEnd
	lastEnd     int
}

// Resume returns an offset before which no further match starts.
func (c *SpanScan) Resume() int {
	if c.state >= cache.MinRow && c.state < c.table.IdleEnd() {
		return c.at
	}
	return max(c.origin, c.lastEnd)
}

// Begin starts a scan at an offset.
func (p *Spans) Begin(c *SpanScan, text []byte, from int, funding cache.Funding) {
	*c = SpanScan{at: from, origin: from, lastEnd: from}
	c.table, c.state = p.dfa.Start(p.dfa.Columns.Kinds.Before(text, from), false, funding)
}

// Next finds more matches, and returns their number and why it stopped:
//
//   - Paused: the batch is full, or the scan is beyond limit.
//   - MatchEnd: the last match of the batch starts at or after its Start.
//   - NoMatch: there are no more.
//   - GaveUp: the scan cannot go on.
func (p *Spans) Next(c *SpanScan, spans *Batch, text []byte, limit int, funding cache.Funding) (count int, why scan.Status) {
	d := p.dfa
	from := c.at
	paid := from
	for why = scan.Paused; why == scan.Paused && count < BatchSize; {
		switch {
		case c.state == cache.Unknown:
			why = scan.GaveUp
		case c.state < cache.MinRow && c.pendingAt <= c.lastEnd:
			why = scan.NoMatch
		case c.state < cache.MinRow:
			why = c.takePending(d.Columns, &spans[count], text)
			count++
		case c.at > limit:
			return count, why
		default:
			count = c.glide(d.Columns, spans, count, text[:min(limit, len(text))])
			if count < BatchSize {
				count = c.step(d, spans, count, text, &paid, funding)
			}
		}
	}
	if d.Warming() {
		d.Warm(max(c.at-from, 0), false)
	}
	return count, why
}

// takePending reports the pending match, now that no later one can be preferred, and goes back to its restart.
func (c *SpanScan) takePending(columns *cache.Columns, span *scan.Span, text []byte) scan.Status {
	*span = scan.Span{Start: max(c.origin, c.lastEnd), End: c.pendingAt}
	column, width := columns.At(text, c.pendingAt)
	action := c.table.At(int(c.pendingFrom) + columns.Count() + int(column))
	c.state = cache.State(max(action, -action))
	c.at = c.pendingAt + width
	c.origin = c.pendingAt
	c.lastEnd = c.pendingAt
	if action < 0 {
		return scan.MatchEnd
	}
	return scan.Paused
}

// step takes any one step. There is room for one more span.
func (c *SpanScan) step(d *DFA, spans *Batch, count int, text []byte, paid *int, funding cache.Funding) int {
	column, width := d.Columns.At(text, c.at)
	to := c.table.Next(c.state, column)
	if to == cache.Unknown {
		edge := d.Miss(c.table, c.state, column, max(c.at-*paid, 0), funding)
		*paid = c.at
		if edge.To == cache.Unknown || !edge.Table.Agrees(c.table) {
			c.state = cache.Unknown
			return count
		}
		c.table, to = edge.Table, edge.To
	}
	if to&settled != 0 {
		spans[count] = scan.Span{Start: c.origin, End: c.at}
		c.lastEnd = c.at
		count++
	}
	if to&pending != 0 {
		c.pendingFrom = c.state
		c.pendingAt = c.at
	}
	if to&began != 0 {
		c.origin = c.at
	}
	c.state = to
	c.at += width
	return count
}

// glide is step for as long as the transitions are known and the batch has room.
// None of its branches depends on where the matches are.
func (c *SpanScan) glide(columns *cache.Columns, spans *Batch, first int, text []byte) int {
	table := c.table.Unchecked()
	pages := columns.Pages()
	count := uint(first)
	s := c.state
	at := c.at
	origin := c.origin
	// By the pending flag, the last step that led to such a state.
	var steps [pending + 1]struct {
		from cache.State
		at   int
	}
	for uint(at) < uint(len(text)) && count < BatchSize {
		column := columns.Narrow(text[at])
		next := at + 1
		if column == cache.Wide {
			switch {
			case pages == nil || uint(at+2) >= uint(len(text)):
				column = cache.NoColumn
			case text[at] < 0xE0:
				column = pages.Pair(text[at], text[at+1])
				next = at + 2
			default:
				column = pages.Triple(text[at], text[at+1], text[at+2])
				next = at + 3
			}
			if column == cache.NoColumn {
				break
			}
		}
		to := table.Next(s, column)
		if to < cache.MinRow {
			break
		}
		spans[count] = scan.Span{Start: origin, End: at}
		count += uint(to & settled)
		steps[to&pending].from = s
		steps[to&pending].at = at
		if to&began != 0 {
			origin = at
		}
		s = to
		at = next
	}
	c.state = s
	c.at = at
	c.origin = origin
	if last := steps[pending]; last.from != cache.Unknown {
		c.pendingFrom = last.from
		c.pendingAt = last.at
	}
	if int(count) > first {
		c.lastEnd = spans[count-1].End
	}
	return int(count)
}
