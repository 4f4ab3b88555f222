// Package dfa determinises the automata of package compile and runs them.
//
// One step function makes every DFA state. [Lazy] calls it as a text demands and keeps the
// results in a bounded cache; [Build] calls it until no new state appears. [Simulation] follows
// the same edges and keeps nothing.
package dfa

import (
	"slices"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/intset"
)

// A Mode says which match a search is after.
type Mode uint8

// The modes of search.
const (
	First    Mode = iota // the leftmost, and of those the most preferred
	Longest              // the leftmost, and of those the longest
	Earliest             // only whether there is one: the search stops at the first end
	All                  // every end of every pattern
)

// endOfText is read in place of a character after the last one.
const endOfText rune = -1

// A subset is a DFA state: a header, then NFA states, called threads.
//
// Under First and Longest the threads are ordered by where in the text they began, and a
// boundary parts those whose beginnings must be told apart. Under All the patterns that have
// just matched follow the threads, each as firstLabel minus its number.
//
// An assertion needs the next character, so a match is known one step late.
type subset = []int32

// The bits of a subset's header.
const (
	matched    = 1 << iota // a match ended before the last character
	fromOrigin             // and it began at the origin: the last place where there were no threads
	hasOrigin              // the threads before the first boundary began at the origin
	seeding                // a new thread begins at every character, as in Σ*α
	kindShift  = iota      // above these is the kind of the last character
)

const (
	boundary   = -1
	firstLabel = -2
)

// A follower moves threads over one character at a time.
type follower struct {
	enfa    *compile.ENFA
	nfa     *compile.NFA
	reached intset.Set
	labels  []int32 // the patterns that accepted in this step

	char          rune
	before, after syntax.Kind

	seeds     map[seedKey][]compile.State // the start state's useful edges, if it has many
	seedCount int
}

type seedKey struct {
	char   rune
	before syntax.Kind
}

const (
	manyEdges    = 32
	maxSeedEdges = 1 << 18
)

func newFollower(e *compile.ENFA) *follower {
	return &follower{enfa: e, nfa: compile.Eliminate(e), reached: intset.New(len(e.States))}
}

// begin starts a step over char.
func (f *follower) begin(before syntax.Kind, char rune) {
	f.char, f.before, f.after = char, before, f.enfa.Encoding.KindOf(char)
	f.labels = f.labels[:0]
	f.nfa.Forget()
	f.reached.Clear()
}

// follow appends the states that thread leads to and no earlier thread of this step has reached.
// With cut it drops the edges that are less preferred than accepting.
func (f *follower) follow(next []int32, thread int32, cut bool) []int32 {
	return f.take(next, f.nfa.MoreEdges(thread, f.before, f.after), cut)
}

// seed is follow for a thread that begins at this character.
func (f *follower) seed(next []int32, cut bool) []int32 {
	key := seedKey{f.char, f.before}
	edges, ok := f.seeds[key]
	if !ok {
		if edges = f.nfa.Edges(f.enfa.Start, f.before, f.after); len(edges) > manyEdges {
			var useful []compile.State
			for _, edge := range edges {
				if edge.Op == compile.OpAccept || f.enfa.Reads(edge, f.char) {
					useful = append(useful, edge)
				}
			}
			if f.seedCount += 4 + len(useful); f.seeds == nil || f.seedCount > maxSeedEdges {
				f.seeds, f.seedCount = map[seedKey][]compile.State{}, 0
			}
			f.seeds[key], edges = useful, useful
		}
	}
	return f.take(next, edges, cut)
}

func (f *follower) take(next []int32, edges []compile.State, cut bool) []int32 {
	for _, edge := range edges {
		if edge.Op == compile.OpAccept {
			if f.labels = append(f.labels, edge.Arg); cut {
				break
			}
		} else if f.enfa.Reads(edge, f.char) && f.reached.Add(edge.Next) {
			next = append(next, edge.Next)
		}
	}
	return next
}

// A stepper is the transition function of subset construction.
type stepper struct {
	*follower
	alphabet *compile.Alphabet
	mode     Mode
	reversed bool
	next     subset
}

// header returns the header of a state that follows a character of the given kind.
func (s *stepper) header(last syntax.Kind, flags int32) int32 {
	return int32(s.alphabet.Remember(last, s.reversed))<<kindShift | flags
}

// charOf returns a character of the class; the class after the last is the end of the text.
func (s *stepper) charOf(class int32) rune {
	if int(class) == s.alphabet.Len() {
		return endOfText
	}
	return s.alphabet.Least(class)
}

// step returns the state that follows from on a class. It is valid until the next step.
func (s *stepper) step(from subset, class int32) subset {
	s.begin(syntax.Kind(from[0]>>kindShift), s.charOf(class))
	next, flags := append(s.next[:0], 0), from[0]&seeding
	if s.mode == First || s.mode == Longest {
		next, flags = s.stepOrdered(from, next)
	} else {
		for _, thread := range threads(from) {
			next = s.follow(next, thread, false)
		}
		if flags != 0 {
			next = s.seed(next, false)
		}
		slices.Sort(next[1:])
		if len(s.labels) > 0 && s.mode == Earliest {
			next, flags = next[:1], matched
		} else if len(s.labels) > 0 {
			flags |= matched
			slices.Sort(s.labels)
			for _, label := range slices.Compact(s.labels) {
				next = append(next, firstLabel-label)
			}
		}
	}
	if s.char == endOfText {
		flags &^= seeding
	}
	next[0], s.next = s.header(s.after, flags), next
	return next
}

// stepOrdered steps the groups of threads in the order in which they began. Once one
// accepts, the later ones cannot give the leftmost match, and no new one begins.
func (s *stepper) stepOrdered(from, next subset) (subset, int32) {
	rest, flags, cut := from[1:], from[0]&seeding, s.mode == First
	origin := from[0]&hasOrigin != 0 || len(rest) == 0
	for seeded := flags == 0; len(rest) > 0 || !seeded; origin = false {
		groupStart := len(next)
		if len(rest) == 0 {
			next, seeded = s.seed(next, cut), true
		}
		for len(rest) > 0 {
			thread := rest[0]
			if rest = rest[1:]; thread == boundary {
				break
			}
			if next = s.follow(next, thread, cut); cut && len(s.labels) > 0 {
				break
			}
		}
		if len(next) > groupStart {
			if origin {
				flags |= hasOrigin
			}
			if !cut {
				slices.Sort(next[groupStart:])
			}
			if origin || !cut {
				next = append(next, boundary)
			}
		}
		if len(s.labels) > 0 {
			if flags = flags&^seeding | matched; origin {
				flags |= fromOrigin
			}
			break
		}
	}
	if next[len(next)-1] == boundary {
		next = next[:len(next)-1]
	}
	return next, flags
}

// threads returns a subset without its header and labels.
func threads(s subset) []int32 {
	n := len(s)
	for n > 1 && s[n-1] <= firstLabel {
		n--
	}
	return s[1:n]
}

func labels(s subset) []int32 { return s[1+len(threads(s)):] }
