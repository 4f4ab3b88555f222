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
	runRate       float64 // a run that is at least this rare is worth a pass of its own
	runOverRate   float64 // but only in place of a clause that is commoner than this
	firstPiece    int     // of a text; the pieces then double up to lastPiece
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
	runRate:       5e-3,
	runOverRate:   5e-3,
	firstPiece:    1 << 10,
	lastPiece:     32 << 10,
	allowance:     2 << 10,
	slack:         256,
	passRules:     4,
	groupUnits:    512,
}

const (
	// maxLead bounds the text before a run, or in a stream before a literal, that a match may have.
	maxLead = 128
	// streamLiteral is the length of a stream's literals. It is rare enough, and a stream must keep thrice as much.
	streamLiteral = 16
	// maxDistributed is the largest alternation inside a branch that is taken apart.
	maxDistributed = 8
	// countsAllowance is how much commoner a trigger may be if the unit would multiply the states of a group.
	countsAllowance = 10
	// maxRunPasses is how many vector passes for runs cost less than one of a DFA.
	maxRunPasses = 8
)

// A draft is a branch on its way to being a unit.
type draft struct {
	formula.Formula
	rule     int32
	node     *syntax.Node
	filtered bool
	byRun    bool
}

func (d *draft) rate() float64 {
	if len(d.Clauses) == 0 {
		return 1
	}
	return d.Clauses[0].Rate
}

func (d *draft) tail() int {
	if d.AtEnd {
		return d.Extent.Max
	}
	return formula.Unbounded
}

func (d *draft) anchored() bool { return d.AtStart || d.tail() < formula.Unbounded }

type planner struct {
	*tuning
	analyzer formula.Analyzer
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

	p := &plan{set: set, units: make([]unit, len(drafts))}
	for i := range drafts {
		d := &drafts[i]
		p.units[i] = unit{rule: d.rule, node: d.node, atStart: d.AtStart, tail: d.tail(), filtered: d.filtered}
	}
	p.addGroups(drafts)
	p.addFilter(drafts, use)
	return p
}

var beginText = &syntax.Node{Op: syntax.OpLook, Look: syntax.BeginText}

func (pl *planner) appendDrafts(drafts []draft, rule int32, root *syntax.Node) []draft {
	for _, b := range formula.Branches(root) {
		if len(b) == 0 { // it matches everywhere, and once is enough
			b = formula.Branch{beginText}
		}
		whole := pl.draft(rule, b)
		parts := pl.distribute(&whole, b)
		if parts == nil {
			drafts = append(drafts, whole)
		}
		drafts = append(drafts, parts...)
	}
	return drafts
}

func (pl *planner) draft(rule int32, b formula.Branch) draft {
	d := draft{Formula: pl.analyzer.Of(b), rule: rule, node: b.Node()}
	d.filtered = d.rate() <= pl.goodRate || d.Counts && d.Run.Length == 0 && d.rate() <= countsAllowance*pl.goodRate
	if !d.filtered && !d.anchored() && d.Run.Length > 0 && d.Run.Lead.Max <= maxLead && d.Run.Rate() <= pl.runRate {
		d.byRun = d.rate() > pl.runOverRate
		d.filtered = !d.byRun
	}
	return d
}

// distribute takes apart a branch that would go to a DFA, such as \b(?:key_\w+|[0-9a-f]{40})\b, if none of its parts would.
func (pl *planner) distribute(whole *draft, b formula.Branch) []draft {
	if whole.filtered || whole.byRun || whole.anchored() {
		return nil
	}
	at := slices.IndexFunc(b, func(n *syntax.Node) bool { return n.Op == syntax.OpAlternate })
	if at < 0 || len(b[at].Sub) > maxDistributed {
		return nil
	}
	var parts []draft
	for _, choice := range b.Distribute(at) {
		part := pl.draft(whole.rule, choice)
		if !part.filtered && !part.byRun {
			return nil
		}
		parts = append(parts, part)
	}
	return parts
}

// admitRuns leaves the runs to the groups if there are too many different ones.
func (pl *planner) admitRuns(drafts []draft) {
	passes := map[groupKey]bool{}
	for i := range drafts {
		if drafts[i].byRun {
			passes[keyOf(&drafts[i])] = true
		}
	}
	if len(passes) > maxRunPasses {
		for i := range drafts {
			drafts[i].byRun = false
		}
	}
}

// admitFairClauses filters by common literals, if then no DFA has to read the whole text.
func (pl *planner) admitFairClauses(drafts []draft) {
	var rest []*draft
	sum := 0.0
	for i := range drafts {
		if d := &drafts[i]; !d.filtered && !d.byRun && !d.anchored() {
			rest = append(rest, d)
			sum += d.rate()
		}
	}
	if sum <= pl.fairRates {
		for _, d := range rest {
			d.filtered = true
		}
	}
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
