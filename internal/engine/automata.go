package engine

import (
	"sync"
	"sync/atomic"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/internal/bitnfa"
	"github.com/kleene/kleene/internal/cache"
	"github.com/kleene/kleene/internal/capture"
	"github.com/kleene/kleene/internal/lazy"
	"github.com/kleene/kleene/internal/scan"
)

// automata are a pattern's alphabet and the automata over it, each made on first need. They share one budget.
type automata struct {
	pattern *Pattern
	source  lazy.Source
	// taggable says that no state of a tagged DFA could have more than maxTaggedSlots in all its threads.
	taggable bool

	testerDFA, finderDFA, reverseDFA lazily[lazy.DFA]
	spansDFA                         lazily[lazy.Spans]
	taggedDFA                        lazily[capture.Tagged]
	bits                             lazily[bitnfa.NFA]
	bitsBytes                        int
	preferBits                       atomic.Bool // over the backtracker

	failures atomic.Int32 // see bypassFailures
	bypassed atomic.Uint32

	mu         sync.Mutex
	byteTables map[lazy.Lines]*lazy.ByteTable
}

const (
	// A pattern's caches may take this much unless the user says otherwise, and a huge one up to twice that.
	defaultCacheBytes  = 16 << 20
	cacheBytesPerState = 64
	// One part in this many is set aside for the bit-parallel NFA.
	bitsShare = 8

	maxTaggedSlots = 1 << 22
)

// needAutomata returns the automata, whether or not they have been paid for.
func (p *Pattern) needAutomata() *automata {
	if a := p.automata.Load(); a != nil {
		return a
	}
	enfa := p.nfa().ENFA
	limit := p.cacheBytes
	if limit <= 0 {
		limit = defaultCacheBytes + min(cacheBytesPerState*len(enfa.States), defaultCacheBytes)
	}
	p.budget.Locked(func() {
		if p.automata.Load() != nil {
			return
		}
		columns := cache.NewColumns(compile.NewAlphabet(enfa), enfa.Encoding)
		p.budget.SetLimit(limit - limit/bitsShare)
		p.automata.Store(&automata{
			pattern:   p,
			source:    lazy.Source{ENFA: enfa, Columns: columns, Budget: &p.budget, Asserts: p.nfa().Asserts, Options: p.tuning.DFA},
			bitsBytes: limit / bitsShare,
			taggable:  p.slots <= maxTaggedSlots/len(enfa.States),
		})
	})
	return p.automata.Load()
}

// tester returns the DFA that stops at the first end of any match.
func (a *automata) tester() *lazy.DFA {
	return a.testerDFA.get(func() *lazy.DFA { return lazy.New(&a.source, scan.Earliest) })
}

// finder returns the DFA that finds the end of the leftmost match, and mostly its start.
func (a *automata) finder() *lazy.DFA {
	return a.finderDFA.get(func() *lazy.DFA { return lazy.New(&a.source, a.pattern.mode) })
}

// reverse returns the DFA that finds the start of a match from its end.
func (a *automata) reverse() *lazy.DFA {
	return a.reverseDFA.get(func() *lazy.DFA {
		tree := a.pattern.tree
		return lazy.New(&lazy.Source{
			ENFA:     compile.ThompsonUnlimited(tree.Encoding, true, tree.Root),
			Columns:  a.source.Columns,
			Budget:   a.source.Budget,
			Reversed: true,
			Options:  a.source.Options,
		}, scan.Longest)
	})
}

func (a *automata) spans() *lazy.Spans {
	return a.spansDFA.get(func() *lazy.Spans { return lazy.NewSpans(&a.source, a.pattern.mode) })
}

func (a *automata) tagged() *capture.Tagged {
	return a.taggedDFA.get(func() *capture.Tagged {
		p := a.pattern
		return capture.New(p.nfa(), a.source.Columns, &p.budget, p.mode, p.slots, a.source.Options)
	})
}

// bitNFA returns nil if the pattern is too large for one.
func (a *automata) bitNFA() *bitnfa.NFA {
	return a.bits.get(func() *bitnfa.NFA { return bitnfa.New(a.source.ENFA, a.source.Columns, a.bitsBytes) })
}

// byteTable returns nil if the pattern can have none.
func (a *automata) byteTable(lines lazy.Lines) *lazy.ByteTable {
	a.mu.Lock()
	defer a.mu.Unlock()
	table, ok := a.byteTables[lines]
	if !ok {
		table = lazy.NewByteTable(a.tester(), lines, a.pattern.beginsText)
		if a.byteTables == nil {
			a.byteTables = map[lazy.Lines]*lazy.ByteTable{}
		}
		a.byteTables[lines] = table
	}
	return table
}

// search runs the DFAs that q's goal needs. Its result is as for Pattern.run, or GaveUp.
func (a *automata) search(q *query, slots []int, funding cache.Funding) scan.Result {
	switch q.goal {
	case wantTest:
		return a.tester().Search(&q.Input, funding)
	case wantSpan:
		return a.withStart(q.Text, a.finder().Search(&q.Input, funding), funding)
	}
	if !a.taggable {
		r := a.withStart(q.Text, a.finder().Search(&q.Input, funding), funding)
		if r.Found() {
			r.Status = scan.GaveUp
		}
		return r
	}
	tagged := a.tagged()
	use := a.pattern.tuning.SpanFirst
	if q.Anchored || use == Never || use == ByCost && !tagged.Crowded() {
		return tagged.Search(&q.Input, slots, funding)
	}
	r := a.withStart(q.Text, a.finder().Search(&q.Input, funding), funding)
	if r.Found() && !tagged.Groups(q.Text, r.Span, slots, funding) {
		r.Status = scan.GaveUp
	}
	return r
}

// withStart turns a MatchEnd into a Match, or gives up.
func (a *automata) withStart(text []byte, r scan.Result, funding cache.Funding) scan.Result {
	if r.Status != scan.MatchEnd {
		return r
	}
	r.Status = scan.Match
	if a.pattern.fixed {
		r.Start = r.End - a.pattern.shortest
		return r
	}
	back := a.reverse().SearchBack(text, r.Start, r.End, funding)
	if back.Status == scan.GaveUp {
		r.Status = scan.GaveUp
	}
	r.Start = back.Start
	return r
}
