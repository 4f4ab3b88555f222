package compile

import (
	"fmt"

	"github.com/kleene/kleene/compile/syntax"
)

const (
	// maxAdded bounds the states that writing out repetitions may add.
	// Text that the user wrote out, such as a word list, is not counted.
	maxAdded = 1 << 22
	// maxWritten bounds that text, and so the walk over a tree whose nodes are shared.
	maxWritten = 1 << 25
)

// Size returns an upper bound on the states of the patterns' ε-NFA, without building it.
// Its error is the one that Thompson would give.
func Size(patterns ...*syntax.Node) (int, error) {
	var written, total int64
	for _, p := range patterns {
		total += expandedSize(p, &written) + 2
	}
	switch {
	case written > maxWritten:
		return 0, fmt.Errorf("pattern too large: over the limit of %d characters and operators", maxWritten)
	case total-written > maxAdded:
		return 0, fmt.Errorf("pattern too large: its repetitions expand past the limit of %d states", maxAdded)
	}
	return int(total) + 1, nil
}

// expandedSize saturates well above both limits. It counts the empty word as a state,
// so that it bounds the compiler's time as well.
func expandedSize(n *syntax.Node, written *int64) int64 {
	const saturated = 4 * maxWritten
	own := int64(len(n.Text))
	switch n.Op {
	case syntax.OpAlternate:
		own = int64(len(n.Sub))
	case syntax.OpCapture:
		own = 2
	}
	if own == 0 && len(n.Sub) == 0 {
		own = 1
	}
	if *written += max(own, 1); *written > maxWritten {
		return saturated
	}
	size := own
	for _, sub := range n.Sub {
		size += expandedSize(sub, written)
	}
	if n.Op == syntax.OpRepeat {
		size = min(size, saturated)
		if n.Max == syntax.Unbounded {
			size = size*int64(max(n.Min, 1)) + 2
		} else {
			size = max(1, size*int64(n.Max)+int64(n.Max-n.Min))
		}
	}
	return min(size, saturated)
}
