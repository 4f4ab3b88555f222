package product

import "github.com/kleene/kleene/compile/syntax"

// A Mode says where a search lets matches begin.
type Mode uint8

// The modes.
const (
	Anywhere  Mode = iota
	UntilIdle      // anywhere, but the search may end when no thread is left
	Anchored       // where the search does

	numModes
	running  = numModes     // no more threads begin
	tracking = numModes + 1 // there are no threads yet
)

// A state is a state of the DFA, written out.
type state struct {
	mode    Mode
	kind    syntax.Kind // of the last character
	tracks  []track     // those that are not never
	threads []thread
}

// A track says under which condition a claim about a tracked state is true.
type track struct {
	claim claim
	cond  condition
}

type thread struct {
	state     int32 // or accepted
	cond      condition
	registers []register // for each tag
}

// accepted is the state of a thread that has matched, if its condition turns out true.
const accepted = -1

// A register holds an offset. Its number is tag + tags×n, for the n-th distinct value of a tag
// in a state's threads.
type register = int32

// Two values that need no register.
const (
	unset register = -1 // the tag has no offset
	here  register = -2 // the offset of the character that is being read
)

// index returns where a DFA keeps a register among its offsets. The two values have places too, so that
// reading needs no branch. That of here is 0, and also takes the writes that nothing needs.
func index(r register) int { return int(r - here) }

// encode appends the numbers that identify the state.
func (s *state) encode(key []int32) []int32 {
	key = append(key, int32(s.mode), int32(s.kind), int32(len(s.tracks)))
	for _, t := range s.tracks {
		key = append(key, t.claim.state, t.claim.score, t.cond)
	}
	for _, t := range s.threads {
		key = append(append(key, t.state, t.cond), t.registers...)
	}
	return key
}

// decode undoes encode. The threads' registers are parts of key.
func (s *state) decode(key []int32, tags int) {
	*s = state{mode: Mode(key[0]), kind: syntax.Kind(key[1]), tracks: s.tracks[:0], threads: s.threads[:0]}
	rest := key[3:]
	for range key[2] {
		s.tracks = append(s.tracks, track{claim{rest[0], rest[1]}, rest[2]})
		rest = rest[3:]
	}
	for ; len(rest) > 0; rest = rest[2+tags:] {
		s.threads = append(s.threads, thread{rest[0], rest[1], rest[2 : 2+tags]})
	}
}
