package dfa

import (
	"io"
	"unicode/utf8"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/intset"
)

// Search scans text from the offset from, which must be where a character starts, for the match
// that the mode asks for. What precedes from is seen by assertions only. An anchored match starts at from.
//
// The match ends at end, or end is -1. It starts at start if that is not negative; otherwise at or
// after ^start, and [Reverse] finds the place. Under Earliest only end means anything.
//
// The scan read up to stop. With no match in progress at some offset beyond pause, it may stop there,
// so that the caller can skip ahead; a pause of len(text) prevents that.
func (d *Lazy) Search(text []byte, from, pause int, anchored bool) (start, end, stop int) {
restart:
	if d.resting > 0 {
		until := from + min(d.resting, len(text)-from)
		start, end, stop = d.Simulation().Search(text, from, min(pause, until), anchored)
		if d.resting -= stop - from + 1; end >= 0 || anchored || stop > pause || until == len(text) {
			return start, end, stop
		}
		from = stop
		goto restart
	}
	s := d.starts[index(anchored)][syntax.KindEdge]
	if from > 0 {
		s = d.byByte[index(anchored)][text[from-1]]
	}
	if s == unknown {
		s = d.startAt(text, from, anchored)
	}
	limit := firstRow
	if pause < len(text) {
		limit = d.idleEnd
	}
	marks := marks{-1, -1, -1, -1}
	for stop = from; ; {
		var to state
		var width int
		if s, to, stop, width = d.glide(text, stop, s, limit, &marks); to == unknown {
			class := d.endClass()
			if width = 0; stop < len(text) {
				class, width = d.alphabet.Decode(text[stop:])
			}
			if to = d.table[s+state(class)]; to == unknown {
				if to = d.miss(s, class, stop-from); d.resting > 0 {
					d.scanned, from = 0, d.origin(text, from, &marks)
					goto restart
				}
			}
			marks[to&flagBits] = stop
		}
		if s, stop = to, stop+width; s < firstRow || width == 0 || s < limit && stop > pause {
			break
		}
	}
	d.count(stop - from)
	if end = max(marks[matched], marks[matched|fromOrigin]); end < 0 {
		return -1, -1, stop
	}
	if start = d.origin(text, from, &marks); end == marks[matched] {
		start = ^start
	}
	return start, end, stop
}

// marks has, for each value of a state's flags, the offset of the last character that led to such a state.
// Storing at every step is cheaper than asking whether to.
type marks [flagBits + 1]int

// origin returns the offset at which the scan was last idle.
func (d *Lazy) origin(text []byte, from int, m *marks) int {
	at := m[idle]
	if at < 0 {
		return from
	}
	if text[at] < utf8.RuneSelf {
		return at + 1
	}
	_, width := d.enfa.Encoding.Decode(text[at:])
	return at + width
}

// glide takes transitions from s at offset i. It returns the last state that it entered, and the state
// below limit to which the next character leads, with that character's offset and width. That state
// is also unknown at the end of the text and before a character of more than two bytes.
func (d *Lazy) glide(text []byte, i int, s, limit state, m *marks) (from, to state, at, width int) {
	alphabet, table := d.alphabet, uncheck(d.table)
	for ; uint(i) < uint(len(text)); i += width {
		class := alphabet.ByteClass(text[i])
		if width = 1; class < 0 {
			if width = 2; uint(i+1) >= uint(len(text)) {
				break
			} else if class = alphabet.PairClass(text[i], text[i+1]); class < 0 {
				break
			}
		}
		if to = table.at(s, class); to < limit {
			m[to&flagBits] = i
			return s, to, i, width
		}
		if to == s {
			// While the state stays the same, no load waits for another.
			for next := i + width; uint(next) < uint(len(text)); next++ {
				if class := alphabet.ByteClass(text[next]); class < 0 || table.at(s, class) != s {
					break
				}
				i, width = next, 1
			}
		}
		s, m[to&flagBits] = to, i
	}
	return s, unknown, i, 0
}

// Simulation returns the simulation of the same automaton, which shares d's working memory.
func (d *Lazy) Simulation() *Simulation {
	if d.simulation == nil {
		d.simulation = &Simulation{follower: d.follower, mode: d.mode, bits: newBitNFA(d.follower, d.alphabet)}
	}
	return d.simulation
}

// advance takes one transition for the scans that go on filling the cache however fast it fills.
func (d *Lazy) advance(s state, class int32) state {
	if to := d.table[s+state(class)]; to != unknown {
		return to
	}
	return d.miss(s, class, 0)
}

// MatchReader reports whether the characters of r, up to its first error, contain a match.
// It reads at most one character more than it needs.
func (d *Lazy) MatchReader(r io.RuneReader, anchored bool) bool {
	s := d.start(syntax.KindEdge, anchored)
	for s >= firstRow && s&matched == 0 {
		char, width, err := r.ReadRune()
		if err != nil || char == endOfText || width <= 0 {
			return d.advance(s, d.endClass())&matched != 0
		} else if uint32(char) > utf8.MaxRune {
			char = utf8.RuneError
		}
		s = d.advance(s, d.alphabet.Class(char))
		d.count(1)
	}
	return s&matched != 0
}

// AppendPatterns appends the number of each pattern that matches somewhere in text, once and
// in no set order. The mode must be All.
func (d *Lazy) AppendPatterns(found []int, text []byte) []int {
	if d.reported == nil {
		set := intset.New(len(d.enfa.Entries))
		d.reported = &set
	}
	d.reported.Clear()
	last, generation := unknown, d.generation
	for s, i := d.start(syntax.KindEdge, false), 0; i <= len(text); {
		class, width := d.endClass(), 1
		if i < len(text) {
			if class = d.alphabet.ByteClass(text[i]); class < 0 {
				class, width = d.alphabet.Decode(text[i:])
			}
		}
		s, i = d.advance(s, class), i+width
		if s&matched != 0 && (s != last || generation != d.generation) {
			last, generation = s, d.generation
			for _, label := range labels(d.subsets.List(d.number(s))) {
				if d.reported.Add(firstLabel - label) {
					found = append(found, int(firstLabel-label))
				}
			}
		}
	}
	return found
}

// A Reverse is a lazy DFA that reads backwards from the end of a match to find its start.
// It is not safe for concurrent use.
type Reverse struct{ d *Lazy }

// NewReverse returns an empty DFA for an automaton from [compile.ThompsonReversed].
// The alphabet is that of the forward automaton.
func NewReverse(reversed *compile.ENFA, alphabet *compile.Alphabet, budget int) *Reverse {
	return &Reverse{newLazy(stepper{follower: newFollower(reversed), alphabet: alphabet, mode: Longest, reversed: true}, budget)}
}

// Start returns the least offset, not below floor, from which a match runs to end; or -1.
// It also reports whether a lower floor would give the same.
func (r *Reverse) Start(text []byte, floor, end int) (start int, final bool) {
	d := r.d
	encoding, alphabet, start := d.enfa.Encoding, d.alphabet, -1
	s := d.start(encoding.KindAfter(text, end), true)
	for i := end; s >= firstRow && i >= floor; {
		class, width := d.endClass(), 1
		if i > 0 {
			if class = alphabet.ByteClass(text[i-1]); class < 0 {
				var char rune
				char, width = encoding.DecodeLast(text[:i])
				class = alphabet.Class(char)
			}
		}
		to := d.table[s+state(class)]
		if to == unknown {
			to = d.miss(s, class, 0)
		}
		if s = to; s&matched != 0 {
			start = i
		}
		i -= width
	}
	return start, s < firstRow
}
