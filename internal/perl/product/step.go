package product

import (
	"cmp"
	"slices"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/perl/program"
)

// A stepper computes the state that follows a state and a character. The conditions that it
// is given speak of the position before the character, and those that it returns of the one after.
type stepper struct {
	*Machine
	conditions
	slots, tags int // the tags are the slots, and then the origin if \K can move the start
	originTag   int

	from, to state
	char     rune // negative at the end of the text
	after    syntax.Kind

	remembered map[claim]condition // from's tracks
	derived    map[claim]condition
	advanced   map[condition]condition
	needed     map[condition]history

	reached   []condition // for each state of the program, under which threads have come to it
	touched   []int32
	matched   condition // under which a more preferred thread has matched
	registers []register
	arena     []register
	visits    int
}

// visitsPerState bounds the threads that may come to a state under different conditions, on average.
const visitsPerState = 64

func newStepper(m *Machine, slots, limit int) stepper {
	s := stepper{
		Machine:    m,
		conditions: newConditions(limit),
		slots:      slots,
		tags:       slots,
		remembered: map[claim]condition{},
		derived:    map[claim]condition{},
		advanced:   map[condition]condition{},
		needed:     map[condition]history{},
		reached:    make([]condition, len(m.program.States)),
	}
	if slots > 0 && m.program.Keeps {
		s.originTag = s.tags
		s.tags++
	}
	s.registers = make([]register, s.tags)
	return s
}

func (s *stepper) overflowed() bool {
	return s.full() || s.visits > visitsPerState*len(s.program.States)
}

// step sets to from from and a column of the table. Its threads' registers are from's, unset or here.
func (s *stepper) step(column int32) {
	s.char = -1
	if column != s.endColumn {
		s.char = s.alphabet.Least(column)
	}
	s.after = s.program.Encoding.KindOf(s.char)
	clear(s.derived)
	clear(s.advanced)
	clear(s.remembered)
	for _, t := range s.from.tracks {
		s.remembered[t.claim] = t.cond
	}
	s.to = state{mode: s.from.mode, kind: s.alphabet.Remember(s.after, false), tracks: s.to.tracks[:0], threads: s.to.threads[:0]}
	s.stepThreads()
	for _, state := range s.tracked {
		read := s.program.States[state]
		if !s.reads(read) {
			continue
		}
		for score := int32(1); score <= int32(read.Depth)+1; score++ {
			cond := s.derive(claim{read.Next, score})
			if cond != never {
				s.to.tracks = append(s.to.tracks, track{claim{state, score}, cond})
			}
		}
	}
}

func (s *stepper) stepThreads() {
	s.matched = never
	s.visits = 0
	s.arena = s.arena[:0]
	for _, t := range s.from.threads {
		copy(s.registers, t.registers)
		if t.state == accepted {
			s.accept(s.advance(t.cond))
		} else {
			s.follow(t.state, s.advance(t.cond))
		}
	}
	if s.from.mode < numModes {
		for tag := range s.registers {
			s.registers[tag] = unset
			if tag == 0 || tag == s.originTag {
				s.registers[tag] = here
			}
		}
		s.follow(s.program.Start, always)
	}
	if s.from.mode == Anchored || s.matched == always {
		s.to.mode = running
	}
	for _, state := range s.touched {
		s.reached[state] = never
	}
	s.touched = s.touched[:0]
	if s.tags == 0 {
		s.mergeThreads()
	}
}

// mergeThreads leaves one thread for each state, in order, when it does not matter which matches.
func (s *stepper) mergeThreads() {
	slices.SortFunc(s.to.threads, func(a, b thread) int { return cmp.Compare(a.state, b.state) })
	merged := s.to.threads[:0]
	for _, t := range s.to.threads {
		if last := len(merged) - 1; last >= 0 && merged[last].state == t.state {
			merged[last].cond = s.or(merged[last].cond, t.cond)
		} else {
			merged = append(merged, t)
		}
	}
	s.to.threads = merged
}

func (s *stepper) reads(read program.State) bool { return s.program.Sets[read.Arg].Contains(s.char) }

// follow takes a thread along the ε-edges from a state, in order of preference, and over the character.
func (s *stepper) follow(state int32, cond condition) {
	if s.andNot(s.andNot(cond, s.matched), s.reached[state]) == never || s.overflowed() {
		return
	}
	s.visits++
	s.touched = append(s.touched, state)
	s.reached[state] = s.or(s.reached[state], cond)
	switch q := s.program.States[state]; q.Op {
	case program.Accept:
		const endSlot = 1
		old := s.swap(endSlot, here)
		s.accept(cond)
		s.swap(endSlot, old)
	case program.Read:
		if s.reads(q) {
			s.emit(q.Next, cond)
		}
	case program.Split:
		s.follow(q.Next, cond)
		if q.Depth > 0 {
			cond = s.andNot(cond, s.derive(claim{q.Next, 1}))
		}
		s.follow(q.Alt, cond)
	case program.Look, program.Assert:
		s.follow(q.Next, s.and(cond, s.holds(q)))
	case program.Save:
		old := s.swap(q.Arg, here)
		s.follow(q.Next, cond)
		s.swap(q.Arg, old)
	case program.Atomic, program.Commit:
		s.follow(q.Next, cond)
	}
}

// swap replaces the current thread's value of a slot, if that is wanted, and returns the old one.
func (s *stepper) swap(slot int32, value register) (old register) {
	if int(slot) < s.slots {
		old = s.registers[slot]
		s.registers[slot] = value
	}
	return old
}

func (s *stepper) accept(cond condition) {
	if s.andNot(cond, s.matched) != never {
		s.matched = s.or(s.matched, cond)
		s.emit(accepted, cond)
	}
}

func (s *stepper) emit(state int32, cond condition) {
	s.arena = append(s.arena, s.registers...)
	s.to.threads = append(s.to.threads, thread{state, cond, s.arena[len(s.arena)-s.tags:]})
}

// holds returns the condition of a Look or an Assert.
func (s *stepper) holds(q program.State) condition {
	if q.Op == program.Look {
		if syntax.Look(q.Arg).Holds(s.from.kind, s.after) {
			return always
		}
		return never
	}
	a := &s.program.Assertions[q.Arg]
	cond := s.derive(claim{a.Entry, 1})
	if a.Negated {
		return s.andNot(always, cond)
	}
	return cond
}

// advance takes a condition over the character.
func (s *stepper) advance(cond condition) condition {
	if cond == never || cond == always {
		return cond
	}
	result, known := s.advanced[cond]
	if !known {
		d := s.decisions[cond]
		result = s.choose(s.derive(d.claim), s.advance(d.yes), s.advance(d.no))
		s.advanced[cond] = result
	}
	return result
}

// derive takes a claim over the character, by the rules for scores that package program gives.
func (s *stepper) derive(c claim) condition {
	q := s.program.States[c.state]
	switch {
	case int32(q.Floor) >= c.score:
		return always
	case q.Op == program.Read && q.Layer.Leftward():
		return s.advance(s.remembered[c])
	case q.Op == program.Read && !s.reads(q):
		return never
	case q.Op == program.Read && int32(s.program.States[q.Next].Floor) >= c.score:
		return always
	case q.Op == program.Read:
		return s.of(claim{q.Next, c.score})
	}
	result, known := s.derived[c]
	if !known {
		result = s.deriveEmpty(q, c.score)
		s.derived[c] = result
	}
	return result
}

// deriveEmpty is derive for a state that reads nothing.
func (s *stepper) deriveEmpty(q program.State, score int32) condition {
	switch q.Op {
	case program.Split:
		taken := s.derive(claim{q.Next, 1})
		if taken == always {
			return s.derive(claim{q.Next, score})
		}
		return s.choose(taken, s.derive(claim{q.Next, score}), s.derive(claim{q.Alt, score}))
	case program.Look, program.Assert:
		holds := s.holds(q)
		if holds == never {
			return never
		}
		return s.and(holds, s.derive(claim{q.Next, score}))
	case program.Atomic:
		score++
	case program.Commit:
		score--
	}
	return s.derive(claim{q.Next, score})
}

// forget drops from a state the history that it does not need.
func (s *stepper) forget(st *state) {
	needs := s.neededAlways
	switch {
	case st.mode == tracking:
		needs = entireHistory
	case st.mode < numModes:
		needs |= s.needs[s.program.Start]
	}
	for _, t := range st.threads {
		needs |= s.needsOf(t.cond)
		if t.state != accepted {
			needs |= s.needs[t.state]
		}
	}
	if needs&lastKind == 0 {
		st.kind = syntax.KindEdge
	}
	st.tracks = slices.DeleteFunc(st.tracks, func(t track) bool { return s.parts[t.claim.state]&needs == 0 })
}

func (s *stepper) needsOf(cond condition) history {
	if cond == never || cond == always {
		return 0
	}
	needs, known := s.needed[cond]
	if !known {
		d := s.decisions[cond]
		needs = s.needs[d.claim.state] | s.needsOf(d.yes) | s.needsOf(d.no)
		s.needed[cond] = needs
	}
	return needs
}
