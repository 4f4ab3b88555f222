package capture

import "github.com/kleene/kleene/internal/cache"

// glide takes the plain transitions from s at an offset: those that are known, lead to a state
// from limit up that is not final, and move no register. It returns where that brings it.
func (d *Tagged) glide(t *cache.Table, text []byte, at int, s, limit cache.State, registers []int) (cache.State, int) {
	var probation cache.Probation
	for {
		var loops bool
		s, at, loops = d.steps(t.Unchecked(), text, at, s, limit, registers)
		if !loops {
			return s, at
		}
		end := t.Skip(s, t.Unchecked().Loop(s), text, at)
		if probation.Note(end - at) {
			d.DropLoop(t, s)
		}
		if end > at {
			registers[t.LoopAction(s)-1] = d.Columns.LastChar(text, end)
			at = end
		}
	}
}

// steps is glide as far as the next state that has a loop to skip.
func (d *Tagged) steps(targets cache.Unchecked, text []byte, at int, s, limit cache.State, registers []int) (_ cache.State, _ int, loops bool) {
	alphabet := d.Columns.Alphabet
	actions := targets.From(d.Columns.End + 1)
	for uint(at) < uint(len(text)) {
		column := alphabet.ByteClass(text[at])
		next := at + 1
		if column < 0 {
			column, next = cache.Wide(alphabet, text, at)
		}
		to := targets.Next(s, column)
		register := uint(actions.Next(s, column) - 1)
		if to < limit || register >= uint(len(registers)) {
			break
		}
		registers[register] = at
		s = to
		at = next
		if targets.Loop(s) > cache.NoLoop {
			return s, at, true
		}
	}
	return s, at, false
}
