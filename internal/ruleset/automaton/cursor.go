package automaton

import "github.com/kleene/kleene/internal/cache"

// A Cursor is a scan in progress. A match may begin at every character that it reads.
type Cursor struct {
	Text []byte
	At   int // the next character's offset; the text before it is seen by assertions

	// The scan stops at the first character from End on, and from Pause on as soon as it has no threads.
	End, Pause int
	// Final says that no more text follows Text. A scan that reads it all then reads the end too.
	Final bool

	// Threads are the states of the ε-NFA that the text so far has led to, ascending.
	Threads []int32

	Reporter Reporter
	// Repeats counts the matches that a scan has stopped for in vain, as they had been reported.
	Repeats int

	words  []uint64 // working memory of a bit-parallel NFA
	key    []int32  // and of a DFA
	passed [loopBytes]cache.State
	read   int64 // bytes read by DFAs, of which their Budget does not know yet
}

// A Reporter is told of matches. An assertion needs the next character, so each is known one step late.
type Reporter interface {
	// Report is given the number of a pattern that has matched, and says whether to go on.
	Report(pattern int32) bool
}

// A Stop is the reason why a scan returned. Only after Ended and Full are the cursor's Threads valid.
type Stop uint8

// The reasons.
const (
	Ended       Stop = iota // at End
	Idle                    // with no threads, so every match that begins before At has been reported
	Interrupted             // by the Reporter
	Full                    // the DFA has no room for the next state
)
