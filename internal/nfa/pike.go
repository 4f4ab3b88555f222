package nfa

import (
	"sync"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/epsilon"
	"github.com/kleene/kleene/internal/scan"
)

// A Pike runs all paths side by side, each a thread with its own slots, in time proportional to
// the text times the automaton. It is the plain twin of every other engine, and is not safe for concurrent use.
type Pike struct {
	program   *Program
	closure   epsilon.Closure[compile.Op, compile.State]
	cur, next threads
	mode      scan.Mode
	width     int   // slots of a thread; the first is where it began
	fresh     []int // those of a new thread
	best      []int // those of the match so far
	found     bool

	// The threads that outlived the last match, at offset failingAt. None of them
	// can accept, or the match would have been theirs.
	failing   []int32
	failingAt int
	misled    bool // one has accepted, so the caller has changed the text between two calls
}

// threads are in order of preference, and so of where they began. The failing ones come first.
type threads struct {
	states  []int32
	slots   []int // of those that are not failing
	failing int
}

func (t *threads) clear() {
	t.states = t.states[:0]
	t.slots = t.slots[:0]
	t.failing = 0
}

// addFailing is for a list that is empty.
func (t *threads) addFailing(states []int32) {
	t.states = append(t.states, states...)
	t.failing = len(t.states)
}

func (t *threads) alive() bool { return len(t.states) > t.failing }

// A Pike whose threads have had more slots than this is not kept for the next search.
const keptSlots = 1 << 16

var pikes = sync.Pool{New: func() any { return new(Pike) }}

// Pike returns a simulation of the program. Calling Release lets its memory be used again.
func (p *Program) Pike() *Pike {
	m := pikes.Get().(*Pike)
	m.program = p
	m.closure.Use(p.ENFA.States)
	m.failing = m.failing[:0]
	return m
}

// Release ends the use of m.
func (m *Pike) Release() {
	if cap(m.cur.slots) <= keptSlots {
		m.program = nil
		m.closure.Use(nil)
		pikes.Put(m)
	}
}

// Work returns the number of states passed since it was last called.
func (m *Pike) Work() int {
	work := m.closure.Visited
	m.closure.Visited = 0
	return work
}

// Search looks for the match that the mode asks for, which is not All, and fills slots if there is one.
func (m *Pike) Search(in *scan.Input, mode scan.Mode, slots []int) scan.Result {
	m.failing = m.failing[:0]
	return m.Continue(in, mode, slots)
}

// Continue is Search in the text of the last call, from the end of its match or the character after it.
// It does not follow again the threads that failed beyond that match, so a whole series takes linear time.
func (m *Pike) Continue(in *scan.Input, mode scan.Mode, slots []int) scan.Result {
	p := m.program
	m.Reset(mode, len(slots))
	at := in.From
	if m.failingAt == at {
		m.cur.addFailing(m.failing)
	}
	before := p.Kinds.Before(in.Text, at)
	for {
		if len(m.cur.states) == 0 && !in.Anchored && (len(m.failing) == 0 || m.failingAt <= at) {
			at = p.skip(in.Text, at)
			before = p.Kinds.Before(in.Text, at)
		}
		char := p.charAt(in.Text, at)
		width := char.Width
		m.next.clear()
		if width > 0 && m.failingAt == at+width {
			m.next.addFailing(m.failing)
		}
		var accepted bool
		before, accepted = m.step(at, before, char.Rune, !in.Anchored || at == in.From)
		at += width
		if m.misled {
			return m.Search(in, mode, slots)
		}
		if accepted {
			m.failing = append(m.failing[:0], m.cur.states...)
			m.failingAt = at
		}
		switch {
		case m.found && (width == 0 || mode == scan.Earliest || !m.cur.alive()):
			copy(slots, m.best)
			return scan.Result{Span: scan.Span{Start: m.best[0], End: m.best[1]}, Stop: at, Status: scan.Match}
		case width == 0 || in.Anchored && !m.cur.alive():
			return scan.Result{Stop: at}
		case at > in.PauseAfter && !m.cur.alive():
			return scan.Result{Stop: at, Status: scan.Paused}
		}
	}
}

// step takes every thread over one character, and if seed a new one too, after what is already
// in m.next. It returns the character's kind, and whether a match ended before it.
func (m *Pike) step(at int, before syntax.Kind, char rune, seed bool) (after syntax.Kind, accepted bool) {
	after = m.program.Kinds.Of(char)
	here := place{at, char, byte(min(uint32(char), other)), epsilon.Between(before, after)}
	m.closure.Forget()
	for _, state := range m.cur.states[:m.cur.failing] {
		m.followFailing(state, &here)
	}
	for t, state := range m.cur.states[m.cur.failing:] {
		slots := m.cur.slots[t*m.width:][:m.width]
		if accepted && (m.mode != scan.Longest || slots[0] > m.best[0]) {
			break
		}
		accepted = m.follow(state, slots, &here) || accepted
	}
	if seed && !m.found && !accepted {
		m.fresh[0] = at
		accepted = m.follow(m.program.ENFA.Start, m.fresh, &here)
	}
	m.found = m.found || accepted
	m.cur, m.next = m.next, m.cur
	return after, accepted
}

// A place is a position in the text, with the character there and what assertions see.
type place struct {
	at      int
	char    rune
	symbol  byte
	context epsilon.Context
}

// follow takes a thread along its ε-edges and over the character, and reports whether it accepted.
func (m *Pike) follow(state int32, slots []int, here *place) (accepted bool) {
	if !m.program.insts[state].first.has(here.symbol) {
		return false
	}
	m.closure.Begin(state)
	for {
		end, ok := m.closure.Next(here.context)
		switch {
		case !ok:
			return accepted
		case end.Op == compile.OpAccept:
			copy(m.best, slots)
			m.stamp(m.best, here.at)
			m.best[1] = here.at
			if m.mode != scan.Longest {
				return true
			}
			accepted = true
		case m.program.reads(end, here.char):
			m.next.states = append(m.next.states, end.Next)
			m.next.slots = append(m.next.slots, slots...)
			m.stamp(m.next.slots[len(m.next.slots)-m.width:], here.at)
		}
	}
}

// stamp writes the position in the slots along the path that the closure has just ended.
func (m *Pike) stamp(slots []int, at int) {
	for _, slot := range m.closure.Saves() {
		if int(slot) < len(slots) {
			slots[slot] = at
		}
	}
}

func (m *Pike) followFailing(state int32, here *place) {
	m.closure.Begin(state)
	for {
		end, ok := m.closure.Next(here.context)
		if !ok {
			return
		}
		if end.Op == compile.OpAccept {
			m.misled = true
		} else if m.program.reads(end, here.char) {
			m.next.states = append(m.next.states, end.Next)
			m.next.failing++
		}
	}
}
