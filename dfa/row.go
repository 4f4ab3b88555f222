package dfa

import (
	"slices"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/intset"
	"github.com/kleene/kleene/internal/lazy"
)

// A rowStepper makes all the transitions of one state. Unless an assertion is in the way, it takes
// the ε-closure once, and sorts the classes into groups that no edge out of it tells apart.
type rowStepper struct {
	*wordStepper
	from     subset
	asserts  bool
	stepCost int64
	next     lazy.Subset

	groups []int32 // of each class
	plain  []int32 // the groups before any edge parts them: by the header that they lead to
	splits []int32 // for each group, the last one that was split from it

	seenSets, seenChars intset.Set
	members             [][]int32 // the classes of each set, once they are needed
	bytes               int64     // in members
}

func newRowStepper(e *compile.ENFA, alphabet *compile.Alphabet) *rowStepper {
	s := &rowStepper{
		wordStepper: newWordStepper(e, alphabet),
		seenSets:    intset.New(len(e.Sets)),
		seenChars:   intset.New(alphabet.Len()),
		members:     make([][]int32, len(e.Sets)),
	}
	for class := range int32(alphabet.Len()) {
		s.plain = append(s.plain, int32(alphabet.Remember(s.Columns.Kinds.Of(alphabet.Least(class)), false)))
	}
	return s
}

// enter starts on the row of a state. It returns the work done, and a bound on the numbers in groups.
func (s *rowStepper) enter(from subset) (work int64, groups int) {
	work = s.cost(from)
	s.from = from
	s.asserts = s.closure.Looked
	s.groups = append(s.groups[:0], s.plain...)
	if s.asserts {
		for class := range s.groups {
			s.groups[class] = int32(class)
		}
		s.stepCost = work
		return work, len(s.groups)
	}
	slices.SortFunc(s.edges, func(a, b compile.State) int { return int(a.Next - b.Next) })
	s.stepCost = stepOverhead + int64(len(s.edges))
	s.splits = append(s.splits[:0], make([]int32, slices.Max(s.plain)+1)...)
	s.seenSets.Clear()
	s.seenChars.Clear()
	for _, edge := range s.edges {
		if edge.Op == compile.OpChar {
			if class := s.alphabet.Class(edge.Arg); s.seenChars.Add(class) {
				s.split(class)
			}
		} else if s.seenSets.Add(edge.Arg) {
			classes := s.classesOf(edge.Arg)
			s.split(classes...)
			work += int64(len(classes))
		}
	}
	return work, len(s.splits)
}

func (s *rowStepper) classesOf(set int32) []int32 {
	if s.members[set] == nil {
		s.members[set] = []int32{}
		for class := range int32(s.alphabet.Len()) {
			if s.enfa.Sets[set].Contains(s.alphabet.Least(class)) {
				s.members[set] = append(s.members[set], class)
			}
		}
		s.bytes += 4 * int64(cap(s.members[set]))
	}
	return s.members[set]
}

// split parts the classes from the rest of their groups.
func (s *rowStepper) split(classes ...int32) {
	fresh := int32(len(s.splits))
	for _, class := range classes {
		old := s.groups[class]
		if s.splits[old] < fresh {
			s.splits[old] = int32(len(s.splits))
			s.splits = append(s.splits, 0)
		}
		s.groups[class] = s.splits[old]
	}
}

// on is read from the state that was entered.
func (s *rowStepper) on(class int32) subset {
	if s.asserts {
		return s.read(s.from, class)
	}
	char, last := s.alphabet.Least(class), int32(-1)
	next := append(s.next[:0], s.Header(syntax.Kind(s.plain[class])))
	for _, edge := range s.edges {
		if edge.Next != last && s.enfa.Reads(edge, char) {
			next, last = append(next, edge.Next), edge.Next
		}
	}
	s.next = next
	return next.WithoutMatches()
}
