// Package capture finds submatches. A [Tracer] does it at table speed inside a match that the
// DFAs have found; a [Pike] is its plain twin, and also searches by itself.
package capture

import (
	"io"
	"slices"
	"unicode/utf8"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/intset"
	"github.com/kleene/kleene/internal/simd"
)

// A Pike simulates an ε-NFA, each thread with its own copy of the capture slots. It needs
// nothing but the automaton, so it is also the cheapest way to search a short text once.
// It is not safe for concurrent use.
type Pike struct {
	enfa      *compile.ENFA
	seen      intset.Set
	cur, next threads
	stack     []frame
	fresh     []int

	first      simd.ByteSet
	knowsFirst bool
}

// threads are in order of preference. The slots of all of them are in one slice.
type threads struct {
	states []int32
	slots  []int
}

// A frame is a branch still to follow or, if slot is not negative, a slot to restore.
type frame struct {
	state, slot int32
	old         int
}

// NewPike returns a simulation of e.
func NewPike(e *compile.ENFA) *Pike {
	const few = 8
	states, slots := make([]int32, 2*few), make([]int, 4*few)
	return &Pike{
		enfa: e, seen: intset.New(len(e.States)), stack: make([]frame, 0, few),
		cur:  threads{states[:0:few], slots[: 0 : 2*few]},
		next: threads{states[few:few], slots[2*few : 2*few]},
	}
}

// A Goal says which match a Pike looks for.
type Goal struct {
	Longest  bool
	Anchored bool // the match starts where the search does
	end      int  // if positive, the match ends one before this
}

// Search looks for the leftmost match in text from an offset. If there is one, it fills slots, which
// has room for the whole match and any number of groups, with their offsets or -1.
func (p *Pike) Search(text []byte, from int, goal Goal, slots []int) bool {
	return p.run(&input{text: text}, from, goal, slots)
}

// SearchReader is Search over the characters of r, up to its first error.
func (p *Pike) SearchReader(r io.RuneReader, goal Goal, slots []int) bool {
	return p.run(&input{reader: r}, 0, goal, slots)
}

// Groups fills slots for the most preferred way to match exactly text[start:end], which must match.
func (p *Pike) Groups(text []byte, start, end int, slots []int) {
	p.run(&input{text: text}, start, Goal{Longest: true, Anchored: true, end: end + 1}, slots)
}

type input struct {
	text   []byte
	reader io.RuneReader
}

// read returns -1 at the end.
func (in *input) read(encoding syntax.Encoding, at int) (char rune, width int) {
	if in.reader != nil {
		if char, width, err := in.reader.ReadRune(); err == nil && char != -1 && width > 0 {
			if uint32(char) > utf8.MaxRune {
				char = utf8.RuneError
			}
			return char, width
		}
	} else if at < len(in.text) {
		return encoding.Decode(in.text[at:])
	}
	return -1, 0
}

// A place is a position in the text with what is around it.
type place struct {
	at            int
	char          rune
	before, after syntax.Kind
}

func (p *Pike) run(in *input, from int, goal Goal, best []int) (found bool) {
	encoding, n := p.enfa.Encoding, len(best)
	here := place{at: from, before: encoding.KindBefore(in.text, from)}
	cur, next := &p.cur, &p.next
	cur.states, cur.slots = cur.states[:0], cur.slots[:0]
	p.fresh = slices.Grow(p.fresh[:0], n)[:n]
	for i := range p.fresh {
		p.fresh[i] = -1
	}
	for {
		if len(cur.states) == 0 && !goal.Anchored && in.reader == nil {
			if at := p.skip(in.text, here.at); at > here.at {
				here.at, here.before = at, encoding.KindBefore(in.text, at)
			}
		}
		var width int
		here.char, width = in.read(encoding, here.at)
		here.after = encoding.KindOf(here.char)
		next.states, next.slots = next.states[:0], next.slots[:0]
		p.seen.Clear()
		accepted := false
		for t, state := range cur.states {
			slots := cur.slots[t*n:][:n]
			if accepted && (!goal.Longest || slots[0] > best[0]) {
				break
			}
			accepted = p.follow(next, state, slots, here, goal.Longest, best) || accepted
		}
		if found = found || accepted; !found && (!goal.Anchored || here.at == from) {
			p.fresh[0] = here.at
			found = p.follow(next, p.enfa.Start, p.fresh, here, goal.Longest, best)
		}
		if here.char < 0 || here.at+1 == goal.end || len(next.states) == 0 && (found || goal.Anchored) {
			return found
		}
		here.at, here.before, cur, next = here.at+width, here.after, next, cur
	}
}

// skip passes over the ASCII bytes with which no match can begin.
func (p *Pike) skip(text []byte, at int) int {
	if !p.knowsFirst {
		p.knowsFirst = true
		p.seen.Clear()
		p.addFirst(p.enfa.Start)
	}
	for at < len(text) && text[at] < utf8.RuneSelf && !p.first.Has(text[at]) {
		at++
	}
	return at
}

func (p *Pike) addFirst(state int32) {
	stack := append(p.stack[:0], frame{state: state})
	for len(stack) > 0 {
		state, stack = stack[len(stack)-1].state, stack[:len(stack)-1]
		if !p.seen.Add(state) {
			continue
		}
		switch s := p.enfa.States[state]; s.Op {
		case compile.OpChar:
			p.first.AddRange(s.Arg, s.Arg)
		case compile.OpSet:
			for _, r := range p.enfa.Sets[s.Arg] {
				if r.Lo >= utf8.RuneSelf {
					break
				}
				p.first.AddRange(r.Lo, r.Hi)
			}
		case compile.OpAccept:
			p.first.AddRange(0, utf8.RuneSelf)
		case compile.OpSplit:
			stack = append(stack, frame{state: s.Arg}, frame{state: s.Next})
		default:
			stack = append(stack, frame{state: s.Next})
		}
	}
	p.stack = stack
}

// follow takes a thread along its ε-edges and over the next character. It reports whether
// the thread accepted, and if so has copied its slots to best.
func (p *Pike) follow(next *threads, state int32, slots []int, here place, longest bool, best []int) (accepted bool) {
	stack := p.stack[:0]
	for {
	path:
		for p.seen.Add(state) {
			s := p.enfa.States[state]
			switch state = s.Next; s.Op {
			case compile.OpSplit:
				stack = append(stack, frame{state: s.Arg, slot: -1})
			case compile.OpSave:
				if int(s.Arg) < len(slots) {
					stack = append(stack, frame{slot: s.Arg, old: slots[s.Arg]})
					slots[s.Arg] = here.at
				}
			case compile.OpLook:
				if !syntax.Look(s.Arg).Holds(here.before, here.after) {
					break path
				}
			case compile.OpAccept:
				copy(best, slots)
				if best[1], accepted = here.at, true; !longest {
					stack = stack[:0]
				}
				break path
			default:
				if p.enfa.Reads(s, here.char) {
					next.states, next.slots = append(next.states, state), append(next.slots, slots...)
				}
				break path
			}
		}
		for state = -1; state < 0; stack = stack[:len(stack)-1] {
			if len(stack) == 0 {
				p.stack = stack
				return accepted
			}
			if top := stack[len(stack)-1]; top.slot >= 0 {
				slots[top.slot] = top.old
			} else {
				state = top.state
			}
		}
	}
}
