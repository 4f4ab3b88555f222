package compile

import (
	"fmt"
	"slices"

	"github.com/kleene/kleene/compile/syntax"
)

// Thompson builds the ε-NFA of the patterns. A match of patterns[i] ends in an OpAccept with Arg i.
// It fails if [Size] does, and on an operator that has no ε-NFA, such as look-around.
func Thompson(encoding syntax.Encoding, patterns ...*syntax.Node) (*ENFA, error) {
	return withinLimits(encoding, false, patterns)
}

// ThompsonReversed builds the ε-NFA that reads the patterns' words from their end. It saves no captures.
func ThompsonReversed(encoding syntax.Encoding, patterns ...*syntax.Node) (*ENFA, error) {
	return withinLimits(encoding, true, patterns)
}

func withinLimits(encoding syntax.Encoding, reversed bool, patterns []*syntax.Node) (*ENFA, error) {
	if _, err := Size(patterns...); err != nil {
		return nil, err
	}
	if n := firstIrregular(patterns); n != nil {
		return nil, noAutomaton(n)
	}
	return ThompsonUnlimited(encoding, reversed, patterns...), nil
}

// firstIrregular returns a node whose operator has no ε-NFA, or nil.
func firstIrregular(nodes []*syntax.Node) *syntax.Node {
	for _, n := range nodes {
		if n.Op > syntax.OpCapture {
			return n
		}
		if found := firstIrregular(n.Sub); found != nil {
			return found
		}
	}
	return nil
}

func noAutomaton(n *syntax.Node) error {
	return fmt.Errorf("operator %d has no ε-NFA: look-around, atomic groups, \\K and back-references have none", n.Op)
}

// ThompsonUnlimited is Thompson or ThompsonReversed for a caller that has bounded the size itself.
// It panics on an operator that has no ε-NFA.
func ThompsonUnlimited(encoding syntax.Encoding, reversed bool, patterns ...*syntax.Node) *ENFA {
	size, _ := Size(patterns...)
	e := &ENFA{States: make([]State, 0, size), Entries: make([]int32, len(patterns)), Encoding: encoding}
	b := builder{ENFA: e, reversed: reversed}
	for i, p := range patterns {
		e.Entries[i] = b.build(p, b.add(OpAccept, 0, int32(i)))
	}
	e.Start = b.choice(e.Entries)
	return e
}

// A builder works from the end of a pattern to its start: each method is given the state
// that follows its fragment and returns the fragment's first state.
type builder struct {
	*ENFA
	reversed  bool
	firstKeys [fewSets]setKey // of the first sets, which spare most patterns the map
	setIndex  map[setKey]int32
	plain     map[*syntax.Node]*syntax.Node // of stacked repetitions, which may be built many times
}

const (
	fewSets  = 12
	smallSet = 16 // ranges
)

// A setKey identifies a set by its storage or by a hash, or a character's cases by the character.
type setKey struct {
	first *syntax.Range
	n     rune
	fold  syntax.Fold
}

func (b *builder) add(op Op, next, arg int32) int32 {
	b.States = append(b.States, State{op, next, arg})
	return int32(len(b.States) - 1)
}

func (b *builder) build(n *syntax.Node, next int32) int32 {
	switch n.Op {
	case syntax.OpEmpty:
		return next
	case syntax.OpLiteral:
		return b.literal(n, 0, next)
	case syntax.OpSet:
		return b.set(n.Set, next)
	case syntax.OpLook:
		if b.reversed {
			return b.add(OpLook, next, int32(n.Look.Reverse()))
		}
		return b.add(OpLook, next, int32(n.Look))
	case syntax.OpConcat:
		for i := range n.Sub {
			if !b.reversed {
				i = len(n.Sub) - 1 - i
			}
			next = b.build(n.Sub[i], next)
		}
		return next
	case syntax.OpAlternate:
		return b.alternate(n.Sub, next)
	case syntax.OpRepeat:
		return b.repeat(n, next)
	case syntax.OpCapture:
		if b.reversed {
			return b.build(n.Sub[0], next)
		}
		slot := int32(2 * n.Group)
		return b.add(OpSave, b.build(n.Sub[0], b.add(OpSave, next, slot+1)), slot)
	}
	panic(noAutomaton(n))
}

// charAt returns the i-th character of a literal in reading order.
func (b *builder) charAt(n *syntax.Node, i int) rune {
	if b.reversed {
		i = len(n.Text) - 1 - i
	}
	return n.Text[i]
}

// literal builds all but the first skip characters of n.
func (b *builder) literal(n *syntax.Node, skip int, next int32) int32 {
	for i := len(n.Text) - 1; i >= skip; i-- {
		next = b.char(b.charAt(n, i), n.Fold, next)
	}
	return next
}

func (b *builder) char(r rune, fold syntax.Fold, next int32) int32 {
	if fold.Next(r) == r {
		return b.add(OpChar, next, r)
	}
	return b.add(OpSet, next, b.intern(setKey{n: r, fold: fold}, nil))
}

func (b *builder) set(set syntax.Set, next int32) int32 {
	switch {
	case len(set) == 0:
		return b.add(OpSet, next, b.intern(setKey{}, nil))
	case len(set) == 1 && set[0].Lo == set[0].Hi:
		return b.add(OpChar, next, set[0].Lo)
	}
	return b.add(OpSet, next, b.intern(setKey{first: &set[0], n: rune(len(set))}, set))
}

func (b *builder) intern(key setKey, set syntax.Set) int32 {
	if at := slices.Index(b.firstKeys[:min(len(b.Sets), fewSets)], key); at >= 0 {
		return int32(at)
	}
	if index, ok := b.setIndex[key]; ok {
		return index
	}
	if key.fold != syntax.NoFold {
		set = key.fold.Cases(key.n)
	}
	if b.Sets == nil {
		b.Sets = make([]syntax.Set, 0, fewSets/2)
	}
	if len(b.Sets) < fewSets && len(set) <= smallSet {
		b.firstKeys[len(b.Sets)] = key
		b.Sets = append(b.Sets, set)
		return int32(len(b.Sets) - 1)
	}
	if b.setIndex == nil {
		b.setIndex = map[setKey]int32{}
	}
	index := b.addSet(set)
	b.setIndex[key] = index
	return index
}

// addSet keeps one copy of a large set, such as \pL, that the parser has made many times.
func (b *builder) addSet(set syntax.Set) int32 {
	index := int32(len(b.Sets))
	if len(set) > smallSet {
		// Some ranges are enough to hash, since sets that hash alike are compared.
		key := setKey{n: rune(len(set))}
		for i := 0; i < len(set); i += len(set) / smallSet {
			key.n = (key.n*31+set[i].Lo)*31 + set[i].Hi
		}
		if old, ok := b.setIndex[key]; ok && slices.Equal(b.Sets[old], set) {
			return old
		} else if !ok && key.n != 0 {
			b.setIndex[key] = index
		}
	}
	if index < fewSets {
		b.firstKeys[index] = setKey{n: -1} // which is no set's key
	}
	b.Sets = append(b.Sets, set)
	return index
}

// choice joins the entries, the earlier preferred.
func (b *builder) choice(entries []int32) int32 {
	if len(entries) == 0 {
		return b.set(nil, 0)
	}
	state := entries[len(entries)-1]
	for _, entry := range slices.Backward(entries[:len(entries)-1]) {
		state = b.add(OpSplit, entry, state)
	}
	return state
}

func (b *builder) alternate(branches []*syntax.Node, next int32) int32 {
	entries := make([]int32, 0, 8)
	for len(branches) > 0 {
		n := leadingWords(branches)
		if n >= minTrieWords {
			entries = append(entries, b.trie(slices.Clone(branches[:n]), 0, next))
		} else {
			n = max(n, 1)
			for _, branch := range branches[:n] {
				entries = append(entries, b.build(branch, next))
			}
		}
		branches = branches[n:]
	}
	return b.choice(entries)
}

// repeat writes x{2,} as xx+ and x{2,4} as xx(x(x)?)?. Where x can be empty the shape of the
// loops decides which submatches win, and these shapes give package regexp's answers.
func (b *builder) repeat(n *syntax.Node, next int32) int32 {
	if n = b.plainest(n); n.Op != syntax.OpRepeat {
		return b.build(n, next)
	}
	x, copies, exit := b.plainest(n.Sub[0]), n.Min, next
	switch {
	case n.Max == syntax.Unbounded && isRepeat(x, 1, n.Max, n.Lazy) && n.Min > 0:
	case n.Max == syntax.Unbounded:
		loop := b.add(OpSplit, 0, 0)
		body := b.build(x, loop)
		b.States[loop] = split(body, exit, n.Lazy)
		switch {
		case n.Min > 0:
			next, copies = body, n.Min-1
		case nullable(x): // as (x+)?, so that one empty turn of the loop can win
			next = b.optional(body, exit, n.Lazy)
		default:
			next = loop
		}
	default:
		for i := range n.Max - n.Min {
			if next = b.build(x, next); i > 0 || !isRepeat(x, 0, 1, n.Lazy) {
				next = b.optional(next, exit, n.Lazy)
			}
		}
	}
	for range copies {
		next = b.build(x, next)
	}
	return next
}

func (b *builder) optional(body, exit int32, lazy bool) int32 {
	s := split(body, exit, lazy)
	return b.add(s.Op, s.Next, s.Arg)
}

func split(body, exit int32, lazy bool) State {
	if lazy {
		return State{OpSplit, exit, body}
	}
	return State{OpSplit, body, exit}
}

var emptyWord = &syntax.Node{Op: syntax.OpEmpty}

// plainest removes the repetitions at the top of n that change nothing, as in x{1} and (?:x*)*.
func (b *builder) plainest(n *syntax.Node) *syntax.Node {
	switch {
	case n.Op != syntax.OpRepeat:
		return n
	case n.Max == 0:
		return emptyWord
	}
	x := n.Sub[0]
	if x.Op == syntax.OpRepeat {
		if b.plain == nil {
			b.plain = map[*syntax.Node]*syntax.Node{}
		}
		if b.plain[x] == nil {
			b.plain[x] = b.plainest(x)
		}
		x = b.plain[x]
	}
	simple := n.Min <= 1 && (n.Max == 1 || n.Max == syntax.Unbounded)
	if simple && (n.Min == n.Max || x.Op == syntax.OpEmpty || isRepeat(x, n.Min, n.Max, n.Lazy)) {
		return x
	}
	return n
}

func isRepeat(n *syntax.Node, least, most int, lazy bool) bool {
	return n.Op == syntax.OpRepeat && n.Min == least && n.Max == most && n.Lazy == lazy
}

// nullable reports whether n can match without reading a character, if its assertions hold.
func nullable(n *syntax.Node) bool {
	switch n.Op {
	case syntax.OpLiteral, syntax.OpSet:
		return false
	case syntax.OpAlternate:
		return slices.ContainsFunc(n.Sub, nullable)
	case syntax.OpRepeat:
		return n.Min == 0 || nullable(n.Sub[0])
	case syntax.OpEmpty, syntax.OpLook, syntax.OpConcat, syntax.OpCapture:
		return !slices.ContainsFunc(n.Sub, func(sub *syntax.Node) bool { return !nullable(sub) })
	}
	panic(noAutomaton(n))
}
