package lazy

import (
	"slices"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/cache"
	"github.com/kleene/kleene/internal/scan"
)

// A Subset is a DFA state: a header, then NFA states, called threads.
//
// Under First and Longest the threads are ordered by where in the text they began, and a
// boundary parts those whose beginnings must be told apart. Under All the patterns that have
// just matched follow the threads, each as firstLabel minus its number.
// In the states of Spans, threads that are known to fail come before all others.
//
// An assertion needs the next character, so a match is known one step late.
type Subset []int32

// The bits of a subset's header. The first three are also the flags of its cache.State.
// The origin is the last character at which every thread was new; no match starts before it.
const (
	matched    = 1 << iota // a match ended before the last character
	fromOrigin             // and it began at the origin
	began                  // the last character is the origin
	hasOrigin              // the threads before the first boundary began at the origin
	seeding                // a new thread begins at every character, as in Σ*α
)

// Above those bits are the kind of the last character, and then the number of failing threads.
const (
	kindShift    = 5
	failingShift = kindShift + 3
	kindBits     = 1<<failingShift - 1<<kindShift
)

const (
	boundary   = -1
	firstLabel = -2
)

// Before returns the kind of the last character.
func (s Subset) Before() syntax.Kind { return syntax.Kind(s[0] & kindBits >> kindShift) }

func (s Subset) failing() []int32 { return s[1 : 1+uint32(s[0])>>failingShift] }

// over reports whether no further match can end.
func (s Subset) over() bool { return s[0]&seeding == 0 && len(s) == 1+len(s.failing()) }

// Threads returns the subset without its header and labels.
func (s Subset) Threads() []int32 {
	n := len(s)
	for n > 1 && s[n-1] <= firstLabel {
		n--
	}
	return s[1:n]
}

func (s Subset) labels() []int32 { return s[1+len(s.Threads()):] }

// AppendPatterns appends, ascending, the patterns whose matches ended before the last character.
func (s Subset) AppendPatterns(dst []int32) []int32 {
	for _, label := range s.labels() {
		dst = append(dst, firstLabel-label)
	}
	return dst
}

// WithoutMatches changes a subset of mode All so that it says nothing of the matches on the way to it.
func (s Subset) WithoutMatches() Subset {
	s[0] &^= matched
	s = s[:1+len(s.Threads())]
	if len(s) == 1 {
		s[0] = 0
	}
	return s
}

// A Stepper is the transition function of subset construction. It is not safe for concurrent use.
type Stepper struct {
	Follower *Follower
	Columns  *cache.Columns
	Mode     scan.Mode
	Reversed bool

	next Subset
}

// Header returns the header of an anchored state that follows a character of the given kind.
func (s *Stepper) Header(last syntax.Kind) int32 {
	return int32(s.Columns.Remember(last, s.Reversed)) << kindShift
}

// Step returns the state that follows from in a column. It is valid until the next step.
func (s *Stepper) Step(from Subset, column int32) Subset {
	char := s.Columns.Char(column)
	after := s.Columns.Kinds.Of(char)
	s.Follower.Begin(char, from.Before(), after)
	s.next = append(s.next[:0], 0)
	var flags int32
	if s.Mode == scan.First || s.Mode == scan.Longest {
		flags = s.stepOrdered(from)
	} else {
		flags = s.stepUnordered(from)
	}
	if char == scan.EndOfText {
		flags &^= seeding
	}
	s.next[0] = s.Header(after) | flags
	return s.next
}

func (s *Stepper) stepUnordered(from Subset) (flags int32) {
	f := s.Follower
	for _, thread := range from.Threads() {
		s.next = f.Follow(s.next, thread, false)
	}
	if from[0]&seeding != 0 {
		flags = seeding
		allNew := len(s.next) == 1
		s.next = f.seed(s.next, false)
		if allNew && len(s.next) > 1 && s.Mode == scan.Earliest {
			flags |= began
		}
	}
	slices.Sort(s.next[1:])
	switch {
	case len(f.Accepted) == 0:
		return flags
	case s.Mode == scan.Earliest:
		s.next = s.next[:1]
		return matched
	}
	slices.Sort(f.Accepted)
	for _, pattern := range slices.Compact(f.Accepted) {
		s.next = append(s.next, firstLabel-pattern)
	}
	return flags | matched
}

// stepOrdered steps the groups of threads in the order in which they began. Once one
// accepts, the later ones cannot give the leftmost match, and no new one begins.
func (s *Stepper) stepOrdered(from Subset) (flags int32) {
	f := s.Follower
	cut := s.Mode == scan.First
	for _, thread := range from.failing() {
		s.next = f.Follow(s.next, thread, false)
	}
	f.Accepted = f.Accepted[:0] // a failing thread accepts only if the caller has changed the text
	slices.Sort(s.next[1:])
	live := len(s.next)
	flags = int32(live-1) << failingShift

	atOrigin := from[0]&hasOrigin != 0
	for rest := from[1+len(from.failing()):]; len(rest) > 0 && len(f.Accepted) == 0; atOrigin = false {
		first := len(s.next)
		for len(rest) > 0 && !(cut && len(f.Accepted) > 0) {
			thread := rest[0]
			rest = rest[1:]
			if thread == boundary {
				break
			}
			s.next = f.Follow(s.next, thread, cut)
		}
		flags |= s.endGroup(first, atOrigin)
	}
	if from[0]&seeding != 0 && len(f.Accepted) == 0 {
		first := len(s.next)
		s.next = f.seed(s.next, cut)
		flags |= s.endGroup(first, first == live)
		if flags&(hasOrigin|fromOrigin) != 0 && first == live {
			flags |= began
		}
		if len(f.Accepted) == 0 {
			flags |= seeding
		}
	}
	if last := len(s.next) - 1; last > 0 && s.next[last] == boundary {
		s.next = s.next[:last]
	}
	return flags
}

// endGroup closes the group of threads that stands in s.next from first on, and returns its flags.
func (s *Stepper) endGroup(first int, atOrigin bool) (flags int32) {
	if len(s.next) > first {
		if s.Mode == scan.Longest {
			slices.Sort(s.next[first:]) // within a group, preference does not matter
		}
		if atOrigin || s.Mode == scan.Longest {
			s.next = append(s.next, boundary)
		}
		if atOrigin {
			flags |= hasOrigin
		}
	}
	if len(s.Follower.Accepted) > 0 {
		flags |= matched
		if atOrigin {
			flags |= fromOrigin
		}
	}
	return flags
}
