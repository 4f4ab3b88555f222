package lazy

import (
	"github.com/kleene/kleene/internal/cache"
	"github.com/kleene/kleene/internal/scan"
)

// marks has, for each value of a state's flags, one more than the offset of the last character
// that led to such a state, or 0. Storing at every step is cheaper than asking whether to.
type marks [cache.FlagBits + 1]int

// origin returns the offset before which no match starts, for a scan that began at from.
func (m *marks) origin(from int) int {
	return max(from, m[began]-1, m[matched|fromOrigin|began]-1)
}

// result returns the answer of a scan that is over.
func (m *marks) result(from, stop int) scan.Result {
	whole := max(m[matched|fromOrigin], m[matched|fromOrigin|began])
	status := scan.Match
	switch {
	case m[matched] > whole:
		status = scan.MatchEnd
	case whole == 0:
		return scan.Result{Stop: stop}
	}
	return scan.Result{Span: scan.Span{Start: m.origin(from), End: max(whole, m[matched]) - 1}, Stop: stop, Status: status}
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
	var m marks
	var probation cache.Probation
	at := in.From
	paid := at
	for {
		limit := cache.MinRow
		if in.PauseAfter < len(text) {
			limit = t.IdleEnd()
		}
		var stopped bool
		s, at, stopped = d.glide(t.Unchecked(), text, at, s, limit, &m)
		if !stopped {
			column, width := d.Columns.At(text, at)
			to := t.Next(s, column)
			if to == cache.Unknown {
				edge := d.Miss(t, s, column, at-paid, funding)
				t, to = edge.Table, edge.To
				if to == cache.Unknown {
					return gaveUp(m.origin(in.From), at)
				}
				paid = at
			}
			m[to&cache.FlagBits] = at + 1
			at += width
			s = to
		}
		if s < cache.MinRow {
			break
		}
		if at > in.PauseAfter && s < t.IdleEnd() {
			if d.Warming() {
				d.Warm(at-in.From, in.Anchored)
			}
			return scan.Result{Stop: at, Status: scan.Paused}
		}
		if kind := t.Unchecked().Loop(s); kind > cache.NoLoop {
			end := t.Skip(s, kind, text, at)
			if probation.Note(end - at) {
				d.DropLoop(t, s)
			}
			if end > at {
				m[s&cache.FlagBits] = d.Columns.LastChar(text, end) + 1
				at = end
			}
		}
	}
	if d.Warming() {
		d.Warm(at-in.From, in.Anchored)
	}
	return m.result(in.From, at)
}

// glide takes transitions from s at an offset, and returns the state and the offset that it comes to.
// It has stopped if it has entered a state that is below limit or has a loop to skip. Otherwise
// the next step is not a plain one: it is unknown, or at the end of the text.
func (d *DFA) glide(table cache.Unchecked, text []byte, at int, s, limit cache.State, m *marks) (_ cache.State, _ int, stopped bool) {
	alphabet := d.Columns.Alphabet
	for uint(at) < uint(len(text)) {
		column := alphabet.ByteClass(text[at])
		next := at + 1
		if column < 0 {
			column, next = cache.Wide(alphabet, text, at)
		}
		to := table.Next(s, column)
		if to < limit {
			if to == cache.Unknown {
				break
			}
			m[to&cache.FlagBits] = at + 1
			return to, next, true
		}
		m[to&cache.FlagBits] = at + 1
		s = to
		at = next
		if table.Loop(s) > cache.NoLoop {
			return s, at, true
		}
	}
	return s, at, false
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
