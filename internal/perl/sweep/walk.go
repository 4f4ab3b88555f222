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

// A record holds the offsets of a run of slots. That of an assertion has only the assertion's own, or
// a pattern with many would pay for all its groups at each of them.
type record struct {
	first   int // the slot of offsets[0]
	offsets []int
}

func newRecord(slots program.SlotRange) record {
	r := record{slots.From, make([]int, slots.To-slots.From)}
	unset(r.offsets)
	return r
}

// hasGroups reports whether r has more than the two slots of the match.
func (r record) hasGroups() bool { return r.first+len(r.offsets) > 2 }

// save sets a slot, if r has it. Of a group's turns the rightmost is reported, whichever way they are read.
func (r record) save(slot, at int, leftward bool) {
	i := slot - r.first
	if 0 <= i && i < len(r.offsets) && (!leftward || r.offsets[i] < 0) {
		r.offsets[i] = at
	}
}

// overlay adds the slots that a later part of the same path sets.
func (r record) overlay(later record, leftward bool) {
	for i, at := range later.offsets {
		if at >= 0 {
			r.save(later.first+i, at, leftward)
		}
	}
}

// follow goes on until the walk accepts, which it reports, or comes into another cell of 1<<cellBits bytes.
func (s *Sweep) follow(w *walk, slots record, cellBits int) (accepted bool) {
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
			slots.save(int(state.Arg), w.at, w.leftward)
		case program.Assert:
			if s.program.Assertions[state.Arg].Saves && slots.hasGroups() {
				slots.overlay(s.groupsOf(state.Arg, w.at), w.leftward)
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

// A stretch is a part of a walk, and the slots that it sets.
type stretch struct {
	from     place
	crossing bool // it is the first in its block, but not in its walk
	slots    record
}

// firstCellBits makes a first stretch about as long as it takes to look a place up.
const firstCellBits = 3

// groupsOf returns the slots that an assertion sets at an offset where it holds.
//
// The bodies asked for at many offsets may all run to the end of the text. A walk therefore pauses
// as it comes into a new cell of the text, and if an earlier walk came in the same way takes the rest
// from that. Cells double up to the size of a block, so few places are kept and walks soon meet.
func (s *Sweep) groupsOf(assertion int32, at int) record {
	entry := s.program.Assertions[assertion].Entry
	own := s.program.Assertions[assertion].Slots
	w := walk{pass: &s.passes[s.program.States[entry].Layer], state: s.numbers[entry], at: at}
	var stretches []stretch
	rest, crossing := s.recent[w], false
	for rest == nil {
		part := stretch{w, crossing, newRecord(own)}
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
		part.slots.overlay(record{own.From, rest}, w.leftward)
		if !slices.Equal(part.slots.offsets, rest) {
			rest = part.slots.offsets
		}
		s.known(part.crossing)[part.from] = rest
	}
	return record{own.From, rest}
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
