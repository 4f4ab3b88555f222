package nfa

import (
	"iter"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/scan"
)

// These methods drive a Pike from threads that the caller gives it. A tagged DFA makes its states
// so, with registers in place of offsets, and a search of a reader goes on so where a DFA gives up.

// Reset drops the threads and the match. Each thread will have so many slots, and at least two.
func (m *Pike) Reset(mode scan.Mode, slots int) {
	m.mode = mode
	m.width = max(slots, 2)
	m.found = false
	m.misled = false
	m.cur.clear()
	m.best = append(m.best[:0], make([]int, m.width)...)
	scan.UnsetAll(m.best)
	m.fresh = append(m.fresh[:0], m.best...)
}

// AddThread adds a thread that is less preferred than the others, and returns its slots, which are unset.
func (m *Pike) AddThread(state int32) []int {
	m.cur.states = append(m.cur.states, state)
	m.cur.slots = append(m.cur.slots, m.fresh...)
	return m.cur.slots[len(m.cur.slots)-m.width:]
}

// AddMatch notes that a match has been found, and returns its slots, which are unset.
func (m *Pike) AddMatch() []int {
	m.found = true
	return m.best
}

// Step takes the threads over the character at an offset, and returns its kind. If seed, and
// there is no match yet, a new thread begins there. Offsets are only copied and compared.
func (m *Pike) Step(at int, before syntax.Kind, char rune, seed bool) syntax.Kind {
	m.next.clear()
	after, _ := m.step(at, before, char, seed)
	return after
}

// Threads yields the state and slots of each thread, in order of preference.
// A later thread in the same state as an earlier one is left out, since it can only repeat it.
func (m *Pike) Threads() iter.Seq2[int32, []int] {
	return func(yield func(int32, []int) bool) {
		m.closure.Forget()
		for t, state := range m.cur.states {
			if m.closure.Claim(state) && !yield(state, m.cur.slots[t*m.width:][:m.width]) {
				return
			}
		}
	}
}

// Match returns the slots of the best match so far, if there is one.
func (m *Pike) Match() (slots []int, found bool) { return m.best, m.found }

// Finish reads on until the match is settled, and fills slots if there is one. The next character
// has been read, and stands at an offset. An anchored match starts at offset 0.
func (m *Pike) Finish(r *scan.Reader, next scan.Char, at int, before syntax.Kind, anchored bool, slots []int) (found bool) {
	for {
		before = m.Step(at, before, next.Rune, !anchored || at == 0)
		at += next.Width
		if next.Width == 0 || m.found && m.mode == scan.Earliest || !m.cur.alive() && (m.found || anchored) {
			break
		}
		next = r.Read()
	}
	if m.found {
		copy(slots, m.best)
	}
	return m.found
}

// Groups fills slots for a match that has been found under a mode, and reads no further than it.
func (m *Pike) Groups(text []byte, match scan.Span, mode scan.Mode, slots []int) {
	m.Reset(mode, len(slots))
	before := m.program.Kinds.Before(text, match.Start)
	for at := match.Start; ; {
		char := m.program.charAt(text, at)
		before = m.Step(at, before, char.Rune, at == match.Start)
		if at >= match.End {
			break
		}
		at += char.Width
	}
	copy(slots, m.best)
}

// MatchReader is lazy.DFA.MatchReader. It gives up after so many characters.
func (m *Pike) MatchReader(r *scan.Reader, h *scan.Handover, anchored bool, chars int) scan.Status {
	m.Reset(scan.Earliest, 0)
	for _, state := range h.Threads {
		m.AddThread(state)
	}
	for range chars {
		h.Before = m.Step(0, h.Before, h.Next.Rune, !anchored)
		if m.found {
			return scan.MatchEnd
		}
		if h.Next.Width == 0 || anchored && !m.cur.alive() {
			return scan.NoMatch
		}
		h.Next = r.Read()
	}
	h.Threads = nil
	for state := range m.Threads() {
		h.Threads = append(h.Threads, state)
	}
	return scan.GaveUp
}
