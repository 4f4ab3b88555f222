package ruleset

import (
	"cmp"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/ruleset/formula"
	"github.com/kleene/kleene/internal/ruleset/literal"
)

// A plan says how each unit of a set is looked for.
type plan struct {
	set    *Set
	units  []unit // in the order of their rules
	filter *filter
	groups []*group // in the order of their lowest rules

	// The states of all ε-NFAs are numbered together, so that one list holds every thread of a search: first
	// those of the groups, then those of the filter's units, each from its base. This is the next free number.
	threads int32
	// lookBack is how far before the text that is still to be read a scan may begin.
	lookBack int

	// One search's memory outlasts collections. Others are needed only while goroutines overlap.
	kept  atomic.Pointer[search]
	spare sync.Pool
}

// A purpose is what a plan serves.
type purpose uint8

const (
	forBlocks  purpose = iota // texts that are there whole
	forStreams                // texts of which only the last bytes are kept
)

// tuning holds the thresholds that tests change to force each path.
type tuning struct {
	goodRate      float64 // a clause that is at least this rare always triggers its unit
	fairRates     float64 // and commoner ones, up to this sum, if that spares a pass of a DFA
	checkRate     float64 // a further clause is checked if it is at least this rare
	uncheckedRate float64 // and the trigger is commoner than this
	riderRate     float64 // a unit with a commoner one joins a group that reads every byte anyway
	runRate       float64 // a run that is at least this rare is worth a pass of its own
	runOverRate   float64 // but only in place of a clause that is commoner than this
	firstPiece    int     // of a text; the pieces then grow by pieceGrowth up to lastPiece
	lastPiece     int
	allowance     int // bytes that confirming a unit may read in any text
	slack         int // looks that the filter may take in any text
	passRules     int // that are sought alone in the time of one pass of the filter or of a group
	groupUnits    int
}

// A hit and its confirming cost about 30 ns, a DFA 1.3 ns for each byte, and a rule a fiftieth of its group's DFA.
var defaultTuning = tuning{
	goodRate:      1e-3,
	fairRates:     2e-2,
	checkRate:     2e-4,
	uncheckedRate: 1e-7,
	riderRate:     1e-5,
	runRate:       5e-3,
	runOverRate:   5e-3,
	firstPiece:    1 << 10,
	lastPiece:     32 << 10,
	allowance:     2 << 10,
	slack:         256,
	passRules:     4,
	groupUnits:    512,
}

func newPlan(set *Set, use purpose) *plan {
	pl := planner{&set.tuning, formula.Analyzer{Encoding: set.encoding, MaxLen: literal.MaxLen, MaxLead: formula.Unbounded}}
	if use == forStreams {
		pl.analyzer.MaxLen, pl.analyzer.MaxLead = streamLiteral, maxLead
	}
	drafts := make([]draft, 0, len(set.rules))
	for i := range set.rules {
		drafts = pl.appendDrafts(drafts, int32(i), set.rules[i].regular)
	}
	pl.admitRuns(drafts)
	pl.admitFairClauses(drafts)
	if use == forStreams {
		groupCrowds(drafts)
	}
	pl.fillPass(drafts)

	p := &plan{set: set, units: make([]unit, len(drafts))}
	for i := range drafts {
		d := &drafts[i]
		p.units[i] = unit{rule: d.rule, node: d.node, atStart: d.AtStart, tail: d.tail(), filtered: d.filtered}
	}
	p.addGroups(drafts)
	p.addFilter(drafts, use)
	return p
}

// reserve returns the base for the threads of an ε-NFA of so many states.
func (p *plan) reserve(states int) int32 {
	base := p.threads
	p.threads += int32(states)
	return base
}

// size bounds the states of a part of a rule, which has passed the limits.
func size(n *syntax.Node) int {
	states, _ := compile.Size(n)
	return states
}

// unitOf returns the index, among the filter's units, of the one that a thread belongs to.
func (p *plan) unitOf(thread int32) int {
	at, found := slices.BinarySearchFunc(p.filter.units, thread, func(u, thread int32) int { return cmp.Compare(p.units[u].base, thread) })
	if !found {
		at--
	}
	return at
}

func (p *plan) borrow() *search {
	s := p.kept.Swap(nil)
	if s == nil {
		s, _ = p.spare.Get().(*search)
	}
	if s == nil {
		s = newSearch(p)
	}
	return s
}

func (p *plan) giveBack(s *search) {
	s.reset()
	if !p.kept.CompareAndSwap(nil, s) {
		p.spare.Put(s)
	}
}
