package sweep

import (
	"math/bits"
	"slices"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/perl/program"
)

// A row is the scores of all the states of a layer at one position. Rows are the states of a
// DFA that runs against the layer's direction.
type row struct {
	packed  string
	outputs []int32 // those of the layer's that have a score
	id      uint64
}

// A pass computes the rows of one layer over a text. It keeps one row of each block of the text,
// from which it computes the others again on demand.
type pass struct {
	*layer
	machine *Machine
	text    []byte
	in, out []bitmap // for each of the layer's inputs and outputs, where it has a score

	checkpoints []checkpoint
	blocks      [2]block // by the parity of their numbers, so that a walk can cross an edge and come back

	work int64 // characters passed

	rows   map[string]*row
	bytes  int // that rows holds
	budget int
	made   uint64
	steps  []step // a direct-mapped cache
	scores []uint16
	packed []byte
}

// A checkpoint is the first position of a block that the pass came to.
type checkpoint struct {
	at  int
	row *row
}

type block struct {
	number int
	rows   []*row // by offset in the block
}

// A step is a transition of the DFA.
type step struct {
	from, to *row
	symbol   uint64
}

// The fields of a symbol, from its low bits up, are the class read, the kind of the
// character on the other side, and a bit for each input.
const (
	classBits      = 21
	kindBits       = 3
	maxSymbolInput = 64 - classBits - kindBits

	fewestSteps = 1 << 6
	mostSteps   = 1 << 14
	stepsPerRow = 16 // keeps collisions rare, since a row has few common successors
	rowOverhead = 96 // bytes
)

// A bitmap has a bit for each offset in a text.
type bitmap []uint64

func (b bitmap) has(at int) bool { return b[at>>6]>>(at&63)&1 != 0 }

// next returns the first offset from at on whose bit is set.
func (b bitmap) next(at int) (found int, ok bool) {
	for word := at >> 6; word < len(b); word++ {
		if rest := b[word] >> (at & 63); rest != 0 {
			return at + bits.TrailingZeros64(rest), true
		}
		at = (word + 1) << 6
	}
	return 0, false
}

func (l *layer) score(r *row, state int32) uint16 {
	bit := int(state) << l.logWidth
	value := uint16(r.packed[bit>>3] >> (bit & 7))
	if l.logWidth > 3 {
		return value | uint16(r.packed[bit>>3+1])<<8
	}
	return value & (1<<(1<<l.logWidth) - 1)
}

// run passes over the whole text, and fills the outputs and the checkpoints.
func (p *pass) run(text []byte, in []bitmap) {
	p.text = text
	p.in = in
	p.out = slices.Grow(p.out[:0], len(p.outputs))[:len(p.outputs)]
	words := len(text)/64 + 1
	for i := range p.out {
		p.out[i] = slices.Grow(p.out[i][:0], words)[:words]
		clear(p.out[i])
	}
	blockBits := p.machine.blockBits
	blocks := len(text)>>blockBits + 1
	p.checkpoints = slices.Grow(p.checkpoints[:0], blocks)[:blocks]
	p.blocks[0].number, p.blocks[1].number = -1, -1

	at, end := len(text), 0
	if p.leftward {
		at, end = 0, len(text)
	}
	r := p.advance(nil, p.machine.edgeClass(), at)
	current := -1
	for {
		if at>>blockBits != current {
			current = at >> blockBits
			p.checkpoints[current] = checkpoint{at, r}
		}
		for _, output := range r.outputs {
			p.out[output][at>>6] |= 1 << (at & 63)
		}
		if at == end {
			return
		}
		r, at = p.next(r, at)
	}
}

// rowAt returns the row at an offset where a character starts.
func (p *pass) rowAt(at int) *row {
	blockBits := p.machine.blockBits
	b := &p.blocks[at>>blockBits&1]
	if b.number != at>>blockBits {
		p.load(b, at>>blockBits)
	}
	return b.rows[at&(1<<blockBits-1)]
}

func (p *pass) load(b *block, number int) {
	blockBits := p.machine.blockBits
	if b.rows == nil {
		b.rows = make([]*row, 1<<blockBits)
	}
	b.number = number
	end := 0
	if p.leftward {
		end = len(p.text)
	}
	at, r := p.checkpoints[number].at, p.checkpoints[number].row
	for at>>blockBits == number {
		b.rows[at&(1<<blockBits-1)] = r
		if at == end {
			return
		}
		r, at = p.next(r, at)
	}
}

// next moves by one character in the pass's direction.
func (p *pass) next(r *row, at int) (*row, int) {
	p.work++
	alphabet := p.machine.alphabet
	if p.leftward {
		class, size := alphabet.Decode(p.text[at:])
		return p.advance(r, class, at+size), at + size
	}
	class, size := alphabet.ByteClass(p.text[at-1]), 1
	if class < 0 {
		var char rune
		char, size = p.machine.program.Encoding.DecodeLast(p.text[:at])
		class = alphabet.Class(char)
	}
	return p.advance(r, class, at-size), at - size
}

// advance returns the row at an offset, from which the layer reads a character of that class to come to from.
func (p *pass) advance(from *row, class int32, at int) *row {
	kind := p.kindAcross(at)
	if len(p.in) > maxSymbolInput {
		return p.compute(from, class, kind, at)
	}
	symbol := uint64(class) | uint64(kind)<<classBits
	for i, input := range p.in {
		symbol |= input[at>>6] >> (at & 63) & 1 << (classBits + kindBits + i)
	}
	const multiplier = 0x9E3779B97F4A7C15
	hash := symbol * multiplier
	if from != nil {
		hash += from.id
	}
	s := &p.steps[hash>>40&uint64(len(p.steps)-1)]
	if s.from != from || s.symbol != symbol || s.to == nil {
		to := p.compute(from, class, kind, at)
		*s = step{from, to, symbol}
		return to
	}
	return s.to
}

// kindAcross returns the kind of the character on the side of an offset that the layer does not read.
func (p *pass) kindAcross(at int) syntax.Kind {
	m := p.machine
	switch {
	case !m.looks:
		return syntax.KindEdge
	case p.leftward:
		return m.alphabet.Remember(m.program.Encoding.KindAfter(p.text, at), true)
	}
	return m.alphabet.Remember(m.program.Encoding.KindBefore(p.text, at), false)
}

// compute applies the rules for scores that package program gives.
func (p *pass) compute(from *row, class int32, across syntax.Kind, at int) *row {
	prog := p.machine.program
	char := rune(-1)
	if from != nil {
		char = p.machine.alphabet.Least(class)
	}
	before, after := across, prog.Encoding.KindOf(char)
	if p.leftward {
		before, after = after, before
	}
	scores := p.scores
	for i, s := range p.states {
		score := uint16(0)
		switch s.Op {
		case program.Accept:
			score = 1
		case program.Read:
			if from != nil {
				score = p.score(from, s.Next)
			}
			if score > 0 && !prog.Sets[s.Arg].Contains(char) {
				score = 0
			}
		case program.Split:
			score = scores[s.Next]
			if score == 0 {
				score = scores[s.Alt]
			}
		case program.Look:
			if syntax.Look(s.Arg).Holds(before, after) {
				score = scores[s.Next]
			}
		case program.Assert:
			if scores[s.Next] > 0 && p.holds(s.Arg, at) {
				score = scores[s.Next]
			}
		case program.Save:
			score = scores[s.Next]
		case program.Atomic:
			score = max(scores[s.Next], 1) - 1
		case program.Commit:
			score = scores[s.Next] + 1
		}
		scores[i] = score
	}
	return p.intern()
}

func (p *pass) holds(assertion int32, at int) bool {
	negated := p.machine.program.Assertions[assertion].Negated
	from := p.sources[assertion]
	if from.input {
		return p.in[from.index].has(at) != negated
	}
	return (p.scores[from.index] > 0) != negated
}

// intern returns the row of the scores. Rows do not point at one another, so the
// cache can be emptied at any time, and those that are still in use stay valid.
func (p *pass) intern() *row {
	clear(p.packed)
	for state, score := range p.scores {
		bit := state << p.logWidth
		p.packed[bit>>3] |= byte(score << (bit & 7))
		if score > 0xFF {
			p.packed[bit>>3+1] = byte(score >> 8)
		}
	}
	if known := p.rows[string(p.packed)]; known != nil {
		return known
	}
	p.bytes += len(p.packed) + rowOverhead
	if p.bytes > p.budget {
		clear(p.rows)
		clear(p.steps)
		p.bytes = 0
	}
	if stepsPerRow*len(p.rows) > len(p.steps) && len(p.steps) < mostSteps {
		p.steps = make([]step, 4*len(p.steps))
	}
	const multiplier = 0xD6E8FEB86659FD93
	p.made++
	r := &row{packed: string(p.packed), id: p.made * multiplier}
	for i, state := range p.outputs {
		if p.scores[state] > 0 {
			r.outputs = append(r.outputs, int32(i))
		}
	}
	p.rows[r.packed] = r
	return r
}
