package engine

import (
	"github.com/kleene/kleene/internal/cache"
	"github.com/kleene/kleene/internal/prefilter"
)

// A pattern begins with nothing but its ε-NFA. The time that searches spend on that is credit, which
// buys first a prefilter, then the alphabet, and from then on the states of DFAs. So at no point
// has a pattern cost much more than twice what the cheapest way would have for the same use.

func (p *Pattern) earn(earned cache.Nanos) {
	p.budget.Deposit(earned)
	if p.automata.Load() != nil || p.tuning.Automata == Never {
		return
	}
	wantsFilter := p.strategy != atStart && p.tuning.Filter != Never && p.filter.Load() == nil
	if !wantsFilter && p.pay(automataPrice) {
		p.needAutomata()
	}
}

// pay spends a price if the credit covers it.
func (p *Pattern) pay(price price) bool {
	program := p.nfa()
	return p.budget.Spend(price.base + price.perState*cache.Nanos(len(program.ENFA.States)) + price.perRange*cache.Nanos(program.Ranges))
}

// A filter is the choice of a prefilter.
type filter struct {
	*prefilter.Prefilter // nil if the pattern has none

	// A text that is this long calls for a choice that suits it. That is made once.
	sampleBytes int
	// worth scales what skipping saves. The DFA of a long word list is slow
	// to build and misses the processor's caches, so avoiding it is worth much more.
	worth cache.Nanos
}

const (
	wordsPerWorth = 512
	maxWorth      = 32
)

// filterFor returns the prefilter for a text, or nil if there is none or it is not yet paid for.
func (p *Pattern) filterFor(text []byte) *filter {
	f := p.filter.Load()
	if f == nil || len(text) >= f.sampleBytes {
		f = p.buyFilter(text, f != nil)
	}
	if f == nil || f.Prefilter == nil {
		return nil
	}
	return f
}

func (p *Pattern) buyFilter(text []byte, paid bool) *filter {
	if p.tuning.Filter == Never {
		return nil
	}
	if !paid && p.tuning.Filter != Always && !p.pay(filterPrice) {
		return nil
	}
	return p.chooseFilter(text)
}

// chooseFilter builds the prefilter that suits a text, unless another goroutine just has.
func (p *Pattern) chooseFilter(text []byte) (f *filter) {
	p.budget.Locked(func() {
		f = p.filter.Load()
		if f != nil && len(text) < f.sampleBytes {
			return
		}
		f = &filter{sampleBytes: p.tuning.SampleBytes}
		var sample []byte
		if len(text) >= f.sampleBytes {
			sample = text
			f.sampleBytes = maxInt
		}
		f.Prefilter = prefilter.New(p.tree, sample, p.tuning.Kernel)
		if f.Prefilter != nil {
			f.worth = cache.Nanos(min(1+f.Words()/wordsPerWorth, maxWorth))
		}
		p.filter.Store(f)
	})
	return f
}

const maxInt = int(^uint(0) >> 1)

// A Candidate is the first place where a prefilter fires. The zero value says that none has looked.
type Candidate struct {
	hit    prefilter.Hit
	cost   cache.Nanos
	filter *filter // another goroutine may replace the pattern's at any time
}

func (f *filter) next(text []byte, from int) Candidate {
	work := int(filterCallCost)
	hit := f.Next(text, from, &work)
	return Candidate{hit, cache.Nanos(work), f}
}
