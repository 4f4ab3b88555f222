package machine

import (
	"errors"
	"fmt"

	"github.com/kleene/kleene/dfa"
)

// A LimitError says that something outgrew the limit on states, or one that follows from it.
type LimitError struct {
	What  string // such as "the NFA has more states"
	Limit int64
}

func (e *LimitError) Error() string { return fmt.Sprintf("%s than the limit of %d", e.What, e.Limit) }

// TooManyStates returns the error for an automaton with more than maxStates states.
func TooManyStates(maxStates int) error {
	return &LimitError{"the automaton has more states", int64(maxStates)}
}

// CheckEdges returns an error if there are more edges than the limit on states buys.
func CheckEdges(edges int64, maxStates int) error {
	const perState, least = 4, 1 << 16
	if limit := max(perState*int64(maxStates), least); edges > limit {
		return &LimitError{"the automaton has more edges", limit}
	}
	return nil
}

// IsLimit reports whether err is one that a higher limit on states would lift.
func IsLimit(err error) bool {
	_, own := errors.AsType[*LimitError](err)
	_, ofDFA := errors.AsType[*dfa.LimitError](err)
	return own || ofDFA
}

// What each state of the limit buys, and what any limit does. They are package dfa's figures.
const (
	bytesPerState = 128
	workPerState  = 200
	minMemory     = 64 << 20
	minWork       = 1 << 22
)

// A Budget is what one construction may use. Work is counted in states and edges visited,
// not in time, so the same input is refused on every machine.
type Budget struct {
	states       int
	memory, work int64
}

// NewBudget returns what a limit on states buys.
func NewBudget(maxStates int) *Budget {
	n := int64(maxStates)
	return &Budget{maxStates, max(n*bytesPerState, minMemory), max(n*workPerState, minWork)}
}

// Spend counts work.
func (b *Budget) Spend(work int) { b.work -= int64(work) }

// Check returns an error if the work so far, or the states or bytes now in use, are too many.
func (b *Budget) Check(states int, bytes int64) error {
	switch {
	case states > b.states:
		return &dfa.LimitError{States: b.states}
	case bytes > b.memory:
		return &dfa.LimitError{States: b.states, Memory: true}
	case b.work < 0:
		return &dfa.LimitError{States: b.states, Work: true}
	}
	return nil
}
