package program

import (
	"fmt"
	"slices"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/perl/width"
)

// maxSize bounds the states, and the nodes visited, once repetitions are written out.
const maxSize = 1 << 20

// Compile returns the program of a tree. It fails if that is too large.
func Compile(tree *syntax.Tree) (*Program, error) {
	b := builder{
		Program:    &Program{Encoding: tree.Encoding},
		widths:     width.Table{},
		sets:       map[setKey]int32{},
		asserted:   map[int32]bool{},
		assertions: map[assertionKey]int32{},
	}
	b.Start = b.body(tree.Root)
	b.Reach = b.reach
	if b.err != nil {
		return nil, b.err
	}
	var asserted []syntax.Range
	for set := range b.asserted {
		asserted = append(asserted, b.Sets[set]...)
	}
	b.Asserted = syntax.NewSet(asserted...)
	return b.Program, nil
}

// A builder works from the end of a pattern to its start: each method is given the entries
// of what follows its fragment and returns the fragment's.
type builder struct {
	*Program
	scope
	widths     width.Table
	sets       map[setKey]int32
	asserted   map[int32]bool // the sets that assertions read
	assertions map[assertionKey]int32
	visited    int
	err        error
}

// A scope describes the pattern or the assertion's body that is being built.
type scope struct {
	layer Layer
	inner bool // it is an assertion's body
	depth uint16
	floor uint16    // of the states that are sure to leave the innermost atomic group
	slots SlotRange // that it sets
	nests bool
	reach Reach
}

// A setKey identifies a set by its storage, or a character's cases by the character.
type setKey struct {
	first *syntax.Range
	n     rune
	fold  syntax.Fold
}

type assertionKey struct {
	node  *syntax.Node
	layer Layer
}

// entries are the states at which a fragment begins. Perl ends a loop after a turn that reads
// nothing, so a fragment has an entry for each number of enclosing loops, from the innermost out,
// whose turn has read nothing yet. The last entry serves all higher numbers.
type entries []int32

func (e entries) at(unread int) int32 { return e[min(unread, len(e)-1)] }

func (b *builder) add(s State) int32 {
	s.Layer = b.layer
	s.Depth = b.depth
	switch s.Op {
	case Accept:
		s.Floor = 1
	case Commit:
		s.Floor = b.States[s.Next].Floor + 1
	case Atomic:
		s.Floor = max(b.States[s.Next].Floor, 1) - 1
	case Save:
		s.Floor = b.States[s.Next].Floor
	case Split:
		if b.States[s.Next].Floor > 0 || b.States[s.Alt].Floor > 0 {
			s.Floor = b.floor
		}
	}
	b.States = append(b.States, s)
	return int32(len(b.States) - 1)
}

// before puts a state that reads nothing before each of the entries.
func (b *builder) before(op Op, arg int32, next entries) entries {
	out := make(entries, len(next))
	for i, state := range next {
		out[i] = b.add(State{Op: op, Next: state, Arg: arg})
	}
	return out
}

func (b *builder) choice(first, second entries, swapped bool) entries {
	if swapped {
		first, second = second, first
	}
	out := make(entries, max(len(first), len(second)))
	for i := range out {
		out[i] = b.add(State{Op: Split, Next: first.at(i), Alt: second.at(i)})
	}
	return out
}

// body builds the pattern, or an assertion's body, with an Accept of its own.
func (b *builder) body(n *syntax.Node) int32 {
	b.floor = 1
	return b.build(n, entries{b.add(State{Op: Accept})})[0]
}

func (b *builder) failed() bool {
	b.visited++
	if b.err == nil && max(b.visited, len(b.States)) > maxSize {
		b.err = fmt.Errorf("pattern too large: with look-around, atomic groups or back-references, the limit is %d states once repetitions are written out", maxSize)
	}
	return b.err != nil
}

func (b *builder) build(n *syntax.Node, next entries) entries {
	if b.failed() {
		return next[:1]
	}
	switch n.Op {
	case syntax.OpLiteral:
		for i := range n.Text {
			next = b.read(setKey{n: n.Text[b.fromEnd(i, len(n.Text))], fold: n.Fold}, nil, next)
		}
	case syntax.OpSet:
		return b.set(n.Set, next)
	case syntax.OpLook:
		return b.before(Look, int32(n.Look), next)
	case syntax.OpConcat:
		for i := range n.Sub {
			next = b.build(n.Sub[b.fromEnd(i, len(n.Sub))], next)
		}
	case syntax.OpAlternate:
		return b.alternate(n.Sub, next)
	case syntax.OpRepeat:
		return b.repeat(n, next)
	case syntax.OpCapture:
		b.slots = b.slots.join(SlotRange{2 * n.Group, 2*n.Group + 2})
		slot := func(i int) int32 { return int32(2*n.Group + b.fromEnd(i, 2)) }
		return b.before(Save, slot(1), b.build(n.Sub[0], b.before(Save, slot(0), next)))
	case syntax.OpAhead, syntax.OpNotAhead, syntax.OpBehind, syntax.OpNotBehind:
		return b.before(Assert, b.assertion(n), next)
	case syntax.OpAtomic:
		return b.atomic(n.Sub[0], next)
	case syntax.OpKeep:
		b.Keeps = true
		return b.before(Save, 0, next)
	case syntax.OpBackReference:
		return b.refer(n, next)
	case syntax.OpEmpty:
	default:
		panic(fmt.Sprintf("program: unknown operator %d", n.Op))
	}
	return next
}

func (b *builder) refer(n *syntax.Node, next entries) entries {
	out := make(entries, len(next))
	for i, ifEmpty := range next {
		out[i] = b.add(State{Op: Refer, Fold: n.Fold, Next: next[0], Alt: ifEmpty, Arg: int32(n.Group)})
	}
	return out
}

// fromEnd returns the index of the i-th of n parts, counted from the one that is read last.
func (b *builder) fromEnd(i, n int) int {
	if b.layer.Leftward() {
		return i
	}
	return n - 1 - i
}

func (b *builder) set(set syntax.Set, next entries) entries {
	if len(set) == 0 {
		return b.read(setKey{n: -1}, syntax.Set{}, next)
	}
	return b.read(setKey{first: &set[0], n: rune(len(set))}, set, next)
}

// read adds a Read of set, or if that is nil of the key's character.
func (b *builder) read(key setKey, set syntax.Set, next entries) entries {
	index, known := b.sets[key]
	if !known {
		if set == nil {
			set = key.fold.Cases(key.n)
		}
		index = int32(len(b.Sets))
		b.sets[key] = index
		b.Sets = append(b.Sets, set)
	}
	if b.inner {
		b.asserted[index] = true
	}
	return entries{b.add(State{Op: Read, Next: next[0], Arg: index})}
}

func (b *builder) alternate(branches []*syntax.Node, next entries) entries {
	if len(branches) == 0 {
		return b.set(nil, next)
	}
	last := len(branches) - 1
	rest := b.build(branches[last], next)
	for _, branch := range slices.Backward(branches[:last]) {
		rest = b.choice(b.build(branch, next), rest, false)
	}
	return rest
}

// repeat writes x{2,} as xx+ and x{2,4} as xx(x(x)?)?.
func (b *builder) repeat(n *syntax.Node, exit entries) entries {
	x := n.Sub[0]
	copies := n.Min
	next := exit
	switch {
	case n.Max != syntax.Unbounded:
		for i := n.Min; i < n.Max && !b.failed(); i++ {
			next = b.choice(b.build(x, next), exit, n.Lazy)
		}
	case n.Min == 0:
		var loop int32
		next, loop = b.loop(x, exit, n.Lazy)
		if len(next) == 1 && len(exit) == 1 {
			return entries{loop}
		}
		return b.choice(next, exit, n.Lazy)
	default:
		next, _ = b.loop(x, exit, n.Lazy)
		copies--
	}
	for i := 0; i < copies && !b.failed(); i++ {
		next = b.build(x, next)
	}
	return next
}

// loop builds x+, and also returns the Split that follows a turn.
func (b *builder) loop(x *syntax.Node, exit entries, lazy bool) (turn entries, split int32) {
	split = b.add(State{Op: Split, Next: exit[0], Alt: exit[0]})
	afterTurn := entries{split}
	if b.widths.Of(x).Min == 0 {
		afterTurn = append(afterTurn, exit...)
	}
	turn = b.build(x, afterTurn)
	if len(turn) > 1 {
		turn = turn[1:] // a turn that begins has read nothing
	}
	if lazy {
		b.States[split].Alt = turn[0]
	} else {
		b.States[split].Next = turn[0]
	}
	return turn, split
}

func (b *builder) atomic(x *syntax.Node, next entries) entries {
	floor := b.floor
	b.depth++
	commits := b.before(Commit, 0, next)
	b.floor = b.States[commits[0]].Floor
	for _, commit := range commits {
		b.floor = min(b.floor, b.States[commit].Floor)
	}
	first := b.build(x, commits)
	b.depth--
	b.floor = floor
	return b.before(Atomic, 0, first)
}

// assertion returns the number of a look-around. The copies that a count makes share one body.
func (b *builder) assertion(n *syntax.Node) int32 {
	key := assertionKey{n, b.layer}
	index, known := b.assertions[key]
	if !known {
		a := b.newAssertion(n)
		index = int32(len(b.Assertions))
		b.assertions[key] = index
		b.Assertions = append(b.Assertions, a)
	}
	a := b.Assertions[index]
	b.nests = true
	b.reach.Behind = max(b.reach.Behind, a.Reach.Behind)
	b.reach.Ahead = max(b.reach.Ahead, a.Reach.Ahead)
	if a.Saves {
		b.slots = b.slots.join(a.Slots)
		b.reach.Saves = true
		b.reach.GroupsAhead = max(b.reach.GroupsAhead, a.Reach.Ahead)
	}
	return index
}

func (b *builder) newAssertion(n *syntax.Node) Assertion {
	outer := b.scope
	behind := n.Op == syntax.OpBehind || n.Op == syntax.OpNotBehind
	b.scope = scope{layer: outer.layer, inner: true}
	if behind != b.layer.Leftward() {
		b.layer++
	}
	a := Assertion{
		Entry:   b.body(n.Sub[0]),
		Negated: n.Op == syntax.OpNotAhead || n.Op == syntax.OpNotBehind,
		Width:   b.widths.Of(n.Sub[0]).Max,
	}
	a.Slots = b.slots
	a.Saves = b.slots.To > 0 && !a.Negated
	a.Nests = b.nests
	a.Reach = b.reach
	if behind {
		a.Reach.Behind = width.Add(a.Reach.Behind, a.Width)
	} else {
		a.Reach.Ahead = width.Add(a.Reach.Ahead, a.Width)
	}
	b.scope = outer
	return a
}
