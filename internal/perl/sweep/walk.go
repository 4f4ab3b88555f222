package sweep

import (
	"slices"

	"github.com/kleene/kleene/internal/perl/program"
)

// A walk follows the preferred path from a state that has a score.
type walk struct {
	*pass
	state int32
	at    int
}

// A place is where a walk stands. Its path from there on does not depend on how it came.
type place = walk

// follow goes on until the walk accepts, which it reports, or comes into another cell of 1<<cellBits bytes.
func (s *Sweep) follow(w *walk, slots []int, cellBits int) (accepted bool) {
	cell := w.at >> cellBits
	for w.at>>cellBits == cell {
		state := &w.states[w.state]
		w.state = state.Next
		switch state.Op {
		case program.Accept:
			return true
		case program.Read:
			w.work++
			w.at = s.beyond(w.at, w.leftward)
		case program.Split:
			if w.score(w.rowAt(w.at), state.Next) == 0 {
				w.state = state.Alt
			}
		case program.Save:
			if int(state.Arg) < len(slots) && (!w.leftward || slots[state.Arg] < 0) {
				slots[state.Arg] = w.at
			}
		case program.Assert:
			if s.program.Assertions[state.Arg].Saves && len(slots) > 2 {
				overlay(slots, s.groupsOf(state.Arg, w.at, len(slots)), w.leftward)
			}
		}
	}
	return false
}

// beyond returns the offset on the other side of the character next to at.
func (s *Sweep) beyond(at int, leftward bool) int {
	if leftward {
		_, size := s.program.Encoding.DecodeLast(s.text[:at])
		return at - size
	}
	_, size := s.program.Encoding.Decode(s.text[at:])
	return at + size
}

// overlay adds to slots those that a later part of the same path sets.
// Of a group's turns the rightmost is reported, whichever way they are read.
func overlay(slots, later []int, leftward bool) {
	for i, at := range later {
		if at >= 0 && (!leftward || slots[i] < 0) {
			slots[i] = at
		}
	}
}

// A stretch is a part of a walk, and the slots that it sets.
type stretch struct {
	from     place
	crossing bool // it is the first in its block, but not in its walk
	slots    []int
}

// firstCellBits makes a first stretch about as long as it takes to look a place up.
const firstCellBits = 3

// groupsOf returns the slots that an assertion sets at an offset where it holds.
//
// The bodies asked for at many offsets may all run to the end of the text. A walk therefore pauses
// as it comes into a new cell of the text, and if an earlier walk came in the same way takes the rest
// from that. Cells double up to the size of a block, so few places are kept and walks soon meet.
func (s *Sweep) groupsOf(assertion int32, at, slotCount int) []int {
	entry := s.program.Assertions[assertion].Entry
	w := walk{pass: &s.passes[s.program.States[entry].Layer], state: s.numbers[entry], at: at}
	var stretches []stretch
	rest, crossing := s.recent[w], false
	for rest == nil {
		part := stretch{w, crossing, make([]int, slotCount)}
		unset(part.slots)
		accepted := s.follow(&w, part.slots, min(firstCellBits+len(stretches), s.blockBits))
		stretches = append(stretches, part)
		if accepted {
			break
		}
		crossing = w.at>>s.blockBits != part.from.at>>s.blockBits
		rest = s.known(crossing)[w]
	}
	// Enough stay that each level of nesting finds those of the blocks that it is in.
	if len(s.recent) > len(s.program.Assertions)<<(s.blockBits+2) {
		clear(s.recent)
	}
	for _, part := range slices.Backward(stretches) {
		overlay(part.slots, rest, w.leftward)
		if !slices.Equal(part.slots, rest) {
			rest = part.slots
		}
		s.known(part.crossing)[part.from] = rest
	}
	return rest
}

// known returns the places that are kept for the whole text, or those that are kept for a while.
func (s *Sweep) known(crossing bool) map[place][]int {
	if s.crossings == nil {
		s.crossings = map[place][]int{}
		s.recent = map[place][]int{}
	}
	if crossing {
		return s.crossings
	}
	return s.recent
}
