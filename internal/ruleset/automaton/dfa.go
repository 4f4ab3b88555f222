package automaton

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/intset"
)

// A dfa is a lazy DFA that reports every pattern. Reading a transition takes no lock, and only adding one does.
type dfa struct {
	born int64 // on its Budget's clock

	enfa     *compile.ENFA
	alphabet *compile.Alphabet
	classes  [256]int32 // of the bytes that are whole characters; -1 for the others
	end      int32      // the class that stands for the end of the text
	limit    int        // in bytes

	// The states without threads come first, one for each kind of character before them.
	idle    [syntax.NumKinds]state
	idleEnd state

	// A table that is too small is copied, and never written again. So none refers to a row that it lacks.
	table atomic.Pointer[table]

	mu       sync.Mutex
	nfa      *compile.NFA
	subsets  intset.Interner
	rows     []state // of each subset
	filled   state
	progress int // bytes that scans have read on the way to their misses
	key      []int32
	matches  []int32
	threads  []int32
}

// A state is the offset of a row in a table.
type state = uint32

const (
	unknown state = 0
	// matching marks a transition that has matches to report.
	matching state = 1 << 31
)

// A table has a row for each state: a transition for each class and for the end of the text,
// the number of its subset, the count of the patterns that have just matched, and those.
type table []atomic.Uint32

// A subset is the kind of the last character, the count of the patterns that matched before it, those, and the threads.
type subset []int32

func (s subset) before() syntax.Kind { return syntax.Kind(s[0]) }
func (s subset) matches() []int32    { return s[2 : 2+s[1]] }
func (s subset) threads() []int32    { return s[2+s[1]:] }

// maxTableBytes keeps every offset clear of the matching bit.
const maxTableBytes = 1 << 30

func newDFA(e *compile.ENFA, limit int) *dfa {
	d := &dfa{enfa: e, nfa: compile.Eliminate(e), alphabet: compile.NewAlphabet(e), limit: min(limit, maxTableBytes), filled: unknown + 1}
	d.end = int32(d.alphabet.Len())
	for b := range d.classes {
		d.classes[b] = d.alphabet.ByteClass(byte(b))
	}
	d.table.Store(new(table))
	for kind := range syntax.Kind(syntax.NumKinds) {
		d.idle[kind] = d.intern(kind, nil, nil)
	}
	d.idleEnd = d.filled
	return d
}

// size returns the bytes that d holds, and its states.
func (d *dfa) size() (bytes, states int) {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.bytes(), len(d.rows)
}

func (d *dfa) bytes() int {
	const fixed, perNFAState = 4 << 10, 48
	return fixed + perNFAState*len(d.enfa.States) + 4*len(*d.table.Load()) + 3*d.subsets.Bytes()/2
}

func (d *dfa) subset(s state) subset {
	return d.subsets.List(int32((*d.table.Load())[s+state(d.end)+1].Load()))
}

// intern returns a transition to the state of a subset.
func (d *dfa) intern(before syntax.Kind, matches, threads []int32) state {
	d.key = append(d.key[:0], int32(d.alphabet.Remember(before, false)), int32(len(matches)))
	d.key = append(append(d.key, matches...), threads...)
	number, added := d.subsets.Intern(d.key)
	if added {
		d.addRow(number, matches)
	}
	if len(matches) > 0 {
		return d.rows[number] | matching
	}
	return d.rows[number]
}

func (d *dfa) addRow(number int32, matches []int32) {
	d.rows = append(d.rows, d.filled)
	trailer := d.filled + state(d.end) + 1
	d.filled = trailer + 2 + state(len(matches))
	cells := *d.table.Load()
	if int(d.filled) > len(cells) {
		larger := make(table, 3*d.filled/2)
		copy(larger, cells)
		d.table.Store(&larger)
		cells = larger
	}
	cells[trailer].Store(uint32(number))
	cells[trailer+1].Store(uint32(len(matches)))
	for i, pattern := range matches {
		cells[int(trailer)+2+i].Store(uint32(pattern))
	}
}

// resume returns the state of some threads, and whether it is new.
func (d *dfa) resume(before syntax.Kind, threads []int32) (s state, grew bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	known := len(d.rows)
	s = d.intern(before, nil, threads)
	return s, len(d.rows) > known
}

func (d *dfa) appendThreads(dst []int32, s state) []int32 {
	if s < d.idleEnd {
		return dst
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	return append(dst, d.subset(s).threads()...)
}

// miss works out a transition. If it may refuse and d is full, it returns unknown.
func (d *dfa) miss(from state, class int32, progress int, mayRefuse bool) state {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.progress += progress
	if mayRefuse && (d.bytes() > d.limit || d.explodes()) {
		return unknown
	}
	return d.step(from, class)
}

func (d *dfa) exploded() bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.explodes()
}

// explodes reports whether nearly every character makes a new state, which need not go on until d is full.
func (d *dfa) explodes() bool {
	const trialStates, bytesPerState = 2048, 3
	return len(d.rows) > trialStates && d.progress < bytesPerState*len(d.rows)
}

func (d *dfa) step(from state, class int32) state {
	if to := (*d.table.Load())[from+state(class)].Load(); to != unknown {
		return to
	}
	char := rune(-1)
	if class != d.end {
		char = d.alphabet.Least(class)
	}
	before := d.subset(from).before()
	after := d.enfa.Encoding.KindOf(char)
	sources := d.subset(from).threads()
	if idle := d.idle[before]; from == idle {
		sources = []int32{d.enfa.Start}
		d.matches = d.matches[:0]
		d.threads = d.threads[:0]
	} else {
		// What begins here is the same for every state, and dear to work out for many patterns.
		begun := d.subset(d.step(idle, class) &^ matching)
		d.matches = append(d.matches[:0], begun.matches()...)
		d.threads = append(d.threads[:0], begun.threads()...)
	}
	d.nfa.Forget()
	for _, source := range sources {
		for _, edge := range d.nfa.MoreEdges(source, before, after) {
			if edge.Op == compile.OpAccept {
				d.matches = append(d.matches, edge.Arg)
			} else if d.enfa.Reads(edge, char) {
				d.threads = append(d.threads, edge.Next)
			}
		}
	}
	slices.Sort(d.matches)
	slices.Sort(d.threads)
	to := d.intern(after, slices.Compact(d.matches), slices.Compact(d.threads))
	(*d.table.Load())[from+state(class)].Store(to)
	return to
}
