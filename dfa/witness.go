package dfa

import (
	"slices"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/internal/spell"
)

// A Witness is a word, and which of two automata accept it.
type Witness struct {
	Word     string
	InA, InB bool
}

// Shortest returns a shortest word that op keeps, or nil if there is none. Of those it picks one
// with the fewest unprintable characters. So a and b are equivalent if their SymmetricDifference
// has no witness, a is a subset of b if their Difference has none, and they are disjoint if
// their Intersection has none.
//
// The product is explored breadth first and only as far as the answer needs.
func (u Universe) Shortest(op Operation, a, b *compile.ENFA) (*Witness, error) {
	d, err := u.blank(a, b)
	if err != nil {
		return nil, err
	}
	// Following threads one by one avoids most exponential cases, but where a DFA is small
	// and its subsets are large it is the slower way. So it gets the first turn, and a short one.
	letters, trial := d.letters(), u.limit()
	trial.states, trial.work = trial.states/4, trial.work/4
	if w, err := newWitnessSearch(a, b, d.Alphabet, trial, true).run(op, letters); err == nil {
		return w, nil
	}
	return newWitnessSearch(a, b, d.Alphabet, u.limit(), false).run(op, letters)
}

// A witnessSearch walks a product breadth first.
//
// If it splits, each pairing aims at one place of the Venn diagram. A side that has to accept
// needs only one accepting path, so there each thread gets a pairing of its own.
type witnessSearch struct {
	*product
	paths   spell.Tree
	limit   allowance
	split   bool
	rivals  map[rivalKey][]int32 // for each split thread, a few pairings with the fewest rejecting threads
	witness int32                // the best pairing so far, or -1
	found   Witness
}

type rivalKey struct {
	op             Operation
	header, thread int32
}

const maxRivals = 8

func newWitnessSearch(a, b *compile.ENFA, alphabet *compile.Alphabet, limit allowance, split bool) *witnessSearch {
	return &witnessSearch{product: newProduct(a, b, alphabet), limit: limit, split: split, rivals: map[rivalKey][]int32{}, witness: -1}
}

func (s *witnessSearch) run(op Operation, letters []spell.Letter) (*Witness, error) {
	aims := []Operation{op}
	if s.split {
		aims = []Operation{op & onlyA, op & onlyB, op & inBoth}
	}
	for _, aim := range aims {
		s.visit(aim, s.a.start(s.a.enfa.Start), s.b.start(s.b.enfa.Start), spell.Path{})
	}
	for number := int32(0); int(number) < len(s.paths); number++ {
		// Every path to the pairing is known by now, since all shorter words have been tried.
		if s.witness >= 0 && (s.paths[s.witness].Unprintable == 0 || s.paths[number].Length > s.paths[s.witness].Length) {
			break
		}
		aim, x, y := s.parts(number)
		if inA, inB := s.verdicts(x, y); aim.keeps(inA, inB) && (s.witness < 0 || s.paths[number].Unprintable < s.paths[s.witness].Unprintable) {
			s.witness, s.found = number, Witness{InA: inA, InB: inB}
		}
		if s.witness >= 0 || s.outdone(aim, x, y, s.paths[number], number) {
			continue
		}
		cost := s.a.cost(x) + s.b.cost(y)
		for _, l := range letters {
			s.limit.work -= cost
			if err := s.spread(aim, s.a.read(x, l.Class), s.b.read(y, l.Class), s.paths.Extend(number, l)); err != nil {
				return nil, err
			}
		}
	}
	if s.witness < 0 {
		return nil, nil
	}
	s.found.Word = s.paths.Word(s.witness)
	return &s.found, nil
}

// spread visits the pairing of two subsets, or those that it splits into.
func (s *witnessSearch) spread(aim Operation, x, y subset, via spell.Path) error {
	splitX, splitY := s.split && aim != onlyB, s.split && aim != onlyA
	var oneX, oneY [2]int32
	for i := range pieces(x, splitX) {
		for j := range pieces(y, splitY) {
			s.visit(aim, piece(x, splitX, i, &oneX), piece(y, splitY, j, &oneY), via)
			if err := s.charge(int64(len(s.buffer))); err != nil {
				return err
			}
		}
	}
	return s.charge(0)
}

func (s *witnessSearch) charge(work int64) error {
	return s.limit.charge(work, len(s.paths), int64(s.pairings.Bytes()+16*len(s.paths)))
}

func pieces(s subset, split bool) int {
	if split {
		return len(s) - 1
	}
	return 1
}

func piece(s subset, split bool, i int, room *[2]int32) subset {
	if !split {
		return s
	}
	room[0], room[1] = s[0], s[1+i]
	return room[:]
}

func (s *witnessSearch) visit(aim Operation, x, y subset, via spell.Path) {
	if s.outdone(aim, x, y, via, -1) {
		return
	}
	number, added := s.intern(aim, x, y)
	if !added {
		s.paths.Offer(number, via)
		return
	}
	s.paths = append(s.paths, via)
	if key, rejecting, ok := s.contest(aim, x, y); ok {
		rivals := slices.DeleteFunc(s.rivals[key], func(rival int32) bool { return includes(s.rejecting(rival), rejecting) })
		if len(rivals) < maxRivals {
			s.rivals[key] = append(rivals, number)
		}
	}
}

// contest takes apart a pairing of one thread that has to accept and some that all have to reject.
func (s *witnessSearch) contest(aim Operation, x, y subset) (key rivalKey, rejecting []int32, ok bool) {
	if !s.split || aim != onlyA && aim != onlyB {
		return key, nil, false
	}
	if aim == onlyB {
		x, y = y, x
	}
	return rivalKey{aim, x[0], x[1]}, y[1:], true
}

func (s *witnessSearch) rejecting(rival int32) []int32 {
	_, threads, _ := s.contest(s.parts(rival))
	s.limit.work -= int64(4 + len(threads))
	return threads
}

// outdone reports whether a path that is no worse has reached the same accepting thread with only
// some of these rejecting ones. Whatever completes a witness from here completes one from there.
func (s *witnessSearch) outdone(aim Operation, x, y subset, via spell.Path, self int32) bool {
	key, rejecting, ok := s.contest(aim, x, y)
	return ok && slices.ContainsFunc(s.rivals[key], func(rival int32) bool {
		return rival != self && !via.BetterThan(s.paths[rival]) && includes(rejecting, s.rejecting(rival))
	})
}

// includes reports whether one ascending list holds all of another.
func includes(all, some []int32) bool {
	for _, x := range some {
		at, found := slices.BinarySearch(all, x)
		if !found {
			return false
		}
		all = all[at+1:]
	}
	return true
}
