package ruleset

import (
	"slices"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/ruleset/formula"
	"github.com/kleene/kleene/internal/ruleset/literal"
	"github.com/kleene/kleene/internal/simd"
)

const (
	// maxLead bounds the text before a run, or in a stream before a literal, that a match may have.
	maxLead = 128
	// streamLiteral is the length of a stream's literals. It is rare enough, and a stream must keep thrice as much.
	streamLiteral = 16
	// maxDistributed is the largest alternation inside a branch that is taken apart.
	maxDistributed = 8
	// countsAllowance is how much commoner a trigger may be if the unit would multiply the states of a group.
	countsAllowance = 10
	// So many units, of up to so many states, may join a group that would not have to take them.
	maxRiders, riderStates = 64, 400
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
	rides    bool // in the group that reads every byte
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

// needsPass reports whether, as things stand, a DFA must read the whole text for d.
func (d *draft) needsPass() bool { return !d.filtered && !d.byRun && !d.anchored() }

// A planner takes rules apart, and decides whether the filter or a group looks for each part.
type planner struct {
	*tuning
	analyzer formula.Analyzer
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
	tolerated := pl.goodRate
	if d.Counts && d.Run.Length == 0 && len(d.Clauses) > 0 {
		tolerated *= countsAllowance
	}
	d.filtered = d.rate() <= tolerated
	if d.needsPass() && pl.isUseful(d.Run) {
		d.byRun = d.rate() > pl.runOverRate
		d.filtered = !d.byRun
	}
	return d
}

// isUseful reports whether a run is rare enough to skip to, and near enough to the start of a match.
func (pl *planner) isUseful(run formula.Run) bool {
	return run.Length > 0 && run.Lead.Max <= maxLead && run.Rate() <= pl.runRate
}

// distribute takes apart a branch that would go to a DFA, such as \b(?:key_\w+|[0-9a-f]{40})\b, if none of its parts would.
func (pl *planner) distribute(whole *draft, b formula.Branch) []draft {
	if !whole.needsPass() {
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
		d := &drafts[i]
		if d.needsPass() {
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

// groupCrowds leaves to the groups the units that share all their literals with a crowd of others. A stream
// has no checks and drops nothing, so one hit would start them all, and a DFA runs them as one.
func groupCrowds(drafts []draft) {
	const crowd = 16
	mentions := countMentions(drafts)
	isCrowded := func(l literal.Literal) bool { return mentions[l] >= crowd }
	isQuiet := func(c formula.Clause) bool { return !slices.ContainsFunc(c.Literals, isCrowded) }
	for i := range drafts {
		d := &drafts[i]
		d.filtered = d.filtered && (d.Exact || slices.ContainsFunc(d.Clauses, isQuiet))
	}
}

// fillPass gives more to the DFA that must read every byte, if there is one. It takes in a
// small unit at no cost, whereas confirming a common literal costs as much as reading a short line.
func (pl *planner) fillPass(drafts []draft) {
	var first simd.ByteSet
	for i := range drafts {
		d := &drafts[i]
		if d.needsPass() {
			first = first.Union(d.First)
		}
	}
	if fewBytes(first) {
		return
	}
	room := maxRiders
	for i := 0; i < len(drafts) && room > 0; i++ {
		d := &drafts[i]
		if d.Counts {
			continue
		}
		if d.filtered {
			d.rides = !d.anchored() && d.rate() > pl.riderRate && !runsOn(d.Extent) && size(d.node) <= riderStates
		} else {
			d.rides = d.AtStart && runsOn(d.Extent) // which would be a second pass
		}
		if d.rides {
			d.filtered = false
			room--
		}
	}
}
