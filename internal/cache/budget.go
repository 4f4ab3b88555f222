package cache

import (
	"sync"
	"sync/atomic"
)

// Nanos is an estimate of time, in nanoseconds.
type Nanos int64

// A Budget is the memory and the time that one pattern's caches may spend, and the lock under which they grow.
//
// Time is rented before it is bought: states are paid for with credit, which searches earn by
// the time that they spend on slower engines or save on the DFA. So a DFA that never pays off at most
// doubles a search's cost. When the memory is spent the caches freeze, and they are emptied
// only after searches have earned several times what they cost.
type Budget struct {
	credit atomic.Int64
	frozen atomic.Bool
	used   atomic.Int32 // bytes, by the caches; it changes only under the lock

	mu     sync.Mutex
	limit  int   // bytes
	spent  Nanos // on what they now hold
	caches []*Cache
}

const (
	// MaxBytes keeps every offset in a table within an int32.
	MaxBytes = 1 << 30
	// Credit is not hoarded beyond this, so a long good run cannot pay for a long bad one.
	maxCredit = 4_000_000
	// A frozen cache is emptied once searches have earned this many times its cost.
	// Refilling it again and again then takes at most an eighth of their time.
	repayments = 8
)

// A Funding says how far a search may go for a state that is missing.
type Funding uint8

// The fundings, for searches that have a cheap way out, a dear one, and none.
const (
	OnCredit  Funding = iota // as far as the credit goes
	Overdraft                // until the memory is spent
	Insist                   // always: full caches are emptied at once
)

// SetLimit gives the budget its bytes. It comes before any other use.
func (b *Budget) SetLimit(bytes int) { b.limit = min(bytes, MaxBytes) }

// Limit returns the most bytes that the caches may hold.
func (b *Budget) Limit() int { return b.limit }

// Deposit adds credit.
func (b *Budget) Deposit(earned Nanos) {
	if earned > 0 && b.credit.Load() < maxCredit {
		b.credit.Add(int64(earned))
	}
}

// Charge pays for work done under the lock.
func (b *Budget) Charge(cost Nanos) {
	b.spent += cost
	b.credit.Add(-int64(cost))
}

// Lock takes the lock if the funding allows a new state. The caches may then have been emptied.
func (b *Budget) Lock(funding Funding) bool {
	if !b.allows(funding) {
		return false
	}
	b.mu.Lock()
	if !b.allows(funding) {
		b.mu.Unlock()
		return false
	}
	if b.frozen.Load() {
		b.flush()
	}
	return true
}

// Unlock ends what a successful Lock began.
func (b *Budget) Unlock() { b.mu.Unlock() }

// Locked runs f under the lock, and empties nothing.
func (b *Budget) Locked(f func()) {
	b.mu.Lock()
	defer b.mu.Unlock()
	f()
}

func (b *Budget) allows(funding Funding) bool {
	return funding == Insist || b.credit.Load() > 0 || funding == Overdraft && !b.frozen.Load()
}

func (b *Budget) freeze() {
	if !b.frozen.Swap(true) {
		b.credit.Store(-repayments * int64(b.spent))
	}
}

func (b *Budget) flush() {
	for _, c := range b.caches {
		c.Empty()
	}
	b.spent = 0
	b.frozen.Store(false)
}

// Spend pays for something outside the caches, if the credit covers it.
func (b *Budget) Spend(price Nanos) bool {
	price = min(price, maxCredit)
	if b.credit.Load() < int64(price) {
		return false
	}
	b.credit.Add(-int64(price))
	return true
}

// Frozen reports whether the caches have spent their memory.
func (b *Budget) Frozen() bool { return b.frozen.Load() }

// Used returns the bytes that the caches hold.
func (b *Budget) Used() int { return int(b.used.Load()) }

// InCredit reports whether a search could pay for a state.
func (b *Budget) InCredit() bool { return b.credit.Load() > 0 }

// A step in a table waits for memory once the tables outgrow the processor's
// second-level cache: about a nanosecond more for each so many bytes, up to a limit.
const (
	bytesPerWait = 128 << 10
	maxWait      = 12
)

// Wait returns what the size of the tables may add to the cost of a byte.
func (b *Budget) Wait() Nanos { return min(Nanos(b.used.Load()/bytesPerWait), maxWait) }

// Scanned adds the credit for bytes that a DFA has read.
func (b *Budget) Scanned(bytes int) { b.Deposit((byteGain - b.Wait()) * Nanos(bytes)) }

// byteGain is the least that a small DFA saves on a byte.
const byteGain Nanos = 3
