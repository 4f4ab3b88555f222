package automaton

import (
	"cmp"
	"slices"
	"sync"
	"sync/atomic"
)

// A Budget bounds the memory that the DFAs of many automata take together.
type Budget struct {
	// NoDFA keeps every automaton that can on its bit-parallel NFA, for tests.
	NoDFA bool

	total int
	used  atomic.Int64

	mu      sync.Mutex
	holders []*Automaton // those with a DFA
	read    int64        // bytes read by all DFAs: the clock by which their lives are measured
}

const (
	// shares is how many DFAs of the largest size fill a budget.
	shares = 4
	// dfaPrice is the text that an NFA reads in the time it takes to build a small DFA.
	dfaPrice = 16 << 10
	// statePrice is the text that an NFA, or one more DFA, reads in the time it takes to build a state.
	statePrice = 512
	// maxPenalty ends the doubling, so that a DFA is tried again when the texts have changed.
	maxPenalty = 1 << 30
)

// NewBudget returns a budget of so many bytes.
func NewBudget(bytes int) *Budget { return &Budget{total: bytes} }

// Used returns the bytes that the DFAs hold.
func (b *Budget) Used() int { return int(b.used.Load()) }

// price returns the bytes that an automaton must read before it gets a DFA.
// While there is plenty of room a DFA is as cheap a start as an NFA.
func (b *Budget) price() int64 {
	switch {
	case b.NoDFA:
		return 1 << 62
	case b.Used() <= b.total/shares:
		return 0
	}
	return dfaPrice
}

// tick moves the clock on. Cursors count by themselves in between, so that warm scans share no counter.
func (b *Budget) tick(c *Cursor) {
	b.read += c.read
	c.read = 0
}

// open gives a a DFA, unless another goroutine just has.
func (b *Budget) open(a *Automaton, c *Cursor) *dfa {
	fresh := newDFA(a.ENFA(), b.total/shares)
	b.mu.Lock()
	defer b.mu.Unlock()
	if d := a.dfa.Load(); d != nil {
		return d
	}
	b.tick(c)
	fresh.born = b.read
	a.dfa.Store(fresh)
	b.holders = append(b.holders, a)
	return fresh
}

// charge notes that a's DFA has grown. It drops that DFA if it is full, and all of them if the budget is.
// Scans that are under way keep the DFA they have.
func (b *Budget) charge(a *Automaton, d *dfa, c *Cursor, full bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.tick(c)
	if a.dfa.Load() != d {
		return
	}
	size := d.bytes()
	b.used.Add(int64(size - a.charged))
	a.charged = size
	switch {
	case full:
		b.judge(a)
		b.drop(a)
		b.holders = slices.DeleteFunc(b.holders, func(other *Automaton) bool { return other == a })
	case b.Used() > b.total:
		b.judge(slices.MaxFunc(b.holders, func(x, y *Automaton) int { return cmp.Compare(x.charged, y.charged) }))
		for _, holder := range b.holders {
			b.drop(holder)
		}
		b.holders = nil
	}
}

// judge penalises a if its DFA has not read enough to repay its states.
func (b *Budget) judge(a *Automaton) {
	d := a.dfa.Load()
	cost := statePrice * int64(d.states())
	if b.read-d.born >= cost && !d.explodes() {
		a.penalty.Store(0)
		return
	}
	a.penalty.Store(min(max(4*cost, 2*a.penalty.Load()), maxPenalty))
}

func (b *Budget) drop(a *Automaton) {
	a.dfa.Store(nil)
	a.rent.Store(0)
	b.used.Add(int64(-a.charged))
	a.charged = 0
}
