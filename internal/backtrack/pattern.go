// Package backtrack matches patterns that have back-references, which no automaton can.
// That may take exponential time, so a search counts its steps and gives up at a limit.
package backtrack

import (
	"slices"
	"unicode/utf8"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/perl/program"
	"github.com/kleene/kleene/internal/perl/rewrite"
	"github.com/kleene/kleene/internal/simd"
)

// A Pattern is a program, and what is known of it that spares steps. It is safe for concurrent use.
type Pattern struct {
	program  *program.Program
	states   []state
	groups   int     // with the whole match
	referred []int32 // the groups that back-references name
	longest  bool

	// A match can begin between two bytes only if their entries share a bit.
	asFirst, asBefore [256]kindSet
	anchored          bool
}

// A state is one of the program's.
type state struct {
	program.State
	class *class // of a Read, or of a Split that is a greedy loop over one Read

	// first has each byte before which the state can succeed, or pass a Commit.
	first      simd.ByteSet
	possessive bool // the loop gives back in vain
}

// A class is a set of characters, with a table for those of one byte.
type class struct {
	single [256]bool
	leads  simd.ByteSet // the first bytes of its members, or more
	set    syntax.Set
}

// A kindSet has a bit for each syntax.Kind.
type kindSet uint8

var allBytes = simd.ByteSet{1<<64 - 1, 1<<64 - 1, 1<<64 - 1, 1<<64 - 1}

// Compile returns the pattern of a tree of any dialect.
func Compile(tree *syntax.Tree) (*Pattern, error) {
	if _, err := compile.Size(tree.Root); err != nil {
		return nil, err
	}
	tree, err := rewrite.ReferForwards(tree)
	if err != nil {
		return nil, err
	}
	prog, err := program.Compile(tree)
	if err != nil {
		return nil, err
	}
	p := &Pattern{program: prog, groups: len(tree.Groups), longest: tree.Longest}
	p.adoptStates()
	known := make([]bool, len(p.states))
	for i := range p.states {
		p.findFirst(int32(i), known)
	}
	p.findLoops()
	p.findStarts()
	return p, nil
}

// isWhole reports whether a byte is a character on its own.
func (p *Pattern) isWhole(b byte) bool {
	return b < utf8.RuneSelf || p.program.Encoding == syntax.Bytes
}

func (p *Pattern) adoptStates() {
	classes := make([]class, len(p.program.Sets))
	for i, set := range p.program.Sets {
		c := &classes[i]
		c.set = set
		wide := len(set) > 0 && set[len(set)-1].Hi >= utf8.RuneSelf
		for b := range c.single {
			whole := p.isWhole(byte(b))
			c.single[b] = whole && set.Contains(rune(b))
			if c.single[b] || !whole && wide {
				c.leads.Add(byte(b))
			}
		}
	}
	p.states = make([]state, len(p.program.States))
	for i, s := range p.program.States {
		p.states[i].State = s
		switch s.Op {
		case program.Read:
			p.states[i].class = &classes[s.Arg]
		case program.Refer:
			p.referred = append(p.referred, s.Arg)
		}
	}
	slices.Sort(p.referred)
	p.referred = slices.Compact(p.referred)
}

// findFirst fills and returns a state's first bytes. It ends because the ε-edges form no cycle.
func (p *Pattern) findFirst(index int32, known []bool) simd.ByteSet {
	s := &p.states[index]
	if known[index] {
		return s.first
	}
	known[index] = true
	switch {
	case s.Layer.Leftward() || s.Op == program.Accept || s.Op == program.Commit || s.Op == program.Refer:
		s.first = allBytes
	case s.Op == program.Read:
		s.first = s.class.leads
	case s.Op == program.Split:
		s.first = p.findFirst(s.Next, known).Union(p.findFirst(s.Alt, known))
	default:
		s.first = p.findFirst(s.Next, known)
	}
	return s.first
}

// findLoops marks the Splits of x* and x+, where x is one character: one choice can stand for all their turns.
func (p *Pattern) findLoops() {
	for i := range p.states {
		s := &p.states[i]
		turn := &p.states[s.Next]
		if s.Op == program.Split && !s.Layer.Leftward() && turn.Op == program.Read && turn.Next == int32(i) {
			s.class = turn.class
			s.possessive = turn.first.Minus(p.states[s.Alt].first) == turn.first
		}
	}
}

// findStarts combines the first bytes of a match with the assertions, such as \b, that it begins with.
func (p *Pattern) findStarts() {
	look := syntax.WordBoundary | syntax.NotWordBoundary
	s := &p.states[p.program.Start]
	for ; s.Op == program.Save || s.Op == program.Look; s = &p.states[s.Next] {
		if s.Op == program.Look {
			look &= syntax.Look(s.Arg)
		}
	}
	p.anchored = look&^syntax.BeginText == 0
	for b := range p.asFirst {
		kinds := []syntax.Kind{syntax.KindUnicodeWord, syntax.KindOther}
		if p.isWhole(byte(b)) {
			kinds = []syntax.Kind{p.program.Encoding.KindOf(rune(b))}
		}
		for _, kind := range kinds {
			p.asBefore[b] |= 1 << kind
			for before := range syntax.Kind(syntax.NumKinds) {
				if s.first.Has(byte(b)) && look.Holds(before, kind) {
					p.asFirst[b] |= 1 << before
				}
			}
		}
	}
}
