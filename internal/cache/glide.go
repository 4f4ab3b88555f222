package cache

// Glide takes the plain transitions from s at an offset, and returns where that brings it: to the end
// of the text, before a character that is neither one byte nor in the pages, or before a transition
// that is unknown, leads below limit, or has an action that names no register.
// It passes over loops by vector search.
//
// Each step writes its character's offset in a register, which is cheaper than asking whether to.
// That is the one that its action names, as the register's number plus one; or, for a DFA without
// actions, the one that the flags of its target number.
func (d *DFA) Glide(t *Table, text []byte, at int, s, limit State, registers []int) (State, int) {
	for {
		var loops bool
		s, at, loops = d.plainSteps(t, text, at, s, limit, registers)
		if !loops {
			return s, at
		}
		at = d.skip(t, s, text, at, registers)
	}
}

// steps is Glide as far as the next state that has a loop to skip.
func (d *DFA) steps(targets Unchecked, text []byte, at int, s, limit State, registers []int) (_ State, _ int, loops bool) {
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
		register := uint(to & FlagBits)
		if hasActions {
			register = uint(actions.Next(s, column) - 1)
		}
		if to < limit || register >= uint(len(registers)) {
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
