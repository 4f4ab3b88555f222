// Package automaton runs rules, or groups of them, over stretches of text in scans that can be resumed.
// Each runs on a lazy DFA while that pays, and otherwise on a bit-parallel NFA.
package automaton

import (
	"sync"
	"sync/atomic"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
)

// An Automaton finds where any of some regular patterns match. It builds nothing
// before a scan needs it, and is safe for concurrent use.
type Automaton struct {
	patterns  []*syntax.Node
	encoding  syntax.Encoding
	budget    *Budget
	divisible bool

	dfa     atomic.Pointer[dfa]
	rent    atomic.Int64 // bytes read by the NFA since there last was a DFA
	penalty atomic.Int64 // rent that must be paid first, because the last DFA thrashed
	nfa     *bitNFA      // nil if it would be too large
	nfaOnce sync.Once
	charged int // bytes of the DFA that the budget knows of, under its lock
}

// New returns the automaton of the patterns, which are numbered from 0.
// If it is divisible, it leaves it to the caller to deal with a DFA that thrashes.
func New(budget *Budget, encoding syntax.Encoding, patterns []*syntax.Node, divisible bool) *Automaton {
	return &Automaton{patterns: patterns, encoding: encoding, budget: budget, divisible: divisible}
}

// ENFA builds the ε-NFA whose states a Cursor's Threads are. It is the same each time.
func (a *Automaton) ENFA() *compile.ENFA {
	return compile.ThompsonUnlimited(a.encoding, false, a.patterns...)
}

func (a *Automaton) bitNFA() *bitNFA {
	a.nfaOnce.Do(func() { a.nfa = newBitNFA(a.ENFA) })
	return a.nfa
}

// Scan advances the cursor. Only a divisible automaton returns Full.
func (a *Automaton) Scan(c *Cursor) Stop {
	for {
		d := a.dfa.Load()
		if d == nil {
			if a.divisible && a.penalty.Load() > 0 {
				return Full
			}
			if a.rent.Load() < a.budget.price()+a.penalty.Load() && a.bitNFA() != nil {
				return a.scanNFA(c)
			}
			d = a.budget.open(a, c)
		}
		from := c.At
		stop, grew := d.scan(c)
		c.read += int64(c.At - from)
		if grew || stop == Full {
			a.budget.charge(a, d, c, stop == Full)
		}
		if stop != Full {
			return stop
		}
	}
}

// Thrashes reports whether an indivisible automaton has lost its DFA for not paying. The caller
// may then search so many bytes in another way, and they count towards a new attempt.
func (a *Automaton) Thrashes(bytes int) bool {
	penalty := a.penalty.Load()
	return penalty > 0 && !a.divisible && a.dfa.Load() == nil && a.rent.Add(int64(bytes)) < penalty
}

func (a *Automaton) scanNFA(c *Cursor) Stop {
	from := c.At
	stop := a.nfa.scan(c)
	a.rent.Add(int64(c.At - from))
	return stop
}
