package automaton

import (
	"sync/atomic"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/internal/cache"
	"github.com/kleene/kleene/internal/lazy"
	"github.com/kleene/kleene/internal/scan"
)

// A dfa is a lazy DFA that reports every pattern. It earns no credit, so its cache is never emptied
// and a state means the same in all its tables. When it is full the whole dfa is dropped.
type dfa struct {
	*lazy.DFA
	memory cache.Budget
	fixed  int   // bytes outside the cache
	born   int64 // on its Budget's clock
	many   bool  // it has several patterns, so a scan goes on after a match

	progress atomic.Int64 // bytes that scans have read on the way to their misses
}

func newDFA(e *compile.ENFA, limit int) *dfa {
	const (
		baseBytes, bytesPerNFAState = 3 << 10, 56
		// So many of the largest rows leave room for the idle states and a step, however the table grows.
		minRows, rowOverhead = 24, cache.HeaderCells + int(cache.FlagBits) + 1
	)
	columns := cache.NewColumns(compile.NewAlphabet(e), e.Encoding)
	d := &dfa{fixed: baseBytes + bytesPerNFAState*len(e.States), many: len(e.Entries) > 1}
	rowBytes := 4 * int64(rowOverhead+columns.Count()+len(e.States))
	d.memory.SetLimit(max(limit, int(min(minRows*rowBytes, cache.MaxBytes))))
	d.DFA = lazy.New(&lazy.Source{ENFA: e, Columns: columns, Budget: &d.memory}, scan.All)
	return d
}

func (d *dfa) bytes() int { return d.fixed + d.memory.Used() }

func (d *dfa) states() (count int) {
	d.memory.Locked(func() { count = d.Len() })
	return count
}

// explodes reports whether nearly every character makes a new state, which need not go on until d is full.
func (d *dfa) explodes() bool {
	const trialStates, bytesPerState = 4096, 2
	states := d.states()
	return states > trialStates && d.progress.Load() < bytesPerState*int64(states)
}

// scan advances the cursor, and reports whether d may have grown.
func (d *dfa) scan(c *Cursor) (stop Stop, grew bool) {
	w := walker{dfa: d, Cursor: c}
	s := w.begin()
	if s == cache.Unknown {
		return Full, true
	}
	p := place{s, c.At}
	if d.many && c.Pause > c.End && c.End-c.At >= minLanesBytes {
		p, stop = w.walkLanes(p)
	}
	if stop == Ended {
		p, stop = w.walk(p, c.End, c.Pause)
	}
	c.At = p.at
	if stop == Ended && c.Final && c.At == len(c.Text) {
		_, stop = w.step(p)
		if stop == Ended {
			c.Threads = c.Threads[:0]
			return Ended, w.grew
		}
	}
	if stop == Ended || stop == Full {
		c.Threads = append(c.Threads[:0], lazy.Subset(w.table.Key(p.state)).Threads()...)
	}
	return stop, w.grew
}
