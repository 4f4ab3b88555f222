package lazy

import (
	"github.com/kleene/kleene/internal/cache"
	"github.com/kleene/kleene/internal/scan"
)

// MatchReader goes on from a handover under Earliest, and returns NoMatch, MatchEnd, or GaveUp
// with the handover brought up to date. It reads at most one character more than it needs.
func (d *DFA) MatchReader(r *scan.Reader, h *scan.Handover, anchored bool, funding cache.Funding) scan.Status {
	t, s := d.resume(h, anchored, funding)
	if s == cache.Unknown {
		return scan.GaveUp
	}
	read, paid := 0, 0
	for char := h.Next; s >= cache.MinRow && s&matched == 0; read++ {
		column := d.Columns.Of(char.Rune)
		to := t.Unchecked().Next(s, column)
		if to == cache.Unknown {
			from := Subset(t.Key(s))
			edge := d.Miss(t, s, column, read-paid, funding)
			t, to = edge.Table, edge.To
			if to == cache.Unknown {
				*h = scan.Handover{Threads: from.Threads(), Before: from.Before(), Next: char}
				return scan.GaveUp
			}
			paid = read
		}
		s = to
		if s >= cache.MinRow && s&matched == 0 {
			char = r.Read()
		}
	}
	if d.Warming() {
		d.Warm(read, anchored)
	}
	if s&matched != 0 {
		return scan.MatchEnd
	}
	return scan.NoMatch
}

// resume returns the state of a handover. At the start of an anchored search its one thread is the ε-NFA's start.
func (d *DFA) resume(h *scan.Handover, anchored bool, funding cache.Funding) (*cache.Table, cache.State) {
	if !anchored && len(h.Threads) == 0 || anchored && len(h.Threads) == 1 && h.Threads[0] == d.rules.source.ENFA.Start {
		return d.Start(h.Before, anchored, funding)
	}
	key := append(Subset{d.rules.stepper.Header(h.Before)}, h.Threads...)
	if !anchored {
		key[0] |= seeding
	}
	return d.Resume(key, funding)
}
