package compile

import (
	"slices"

	"github.com/kleene/kleene/compile/syntax"
)

// Graph returns an automaton for the whole words that e accepts, numbered breadth first from 0.
// Without assertions it has e's shape. An assertion becomes an ε-edge where it can hold, and the
// states around it are copied for the kinds of character that it tells apart.
func (e *ENFA) Graph() *Graph {
	u := unfolder{ENFA: e, narrowed: map[narrowing]syntax.Set{}}
	var looks []syntax.Look
	for _, s := range e.States {
		if s.Op == OpLook && !slices.Contains(looks, syntax.Look(s.Arg)) {
			looks = append(looks, syntax.Look(s.Arg))
		}
	}
	alphabet := Alphabet{encoding: e.Encoding}
	alphabet.mergeKinds(looks)
	for k, remembered := range alphabet.before {
		u.alike[remembered] |= 1 << k
	}
	g := &Graph{Starts: []int32{u.number(situation{e.Start, syntax.KindEdge, allKinds})}}
	for i := 0; i < len(u.queue); i++ {
		at := u.queue[i]
		g.Edges = append(g.Edges, u.edges(at))
		g.Final = append(g.Final, e.States[at.state].Op == OpAccept && at.after&edgeKind != 0)
	}
	return g
}

// A kindSet has one bit for each syntax.Kind.
type kindSet uint8

const (
	allKinds kindSet = 1<<syntax.NumKinds - 1
	edgeKind kindSet = 1 << syntax.KindEdge
)

// A situation is a state, what came before it, and what the assertions passed since allow next.
type situation struct {
	state  int32
	before syntax.Kind
	after  kindSet
}

type narrowing struct {
	op    Op
	arg   int32
	kinds kindSet
}

type unfolder struct {
	*ENFA
	alike    [syntax.NumKinds]kindSet // the kinds that are remembered as each kind
	numbers  [syntax.NumKinds][allKinds + 1][]int32
	queue    []situation
	narrowed map[narrowing]syntax.Set
}

func (u *unfolder) number(at situation) int32 {
	numbers := &u.numbers[at.before][at.after]
	if *numbers == nil {
		*numbers = make([]int32, len(u.States))
	}
	if (*numbers)[at.state] == 0 {
		u.queue = append(u.queue, at)
		(*numbers)[at.state] = int32(len(u.queue))
	}
	return (*numbers)[at.state] - 1
}

func (u *unfolder) edges(at situation) (edges []Edge) {
	s := u.States[at.state]
	pass := func(to int32) {
		edges = append(edges, Edge{To: u.number(situation{to, at.before, at.after})})
	}
	switch s.Op {
	case OpChar, OpSet:
		for k, kinds := range u.alike {
			if on := u.narrow(s, kinds&at.after&^edgeKind); len(on) > 0 {
				edges = append(edges, Edge{on, u.number(situation{s.Next, syntax.Kind(k), allKinds})})
			}
		}
	case OpLook:
		for k := range syntax.Kind(syntax.NumKinds) {
			if !syntax.Look(s.Arg).Holds(at.before, k) {
				at.after &^= 1 << k
			}
		}
		if at.after != 0 {
			pass(s.Next)
		}
	case OpSave, OpSplit:
		if pass(s.Next); s.Op == OpSplit && s.Arg != s.Next {
			pass(s.Arg)
		}
	}
	return edges
}

// narrow returns the characters of the given kinds that s reads.
func (u *unfolder) narrow(s State, kinds kindSet) syntax.Set {
	if kinds == 0 {
		return nil
	}
	key := narrowing{s.Op, s.Arg, kinds}
	set, ok := u.narrowed[key]
	if ok {
		return set
	}
	if s.Op == OpSet {
		set = u.Sets[s.Arg]
	} else {
		set = syntax.Set{{Lo: s.Arg, Hi: s.Arg}}
	}
	for k := syntax.KindNewline; k < syntax.NumKinds; k++ {
		if kinds&(1<<k) == 0 {
			set = set.Minus(u.charsOf(k))
		}
	}
	u.narrowed[key] = set
	return set
}

func (u *unfolder) charsOf(k syntax.Kind) syntax.Set {
	newline := syntax.Set{{Lo: '\n', Hi: '\n'}}
	switch k {
	case syntax.KindNewline:
		return newline
	case syntax.KindASCIIWord:
		return syntax.Bytes.WordSet()
	case syntax.KindUnicodeWord:
		return u.Encoding.WordSet().Minus(syntax.Bytes.WordSet())
	}
	return u.Encoding.WordSet().Union(newline).Complement()
}
