package dfa

import "fmt"

// A LimitError says that a construction needed more than it was allowed.
type LimitError struct {
	States int  // the limit
	Memory bool // there were fewer states, but they were too large
	Work   bool // there were fewer states, but they took too many steps to make
}

// Error names the limit.
func (e *LimitError) Error() string {
	switch {
	case e.Memory:
		return fmt.Sprintf("the DFA needs more memory than the limit of %d states allows", e.States)
	case e.Work:
		return fmt.Sprintf("the DFA needs more work than the limit of %d states allows", e.States)
	}
	return fmt.Sprintf("the DFA has more states than the limit of %d", e.States)
}

// What each state of a limit buys, and what any limit does.
const (
	bytesPerState = 128
	workPerState  = 200
	minMemory     = 64 << 20
	minWork       = 1 << 22
	buildWork     = 10 // Build gets so many times more, since a scanner follows all its rules at once
)

// An allowance is what one construction may use. Work is counted in NFA states visited, not in
// time, so the same input is refused on every machine.
type allowance struct {
	states       int
	memory, work int64
}

func newAllowance(maxStates int) allowance {
	n := min(int64(maxStates), 1<<31)
	return allowance{maxStates, min(max(n*bytesPerState, minMemory), 4<<30), max(n*workPerState, minWork)}
}

// charge spends work, and checks it together with the states and bytes now in use.
func (a *allowance) charge(work int64, states int, bytes int64) error {
	a.work -= work
	switch {
	case states > a.states:
		return &LimitError{States: a.states}
	case bytes > a.memory:
		return &LimitError{States: a.states, Memory: true}
	case a.work < 0:
		return &LimitError{States: a.states, Work: true}
	}
	return nil
}
