package lookaround

import (
	"cmp"
	"slices"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/dfa"
	"github.com/kleene/kleene/internal/fa/machine"
	"github.com/kleene/kleene/internal/intset"
)

// Graph returns an automaton for the whole words of Σ that a pattern matches. Its assertions see only the word.
func Graph(u dfa.Universe, encoding syntax.Encoding, pattern *syntax.Node) (*compile.Graph, error) {
	c := &compiler{numbers: map[occurrence]int{}, maxStates: u.MaxStates}
	main := c.compile(pattern, mode{})
	if c.err != nil {
		return nil, c.err
	}
	p := newPositions(u, encoding, c)
	if err := p.addKinds(c.looks, encoding); err != nil {
		return nil, err
	}
	for _, a := range c.assertions {
		if err := p.addAssertion(a); err != nil {
			return nil, err
		}
	}
	return p.run(main)
}

// positions is an automaton that accepts each word by exactly one path. The state that the path
// has at a position holds the facts about it.
type positions struct {
	edges         [][]move
	starts, ends  []int32
	facts         [][]int32 // of each state: the kinds before and after it, then each assertion's subset
	subsets       []*intset.Interner
	classes       []syntax.Set
	budget        *machine.Budget
	maxStates     int
	closed, stack []int32
	seen          intset.Set
}

// The places in a state's facts.
const (
	kindBefore = iota
	kindAfter
	firstSubset
)

type move struct{ class, to int32 }

func newPositions(u dfa.Universe, encoding syntax.Encoding, c *compiler) *positions {
	p := &positions{
		edges:     [][]move{nil},
		starts:    []int32{0},
		ends:      []int32{0},
		facts:     [][]int32{nil},
		budget:    machine.NewBudget(u.MaxStates),
		maxStates: u.MaxStates,
		seen:      intset.New(c.states),
	}
	for _, class := range alphabetOf(append(c.sets, u.Sigma()), c.looks, encoding).Sets() {
		if u.Sigma().Contains(class[0].Lo) {
			p.edges[0] = append(p.edges[0], move{int32(len(p.classes)), 0})
			p.classes = append(p.classes, class)
		}
	}
	return p
}

// alphabetOf returns the classes that some sets and looks tell apart.
func alphabetOf(sets []syntax.Set, looks []syntax.Look, encoding syntax.Encoding) *compile.Alphabet {
	labelled := &compile.ENFA{Sets: sets, Encoding: encoding}
	for _, look := range looks {
		labelled.States = append(labelled.States, compile.State{Op: compile.OpLook, Arg: int32(look)})
	}
	return compile.NewAlphabet(labelled)
}

// member returns a character that stands for a class.
func (p *positions) member(class int32) rune { return p.classes[class][0].Lo }

func (p *positions) reverse() {
	into := make([][]move, len(p.edges))
	for s, moves := range p.edges {
		for _, m := range moves {
			into[m.to] = append(into[m.to], move{m.class, int32(s)})
		}
	}
	p.edges = into
	p.starts, p.ends = p.ends, p.starts
}

// addFact splits the states by one more fact, which is a function of the text before a position,
// or if ahead, of the text after it. So each word still has one path.
func (p *positions) addFact(ahead bool, first func(state int32) int32, next func(fact int32, m move) int32) error {
	if ahead {
		p.reverse()
		defer p.reverse()
	}
	var pairs intset.Interner
	number := func(state, fact int32) int32 {
		s, _ := pairs.Intern([]int32{state, fact})
		return s
	}
	var starts, ends []int32
	for _, s := range p.starts {
		starts = append(starts, number(s, first(s)))
	}
	isEnd := p.isEnd()
	var edges [][]move
	var facts [][]int32
	var bytes int64
	for s := int32(0); int(s) < pairs.Len(); s++ {
		state, fact := pairs.List(s)[0], pairs.List(s)[1]
		moves := slices.Clone(p.edges[state])
		for i, m := range moves {
			moves[i].to = number(m.to, next(fact, m))
		}
		edges = append(edges, moves)
		facts = append(facts, append(slices.Clip(p.facts[state]), fact))
		if isEnd[state] {
			ends = append(ends, s)
		}
		bytes += int64(8*len(moves) + 4*len(facts[s]))
		p.budget.Spend(len(moves) + len(facts[s]))
		if err := p.budget.Check(pairs.Len(), bytes); err != nil {
			return err
		}
	}
	p.edges, p.facts = edges, facts
	p.starts, p.ends = starts, ends
	return nil
}

func (p *positions) isEnd() []bool {
	is := make([]bool, len(p.edges))
	for _, s := range p.ends {
		is[s] = true
	}
	return is
}

// addKinds adds the kinds of a position's neighbours, as far as the looks tell them apart.
func (p *positions) addKinds(looks []syntax.Look, encoding syntax.Encoding) error {
	alphabet := alphabetOf(nil, looks, encoding)
	add := func(ahead bool) error {
		edge := func(int32) int32 { return int32(alphabet.Remember(syntax.KindEdge, ahead)) }
		return p.addFact(ahead, edge, func(_ int32, m move) int32 {
			return int32(alphabet.Remember(encoding.KindOf(p.member(m.class)), ahead))
		})
	}
	return cmp.Or(add(false), add(true))
}

// addAssertion adds the states of a's program that a match can be in at each position.
func (p *positions) addAssertion(a assertion) error {
	edges, origin := a.edges, a.start
	if !a.isBehind {
		edges, origin = a.reversed(), accept
	}
	subsets := &intset.Interner{}
	p.subsets = append(p.subsets, subsets)
	settle := func(state int32, reached []int32) int32 {
		closed := p.closure(edges, append(reached, origin), state)
		slices.Sort(closed)
		number, _ := subsets.Intern(closed)
		return number
	}
	first := func(state int32) int32 { return settle(state, nil) }
	return p.addFact(a.ahead, first, func(subset int32, m move) int32 {
		return settle(m.to, p.read(edges, subsets.List(subset), m.class))
	})
}

// read returns the states that a class leads to.
func (p *positions) read(edges [][]edge, from []int32, class int32) (reached []int32) {
	p.budget.Spend(len(from))
	for _, s := range from {
		for _, e := range edges[s] {
			if e.on.Contains(p.member(class)) {
				reached = append(reached, e.to)
			}
		}
	}
	return reached
}

// closure follows the ε-edges that are open at a position. The list is valid until the next call.
func (p *positions) closure(edges [][]edge, from []int32, position int32) []int32 {
	p.seen.Clear()
	p.closed = p.closed[:0]
	p.stack = append(p.stack[:0], from...)
	for len(p.stack) > 0 {
		s := p.stack[len(p.stack)-1]
		p.stack = p.stack[:len(p.stack)-1]
		if !p.seen.Add(s) {
			continue
		}
		p.closed = append(p.closed, s)
		for _, e := range edges[s] {
			if len(e.on) == 0 && p.isOpen(e, p.facts[position]) {
				p.stack = append(p.stack, e.to)
			}
		}
	}
	p.budget.Spend(len(p.closed))
	return p.closed
}

func (p *positions) isOpen(e edge, facts []int32) bool {
	switch {
	case e.look != 0:
		return e.look.Holds(syntax.Kind(facts[kindBefore]), syntax.Kind(facts[kindAfter]))
	case e.fact != nil:
		subset := p.subsets[e.fact.assertion].List(facts[firstSubset+e.fact.assertion])
		_, has := slices.BinarySearch(subset, e.fact.state)
		return has == e.fact.want
	}
	return true
}

// run returns the product of a program with the positions.
func (p *positions) run(main *program) (*compile.Graph, error) {
	g := &compile.Graph{}
	var pairs intset.Interner
	number := func(state, position int32) int32 {
		s, _ := pairs.Intern([]int32{state, position})
		return s
	}
	for _, position := range p.starts {
		g.Starts = append(g.Starts, number(main.start, position))
	}
	isEnd := p.isEnd()
	var total int64
	for s := int32(0); int(s) < pairs.Len(); s++ {
		state, position := pairs.List(s)[0], pairs.List(s)[1]
		closed := p.closure(main.edges, []int32{state}, position)
		var edges []compile.Edge
		for _, m := range p.edges[position] {
			for _, to := range p.read(main.edges, closed, m.class) {
				edges = append(edges, compile.Edge{On: p.classes[m.class], To: number(to, m.to)})
			}
		}
		g.Edges = append(g.Edges, edges)
		g.Final = append(g.Final, isEnd[position] && slices.Contains(closed, accept))
		total += int64(len(edges))
		if err := cmp.Or(p.budget.Check(pairs.Len(), 0), machine.CheckEdges(total, p.maxStates)); err != nil {
			return nil, err
		}
	}
	return g, nil
}
