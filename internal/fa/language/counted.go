package language

import (
	"slices"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/dfa"
	"github.com/kleene/kleene/internal/fa/machine"
)

// maxCounts bounds the guesses of enterCounted, each of which takes a decision.
const maxCounts = 8

// enterCounted takes factors such as .{0,10} off the front of a minimal DFA's language. In the DFA
// such a count is tangled with what follows it, and state elimination cannot part them.
func (c *contest) enterCounted(d *dfa.DFA) {
	g := &machine.Numbered(d.Graph()).WithoutDead().Graph
	var factors []*syntax.Node
	for guesses := 0; guesses < maxCounts && len(factors) < g.Len(); {
		start := g.Starts[0]
		if len(g.Edges[start]) == 1 && !g.Final[start] {
			factors = append(factors, &syntax.Node{Op: syntax.OpSet, Set: g.Edges[start][0].On})
			g = startingAt(g, g.Edges[start][0].To)
			continue
		}
		guesses++
		count, rest, ok := guessCount(g)
		if !ok || !c.factorsInto(g, count, rest) {
			return
		}
		factors = append(factors, count)
		g = rest
		if tail, err := g.Pattern(c.maxLength); err == nil {
			c.enter(compile.Simplify(&syntax.Node{Op: syntax.OpConcat, Sub: append(slices.Clip(factors), tail)}))
		}
	}
}

func startingAt(g *compile.Graph, start int32) *compile.Graph {
	return &compile.Graph{Edges: g.Edges, Final: g.Final, Starts: []int32{start}}
}

// guessCount reads a symbol over and over. One that plays no part in what follows the count gets
// stuck soonest, just where the count has run out. The DFA has no dead state.
func guessCount(g *compile.Graph) (count *syntax.Node, rest *compile.Graph, ok bool) {
	var symbols syntax.Set
	most := g.Len()
	for _, first := range g.Edges[g.Starts[0]] {
		symbols = symbols.Union(first.On)
		for _, r := range []rune{first.On[0].Lo, first.On[len(first.On)-1].Hi} {
			turns, end := readUntilStuck(g, r, most)
			if turns < most {
				most = turns
				rest = startingAt(g, end)
			}
		}
	}
	if rest == nil {
		return nil, nil, false
	}
	least := shortestLength(g) - shortestLength(rest)
	set := &syntax.Node{Op: syntax.OpSet, Set: symbols}
	return &syntax.Node{Op: syntax.OpRepeat, Min: least, Max: most, Sub: []*syntax.Node{set}}, rest, 0 <= least && least <= most
}

func readUntilStuck(g *compile.Graph, r rune, maxTurns int) (turns int, state int32) {
	for state = g.Starts[0]; turns < maxTurns; turns++ {
		at := slices.IndexFunc(g.Edges[state], func(e compile.Edge) bool { return e.On.Contains(r) })
		if at < 0 {
			break
		}
		state = g.Edges[state][at].To
	}
	return turns, state
}

// shortestLength returns the length of the shortest word of a DFA that has one.
func shortestLength(g *compile.Graph) int {
	seen := make([]bool, g.Len())
	for length, level := 0, g.Starts; ; length++ {
		var next []int32
		for _, s := range level {
			if g.Final[s] {
				return length
			}
			for _, e := range g.Edges[s] {
				if !seen[e.To] {
					seen[e.To] = true
					next = append(next, e.To)
				}
			}
		}
		level = next
	}
}

// factorsInto reports whether it is shown that a language is a count followed by the rest.
func (c *contest) factorsInto(whole *compile.Graph, count *syntax.Node, rest *compile.Graph) bool {
	head, err := build(c.universe, syntax.UTF8, count)
	if err != nil {
		return false
	}
	guess := c.smallMinimal(head.Concat(rest))
	if guess == nil {
		return false
	}
	l := &Language{Universe: c.universe, Machine: machine.Numbered(whole)}
	return l.provablyEquals(l.result(guess.Graph(), nil))
}
