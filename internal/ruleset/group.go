package ruleset

import (
	"cmp"
	"math"
	"slices"
	"sync/atomic"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/ruleset/automaton"
	"github.com/kleene/kleene/internal/ruleset/formula"
	"github.com/kleene/kleene/internal/simd"
)

// A group is units that share an automaton. If its DFA thrashes it is divided, for good.
type group struct {
	members   []member // those with wide counts last
	firstRule int32
	automaton *automaton.Automaton
	base, end int32 // of its threads; see plan.threads

	atStart bool // as for a unit
	tail    int

	// While it has no threads it skips to the next run, if skip is not nil.
	// Without a better one, that is a byte that can begin a match.
	run  formula.Run
	skip *simd.Filter

	halves atomic.Pointer[[2]*group]
}

type member struct {
	unit   int32
	size   int32
	counts bool
}

const (
	// groupStates bounds a group's ε-NFA, since every new state of its DFA pays for that.
	groupStates = 1 << 16
	// packStates is the size up to which units with wide counts stay together on one bit-parallel NFA.
	packStates = 384
	// maxFirstBytes is the largest set of first bytes that a text may well lack.
	maxFirstBytes = 48
)

// A groupKey is what the units of a group have in common.
type groupKey struct {
	atStart, atEnd bool
	runBytes       simd.ByteSet
	runLength      int
}

func keyOf(d *draft) groupKey {
	if d.rides {
		return groupKey{}
	}
	if d.byRun {
		return groupKey{runBytes: d.Run.Bytes, runLength: d.Run.Length}
	}
	return groupKey{atStart: d.AtStart, atEnd: !d.AtStart && d.anchored()}
}

func (p *plan) addGroups(drafts []draft) {
	type batch struct {
		members []member
		states  int
	}
	var batches []*batch // in the order of their first units, and so of their lowest rules
	filling := map[groupKey]*batch{}
	for i := range drafts {
		d := &drafts[i]
		if d.filtered {
			continue
		}
		states := size(d.node)
		b := filling[keyOf(d)]
		if b == nil || len(b.members) == p.set.tuning.groupUnits || b.states+states > groupStates {
			b = new(batch)
			filling[keyOf(d)] = b
			batches = append(batches, b)
		}
		b.members = append(b.members, member{unit: int32(i), size: int32(states), counts: d.Counts})
		b.states += states
	}
	for _, b := range batches {
		slices.SortStableFunc(b.members, func(x, y member) int { return cmp.Compare(rank(x.counts), rank(y.counts)) })
		base := p.reserve(b.states)
		g := p.newGroup(b.members, base, p.threads)
		g.chooseRun(drafts)
		p.lookBack = max(p.lookBack, g.run.Lead.Max+g.run.Length)
		p.groups = append(p.groups, g)
	}
}

func rank(last bool) int {
	if last {
		return 1
	}
	return 0
}

func (p *plan) newGroup(members []member, base, end int32) *group {
	g := &group{members: members, base: base, end: end, firstRule: math.MaxInt32, atStart: true}
	nodes := make([]*syntax.Node, len(members))
	states := 0
	for i, m := range members {
		u := &p.units[m.unit]
		nodes[i] = u.node
		states += int(m.size)
		g.firstRule = min(g.firstRule, u.rule)
		g.atStart = g.atStart && u.atStart
		g.tail = max(g.tail, u.tail)
	}
	isPack := members[0].counts && states <= packStates
	g.automaton = automaton.New(p.set.budget, p.set.encoding, nodes, len(members) > 1 && !isPack)
	return g
}

func (g *group) chooseRun(drafts []draft) {
	run := formula.Run{Length: 1}
	for _, m := range g.members {
		switch d := &drafts[m.unit]; {
		case d.Nullable || d.anchored():
			return
		case d.byRun:
			run = formula.Run{Bytes: d.Run.Bytes, Length: d.Run.Length, Lead: run.Lead.Or(d.Run.Lead)}
		default:
			run.Bytes = run.Bytes.Union(d.First)
		}
	}
	if run.Length > 1 || fewBytes(run.Bytes) {
		g.run, g.skip = run, simd.NewRun(run.Bytes, run.Length)
	}
}

func fewBytes(set simd.ByteSet) bool {
	var beyondASCII simd.ByteSet
	beyondASCII.AddRange(0x80, 0xFF)
	return set.Minus(beyondASCII).Len() <= maxFirstBytes
}

// divide gives g its halves. Wide counts are the likeliest cause of its many states, so they go first.
func (p *plan) divide(g *group) *[2]*group {
	middle := slices.IndexFunc(g.members, func(m member) bool { return m.counts })
	if middle <= 0 {
		middle = len(g.members) / 2
	}
	// A pattern's states begin with its accepting one, and are laid out alike in whatever company.
	// So a thread has the same number in the plan whether the group or a half has made it.
	offset := slices.Index(g.automaton.ENFA().States, compile.State{Op: compile.OpAccept, Arg: int32(middle)})
	cut := g.base + int32(offset)
	halves := &[2]*group{p.newGroup(g.members[:middle], g.base, cut), p.newGroup(g.members[middle:], cut, g.end)}
	for _, half := range halves {
		half.run, half.skip = g.run, g.skip
	}
	g.halves.CompareAndSwap(nil, halves)
	return g.halves.Load()
}
