// Package epsilon holds the ε-closure that every automaton and simulation shares.
package epsilon

import (
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/intset"
)

// The operators of compile.State, which this package lies below. Package compile checks that they agree.
const (
	Accept = 2 // this and those below it end an ε-path
	Split  = 3
	Look   = 4
	Save   = 5
)

// A State has the layout of compile.State.
type State[Op ~uint8] interface {
	~struct {
		Op        Op
		Next, Arg int32
	}
}

// A Context is the set of pairs of neighbours that a position may have.
type Context syntax.Look

// Anywhere is the context in which every assertion that can hold does.
const Anywhere = ^Context(0)

// Between returns the context of a position between characters of two kinds.
func Between(before, after syntax.Kind) Context { return 1 << (before*syntax.NumKinds + after) }

// A Closure follows ε-edges depth first, which is in order of preference. It reaches a state once
// between two calls of Forget, so the closures of all the threads at one position cost no more
// than the automaton's size together, and a state belongs to the most preferred path to it.
type Closure[Op ~uint8, S State[Op]] struct {
	states  []S
	seen    intset.Set
	pending []branch
	saves   []int32

	Visited int  // counts the states reached, as a measure of work
	Looked  bool // is set when a path meets an assertion
}

// A branch is the less preferred side of a split, and the number of saves on the path to it.
type branch struct{ state, saves int32 }

// Use points the closure at an automaton, keeping its memory.
func (c *Closure[Op, S]) Use(states []S) {
	c.states = states
	c.seen.Fit(len(states))
}

// Forget lets every state be reached again.
func (c *Closure[Op, S]) Forget() { c.seen.Clear() }

// Bytes returns the memory that the closure holds.
func (c *Closure[Op, S]) Bytes() int { return c.seen.Bytes() + 8*cap(c.pending) + 4*cap(c.saves) }

// Begin starts on the paths from a state, and drops any that are left of the last.
func (c *Closure[Op, S]) Begin(state int32) {
	c.pending = append(c.pending[:0], branch{state: state})
}

// Next returns the end of the next path: a state that reads a character or accepts.
func (c *Closure[Op, S]) Next(context Context) (end S, ok bool) {
	for len(c.pending) > 0 {
		top := c.pending[len(c.pending)-1]
		c.pending = c.pending[:len(c.pending)-1]
		c.saves = c.saves[:top.saves]
	path:
		for state := top.state; c.seen.Add(state); {
			c.Visited++
			s := struct {
				Op        Op
				Next, Arg int32
			}(c.states[state])
			switch s.Op {
			case Split:
				c.pending = append(c.pending, branch{s.Arg, int32(len(c.saves))})
			case Save:
				c.saves = append(c.saves, s.Arg)
			case Look:
				c.Looked = true
				if Context(s.Arg)&context == 0 {
					break path
				}
			default:
				return c.states[state], true
			}
			state = s.Next
		}
	}
	return end, false
}

// Saves returns the capture slots along the path that Next has just ended.
func (c *Closure[Op, S]) Saves() []int32 { return c.saves }

// Claim marks a state as reached, and reports whether it was not yet.
func (c *Closure[Op, S]) Claim(state int32) bool { return c.seen.Add(state) }
