package lazy

import (
	"github.com/kleene/kleene/internal/cache"
	"github.com/kleene/kleene/internal/scan"
)

// marks has, for each value of a state's flags, the offset of the last character that led to such a state.
type marks [cache.FlagBits + 1]int

const unmarked = -1

var noMarks = marks{unmarked, unmarked, unmarked, unmarked, unmarked, unmarked, unmarked, unmarked}

// origin returns the offset before which no match starts, for a scan that began at from.
func (m *marks) origin(from int) int {
	return max(from, m[began], m[matched|fromOrigin|began])
}

// result returns the answer of a scan that is over.
func (m *marks) result(from, stop int) scan.Result {
	whole := max(m[matched|fromOrigin], m[matched|fromOrigin|began])
	status := scan.Match
	switch {
	case m[matched] > whole:
		status = scan.MatchEnd
	case whole == unmarked:
		return scan.Result{Stop: stop}
	}
	return scan.Result{Span: scan.Span{Start: m.origin(from), End: max(whole, m[matched])}, Stop: stop, Status: status}
}

func gaveUp(origin, stop int) scan.Result {
	return scan.Result{Span: scan.Span{Start: origin}, Stop: stop, Status: scan.GaveUp}
}

// Search scans for the match that the mode asks for, which is not All.
func (d *DFA) Search(in *scan.Input, funding cache.Funding) scan.Result {
	text := in.Text
	before := d.Columns.Kinds.Before(text, in.From)
	t, s := d.Started(before, in.Anchored)
	if s == cache.Unknown {
		t, s = d.Start(before, in.Anchored, funding)
		if s == cache.Unknown {
			return gaveUp(in.From, in.From)
		}
	}
	m := noMarks
	at := in.From
	paid := at
	paused := false
	for s >= cache.MinRow && !paused {
		limit := cache.MinRow
		if in.PauseAfter < len(text) {
			limit = t.IdleEnd()
		}
		s, at = d.Glide(t, text, at, s, limit, m[:])

		column, width := d.Columns.At(text, at)
		to := t.Unchecked().Next(s, column)
		if to == cache.Unknown {
			edge := d.Miss(t, s, column, at-paid, funding)
			if edge.To == cache.Unknown {
				return gaveUp(m.origin(in.From), at)
			}
			t, to = edge.Table, edge.To
			paid = at
		}
		m[to&cache.FlagBits] = at
		at += width
		s = to
		if s >= cache.MinRow && s < t.IdleEnd() {
			paused = at > in.PauseAfter
			s, at = d.Approach(t, in, at, s, m[:])
		}
	}
	if d.Warming() {
		d.Warm(at-in.From, in.Anchored)
	}
	if paused {
		return scan.Result{Stop: at, Status: scan.Paused}
	}
	return m.result(in.From, at)
}

// SearchBack reads backwards from end, with the DFA of a reversed ε-NFA under Longest. Its match has the
// least start, not below floor, from which one runs to end. The scan was over, so that a lower floor
// would give the same, unless the status is GaveUp or Stop is below floor.
func (d *DFA) SearchBack(text []byte, floor, end int, funding cache.Funding) scan.Result {
	t, s := d.Start(d.Columns.Kinds.After(text, end), true, funding)
	result := scan.Result{Span: scan.Span{End: end}}
	at := end
	paid := at
	for s >= cache.MinRow && at >= floor {
		column, width := d.Columns.Before(text, at)
		to := t.Unchecked().Next(s, column)
		if to == cache.Unknown {
			edge := d.Miss(t, s, column, paid-at, funding)
			t, to = edge.Table, edge.To
			paid = at
		}
		s = to
		if s&matched != 0 {
			result.Start = at
			result.Status = scan.Match
		}
		at -= width
	}
	if s == cache.Unknown {
		return gaveUp(floor, end)
	}
	result.Stop = at
	if s < cache.MinRow {
		result.Stop = max(at, floor)
	}
	if d.Warming() {
		d.Warm(end-at, true)
	}
	return result
}
