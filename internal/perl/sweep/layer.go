package sweep

import (
	"math/bits"

	"github.com/kleene/kleene/internal/perl/program"
)

// A layer is the states of one program.Layer, laid out for a pass.
type layer struct {
	leftward bool
	states   []program.State // numbered anew, so that each ε-edge leads to a lower number
	inputs   []int32         // the entries, in the next layer, of the assertions that this one asks for
	outputs  []int32         // the entries that the layer before asks for; for layer 0, the start
	sources  map[int32]source
	logWidth int // a score takes 1<<logWidth bits
}

// A source says where a layer finds the score of an assertion's entry.
type source struct {
	input bool  // it is in the next layer
	index int32 // in inputs, or else in states
}

// rowBytes returns the size of the scores of all the layer's states.
func (l *layer) rowBytes() int { return (len(l.states)<<l.logWidth + 7) / 8 }

// newLayers returns the layers of a program, and the number of each state in its layer.
func newLayers(p *program.Program) (layers []layer, numbers []int32) {
	numbers = make([]int32, len(p.States))
	for _, state := range dependencyOrder(p) {
		s := p.States[state]
		for int(s.Layer) >= len(layers) {
			layers = append(layers, layer{leftward: program.Layer(len(layers)).Leftward(), sources: map[int32]source{}})
		}
		l := &layers[s.Layer]
		numbers[state] = int32(len(l.states))
		l.states = append(l.states, s)
		scoreBits := bits.Len16(s.Depth + 1)
		l.logWidth = max(l.logWidth, bits.Len(uint(scoreBits-1)))
	}
	layers[0].outputs = []int32{numbers[p.Start]}
	for i := range layers {
		l := &layers[i]
		for j := range l.states {
			s := &l.states[j]
			s.Next, s.Alt = numbers[s.Next], numbers[s.Alt]
			if _, known := l.sources[s.Arg]; s.Op != program.Assert || known {
				continue
			}
			entry := p.Assertions[s.Arg].Entry
			if p.States[entry].Layer == s.Layer {
				l.sources[s.Arg] = source{index: numbers[entry]}
				continue
			}
			l.sources[s.Arg] = source{input: true, index: int32(len(l.inputs))}
			l.inputs = append(l.inputs, numbers[entry])
			layers[i+1].outputs = l.inputs
		}
	}
	return layers, numbers
}

// dependencyOrder lists each state after those whose scores at the same position it needs.
func dependencyOrder(p *program.Program) []int32 {
	order := make([]int32, 0, len(p.States))
	listed := make([]bool, len(p.States))
	var stack []int32
	for root := range p.States {
		stack = append(stack, int32(root))
		for len(stack) > 0 {
			waiting := len(stack)
			state := stack[waiting-1]
			need := func(other int32) {
				if !listed[other] {
					stack = append(stack, other)
				}
			}
			s := p.States[state]
			switch s.Op {
			case program.Accept, program.Read:
			case program.Split:
				need(s.Next)
				need(s.Alt)
			case program.Assert:
				need(s.Next)
				need(p.Assertions[s.Arg].Entry)
			default:
				need(s.Next)
			}
			if len(stack) > waiting {
				continue
			}
			stack = stack[:waiting-1]
			if !listed[state] {
				listed[state] = true
				order = append(order, state)
			}
		}
	}
	return order
}
