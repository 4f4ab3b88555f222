// Package sweep finds all the matches of any program, with their groups, in time linear in the text.
//
// A state's score at a position follows from the scores at the next position that it reads
// towards. So one pass of a DFA, against the direction of reading, scores all states everywhere.
// Each layer of the program has such a pass, the innermost first, and hands the next a bit
// for each position and assertion. A match is then walked without a wrong turn, since the
// scores say which side of each choice succeeds.
//
// The whole text is read before the first match is known, so this is the engine of last resort.
package sweep

import (
	"math/bits"
	"slices"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/internal/perl/program"
)

// A block has about twice as many bytes as a row, so that the checkpoints
// take at most four bits for each byte of text, but no fewer or more than these.
const (
	minBlockBits = 8
	maxBlockBits = 12
)

// A Machine is what all sweeps for a program share. It is safe for concurrent use.
type Machine struct {
	program   *program.Program
	alphabet  *compile.Alphabet
	layers    []layer
	numbers   []int32 // of the program's states, in their layers
	looks     bool
	blockBits int
}

// New returns the machine for a program with that alphabet.
func New(p *program.Program, alphabet *compile.Alphabet) *Machine {
	m := &Machine{program: p, alphabet: alphabet, blockBits: minBlockBits}
	m.layers, m.numbers = newLayers(p)
	m.looks = slices.ContainsFunc(p.States, func(s program.State) bool { return s.Op == program.Look })
	for i := range m.layers {
		m.blockBits = min(max(m.blockBits, bits.Len(uint(m.layers[i].rowBytes()))+1), maxBlockBits)
	}
	return m
}

// edgeClass stands for the edge of the text.
func (m *Machine) edgeClass() int32 { return int32(m.alphabet.Len()) }

// A Sweep searches one text at a time. It is not safe for concurrent use.
type Sweep struct {
	*Machine
	text   []byte
	passes []pass

	// The groups that the rest of an assertion's body sets, from each place where a walk came
	// into a new block, and from the other places where one has lately begun or paused.
	crossings, recent map[place][]int

	longest simulation
}

// NewSweep returns a sweep whose caches take about so many bytes.
func (m *Machine) NewSweep(budget int) *Sweep {
	s := &Sweep{Machine: m, passes: make([]pass, len(m.layers))}
	for i := range s.passes {
		l := &m.layers[i]
		s.passes[i] = pass{
			layer:   l,
			machine: m,
			rows:    map[string]*row{},
			budget:  budget / len(m.layers),
			steps:   make([]step, fewestSteps),
			scores:  make([]uint16, len(l.states)),
			packed:  make([]byte, l.rowBytes()),
		}
	}
	return s
}

// Open makes the passes over a text, for the searches that follow until Close.
func (s *Sweep) Open(text []byte) {
	s.text = text
	var in []bitmap
	for i := range slices.Backward(s.passes) {
		s.passes[i].run(text, in)
		in = s.passes[i].out
	}
}

// Close lets go of the text, and of what grew with it if it was long.
func (s *Sweep) Close() {
	const longText = 64 << 10
	for i := range s.passes {
		p := &s.passes[i]
		if len(s.text) > longText {
			p.out = nil
			p.checkpoints = nil
		}
		p.text = nil
		p.in = nil
	}
	s.text = nil
	s.crossings = nil
	s.recent = nil
}

// Work counts the characters that passes and walks have read.
func (s *Sweep) Work() (chars int64) {
	for i := range s.passes {
		chars += s.passes[i].work
	}
	return chars
}

// Origin returns the first offset, from from on, at which the pattern matches.
func (s *Sweep) Origin(from int) (origin int, found bool) { return s.passes[0].out[0].next(from) }

// First fills slots for the preferred match at an offset that Origin gave. There are two slots
// for the match, and either none or two for each group; their number must not change between
// calls for one text.
func (s *Sweep) First(origin int, slots []int) {
	unset(slots)
	slots[0] = origin
	w := walk{pass: &s.passes[0], state: s.numbers[s.program.Start], at: origin}
	s.follow(&w, record{offsets: slots}, bits.UintSize) // the whole text is one cell
	slots[1] = w.at
}

func unset(slots []int) {
	for i := range slots {
		slots[i] = -1
	}
}
