// Package nfa searches by running an ε-NFA itself, which needs next to no set-up: a backtracker
// for as long as its memo reaches, and a Pike simulation, which is slower but has no limit.
// Both take time linear in the text.
package nfa

import (
	"math/bits"
	"unicode/utf8"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/scan"
)

// A Program is an ε-NFA with what lets its engines drop a hopeless path early. It is safe for concurrent use.
type Program struct {
	ENFA   *compile.ENFA
	Kinds  scan.Kinds
	Ranges int // of characters, in all its sets

	insts   []inst // of each state
	asserts []bool // of each state: whether an ε-path from it may meet an assertion; nil if none does
	columns int    // splits, each of which has a bit at every position of the backtracker's memo

	prefix    [maxPrefix]byte // with which every match begins
	prefixLen uint8
}

// maxPrefix bytes rule out nearly as much as more would.
const maxPrefix = 15

// An inst is a state, and the symbols with which a path from it can go on.
type inst struct {
	first symbolSet
	compile.State
	column int32 // of a split
}

// A symbol is an ASCII byte below other, or other, which stands for any other byte and for the end of the text.
const other = 0x7F

func symbolAt(text []byte, at int) byte {
	if uint(at) < uint(len(text)) {
		return min(text[at], other)
	}
	return other
}

type symbolSet [2]uint64

var allSymbols = symbolSet{^uint64(0), ^uint64(0)}

func (s *symbolSet) has(symbol byte) bool { return s[symbol>>6&1]>>(symbol&63)&1 != 0 }

// add inserts the symbols of the characters from lo to hi.
func (s *symbolSet) add(lo, hi rune) {
	lo = min(lo, other)
	hi = min(hi, other)
	for ; lo <= hi; lo = lo | 63 + 1 {
		count := min(hi, lo|63) - lo + 1
		s[lo>>6] |= ^uint64(0) >> (64 - count) << (lo & 63)
	}
}

// only returns the one ASCII byte in the set, if that is all that it has.
func (s *symbolSet) only() (b byte, ok bool) {
	if bits.OnesCount64(s[0])+bits.OnesCount64(s[1]) != 1 || s.has(other) {
		return 0, false
	}
	if s[0] != 0 {
		return byte(bits.TrailingZeros64(s[0])), true
	}
	return byte(64 + bits.TrailingZeros64(s[1])), true
}

func symbolsOf(set syntax.Set) (symbols symbolSet) {
	for _, r := range set {
		symbols.add(r.Lo, r.Hi)
		if r.Hi >= other {
			break
		}
	}
	return symbols
}

// NewProgram prepares an automaton, in time proportional to its size.
func NewProgram(e *compile.ENFA) *Program {
	p := &Program{ENFA: e, Kinds: scan.Kinds{Encoding: e.Encoding}, insts: make([]inst, len(e.States))}
	for _, set := range e.Sets {
		p.Ranges += len(set)
	}
	var lastLook syntax.Look
	hasLooks := false // lastLook cannot tell, since the Look that never holds is 0
	for i, state := range e.States {
		in := &p.insts[i]
		in.State = state
		switch state.Op {
		case compile.OpChar:
			in.first.add(state.Arg, state.Arg)
		case compile.OpSet:
			in.first = symbolsOf(e.Sets[state.Arg])
		default:
			in.first = allSymbols
		}
		if state.Op == compile.OpSplit {
			in.column = int32(p.columns)
			p.columns++
		}
		hasLooks = hasLooks || state.Op == compile.OpLook
		if state.Op == compile.OpLook && syntax.Look(state.Arg) != lastLook {
			lastLook = syntax.Look(state.Arg)
			p.Kinds.Allow(lastLook)
		}
	}
	// Each pass leaves supersets, which is all that is needed. Most edges lead to a lower state,
	// and the second pass serves those that lead into the body of a loop.
	p.narrow()
	if p.columns > 0 {
		p.narrow()
	}
	if hasLooks {
		p.findAsserts()
	}
	p.findPrefix()
	return p
}

func (p *Program) findPrefix() {
	for in := &p.insts[p.ENFA.Start]; p.prefixLen <= maxPrefix-utf8.UTFMax; in = &p.insts[in.Next] {
		switch {
		case in.Op == compile.OpSave || in.Op == compile.OpLook:
		case in.Op != compile.OpChar:
			return
		case in.Arg < utf8.RuneSelf:
			p.prefix[p.prefixLen] = byte(in.Arg)
			p.prefixLen++
		case p.ENFA.Encoding != syntax.Bytes && utf8.ValidRune(in.Arg) && in.Arg != utf8.RuneError:
			p.prefixLen += uint8(utf8.EncodeRune(p.prefix[p.prefixLen:], in.Arg))
		default:
			return
		}
	}
}

// findAsserts also takes two passes, each of which leaves a superset.
func (p *Program) findAsserts() {
	p.asserts = make([]bool, len(p.insts))
	for i := range p.insts {
		p.asserts[i] = p.insts[i].Op > compile.OpAccept
	}
	for range 2 {
		for i := range p.insts {
			switch in := &p.insts[i]; in.Op {
			case compile.OpSave:
				p.asserts[i] = p.asserts[in.Next]
			case compile.OpSplit:
				p.asserts[i] = p.asserts[in.Next] || p.asserts[in.Arg]
			}
		}
	}
}

// Asserts reports whether what a thread in this state does next may depend on the character before it.
func (p *Program) Asserts(state int32) bool { return p.asserts != nil && p.asserts[state] }

// narrow gives each state that has only ε-edges the first symbols of their targets.
func (p *Program) narrow() {
	for i := range p.insts {
		in := &p.insts[i]
		if in.Op <= compile.OpAccept {
			continue
		}
		first := p.insts[in.Next].first
		if in.Op == compile.OpSplit {
			first[0] |= p.insts[in.Arg].first[0]
			first[1] |= p.insts[in.Arg].first[1]
		}
		in.first = first
	}
}

// reads reports whether a state that reads a character takes this one.
func (p *Program) reads(state compile.State, char rune) bool {
	return char != scan.EndOfText && p.ENFA.Reads(state, char)
}

func (p *Program) charAt(text []byte, at int) scan.Char {
	if at >= len(text) {
		return scan.Char{Rune: scan.EndOfText}
	}
	if text[at] <= other {
		return scan.Char{Rune: rune(text[at]), Width: 1}
	}
	char, width := p.ENFA.Encoding.Decode(text[at:])
	return scan.Char{Rune: char, Width: width}
}
