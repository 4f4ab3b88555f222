// Package hopcroft minimises DFAs.
package hopcroft

import "slices"

// Partition returns the coarsest partition of a complete DFA's states that separates states of
// different colours and that the transitions respect, as the block of each state and the number
// of blocks. next holds one row of classes for each state; colours count from 0.
func Partition(next []int32, classes int, colours []int32) (blocks []int32, count int) {
	n := len(colours)

	// The predecessors of state t on class c are sources[offsets[t*classes+c]:offsets[t*classes+c+1]].
	offsets, sources := make([]int32, n*classes+2), make([]int32, n*classes)
	for s := range n {
		for c, t := range next[s*classes:][:classes] {
			offsets[int(t)*classes+c+2]++
		}
	}
	for i := 2; i < len(offsets); i++ {
		offsets[i] += offsets[i-1]
	}
	for s := range n {
		for c, t := range next[s*classes:][:classes] {
			at := &offsets[int(t)*classes+c+1]
			sources[*at] = int32(s)
			*at++
		}
	}

	p := newPartition(colours)
	var splitter []int32
	// Every block is a splitter once. A split gives the new number to the smaller half: if the
	// old block is still waiting both halves get their turn, and if not the smaller suffices.
	for b := 0; b < len(p.blocks); b++ {
		splitter = append(splitter[:0], p.states[p.blocks[b].from:p.blocks[b].to]...)
		for c := range classes {
			for _, t := range splitter {
				at := int(t) * classes
				for _, s := range sources[offsets[at+c]:offsets[at+c+1]] {
					p.mark(s)
				}
			}
			p.split()
		}
	}
	return p.blockOf, len(p.blocks)
}

// A partition keeps each block's states together, the marked ones first.
type partition struct {
	states  []int32
	place   []int32 // of each state in states
	blockOf []int32
	blocks  []block
	touched []int32 // blocks with a marked state
}

type block struct{ from, marked, to int32 }

func newPartition(colours []int32) *partition {
	n := len(colours)
	p := &partition{states: make([]int32, n), place: make([]int32, n), blockOf: make([]int32, n)}
	for s := range p.states {
		p.states[s] = int32(s)
	}
	slices.SortFunc(p.states, func(s, t int32) int { return int(colours[s] - colours[t]) })
	for i, s := range p.states {
		if i == 0 || colours[s] != colours[p.states[i-1]] {
			p.blocks = append(p.blocks, block{from: int32(i), marked: int32(i)})
		}
		last := len(p.blocks) - 1
		p.place[s], p.blockOf[s], p.blocks[last].to = int32(i), int32(last), int32(i+1)
	}
	return p
}

// mark is called at most once for a state between splits.
func (p *partition) mark(s int32) {
	b := &p.blocks[p.blockOf[s]]
	if b.marked == b.from {
		p.touched = append(p.touched, p.blockOf[s])
	}
	other := p.states[b.marked]
	p.states[p.place[s]], p.place[other] = other, p.place[s]
	p.states[b.marked], p.place[s] = s, b.marked
	b.marked++
}

// split parts the marked states of each block from the rest, and clears the marks.
func (p *partition) split() {
	for _, number := range p.touched {
		b := p.blocks[number]
		small, large := block{b.from, b.from, b.marked}, block{b.marked, b.marked, b.to}
		if small.to-small.from > large.to-large.from {
			small, large = large, small
		}
		if p.blocks[number] = large; small.from < small.to {
			for _, s := range p.states[small.from:small.to] {
				p.blockOf[s] = int32(len(p.blocks))
			}
			p.blocks = append(p.blocks, small)
		}
	}
	p.touched = p.touched[:0]
}
