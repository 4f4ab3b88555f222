package machine

import "fmt"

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
