package nfa

import (
	"slices"

	"github.com/kleene/kleene/dfa"
	"github.com/kleene/kleene/internal/fa/machine"
	"github.com/kleene/kleene/internal/spell"
)

// Shortest returns a shortest word that op keeps of the languages of two sets of starts, or nil.
// Of those it picks one with the fewest unprintable characters. It does not take dfa.Union.
func (n *NFA) Shortest(op dfa.Operation, a, b []int32) (*dfa.Witness, error) {
	return n.shortest(op, a, b, machine.NewBudget(n.universe.MaxStates))
}

func (n *NFA) shortest(op dfa.Operation, a, b []int32, budget *machine.Budget) (*dfa.Witness, error) {
	s := &search{NFA: n, numbers: map[pair]int32{}, antichains: map[int32][]int32{}}
	var err error
	switch op {
	case dfa.Intersection:
		err = common{s, budget}.seed(a, b)
	case dfa.Difference:
		missing{s, n.newSubsets(budget)}.seed([][2][]int32{{a, b}})
	case dfa.SymmetricDifference:
		missing{s, n.newSubsets(budget)}.seed([][2][]int32{{a, b}, {b, a}})
	default:
		panic("nfa: no search for this operation")
	}
	if err != nil {
		return nil, err
	}
	word, found, err := s.run()
	if !found {
		return nil, err
	}
	return &dfa.Witness{Word: word, InA: n.Accepts(a, word), InB: n.Accepts(b, word)}, nil
}

// A pair is a state that has to accept, and where the other side is after the same word.
type pair struct{ state, other int32 }

// A goal says what the other side of a pair is, and what it has to do.
type goal interface {
	met(p pair) bool
	// easier reports whether each word that meets the goal from y as the other side does so from x.
	easier(x, y int32) bool
	// expand visits the pairs that follow one.
	expand(number int32) error
}

// A search walks pairs breadth first. It skips a pair if an easier one with the same state has been
// reached by a word that is no worse, since whatever completes a witness here does so there.
type search struct {
	*NFA
	goal       goal
	pairs      []pair
	paths      spell.Tree
	skipped    []bool
	numbers    map[pair]int32
	antichains map[int32][]int32 // for each state, the latest pairs that no later one is easier than
}

// maxAntichain keeps each visit cheap where pairs are incomparable, and comparing gains nothing.
const maxAntichain = 16

func (s *search) run() (word string, found bool, err error) {
	var best int32
	for number := int32(0); int(number) < len(s.pairs); number++ {
		path := s.paths[number]
		if found && (s.paths[best].Unprintable == 0 || path.Length > s.paths[best].Length) {
			break
		}
		switch {
		case s.skipped[number]:
		case s.goal.met(s.pairs[number]):
			if !found || path.BetterThan(s.paths[best]) {
				best, found = number, true
			}
		case !found:
			if err := s.goal.expand(number); err != nil {
				return "", false, err
			}
		}
	}
	if !found {
		return "", false, nil
	}
	return s.paths.Word(best), true, nil
}

func (s *search) visit(p pair, via spell.Path) {
	old, seen := s.numbers[p]
	if seen && !via.BetterThan(s.paths[old]) {
		return
	}
	chain := s.antichains[p.state]
	for _, rival := range chain {
		if !via.BetterThan(s.paths[rival]) && s.goal.easier(s.pairs[rival].other, p.other) {
			return
		}
	}
	chain = slices.DeleteFunc(chain, func(rival int32) bool {
		harder := s.goal.easier(p.other, s.pairs[rival].other)
		if harder && !s.paths[rival].BetterThan(via) {
			s.skipped[rival] = true
		}
		return harder
	})
	if len(chain) == maxAntichain {
		chain = slices.Delete(chain, 0, 1)
	}
	number := int32(len(s.pairs))
	s.antichains[p.state] = append(chain, number)
	s.numbers[p] = number
	s.pairs = append(s.pairs, p)
	s.paths = append(s.paths, via)
	s.skipped = append(s.skipped, false)
}

// visitCost is the work of a visit, in the budget's steps.
const visitCost = 4

// common looks for a word that both sides accept. The other side is one state.
type common struct {
	*search
	budget *machine.Budget
}

func (c common) seed(a, b []int32) error {
	c.goal = c
	for _, p := range a {
		for _, q := range b {
			c.visit(pair{p, q}, spell.Path{})
		}
		c.budget.Spend(visitCost * len(b))
		if err := c.budget.Check(len(c.pairs), 0); err != nil {
			return err
		}
	}
	return nil
}

func (c common) met(p pair) bool        { return c.final[p.state] && c.final[p.other] }
func (c common) easier(x, y int32) bool { return c.simulates(x, y) }

func (c common) expand(number int32) error {
	p := c.pairs[number]
	for _, e := range c.edges[p.state] {
		for _, f := range c.edges[p.other] {
			if letter, ok := e.on.firstCommon(f.on); ok {
				c.visit(pair{e.to, f.to}, c.paths.Extend(number, c.letters[letter]))
				c.budget.Spend(visitCost)
			}
		}
		c.budget.Spend(len(c.edges[p.other]) * len(e.on))
		if err := c.budget.Check(len(c.pairs), 0); err != nil {
			return err
		}
	}
	return nil
}

// missing looks for a word that the other side rejects. That side is the number of a subset.
type missing struct {
	*search
	subsets *subsets
}

// seed takes the starts that have to accept and those that have to reject, for each direction.
func (m missing) seed(directions [][2][]int32) {
	m.goal = m
	for _, sides := range directions {
		rejecting := m.subsets.number(slices.Clone(sides[1]))
		for _, p := range sides[0] {
			m.offer(pair{p, rejecting}, spell.Path{})
		}
	}
}

// offer visits a pair, unless its subset accepts all that its state does.
func (m missing) offer(p pair, via spell.Path) {
	rejecting := m.subsets.lists.List(p.other)
	m.subsets.budget.Spend(visitCost + len(rejecting))
	if !m.covers(rejecting, p.state) {
		m.visit(p, via)
	}
}

func (m missing) met(p pair) bool {
	return m.final[p.state] && !m.anyFinal(m.subsets.lists.List(p.other))
}

func (m missing) easier(x, y int32) bool {
	larger := m.subsets.lists.List(y)
	for _, p := range m.subsets.lists.List(x) {
		m.subsets.budget.Spend(1)
		if !m.covers(larger, p) {
			return false
		}
	}
	return true
}

func (m missing) expand(number int32) error {
	p := m.pairs[number]
	row, err := m.subsets.row(p.other)
	if err != nil {
		return err
	}
	for _, e := range m.edges[p.state] {
		for letter := range e.on.members() {
			m.offer(pair{e.to, row[letter]}, m.paths.Extend(number, m.letters[letter]))
		}
		if err := m.subsets.check(len(m.pairs)); err != nil {
			return err
		}
	}
	return nil
}
