package dfa

import (
	"slices"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/cache"
	"github.com/kleene/kleene/internal/epsilon"
	"github.com/kleene/kleene/internal/lazy"
	"github.com/kleene/kleene/internal/scan"
)

// A subset is a header and then NFA states, as in lazy.Subset.
type subset = []int32

// A wordStepper is the step function for whole words. Whether a word matches is asked
// at its end alone, so its subsets do not keep the matches on the way.
type wordStepper struct {
	lazy.Stepper
	enfa     *compile.ENFA
	alphabet *compile.Alphabet
	patterns []int32

	closure epsilon.Closure[compile.Op, compile.State]
	edges   []compile.State // that read a character, in the closure that cost last took
}

func newWordStepper(e *compile.ENFA, alphabet *compile.Alphabet) *wordStepper {
	s := &wordStepper{enfa: e, alphabet: alphabet}
	s.Stepper = lazy.Stepper{Follower: lazy.NewFollower(e), Columns: cache.NewColumns(alphabet, e.Encoding), Mode: scan.All}
	s.closure.Use(e.States)
	return s
}

func (s *wordStepper) start(members ...int32) subset {
	members = slices.Compact(slices.Sorted(slices.Values(members)))
	return append(lazy.Subset{s.Header(syntax.KindEdge)}, members...).WithoutMatches()
}

// read returns the state after a class. It is valid until the next step.
func (s *wordStepper) read(from subset, class int32) subset {
	return s.Step(from, class).WithoutMatches()
}

// accepted returns the patterns that match a word which ends in a state, ascending.
// They are valid until the next call.
func (s *wordStepper) accepted(state subset) []int32 {
	s.patterns = s.Step(state, s.Columns.End).AppendPatterns(s.patterns[:0])
	return s.patterns
}

// stepOverhead is the work of a step that visits no NFA state.
const stepOverhead = 8

// cost returns the work of one step from a state: about the size of its ε-closure.
func (s *wordStepper) cost(from subset) int64 {
	c := &s.closure
	c.Forget()
	c.Visited = 0
	c.Looked = false
	s.edges = s.edges[:0]
	for _, thread := range from[1:] {
		c.Begin(thread)
		for end, ok := c.Next(epsilon.Anywhere); ok; end, ok = c.Next(epsilon.Anywhere) {
			if end.Op != compile.OpAccept {
				s.edges = append(s.edges, end)
			}
		}
	}
	return stepOverhead + int64(c.Visited)
}
