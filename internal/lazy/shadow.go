package lazy

import (
	"slices"

	"github.com/kleene/kleene/internal/cache"
	"github.com/kleene/kleene/internal/scan"
)

// Shadows spare successive searches of one text from reading the same stretch again and again.
//
// To know that its match is the preferred one, a search may read far beyond it. The states that
// it passes there lead to no match. A shadow walks through them again beside the next search,
// which can stop as soon as it is in the same state. The zero value has no shadows.
type Shadows struct {
	table  *cache.Table
	at     int
	states shadowStates // at that offset; after their next step none leads to a match
}

// Most overruns come from one loop, and need one shadow. The states are packed to the front.
type shadowStates [4]cache.State

// step moves the shadows on, and drops those that end, merge or meet an unknown transition.
func (s *shadowStates) step(table cache.Unchecked, column int32) {
	var next shadowStates
	count := 0
	for i := 0; i < len(s) && s[i] != cache.Unknown; i++ {
		if to := table.Next(s[i], column); to >= cache.MinRow && !slices.Contains(next[:count], to) {
			next[count] = to
			count++
		}
	}
	*s = next
}

func (s *shadowStates) has(state cache.State) bool {
	return state == s[0] || state == s[1] || state == s[2] || state == s[3]
}

// SearchShadowed is Search for an unanchored search under First or Longest, without a pause.
// The shadows are from the search before, whose match ended at or just before from.
func (d *DFA) SearchShadowed(text []byte, from int, shadows *Shadows, funding cache.Funding) scan.Result {
	t, s := d.Start(d.Columns.Kinds.Before(text, from), false, funding)
	if s == cache.Unknown {
		return gaveUp(from, from)
	}
	var walking shadowStates
	if shadows.table != nil && t.Agrees(shadows.table) {
		walking = shadows.states
	}
	for at := shadows.at; at < from && walking[0] != cache.Unknown; {
		column, width := d.Columns.At(text, at)
		walking.step(t.Unchecked(), column)
		at += width
	}
	m := noMarks
	at := from
	for s >= cache.MinRow {
		column, width := d.Columns.At(text, at)
		to := t.Unchecked().Next(s, column)
		if to == cache.Unknown {
			old := t
			edge := d.Miss(t, s, column, 0, funding)
			t, to = edge.Table, edge.To
			if to == cache.Unknown {
				return gaveUp(m.origin(from), at)
			}
			if !t.Agrees(old) {
				s = cache.Unknown
				walking = shadowStates{}
			}
		}
		m[to&cache.FlagBits] = at
		if to&matched != 0 {
			shadows.table = t
			shadows.at = at
			shadows.states = shadowStates{s, walking[0], walking[1], walking[2]}
		}
		walking.step(t.Unchecked(), column)
		at += width
		s = to
		if walking.has(s) {
			break
		}
	}
	return m.result(from, at)
}
