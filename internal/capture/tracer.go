package capture

import (
	"slices"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/intset"
)

// A Tracer finds the submatches of a known match with a lazy DFA whose states are ordered lists
// of threads. Each transition has a lineage: for every new thread, which old one it came from and
// which slots it saved on the way. A scan notes the lineages, and a walk back over them from the
// thread that accepts collects its saves. Ambiguity costs nothing extra, and a loop that saves
// nothing leaves no trace. A Tracer is not safe for concurrent use.
type Tracer struct {
	enfa     *compile.ENFA
	alphabet *compile.Alphabet
	budget   int
	pike     *Pike
	resting  int // bytes to leave to the Pike, after the cache has filled

	// A row has a cell for each class, then one for ending before each kind of character.
	// Row n is for list n of states; list 0 is a placeholder, so that 0 can mean unknown.
	table    []transition
	width    int
	states   intset.Interner // the kind of the last character, then threads
	lineages intset.Interner // for each thread its parent and saves; 0 means "as they were"
	saves    intset.Interner // a slot and the saves before it; 0 is none
	starts   [syntax.NumKinds]int32

	trace []event
	bases []int // the slots of each thread at the start of the trace, if it has been cut

	seen          intset.Set
	next, lineage []int32
	stack         []branch
}

type transition struct{ row, lineage int32 }

type event struct {
	at      int
	lineage int32
}

// A branch is a state still to visit, and the saves on the way to it.
type branch struct{ state, saves int32 }

// maxTrace bounds the memory for a long match.
const maxTrace = 1 << 14

// NewTracer returns a tracer for e whose cache may take about budget bytes.
func NewTracer(e *compile.ENFA, alphabet *compile.Alphabet, budget int) *Tracer {
	t := &Tracer{enfa: e, alphabet: alphabet, budget: min(budget, 1<<30), width: alphabet.Len() + syntax.NumKinds, seen: intset.New(len(e.States))}
	t.reset()
	return t
}

func (t *Tracer) reset() {
	for _, lists := range []*intset.Interner{&t.states, &t.lineages, &t.saves} {
		lists.Reset()
		lists.Intern(nil)
	}
	t.table, t.starts = append(t.table[:0], make([]transition, t.width)...), [syntax.NumKinds]int32{}
}

// Groups is [Pike.Groups].
func (t *Tracer) Groups(text []byte, start, end int, slots []int) {
	if t.resting <= 0 && t.scan(text, start, end, len(slots)) {
		t.collect(0, slots)
		slots[0], slots[1] = start, end
		return
	}
	if t.pike == nil {
		t.pike = NewPike(t.enfa)
	}
	t.resting -= end - start + 1
	t.pike.Groups(text, start, end, slots)
}

// scan records the trace of a match. It returns false if the cache has filled.
func (t *Tracer) scan(text []byte, start, end, slots int) bool {
	encoding, alphabet := t.enfa.Encoding, t.alphabet
	before := encoding.KindBefore(text, start)
	if t.starts[before] == 0 {
		t.starts[before] = t.row([]int32{int32(alphabet.Remember(before, false)), t.enfa.Start})
	}
	t.bases = t.bases[:0]
	room := min(end-start, maxTrace) + 1
	trace := slices.Grow(t.trace[:0], room)[:room]
	row, n := t.starts[before], 0
	for i := start; ; {
		for table := t.table; i < end && n < room-1; i++ {
			class := alphabet.ByteClass(text[i])
			if class < 0 {
				break
			}
			to := table[row+class]
			if to.row == 0 {
				break
			}
			if to == (transition{row: row}) {
				// While nothing changes, no load waits for another.
				for cells := table[row:]; i+1 < end; i++ {
					if next := uint(alphabet.ByteClass(text[i+1])); next >= uint(len(cells)) || cells[next] != to {
						break
					}
				}
			}
			if row, trace[n] = to.row, (event{i, to.lineage}); to.lineage != 0 {
				n++
			}
		}
		if n == maxTrace {
			t.trace, n = trace[:n], 0
			t.cut(row, slots)
		}
		class, width := int32(0), 0
		if i < end {
			class, width = alphabet.Decode(text[i:])
		} else {
			class = int32(alphabet.Len()) + int32(encoding.KindAfter(text, end))
		}
		if t.table[row+class].row == 0 && !t.fill(row, class) {
			return false
		}
		to := t.table[row+class]
		if row, trace[n] = to.row, (event{i, to.lineage}); to.lineage != 0 {
			n++
		}
		if i += width; width == 0 {
			t.trace = trace[:n]
			return true
		}
	}
}

// collect fills slots with what a thread at the end of the trace has saved.
func (t *Tracer) collect(thread int32, slots []int) {
	for i := range slots {
		slots[i] = -1
	}
	for _, e := range slices.Backward(t.trace) {
		step := t.lineages.List(e.lineage)[2*thread:]
		thread = step[0]
		for saves := step[1]; saves != 0; {
			link := t.saves.List(saves)
			if saves = link[1]; int(link[0]) < len(slots) && slots[link[0]] < 0 {
				slots[link[0]] = e.at
			}
		}
	}
	if len(t.bases) > 0 {
		for i, at := range t.bases[int(thread)*len(slots):][:len(slots)] {
			if slots[i] < 0 {
				slots[i] = at
			}
		}
	}
}

// cut replaces the trace by the slots of each thread of the current state.
func (t *Tracer) cut(row int32, slots int) {
	threads := len(t.states.List(row/int32(t.width))) - 1
	bases := make([]int, threads*slots)
	for thread := range threads {
		t.collect(int32(thread), bases[thread*slots:][:slots])
	}
	t.bases = bases
}

func (t *Tracer) row(state []int32) int32 {
	number, added := t.states.Intern(state)
	if added {
		t.table = append(t.table, make([]transition, t.width)...)
	}
	return number * int32(t.width)
}

// fill makes a transition, or empties the full cache and returns false.
// The transition at the end of a match has one thread, the one that accepts.
func (t *Tracer) fill(row, class int32) bool {
	if 8*len(t.table)+t.states.Bytes()+t.lineages.Bytes()+t.saves.Bytes() > t.budget {
		t.resting = 32 * t.states.Len()
		t.reset()
		return false
	}
	char, after := rune(-1), syntax.Kind(int(class)-t.alphabet.Len())
	if int(class) < t.alphabet.Len() {
		char = t.alphabet.Least(class)
		after = t.enfa.Encoding.KindOf(char)
	}
	from := t.states.List(row / int32(t.width))
	t.next, t.lineage = append(t.next[:0], int32(t.alphabet.Remember(after, false))), t.lineage[:0]
	t.seen.Clear()
	for parent, thread := range from[1:] {
		t.follow(int32(parent), thread, char, syntax.Kind(from[0]), after)
	}
	to := transition{row: t.row(t.next)}
	for i := 0; i < len(t.lineage); i += 2 {
		if t.lineage[i] != int32(i/2) || t.lineage[i+1] != 0 {
			to.lineage, _ = t.lineages.Intern(t.lineage)
			break
		}
	}
	t.table[row+class] = to
	return true
}

// follow adds the threads that one leads to on char, or for a negative char the one that accepts.
func (t *Tracer) follow(parent, thread int32, char rune, before, after syntax.Kind) {
	t.stack = append(t.stack[:0], branch{thread, 0})
	for len(t.stack) > 0 {
		top := t.stack[len(t.stack)-1]
		t.stack = t.stack[:len(t.stack)-1]
		for state, saves := top.state, top.saves; t.seen.Add(state); {
			s := t.enfa.States[state]
			if s.Op == compile.OpAccept && char < 0 || t.enfa.Reads(s, char) {
				t.next, t.lineage = append(t.next, s.Next), append(t.lineage, parent, saves)
			}
			if s.Op <= compile.OpAccept || s.Op == compile.OpLook && !syntax.Look(s.Arg).Holds(before, after) {
				break
			}
			if state = s.Next; s.Op == compile.OpSplit {
				t.stack = append(t.stack, branch{s.Arg, saves})
			} else if s.Op == compile.OpSave {
				saves, _ = t.saves.Intern([]int32{s.Arg, saves})
			}
		}
	}
}
