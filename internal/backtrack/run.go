package backtrack

import (
	"bytes"
	"unicode/utf8"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/perl/program"
)

// A choice is a way on that has not been tried: a state, at each character from at back to floor.
type choice struct {
	state     int32 // or fence
	at, floor int
	trail     int // its length when the choice was made
}

// fence marks, among the choices, where an atomic group began.
const fence = -1

// A change is the old value of a slot.
type change struct {
	slot int32
	old  int
}

// run reports whether a path from a state accepts, and then leaves the slots as that path set them.
// The state is the pattern's start if outermost, and otherwise that of an assertion's body.
func (m *Matcher) run(index int32, at int, outermost bool) bool {
	base := len(m.choices)
	text := m.text
	for m.steps--; m.steps >= 0; m.steps-- {
		s := &m.states[index]
		next, ok := s.Next, true
		switch s.Op {
		case program.Read:
			if at < len(text) && s.class.single[text[at]] && !s.Layer.Leftward() {
				at++
			} else {
				at, ok = m.read(s, at)
			}
		case program.Split:
			// Inside an atomic group or an assertion, an earlier visit may have succeeded.
			ok = m.steps >= m.noteBelow || !outermost || s.Depth > 0 || !m.revisits(index, at)
			if ok {
				next, at = m.split(s, at)
			}
		case program.Save:
			m.save(s, at)
		case program.Look:
			encoding := m.program.Encoding
			ok = syntax.Look(s.Arg).Holds(encoding.KindBefore(text, at), encoding.KindAfter(text, at))
		case program.Assert:
			ok = m.holds(&m.program.Assertions[s.Arg], at)
		case program.Refer:
			from := at
			at, ok = m.refer(s, at)
			if at == from {
				next = s.Alt
			}
		case program.Atomic:
			m.push(fence, at, at)
		case program.Commit:
			m.commit()
		case program.Accept:
			if !outermost || m.accept(at) {
				m.choices = m.choices[:base]
				return true
			}
			ok = false
		}
		if !ok {
			next, at, ok = m.retreat(base)
		}
		if !ok {
			break
		}
		index = next
	}
	return false
}

// accept notes a match, and reports whether no other could be preferred.
func (m *Matcher) accept(end int) bool {
	if end > m.best[1] {
		copy(m.best, m.slots)
		m.best[1] = end
	}
	return !m.wantLonger || end == len(m.text)
}

// read returns the offset beyond the character that a state reads, if that is in its class.
func (m *Matcher) read(s *state, at int) (next int, ok bool) {
	switch {
	case s.Layer.Leftward() && at > 0:
		char, size := m.program.Encoding.DecodeLast(m.text[:at])
		return at - size, s.class.set.Contains(char)
	case !s.Layer.Leftward() && at < len(m.text) && !m.isWhole(m.text[at]):
		char, size := m.program.Encoding.Decode(m.text[at:])
		return at + size, s.class.set.Contains(char)
	}
	return at, false
}

// viable reports whether a state's first bytes allow it to succeed at an offset.
func (m *Matcher) viable(index int32, at int) bool {
	return at == len(m.text) || m.states[index].first.Has(m.text[at])
}

// split returns the preferred way on from a Split, and keeps the others as a choice.
func (m *Matcher) split(s *state, at int) (next int32, end int) {
	switch {
	case s.class != nil:
		end = m.endOfRun(s, at)
		m.steps -= int64(end-at) / bytesPerStep
		if end > at && !s.possessive {
			m.push(s.Alt, m.before(end), at)
		}
		return s.Alt, end
	case !m.viable(s.Next, at):
		return s.Alt, at
	case m.viable(s.Alt, at):
		m.push(s.Alt, at, at)
	}
	return s.Next, at
}

// bytesPerStep is about how many bytes a tight loop passes in the time of a step.
const bytesPerStep = 4

// endOfRun returns the offset of the first character, from at on, that is not in a state's class.
func (m *Matcher) endOfRun(s *state, at int) int {
	text, single := m.text, &s.class.single
	for {
		for at < len(text) && single[text[at]] {
			at++
		}
		next, ok := m.read(s, at)
		if !ok {
			return at
		}
		m.steps--
		at = next
	}
}

// before returns the offset of the character that ends at an offset.
func (m *Matcher) before(at int) int {
	if m.text[at-1] < utf8.RuneSelf {
		return at - 1
	}
	_, size := m.program.Encoding.DecodeLast(m.text[:at])
	return at - size
}

func (m *Matcher) push(state int32, at, floor int) {
	if len(m.choices)+len(m.trail) >= m.maxChoices {
		m.steps = -1
	}
	m.choices = append(m.choices, choice{state, at, floor, len(m.trail)})
}

// commit drops the choices made inside the atomic group that ends here.
func (m *Matcher) commit() {
	last := len(m.choices) - 1
	for m.choices[last].state != fence {
		last--
	}
	m.choices = m.choices[:last]
}

// retreat takes the latest choice above base, if there is one.
func (m *Matcher) retreat(base int) (state int32, at int, ok bool) {
	for len(m.choices) > base {
		c := &m.choices[len(m.choices)-1]
		at = c.at
		for at > c.floor && !m.viable(c.state, at) {
			at = m.before(at)
		}
		m.steps -= int64(c.at-at) / bytesPerStep
		if at > c.floor {
			c.at = m.before(at)
		} else {
			m.choices = m.choices[:len(m.choices)-1]
		}
		if c.state != fence {
			m.undo(c.trail)
			return c.state, at, true
		}
	}
	return 0, 0, false
}

// save opens or closes a group. Its text changes only as it closes, so (a|b\1)+ refers to the turn before.
func (m *Matcher) save(s *state, at int) {
	group := s.Arg / 2
	opens := (s.Arg%2 == 0) != s.Layer.Leftward()
	switch {
	case group == 0:
		m.set(0, at)
	case opens:
		m.set(m.openSlot(group), at)
	default:
		m.set(s.Arg^1, m.slots[m.openSlot(group)])
		m.set(s.Arg, at)
	}
}

func (m *Matcher) set(slot int32, at int) {
	if len(m.trail) >= m.maxChoices {
		m.steps = -1
	}
	m.trail = append(m.trail, change{slot, m.slots[slot]})
	m.slots[slot] = at
}

// undo restores the slots to what they were when the trail had this length.
func (m *Matcher) undo(length int) {
	for i := len(m.trail) - 1; i >= length; i-- {
		m.slots[m.trail[i].slot] = m.trail[i].old
	}
	m.trail = m.trail[:length]
}

func (m *Matcher) holds(a *program.Assertion, at int) bool {
	length := len(m.trail)
	matched := m.run(a.Entry, at, false)
	if !matched || a.Negated {
		m.undo(length)
	}
	return matched != a.Negated
}

// refer returns the offset beyond a group's text, if that stands at an offset. A group that is unset matches nothing.
func (m *Matcher) refer(s *state, at int) (next int, ok bool) {
	start, end := m.slots[2*s.Arg], m.slots[2*s.Arg+1]
	if start < 0 {
		return at, false
	}
	want, rest := m.text[start:end], m.text[at:]
	if s.Fold == syntax.NoFold {
		if len(want) > len(rest) || len(want) > 0 && want[0] != rest[0] {
			return at, false
		}
		const comparedPerStep = 64
		m.steps -= int64(len(want)) / comparedPerStep
		next = at + len(want)
		// A stray byte at the group's end is not the first byte of a character here.
		return next, bytes.HasPrefix(rest, want) && (next == len(m.text) || m.isWhole(m.text[next]) || m.startsChar(next))
	}
	for len(want) > 0 && len(rest) > 0 {
		m.steps--
		x, xSize := m.program.Encoding.Decode(want)
		y, ySize := m.program.Encoding.Decode(rest)
		if !bytes.Equal(want[:xSize], rest[:ySize]) && !isOtherCase(s.Fold, x, y) {
			break
		}
		want = want[xSize:]
		rest = rest[ySize:]
	}
	return len(m.text) - len(rest), len(want) == 0
}

func isOtherCase(fold syntax.Fold, x, y rune) bool {
	for c := fold.Next(x); c != x; c = fold.Next(c) {
		if c == y {
			return true
		}
	}
	return false
}
