package lazy

import (
	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/intset"
	"github.com/kleene/kleene/internal/scan"
)

// A Follower moves threads of the ε-free NFA over one character at a time. It is not safe for concurrent use.
type Follower struct {
	enfa    *compile.ENFA
	nfa     *compile.NFA
	reached intset.Set

	char          rune
	before, after syntax.Kind

	Accepted []int32 // the patterns that have accepted in this step
	Edges    int     // counts the edges tried, as a measure of work

	seeds     map[seedKey][]compile.State // the start state's useful edges, if it has many
	seedCount int
}

type seedKey struct {
	char   rune
	before syntax.Kind
}

const (
	// A start state with more edges than this has them sorted out once for each character.
	manyEdges = 32
	// What is kept of those follows the automaton's size. A list costs as much as seedOverhead edges.
	seedsPerState = 4
	seedOverhead  = 6
	minSeeds      = 1 << 10
)

// NewFollower returns a follower of e's edges.
func NewFollower(e *compile.ENFA) *Follower {
	return &Follower{enfa: e, nfa: compile.Eliminate(e), reached: intset.New(len(e.States))}
}

// Begin starts a step over char, which stands after a character of one kind and is of another.
func (f *Follower) Begin(char rune, before, after syntax.Kind) {
	f.char = char
	f.before = before
	f.after = after
	f.Accepted = f.Accepted[:0]
	f.nfa.Forget()
	f.reached.Clear()
}

// Follow appends the states that thread leads to and no earlier thread of this step has reached.
// With cut it drops the edges that are less preferred than accepting.
func (f *Follower) Follow(next []int32, thread int32, cut bool) []int32 {
	return f.take(next, f.nfa.MoreEdges(thread, f.before, f.after), cut)
}

// seed is Follow for a thread that begins at this character.
func (f *Follower) seed(next []int32, cut bool) []int32 {
	key := seedKey{f.char, f.before}
	if edges, ok := f.seeds[key]; ok {
		return f.take(next, edges, cut)
	}
	edges := f.nfa.Edges(f.enfa.Start, f.before, f.after)
	if len(edges) <= manyEdges {
		return f.take(next, edges, cut)
	}
	f.Edges += len(edges)
	var useful []compile.State
	for _, edge := range edges {
		if edge.Op == compile.OpAccept || f.enfa.Reads(edge, f.char) {
			useful = append(useful, edge)
		}
	}
	f.seedCount += seedOverhead + len(useful)
	if f.seeds == nil || f.seedCount > minSeeds+seedsPerState*len(f.enfa.States) {
		f.seeds = map[seedKey][]compile.State{}
		f.seedCount = 0
	}
	f.seeds[key] = useful
	return f.take(next, useful, cut)
}

func (f *Follower) take(next []int32, edges []compile.State, cut bool) []int32 {
	f.Edges += len(edges)
	for _, edge := range edges {
		if edge.Op == compile.OpAccept {
			f.Accepted = append(f.Accepted, edge.Arg)
			if cut {
				break
			}
		} else if f.char != scan.EndOfText && f.enfa.Reads(edge, f.char) && f.reached.Add(edge.Next) {
			next = append(next, edge.Next)
		}
	}
	return next
}
