package file

import (
	"slices"
	"strings"

	"github.com/kleene/kleene/internal/clip"
	"github.com/kleene/kleene/internal/fa/machine"
)

// A side is the end of its alternatives at which a linear grammar has its nonterminals.
type side string

const (
	right side = "right"
	left  side = "left"
)

// A linearBuilder makes the automaton of a linear grammar, whose nonterminals are its first states,
// the start first. A left-linear grammar is a right-linear one for the reversed words, so that is
// built, and reversed at the end.
type linearBuilder struct {
	*builder
	side      side
	ruleLines []int // of each nonterminal's first rule
	end       int32 // the final state for alternatives that have no nonterminal, or noState
}

const noState = -1

func newLinearBuilder(s side, maxStates int) *linearBuilder {
	return &linearBuilder{builder: newBuilder(maxStates), side: s, end: noState}
}

// declare adds a nonterminal. All come before the first alternative.
func (g *linearBuilder) declare(line int, name string) *Error {
	_, err := g.state(line, name)
	g.ruleLines = append(g.ruleLines, line)
	return err
}

// add takes an alternative's terminals as they are written, and its nonterminal or noState.
func (g *linearBuilder) add(line int, from int32, terminals word, next int32) (err *Error) {
	if len(terminals) == 0 && next == noState {
		g.Final[from] = true
		return nil
	}
	if next == noState {
		next, err = g.endState(line)
		if err != nil {
			return err
		}
	}
	if g.side == left {
		slices.Reverse(terminals)
	}
	return g.path(line, from, terminals, next)
}

func (g *linearBuilder) endState(line int) (_ int32, err *Error) {
	if g.end != noState {
		return g.end, nil
	}
	name := "end"
	if g.side == left {
		name = "start"
	}
	g.end, err = g.freshState(line, name)
	if err == nil {
		g.Final[g.end] = true
	}
	return g.end, err
}

func (g *linearBuilder) finish() (*File, *Error) {
	g.Starts = []int32{0}
	g.checkStart()
	if g.side == right {
		return g.done(), nil
	}
	if !slices.Contains(g.Final, true) { // the reversal needs a start
		if _, err := g.endState(g.ruleLines[0]); err != nil {
			return nil, err
		}
	}
	g.Graph = *g.Reverse()
	return g.done(), nil
}

// checkStart warns if a nonterminal that is named like a start comes later, and the first does not lead to it.
func (g *linearBuilder) checkStart() {
	likeStart := func(name string) bool { return name == "S" || name == "q0" || strings.EqualFold(name, "start") }
	s := slices.IndexFunc(g.Names[:len(g.ruleLines)], likeStart)
	if s > 0 && !machine.Reachable(&g.Graph)[s] {
		g.warn(g.ruleLines[s], "the start is %s, which has the first rule, and %s cannot be reached from it; put the start's rule first",
			clip.Text(g.Names[0]), g.Names[s])
	}
}
