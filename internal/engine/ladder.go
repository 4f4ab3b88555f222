package engine

import (
	"github.com/kleene/kleene/internal/cache"
	"github.com/kleene/kleene/internal/scan"
)

// run searches q's input on the fastest engine that is to be had. Its result is as for search, or Paused.
func (p *Pattern) run(q *query, slots []int) scan.Result {
	reached := q.From
	if a := p.automata.Load(); a != nil && (a.failures.Load() < bypassFailures || a.worthTrying(q.funding)) {
		r := a.search(q, slots, q.funding)
		if r.Status != scan.GaveUp {
			if a.failures.Load() > 0 {
				a.failures.Add(-1)
			}
			return r
		}
		if a.failures.Load() < maxFailures {
			a.failures.Add(1)
		}
		q.From = r.Start
		reached = r.Stop
	}
	return p.standIn(q, slots, reached)
}

// What a DFA reads before it gives up is wasted. So when it has given up this many times more than
// it has finished, it is tried only if it can now grow, or now and then to see whether the texts have changed.
const (
	bypassFailures = 8
	maxFailures    = 16
	probeInterval  = 32
)

func (a *automata) worthTrying(funding cache.Funding) bool {
	budget := a.source.Budget
	return budget.InCredit() || funding == cache.Overdraft && !budget.Frozen() || a.bypassed.Add(1)%probeInterval == 0
}

// An engine that stands in for the DFA yields after this many bytes, so that what it has earned can
// be spent. The stretch doubles each time, so yielding repeats little of a long search.
const (
	firstStretch = 256
	maxStretch   = 1 << 28
)

// standIn searches without the DFA, which has given up at an offset or has not been built. It goes
// down the engines in order of cost, and what they take earns the pattern credit.
func (p *Pattern) standIn(q *query, slots []int, reached int) scan.Result {
	q.stretch = min(max(2*q.stretch, firstStretch), maxStretch)
	yieldAfter := reached + min(q.stretch, len(q.Text)-reached)

	r, settled := p.runBitNFA(q, yieldAfter)
	if settled {
		return r
	}
	if r.Found() {
		q.From = r.Start
		yieldAfter = max(yieldAfter, r.End)
	}

	if p.tuning.Backtrack != Never {
		r := p.backtrack(q, slots, yieldAfter)
		if r.Status != scan.GaveUp {
			return r
		}
		q.From = r.Start
	}

	// One attempt has gone further than the backtracker can. That is worth the DFA's whole budget.
	if p.tuning.Automata != Never {
		r := p.needAutomata().search(q, slots, cache.Overdraft)
		if r.Status != scan.GaveUp {
			return r
		}
		q.From = r.Start
		p.needAutomata().preferBits.Store(true)
		if r, settled := p.runBitNFA(q, len(q.Text)); settled {
			return r
		}
	}

	pike := p.nfa().Pike()
	r = pike.Search(&q.Input, p.modeFor(q.goal), slots)
	p.earn(pikeStepCost * cache.Nanos(pike.Work()))
	pike.Release()
	return r
}

func (p *Pattern) modeFor(g goal) scan.Mode {
	if g == wantTest {
		return scan.Earliest
	}
	return p.mode
}

// The bit-parallel NFA is preferred once a search of some length has taken
// the backtracker more steps for each byte than this, with the DFA's memory spent.
const (
	dearSteps    = 3
	minDearBytes = 32
)

func (p *Pattern) backtrack(q *query, slots []int, yieldAfter int) scan.Result {
	r, work := p.nfa().Backtrack(&q.Input, p.modeFor(q.goal), slots, yieldAfter)
	if work > dearSteps*max(r.Stop-q.From, minDearBytes) && p.budget.Frozen() {
		if a := p.automata.Load(); !a.preferBits.Load() {
			a.preferBits.Store(true)
		}
	}
	// The credit is what a DFA of the present size would have saved.
	p.earn(backtrackCallCost + backtrackStepCost*cache.Nanos(work) - p.budget.Wait()*cache.Nanos(r.Stop-q.From))
	return r
}

// runBitNFA runs the bit-parallel NFA if that is the cheapest way to learn whether there is a match.
// If it finds one, that settles only a test. An anchored search for more mostly has a match, and does not ask.
func (p *Pattern) runBitNFA(q *query, yieldAfter int) (r scan.Result, settled bool) {
	a := p.automata.Load()
	if p.tuning.BitNFA == Always {
		a = p.needAutomata()
	} else if a == nil || !a.preferBits.Load() || p.tuning.BitNFA == Never || q.Anchored && q.goal != wantTest {
		return r, false
	}
	bits := a.bitNFA()
	if bits == nil {
		return r, false
	}
	in := q.Input
	in.PauseAfter = min(in.PauseAfter, yieldAfter)
	r = bits.Search(&in)
	p.earn(bitNFAByteCost * cache.Nanos(r.Stop-q.From))
	return r, !r.Found() || q.goal == wantTest
}
