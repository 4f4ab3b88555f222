package cache

import (
	"unicode/utf8"

	"github.com/kleene/kleene/internal/scan"
)

// Glide takes the plain transitions from s at an offset, and returns where that brings it: to the end
// of the text, before a character that is neither one byte nor in the pages, or before a transition
// that is unknown, leads below limit, or has an action that is neither a register nor moves.
// It passes over loops by vector search.
//
// Each step writes its character's offset in a register, which is cheaper than asking whether to.
// That is the one that its action names, as the register's number plus one; or, for a DFA without
// actions, the one that the flags of its target number. A negative action is for [Table.Move].
func (d *DFA) Glide(t *Table, text []byte, at int, s, limit State, registers []int) (State, int) {
	for {
		var loops bool
		// The vector forms also skip loops, all but cycles, those on trial and those that they cannot finish.
		switch {
		case !hasGlideAssembly || !d.vector:
			s, at, loops = d.steps(t, text, at, s, limit, registers)
		case d.actions:
			s, at, loops = glideActionsAVX2(d.Columns, &t.Cells[0], text, at, s, limit, registers)
		default:
			s, at, loops = glideFlagsAVX2(d.Columns, &t.Cells[0], text, at, s, limit, registers)
		}
		if !loops {
			return s, at
		}
		at = d.skip(t, s, text, at, registers)
	}
}

// minApproach bytes repay one more call of Glide.
const minApproach = 8

// Approach is Glide for a scan that is idle before the offset after which it may pause.
// Until there, the idle states need not stop it.
func (d *DFA) Approach(t *Table, in *scan.Input, at int, s State, registers []int) (State, int) {
	end := in.PauseAfter
	if end >= len(in.Text) || end-at < minApproach {
		return s, at
	}
	for end > at && !utf8.RuneStart(in.Text[end]) {
		end--
	}
	return d.Glide(t, in.Text[:end], at, s, MinRow, registers)
}

// Move copies registers as a negative action says, and returns the register that takes the offset.
// The action is the negated State of a row whose key is any cell, the first register that is written,
// and the source of each in turn. There is at least one. The offset goes in the register after those.
func (t *Table) Move(action int32, registers []int) int {
	moves := t.Key(State(-action))
	to := int(moves[1])
	for _, from := range moves[2:] {
		registers[to] = registers[from]
		to++
	}
	return to
}

// steps is Glide as far as the next state that has a loop to skip.
func (d *DFA) steps(t *Table, text []byte, at int, s, limit State, registers []int) (_ State, _ int, loops bool) {
	targets := t.Unchecked()
	columns := d.Columns
	pages := columns.Pages()
	actions := targets.From(columns.End + 1)
	hasActions := d.actions
	for uint(at) < uint(len(text)) {
		column := columns.Narrow(text[at])
		next := at + 1
		if column == Wide {
			switch {
			case pages == nil:
				column = NoColumn
			case text[at] < 0xE0 && uint(at+1) < uint(len(text)):
				column = pages.Pair(text[at], text[at+1])
				next = at + 2
			case uint(at+2) < uint(len(text)):
				column = pages.Triple(text[at], text[at+1], text[at+2])
				next = at + 3
			default:
				column = NoColumn
			}
			if column == NoColumn {
				break
			}
		}
		to := targets.Next(s, column)
		if to < limit {
			break
		}
		register := uint(to & FlagBits)
		if hasActions {
			action := int32(actions.Next(s, column))
			register = uint(action - 1)
			if action < 0 {
				register = uint(t.Move(action, registers))
			}
		}
		if register >= uint(len(registers)) {
			break
		}
		registers[register] = at
		s = to
		at = next
		if targets.loop(s) > noLoop {
			return s, at, true
		}
	}
	return s, at, false
}
