package sweep

import (
	"slices"

	"github.com/kleene/kleene/internal/intset"
	"github.com/kleene/kleene/internal/perl/program"
)

// A simulation follows every path that will accept. All its threads are gone
// at the end of the longest match, so it reads no text twice.
type simulation struct {
	threads, next, stack []thread
	seen                 intset.Set
	ready                bool
}

// A thread shares its slots with others until it changes one.
type thread struct {
	state int32
	slots []int
}

// Longest is First for the longest match, and of those the preferred one.
func (s *Sweep) Longest(origin int, slots []int) {
	sim := &s.longest
	if !sim.ready {
		sim.seen = intset.New(len(s.layers[0].states))
		sim.ready = true
	}
	unset(slots)
	slots[0] = origin
	sim.threads = append(sim.threads[:0], thread{s.numbers[s.program.Start], slices.Clone(slots)})
	for at := origin; ; at = s.beyond(at, false) {
		sim.seen.Clear()
		sim.next = sim.next[:0]
		for _, t := range sim.threads {
			s.spread(t, at, slots)
		}
		if len(sim.next) == 0 {
			return
		}
		sim.threads, sim.next = sim.next, sim.threads
	}
}

// spread follows the ε-edges from a thread, in order of preference. It copies a match to best.
func (s *Sweep) spread(t thread, at int, best []int) {
	sim := &s.longest
	p := &s.passes[0]
	p.work++
	r := p.rowAt(at)
	sim.stack = append(sim.stack[:0], t)
	for len(sim.stack) > 0 {
		last := len(sim.stack) - 1
		t = sim.stack[last]
		sim.stack = sim.stack[:last]
		if p.score(r, t.state) == 0 || !sim.seen.Add(t.state) {
			continue
		}
		state := p.states[t.state]
		t.state = state.Next
		switch {
		case state.Op == program.Accept:
			copy(best, t.slots)
			best[1] = at
			continue
		case state.Op == program.Read:
			sim.next = append(sim.next, t)
			continue
		case state.Op == program.Split && (state.Depth == 0 || p.score(r, state.Next) == 0):
			sim.stack = append(sim.stack, thread{state.Alt, t.slots})
		case state.Op == program.Save && int(state.Arg) < len(best):
			t.slots = slices.Clone(t.slots)
			t.slots[state.Arg] = at
		case state.Op == program.Assert && s.program.Assertions[state.Arg].Saves && len(best) > 2:
			t.slots = slices.Clone(t.slots)
			record{offsets: t.slots}.overlay(s.groupsOf(state.Arg, at), false)
		}
		sim.stack = append(sim.stack, t)
	}
}
