// Package product searches for a program in one pass from left to right, by a lazy DFA that
// is the product of the pattern's automaton with those of its assertions.
//
// A thread that passes a look-ahead goes on at once, under a condition on the text to come,
// which each further character simplifies until it is true or false. A thread that takes the
// second side of a choice inside an atomic group does so under the condition that the first
// will fail. Look-behinds are tracked as the text goes by. A DFA state is thus a list of threads
// in order of preference, each with its condition, and the values of the tracked states.
// Offsets are kept in registers that the transitions set, as in a tagged DFA.
//
// The product can be too large, and a search can read far beyond its match. The caller then
// turns to package sweep.
package product

import (
	"slices"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/internal/perl/program"
	"github.com/kleene/kleene/internal/perl/width"
)

// A Machine is what all DFAs for a program share. It is safe for concurrent use.
type Machine struct {
	program  *program.Program
	alphabet *compile.Alphabet

	// A row of the table has a column for each class, then these two.
	endColumn  int32 // the end of the text
	wideColumn int32 // a byte that is not a whole character
	columns    [256]int32

	seesOneChar  bool      // look-behinds see nothing but the character before them
	tracked      []int32   // the Reads of look-behinds
	parts        []history // for each of those, by its number as a state, the part that it belongs to
	needs        []history // for each state, what a thread there may yet ask about the text already read
	neededAlways history   // what is needed wherever the threads are
}

// A history is a set of parts of what a DFA state can remember. Forgetting the parts that no
// thread needs makes states fewer, and lets a loop such as [^"]* stay in one state.
type history uint64

const (
	lastKind      history = 1 << iota // the kind of the last character
	otherBehinds                      // the look-behinds that have no part of their own
	firstBehind                       // this and each higher bit is one look-behind
	entireHistory = ^history(0)
)

// New returns the machine for a program with that alphabet.
func New(p *program.Program, alphabet *compile.Alphabet) *Machine {
	m := &Machine{program: p, alphabet: alphabet, endColumn: int32(alphabet.Len())}
	m.wideColumn = m.endColumn + 1
	for b := range m.columns {
		m.columns[b] = alphabet.ByteClass(byte(b))
		if m.columns[b] < 0 {
			m.columns[b] = m.wideColumn
		}
	}
	m.findNeeds()
	m.seesOneChar = p.Reach.Behind <= 1 && !slices.ContainsFunc(p.States, func(s program.State) bool {
		return s.Op == program.Look && s.Layer > 0
	})
	return m
}

func (m *Machine) stride() int32 { return m.wideColumn + 1 }

// findNeeds gives a part of the history to each plain look-behind. A thread needs that part only
// while it can come to the look-behind in fewer characters than that sees.
func (m *Machine) findNeeds() {
	p := m.program
	m.needs = make([]history, len(p.States))
	sources := m.sources()
	var looks []int32
	askers := make([][]int32, len(p.Assertions))
	for i, s := range p.States {
		switch {
		case s.Layer > 0:
		case s.Op == program.Look:
			looks = append(looks, int32(i))
		case s.Op == program.Assert:
			askers[s.Arg] = append(askers[s.Arg], int32(i))
		}
	}
	m.spread(sources, looks, 0, lastKind)

	m.parts = make([]history, len(p.States))
	next := firstBehind
	for i, a := range p.Assertions {
		switch {
		case !p.States[a.Entry].Layer.Leftward():
		case len(askers[i]) == 0 || a.Nests || a.Width == width.Unbounded || next == 0:
			m.neededAlways = otherBehinds | lastKind
		default:
			if m.markBody(a.Entry, next) {
				m.spread(sources, askers[i], a.Width, lastKind)
			}
			m.spread(sources, askers[i], a.Width-1, next)
			next <<= 1
		}
	}
	for i, s := range p.States {
		if s.Op == program.Read && s.Layer.Leftward() {
			m.tracked = append(m.tracked, int32(i))
			m.parts[i] = max(m.parts[i], otherBehinds)
		}
	}
}

// sources returns, for each state of layer 0, those with an edge to it.
func (m *Machine) sources() [][]int32 {
	p := m.program
	sources := make([][]int32, len(p.States))
	for i, s := range p.States {
		if s.Layer > 0 || s.Op == program.Accept {
			continue
		}
		sources[s.Next] = append(sources[s.Next], int32(i))
		switch s.Op {
		case program.Split:
			sources[s.Alt] = append(sources[s.Alt], int32(i))
		case program.Assert:
			entry := p.Assertions[s.Arg].Entry
			sources[entry] = append(sources[entry], int32(i))
		}
	}
	return sources
}

// spread adds a part to the needs of the states that can come to a target within so many characters.
func (m *Machine) spread(sources [][]int32, targets []int32, chars int, part history) {
	seen := map[int32]bool{}
	near := append([]int32(nil), targets...)
	for ; chars >= 0 && len(near) > 0; chars-- {
		var farther []int32
		for i := 0; i < len(near); i++ {
			if seen[near[i]] {
				continue
			}
			seen[near[i]] = true
			m.needs[near[i]] |= part
			for _, source := range sources[near[i]] {
				if m.program.States[source].Op == program.Read {
					farther = append(farther, source)
				} else {
					near = append(near, source)
				}
			}
		}
		near = farther
	}
}

// markBody assigns the states of an assertion's body to a part, and reports whether one is a Look.
func (m *Machine) markBody(entry int32, part history) (looks bool) {
	for queue := []int32{entry}; len(queue) > 0; queue = queue[1:] {
		s := m.program.States[queue[0]]
		if m.parts[queue[0]] == part || s.Op == program.Accept {
			continue
		}
		m.parts[queue[0]] = part
		looks = looks || s.Op == program.Look
		queue = append(queue, s.Next)
		if s.Op == program.Split {
			queue = append(queue, s.Alt)
		}
	}
	return looks
}
