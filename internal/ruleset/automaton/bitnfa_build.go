package automaton

import (
	"slices"
	"unicode/utf8"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
)

// positions returns the character edges in the patterns' order, which is the reverse of Thompson's.
func positions(e *compile.ENFA) []compile.State {
	edges := make([]compile.State, 0, len(e.States))
	for _, s := range slices.Backward(e.States) {
		if s.Op == compile.OpChar || s.Op == compile.OpSet {
			edges = append(edges, s)
		}
	}
	return edges
}

func (n *bitNFA) indexASCII(e *compile.ENFA, edges []compile.State) {
	rows := make([]uint64, utf8.RuneSelf*n.words)
	for position, edge := range edges {
		set := syntax.Set{{Lo: edge.Arg, Hi: edge.Arg}}
		if edge.Op == compile.OpSet {
			set = e.Sets[edge.Arg]
		}
		for _, span := range set {
			if span.Lo >= utf8.RuneSelf {
				break
			}
			for char := span.Lo; char <= min(span.Hi, utf8.RuneSelf-1); char++ {
				add(rows[int(char)*n.words:], position)
			}
		}
	}
	// Equal rows are kept once, at the front.
	row := func(i int) []uint64 { return rows[i*n.words:][:n.words] }
	kept := 0
	for char := range n.ascii {
		same := 0
		for same < kept && !slices.Equal(row(same), row(char)) {
			same++
		}
		copy(row(same), row(char))
		kept = max(kept, same+1)
		n.ascii[char] = uint8(same)
	}
	n.reads = slices.Clone(rows[:kept*n.words])
}

func newWideReads(e *compile.ENFA, words int) wideReads {
	w := wideReads{alphabet: compile.NewAlphabet(e)}
	w.reads = make([]uint64, w.alphabet.Len()*words)
	for position, edge := range positions(e) {
		for class := range w.alphabet.Len() {
			if e.Reads(edge, w.alphabet.Least(int32(class))) {
				add(w.reads[class*words:], position)
			}
		}
	}
	return w
}

// neighbours are the kinds of character on either side of a place.
type neighbours struct{ before, after syntax.Kind }

// addMoves makes moves for each sort of place that the assertions tell apart.
func (n *bitNFA) addMoves(e *compile.ENFA, edges []compile.State) {
	var looks []syntax.Look
	for _, s := range e.States {
		if s.Op == compile.OpLook && !slices.Contains(looks, syntax.Look(s.Arg)) {
			looks = append(looks, syntax.Look(s.Arg))
		}
	}
	b := movesBuilder{bitNFA: n, nfa: compile.Eliminate(e), start: e.Start, positionOf: make(map[compile.State]int, len(edges))}
	for position, edge := range edges {
		b.positionOf[edge] = position
	}
	var sorts []neighbours
	for before := range syntax.Kind(syntax.NumKinds) {
		for after := range syntax.Kind(syntax.NumKinds) {
			index := slices.IndexFunc(sorts, func(other neighbours) bool {
				return !slices.ContainsFunc(looks, func(l syntax.Look) bool {
					return l.Holds(before, after) != l.Holds(other.before, other.after)
				})
			})
			if index < 0 {
				index = len(sorts)
				sorts = append(sorts, neighbours{before, after})
				n.moves = append(n.moves, b.build(sorts[index]))
			}
			n.movesFor[before][after] = uint8(index)
		}
	}
}

type movesBuilder struct {
	*bitNFA
	nfa        *compile.NFA
	start      int32
	positionOf map[compile.State]int
}

func (b *movesBuilder) build(place neighbours) moves {
	m := moves{masks: make([]masks, b.words), jumpOf: make([]uint16, len(b.threads))}
	for _, edge := range b.nfa.Edges(b.start, place.before, place.after) {
		if edge.Op == compile.OpAccept {
			m.accepts = append(m.accepts, accept{anywhere, edge.Arg})
			continue
		}
		to := b.positionOf[edge]
		m.masks[to/64].start |= 1 << (to % 64)
	}
	targets := make([]uint64, b.words)
	for from, thread := range b.threads {
		mask := &m.masks[from/64]
		bit := uint64(1) << (from % 64)
		clear(targets)
		for _, edge := range b.nfa.Edges(thread, place.before, place.after) {
			switch to := b.positionOf[edge]; {
			case edge.Op == compile.OpAccept:
				mask.accept |= bit
				m.accepts = append(m.accepts, accept{int32(from), edge.Arg})
			case to == from+1:
				mask.shift |= bit
			case to == from:
				mask.loop |= bit
			default:
				mask.jump |= bit
				add(targets, to)
			}
		}
		if mask.jump&bit != 0 {
			m.addJump(from, targets)
		}
	}
	return m
}

func (m *moves) addJump(from int, targets []uint64) {
	index := slices.IndexFunc(m.jumps, func(j jump) bool { return slices.Equal(j.to, targets) })
	if index < 0 {
		index = len(m.jumps)
		m.jumps = append(m.jumps, jump{from: make([]uint64, len(targets)), to: slices.Clone(targets)})
	}
	add(m.jumps[index].from, from)
	m.jumpOf[from] = uint16(index)
}
