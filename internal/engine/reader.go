package engine

import (
	"io"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/cache"
	"github.com/kleene/kleene/internal/scan"
)

// A reader cannot be read twice. So its engines hand their threads to one another, and none skips or backtracks.

// MatchReader reports whether the characters of r, up to its first error, contain a match.
func (p *Pattern) MatchReader(source io.RuneReader) bool {
	if p.strategy == byPerl {
		return p.perl.FindReader(source, nil)
	}
	r := scan.NewReader(source, p.tree.Encoding)
	h := scan.Handover{Before: syntax.KindEdge, Next: r.Read()}
	if p.beginsText {
		h.Threads = p.nfa().ENFA.Entries
	}
	for stretch := firstStretch; ; stretch = min(2*stretch, maxStretch) {
		status := scan.GaveUp
		if a := p.automataForReader(); a != nil {
			status = a.tester().MatchReader(&r, &h, p.beginsText, p.readerFunding())
		}
		if status == scan.GaveUp {
			status = p.standInForReader(&r, &h, stretch)
		}
		if status != scan.GaveUp {
			return status != scan.NoMatch
		}
	}
}

// automataForReader returns the automata once they are paid for. Readers have no use for a prefilter first.
func (p *Pattern) automataForReader() *automata {
	a := p.automata.Load()
	if a == nil && p.tuning.Automata != Never && (p.tuning.Automata == Always || p.pay(automataPrice)) {
		return p.needAutomata()
	}
	return a
}

func (p *Pattern) readerFunding() cache.Funding {
	if p.tuning.Automata == Always {
		return cache.Overdraft
	}
	return cache.OnCredit
}

// standInForReader goes on from a handover for so many characters, and then gives up.
func (p *Pattern) standInForReader(r *scan.Reader, h *scan.Handover, chars int) scan.Status {
	if a := p.automata.Load(); a != nil && p.tuning.BitNFA != Never && (p.budget.Frozen() || p.tuning.BitNFA == Always) {
		if bits := a.bitNFA(); bits != nil {
			status, read := bits.MatchReader(r, h, p.beginsText, chars)
			p.budget.Deposit(bitNFAByteCost * cache.Nanos(read))
			return status
		}
	}
	pike := p.nfa().Pike()
	status := pike.MatchReader(r, h, p.beginsText, chars)
	p.budget.Deposit(pikeStepCost * cache.Nanos(pike.Work()))
	pike.Release()
	return status
}

// FindReader is FindSlots for the characters of r, up to its first error.
func (p *Pattern) FindReader(source io.RuneReader, slots []int) (found bool) {
	if p.strategy == byPerl {
		return p.perl.findReader(source, slots)
	}
	r := scan.NewReader(source, p.tree.Encoding)
	if a := p.automataForReader(); a != nil && a.taggable {
		return a.tagged().SearchReader(&r, p.beginsText, slots, p.readerFunding())
	}
	pike := p.nfa().Pike()
	pike.Reset(p.mode, len(slots))
	found = pike.Finish(&r, r.Read(), 0, syntax.KindEdge, p.beginsText, slots)
	p.budget.Deposit(pikeStepCost * cache.Nanos(pike.Work()))
	pike.Release()
	return found
}
