// Package lazy does subset construction as a text demands it, and scans with the result.
package lazy

import (
	"slices"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/cache"
	"github.com/kleene/kleene/internal/scan"
)

// A Source is what the DFAs of one ε-NFA share.
type Source struct {
	ENFA     *compile.ENFA
	Columns  *cache.Columns
	Budget   *cache.Budget
	Reversed bool // the ε-NFA is from compile.ThompsonReversed
	// Asserts, if not nil, is nfa.Program.Asserts.
	Asserts func(state int32) bool

	Options cache.Options

	follower *Follower // under the budget's lock
}

// A DFA is a lazy DFA whose states are subsets. It is safe for concurrent use.
type DFA struct {
	cache.DFA
	rules rules
}

// New returns an empty DFA.
func New(source *Source, mode scan.Mode) *DFA { return newDFA(source, mode, false) }

func newDFA(source *Source, mode scan.Mode, successive bool) *DFA {
	d := new(DFA)
	d.rules = rules{dfa: d, source: source, successive: successive}
	d.rules.stepper = Stepper{Columns: source.Columns, Mode: mode, Reversed: source.Reversed}
	d.Init(&d.rules, source.Columns, source.Budget, successive, source.Options)
	return d
}

// What a step costs, from profiles of short and long patterns.
const (
	stepCost cache.Nanos = 90 // apart from its edges
	edgeCost cache.Nanos = 8
)

// rules are the cache.Rules of subset construction.
type rules struct {
	dfa        *DFA
	source     *Source
	stepper    Stepper
	successive bool // see Spans
	start      [2]int32
	restart    Subset
}

func (r *rules) Start(before syntax.Kind, anchored bool) []int32 {
	r.start = [2]int32{r.stepper.Header(before), r.source.ENFA.Start}
	if !anchored {
		r.start[0] |= seeding
		return r.start[:1]
	}
	if r.stepper.Mode == scan.First || r.stepper.Mode == scan.Longest {
		r.start[0] |= hasOrigin
	}
	return r.start[:]
}

func (r *rules) Step(from []int32, column int32, funding cache.Funding) (to []int32, action int32) {
	if r.source.follower == nil {
		r.source.follower = NewFollower(r.source.ENFA)
	}
	f := r.source.follower
	f.Edges = 0
	r.stepper.Follower = f
	to = r.stepper.Step(from, column)
	r.forgetKind(to)
	if r.successive {
		to, action = r.stepSpans(to, funding)
	}
	r.source.Budget.Charge(stepCost + edgeCost*cache.Nanos(f.Edges))
	return to, action
}

// forgetKind drops the kind of a state's last character if no assertion can ask for it.
// Remembering it would only multiply states and break loops in two.
func (r *rules) forgetKind(s Subset) {
	asserts := r.source.Asserts
	if asserts == nil || (s[0]&seeding != 0 || r.successive) && asserts(r.source.ENFA.Start) {
		return
	}
	if !slices.ContainsFunc(s.Threads(), func(thread int32) bool { return thread != boundary && asserts(thread) }) {
		s[0] = s[0]&^kindBits | r.stepper.Header(syntax.KindOther)
	}
}

func (r *rules) Flags(key []int32) cache.State {
	flags := cache.State(key[0]) & cache.FlagBits
	if Subset(key).over() {
		return cache.Dead | flags
	}
	return flags
}

func (r *rules) AppendOutput(dst, key []int32) []int32 { return append(dst, Subset(key).labels()...) }
