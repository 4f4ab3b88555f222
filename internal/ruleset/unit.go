package ruleset

import (
	"sync/atomic"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/ruleset/automaton"
	"github.com/kleene/kleene/internal/ruleset/formula"
)

// A unit is one or more branches of a rule, which the filter or one group looks for.
type unit struct {
	rule int32
	node *syntax.Node

	// Every match begins at the start of the text, or else within tail bytes of its end.
	atStart bool
	tail    int

	// For a unit of the filter.
	filtered bool
	checks   [maxChecks]int32 // as in its triggers
	lead     formula.Reach    // of the trigger
	span     int              // from the start of a match to the end of the trigger, at most
	base     int32            // see plan.threads

	near atomic.Pointer[automaton.Automaton] // made on first need, since most units never run
}

// earliest returns the first offset at which a match can begin in a whole text.
func earliest(encoding syntax.Encoding, text []byte, tail int) int {
	if tail == formula.Unbounded {
		return 0
	}
	return align(encoding, text, max(len(text)-tail, 0))
}

// anchored reports whether a search for u alone is likely to read only one end of a text.
func (u *unit) anchored() bool { return u.atStart || u.tail < formula.Unbounded }

func (p *plan) automaton(u *unit) *automaton.Automaton {
	if u.near.Load() == nil {
		u.near.CompareAndSwap(nil, automaton.New(p.set.budget, p.set.encoding, []*syntax.Node{u.node}, false))
	}
	return u.near.Load()
}
