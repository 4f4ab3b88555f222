// Package cache holds the states of a lazy automaton: rows of transitions that all goroutines share
// and read without a lock, within a budget of memory and time. It knows a state only as a list of numbers, its key.
package cache

import (
	"slices"
	"sync/atomic"

	"github.com/kleene/kleene/internal/intset"
)

// A Cache interns states. Except for Table, its methods need the budget's lock.
type Cache struct {
	table  atomic.Pointer[Table] // nil while the cache is empty
	budget *Budget

	preamble   int
	width      int
	generation uint32
	used       int     // cells
	index      []entry // open addressing, at most half full
	count      int     // of the entries in use
}

type entry struct {
	hash  uint32
	state State
}

const (
	firstRows    = 6 // that a new table has room for
	firstEntries = 16
	entryBytes   = 8
	cellBytes    = 4
	keyGuess     = 4 // cells in the key of a small state

	// Clearing and copying memory, and collecting it later, takes about a nanosecond for this many bytes.
	bytesPerNano = 2
)

// Init readies a cache whose rows have width cells. Its tables begin with so many cells for the caller's own use.
func (c *Cache) Init(budget *Budget, preamble, width int) {
	c.budget = budget
	c.preamble = max(preamble, int(MinRow))
	c.width = width
	budget.Locked(func() { budget.caches = append(budget.caches, c) })
}

// Table returns the current table, or nil if the cache is empty. It needs no lock.
func (c *Cache) Table() *Table { return c.table.Load() }

// Len returns the number of states.
func (c *Cache) Len() int { return c.count }

// Empty forgets every state.
func (c *Cache) Empty() {
	if t := c.table.Swap(nil); t != nil {
		c.budget.used.Add(-int32(cellBytes*len(t.Cells) + entryBytes*len(c.index)))
	}
	c.generation++
	c.used = 0
	c.index = nil
	c.count = 0
}

// Intern returns the state of a key, in the table that Table then returns. A key has the same flags
// each time. A new state that does not fit freezes the budget, and is Unknown unless the caller insists.
func (c *Cache) Intern(key []int32, flags State, funding Funding) State {
	hash := intset.Hash(key)
	t := c.table.Load()
	if t != nil {
		for at := c.home(hash); c.index[at].state != Unknown; at = c.after(at) {
			if e := c.index[at]; e.hash == hash && slices.Equal(t.Key(e.state), key) {
				return e.state
			}
		}
	}
	row := State(max(c.used, c.preamble) + HeaderCells)
	row += (flags - row) & FlagBits
	end := int(row) + c.width + len(key)
	if t == nil || end > len(t.Cells) || 2*c.count >= len(c.index) {
		t = c.grow(end, funding)
		if t == nil {
			return Unknown
		}
	}
	t.Cells[row-keyLengthCell] = int32(len(key))
	copy(t.Cells[int(row)+c.width:], key)
	c.budget.Charge(Nanos(cellBytes * (end - c.used) / bytesPerNano))
	c.used = end
	c.insert(entry{hash, row})
	c.count++
	return row
}

// grow makes room for one more entry and for cells up to end. It returns nil if there is none.
func (c *Cache) grow(end int, funding Funding) *Table {
	t := c.table.Load()
	var old []int32
	if t != nil {
		old = t.Cells
	}
	entries := len(c.index)
	if 2*c.count >= entries {
		entries = max(2*entries, firstEntries)
	}
	b := c.budget
	free := b.limit - b.Used() - entryBytes*(entries-len(c.index))
	cells := len(old)
	if end > cells {
		wanted := max(2*end, c.preamble+firstRows*(HeaderCells+c.width+keyGuess))
		// Taking at most half of what is free leaves room for the pattern's other caches.
		cells = max(end, min(wanted, cells+free/2/cellBytes))
	}
	// Growth by less than an eighth would copy the table too often for what it gains.
	cramped := cells > len(old) && cells < len(old)+len(old)/8
	if cramped || free < cellBytes*(cells-len(old)) {
		b.freeze()
		if funding != Insist {
			return nil
		}
	}
	b.used.Add(int32(cellBytes*(cells-len(old)) + entryBytes*(entries-len(c.index))))
	if entries > len(c.index) {
		c.rehash(entries)
	}
	if cells > len(old) {
		t = &Table{Cells: make([]int32, cells), width: c.width, generation: c.generation}
		copy(t.Cells, old)
		c.table.Store(t)
	}
	return t
}

func (c *Cache) rehash(entries int) {
	old := c.index
	c.index = make([]entry, entries)
	for _, e := range old {
		if e.state != Unknown {
			c.insert(e)
		}
	}
}

func (c *Cache) insert(e entry) {
	at := c.home(e.hash)
	for c.index[at].state != Unknown {
		at = c.after(at)
	}
	c.index[at] = e
}

func (c *Cache) home(hash uint32) int { return int(hash) & (len(c.index) - 1) }

func (c *Cache) after(at int) int { return (at + 1) & (len(c.index) - 1) }
