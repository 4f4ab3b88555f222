// Package dfa determinises the automata of package compile and runs them.
//
// [Lazy] makes states as a text demands and keeps them in a bounded cache; [Build] makes
// them until no new one appears. [Simulation] follows the ε-NFA and keeps nothing.
package dfa

import (
	"io"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/cache"
	"github.com/kleene/kleene/internal/intset"
	"github.com/kleene/kleene/internal/lazy"
	"github.com/kleene/kleene/internal/scan"
)

// A Mode says which match a search is after.
type Mode uint8

// The modes of search.
const (
	First    = Mode(scan.First)    // the leftmost, and of those the most preferred
	Longest  = Mode(scan.Longest)  // the leftmost, and of those the longest
	Earliest = Mode(scan.Earliest) // only whether there is one: the search stops at the first end
	All      = Mode(scan.All)      // every end of every pattern
)

// A Lazy is a DFA whose states are made when a text first needs them. They live in a cache
// that is emptied when it outgrows its budget. A Lazy is not safe for concurrent use.
type Lazy struct {
	dfa        *lazy.DFA
	source     lazy.Source
	mode       Mode
	simulation *Simulation
	reported   intset.Set // by AppendPatterns
}

// NewLazy returns an empty DFA for e, whose cache may take about budget bytes.
func NewLazy(e *compile.ENFA, alphabet *compile.Alphabet, mode Mode, budget int) *Lazy {
	return newLazy(lazy.Source{ENFA: e}, alphabet, mode, budget)
}

func newLazy(source lazy.Source, alphabet *compile.Alphabet, mode Mode, budget int) *Lazy {
	d := &Lazy{source: source, mode: mode}
	d.source.Columns = cache.NewColumns(alphabet, source.ENFA.Encoding)
	d.source.Budget = new(cache.Budget)
	d.source.Budget.SetLimit(budget)
	d.dfa = lazy.New(&d.source, scan.Mode(mode))
	return d
}

// What a byte costs the simulation, by estimate.
const simulationCost cache.Nanos = 20

// Search scans text from the offset from, which must be where a character starts, for the match
// that the mode asks for. What precedes from is seen by assertions only. An anchored match starts at from.
//
// The match ends at end, or end is -1. It starts at start if that is not negative; otherwise at or
// after ^start, and [Reverse] finds the place. Under Earliest only end means anything.
//
// The scan read up to stop. With no match in progress at some offset beyond pause, it may stop there,
// so that the caller can skip ahead; a pause of len(text) prevents that.
func (d *Lazy) Search(text []byte, from, pause int, anchored bool) (start, end, stop int) {
	in := scan.Input{Text: text, From: from, PauseAfter: pause, Anchored: anchored}
	if d.mode == All {
		return offsetsOf(d.dfa.Search(&in, cache.Insist))
	}
	r := d.dfa.Search(&in, cache.Overdraft)
	if r.Status == scan.GaveUp {
		in.From = r.Start
		r = d.Simulation().search(&in)
		d.source.Budget.Deposit(simulationCost * cache.Nanos(r.Stop-in.From+1))
	}
	return offsetsOf(r)
}

func offsetsOf(r scan.Result) (start, end, stop int) {
	switch r.Status {
	case scan.Match:
		return r.Start, r.End, r.Stop
	case scan.MatchEnd:
		return ^r.Start, r.End, r.Stop
	}
	return -1, -1, r.Stop
}

// Minimize builds every state that a search can reach and merges the equivalent ones, so that
// scans touch fewer rows and never miss. It returns their number before and after. If there are
// more than maxStates, or more than the budget holds, it stops early and returns 0 as the second.
func (d *Lazy) Minimize(maxStates int) (before, after int) {
	sizes := d.dfa.Minimize(maxStates, false, true)
	return sizes.States, sizes.Minimal
}

// MatchReader reports whether the characters of r, up to its first error, contain a match.
// It reads at most one character more than it needs.
func (d *Lazy) MatchReader(r io.RuneReader, anchored bool) bool {
	chars := scan.NewReader(r, d.source.ENFA.Encoding)
	h := scan.Handover{Before: syntax.KindEdge, Next: chars.Read()}
	if anchored {
		h.Threads = []int32{d.source.ENFA.Start}
	}
	return d.dfa.MatchReader(&chars, &h, anchored, cache.Insist) == scan.MatchEnd
}

// AppendPatterns appends the number of each pattern that matches somewhere in text, once and
// in no set order. The mode must be All.
func (d *Lazy) AppendPatterns(found []int, text []byte) []int {
	d.reported.Fit(len(d.source.ENFA.Entries))
	return d.dfa.AppendPatterns(found, text, &d.reported)
}

// A Reverse is a lazy DFA that reads backwards from the end of a match to find its start.
// It is not safe for concurrent use.
type Reverse struct{ d *Lazy }

// NewReverse returns an empty DFA for an automaton from [compile.ThompsonReversed].
// The alphabet is that of the forward automaton.
func NewReverse(reversed *compile.ENFA, alphabet *compile.Alphabet, budget int) *Reverse {
	return &Reverse{newLazy(lazy.Source{ENFA: reversed, Reversed: true}, alphabet, Longest, budget)}
}

// Start returns the least offset, not below floor, from which a match runs to end; or -1.
// It also reports whether a lower floor would give the same.
func (r *Reverse) Start(text []byte, floor, end int) (start int, final bool) {
	back := r.d.dfa.SearchBack(text, floor, end, cache.Insist)
	start, _, _ = offsetsOf(back)
	return start, back.Stop >= floor
}

// Lanes finds matching lines by walking eight stretches of a text at once. One walk spends its time
// waiting for its own loads; independent walks overlap. Lanes is not safe for concurrent use.
type Lanes struct {
	lanes  lazy.Lanes
	budget *cache.Budget
}

// NewLanes returns lanes over d, whose mode must be Earliest. Each line is matched as a whole text,
// without its terminator, or under crlf a carriage return before that. It returns nil for the
// rare pattern that lanes cannot serve, one that names a byte that is not UTF-8.
func NewLanes(d *Lazy, terminator byte, crlf, anchored bool) *Lanes {
	table := lazy.NewByteTable(d.dfa, lazy.Lines{Terminator: terminator, CRLF: crlf}, anchored)
	if table == nil {
		return nil
	}
	return &Lanes{*lazy.NewLanes(table), d.source.Budget}
}

// AppendEnds appends the offset of the terminator of each matching line of text, in order. A last
// line with no terminator is ignored. If the cache fills up, it returns ends as it was and false.
func (l *Lanes) AppendEnds(ends []int, text []byte) ([]int, bool) {
	ends, ok := l.lanes.AppendEnds(ends, text)
	if !ok {
		l.budget.Deposit(simulationCost * cache.Nanos(len(text)))
	}
	return ends, ok
}
