package lazy

import (
	"github.com/kleene/kleene/internal/cache"
	"github.com/kleene/kleene/internal/scan"
)

// Spans finds successive matches that lie close together, without stopping between them.
// It is safe for concurrent use.
//
// In its DFA, the step that settles a match which ends just there is also the first step of the
// next search. A state's matched flag says that such a step led to it. A match of any other kind
// leads to a dead state, and is left to DFA.Search.
type Spans struct{ dfa *DFA }

// NewSpans is New for successive matches, under First or Longest, of a pattern that has no empty match.
func NewSpans(source *Source, mode scan.Mode) *Spans {
	d := New(source, mode)
	d.rules.successive = true
	return &Spans{d}
}

// restart turns a step of the plain DFA into one of Spans.
func (r *rules) restart(from, next Subset, column int32) Subset {
	const settled = matched | fromOrigin
	if len(next) > 1 || next[0]&settled != settled {
		next[0] &^= settled
		return next
	}
	next = r.stepper.Step(r.Start(from.Before(), false), column)
	next[0] |= matched
	return next
}

// Batch is the most spans that one call finds.
const Batch = 32

// Next finds the next matches in text from an offset, reading no character that starts at or beyond limit.
// It returns their number, and an offset before which no further match starts.
func (p *Spans) Next(spans *[Batch]scan.Span, text []byte, from, limit int, funding cache.Funding) (count, resume int) {
	d := p.dfa
	t, s := d.Start(d.Columns.Kinds.Before(text, from), false, funding)
	b := batch{spans: spans, origin: from}
	at := from
	paid := at
	for s >= cache.MinRow {
		s, at = b.glide(t.Unchecked(), d.Columns, text, at, limit, s)
		if b.count == Batch || at >= limit {
			break
		}
		column, width := d.Columns.At(text, at)
		to := t.Next(s, column)
		if to == cache.Unknown {
			edge := d.Miss(t, s, column, at-paid, funding)
			t, to = edge.Table, edge.To
			paid = at
		}
		s = to
		b.take(s, at)
		at += width
	}
	if d.Warming() {
		d.Warm(at-from, false)
	}
	if s >= cache.MinRow && s < t.IdleEnd() {
		b.origin = at
	}
	if b.count > 0 {
		b.origin = max(b.origin, spans[b.count-1].End)
	}
	return b.count, b.origin
}

// Sizes is DFA.Sizes.
func (p *Spans) Sizes() *cache.Sizes { return p.dfa.Sizes() }

type batch struct {
	spans  *[Batch]scan.Span
	count  int
	origin int
}

// take notes a step into s on the character at an offset. There is room for one more span.
func (b *batch) take(s cache.State, at int) {
	b.spans[b.count] = scan.Span{Start: b.origin, End: at}
	b.count += int(s & matched)
	if s&began != 0 {
		b.origin = at
	}
}

// glide is take for every plain step. None of its branches depends on where the matches are.
func (b *batch) glide(table cache.Unchecked, columns *cache.Columns, text []byte, at, limit int, s cache.State) (cache.State, int) {
	near := text[:limit]
	spans := b.spans
	count := uint(b.count)
	origin := b.origin
	for uint(at) < uint(len(near)) && count < Batch {
		column := columns.Narrow(near[at])
		next := at + 1
		if column == cache.Wide {
			column, next = columns.Wide(text, at)
		}
		to := table.Next(s, column)
		if to < cache.MinRow {
			break
		}
		s = to
		spans[count] = scan.Span{Start: origin, End: at}
		count += uint(s & matched)
		if s&began != 0 {
			origin = at
		}
		at = next
	}
	b.count = int(count)
	b.origin = origin
	return s, at
}
