package language

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/dfa"
	"github.com/kleene/kleene/internal/fa/machine"
	"github.com/kleene/kleene/internal/fa/nfa"
	"github.com/kleene/kleene/internal/fa/notation"
)

// Pattern returns the shortest of the patterns that come from several automata and trees for l,
// since any of them can be exponentially shorter than the others.
func (l *Language) Pattern(r Reading) (string, error) {
	limit := MaxWritten(l.Universe)
	c := contest{universe: l.Universe, dialect: r.Dialect, maxLength: limit}
	c.universe.MaxStates = quickStates // a low limit on the answer is no reason for a long one
	if l.tree != nil {
		c.enter(compile.Simplify(l.tree))
	} else {
		c.eliminate(&l.Machine.Graph)
	}
	forward := c.smallMinimal(&l.Machine.Graph)
	backward := c.smallMinimal(l.Machine.Reverse())
	if forward != nil {
		c.eliminate(forward.Graph())
	}
	if backward != nil {
		c.eliminate(backward.Graph().Reverse())
	}
	if l.factors != nil {
		c.enterFactors(l)
	}
	if forward != nil {
		c.enterThinned(forward.Graph(), false)
		c.enterCounted(forward)
	}
	if backward != nil {
		c.enterThinned(backward.Graph(), true)
	}
	switch {
	case c.best != "" && r.Search && r.Dialect != syntax.Textbook:
		return l.anchored(c.best, r), nil
	case c.best != "":
		return c.best, nil
	case c.err != nil:
		return "", c.err
	}
	return "", &machine.LimitError{What: "the pattern needs more characters", Limit: int64(limit)}
}

// anchored turns a pattern for l into one that a search for means l too. Each end loses its "any text", or gains an anchor.
func (l *Language) anchored(pattern string, r Reading) string {
	end := "$"
	if r.Dialect == syntax.Perl {
		end = `\z`
	}
	group := "(" + pattern + ")"
	candidates := []string{pattern, "^" + pattern, pattern + end, "^" + pattern + end, "^" + group, group + end}
	all, err := notation.Pattern(newNarrower(l.Universe).tree(anyText), r.Dialect, len(pattern))
	if err == nil {
		head := strings.TrimSuffix(pattern, all)
		tail := strings.TrimPrefix(pattern, all)
		candidates = append([]string{strings.TrimPrefix(head, all), "^" + head, tail + end}, candidates...)
	}
	slices.SortStableFunc(candidates, func(a, b string) int { return cmp.Compare(len(a), len(b)) })
	for _, text := range candidates {
		isOperand := text != "" && text[0] != '@' && text[0] != '-'
		if isOperand && l.isSearchFor(text, r.Dialect) {
			return text
		}
	}
	return "^" + group + end
}

// isSearchFor reports whether it is quickly shown that l is the texts that contain a match of a pattern.
func (l *Language) isSearchFor(pattern string, dialect syntax.Dialect) bool {
	k, err := FromPattern(Quick(l.Universe), Reading{dialect, true}, pattern)
	return err == nil && k.provablyEquals(l)
}

// provablyEquals reports whether l and k are shown to be equivalent within l's limit.
func (l *Language) provablyEquals(k *Language) bool {
	w, err := l.Shortest(dfa.SymmetricDifference, k)
	return w == nil && err == nil
}

// A contest keeps the shortest pattern entered, and of equals the first.
type contest struct {
	universe  dfa.Universe // with the limit for each attempt
	dialect   syntax.Dialect
	maxLength int
	best      string
	err       error // why a pattern was refused, if not for its length
}

func (c *contest) smallMinimal(g *compile.Graph) *dfa.DFA {
	const maxStates = 16 * quickStates // an automaton with more hardly has a small DFA
	if g.Len() > maxStates {
		return nil
	}
	d, _ := firstWithinLimit(
		func() (*dfa.DFA, error) { return plainMinimal(c.universe, g) },
		func() (*dfa.DFA, error) { return prunedMinimal(c.universe, g) },
	)
	return d
}

func (c *contest) eliminate(g *compile.Graph) {
	if n, err := g.Pattern(c.maxLength); err == nil {
		c.enter(n)
	}
}

func (c *contest) enter(n *syntax.Node) {
	text, err := notation.Pattern(n, c.dialect, c.maxLength)
	switch {
	case err == nil && (c.best == "" || len(text) < len(c.best)):
		c.best = text
		c.maxLength = len(text)
	case err != nil && !errors.Is(err, notation.ErrTooLong):
		c.err = err
	}
}

// enterThinned takes the minimal DFA of the language, or of its reversal.
func (c *contest) enterThinned(minimal *compile.Graph, reversed bool) {
	const thinStates = 10 * quickStates // buys the work for a few dozen words
	thin, ok := nfa.Thin(dfa.Universe{Symbols: c.universe.Symbols, MaxStates: thinStates}, minimal)
	if !ok {
		return
	}
	if reversed {
		thin = thin.Reverse()
	}
	c.eliminate(thin)
}

// enterFactors tries what keeps the shape of a product's operands, which a DFA loses.
func (c *contest) enterFactors(l *Language) {
	f := l.factors
	symbols := machine.Symbols(&l.Machine.WithoutDead().Graph)
	for _, operand := range []*Language{f.a, f.b} {
		if operand.tree == nil || len(symbols) == 0 {
			continue
		}
		// Often the other operand does no more than rule out some symbols.
		narrowed, err := FromTree(dfa.Universe{Symbols: symbols, MaxStates: l.Universe.MaxStates}, &syntax.Tree{Root: operand.tree}, false)
		if err != nil {
			continue
		}
		narrowed.Universe = l.Universe
		if narrowed.provablyEquals(l) {
			c.enter(compile.Simplify(narrowed.tree))
		}
	}
	forms := func(operand *Language, complement bool) (graphs []*compile.Graph) {
		if !complement {
			graphs = append(graphs, operand.lean())
		}
		if d := c.smallMinimal(&operand.Machine.Graph); d != nil {
			graphs = append(graphs, complemented(d, complement))
		}
		return graphs
	}
	seconds := forms(f.b, f.op == dfa.Difference)
	for _, a := range forms(f.a, false) {
		for _, b := range seconds {
			if g, err := intersectNFAs(c.universe, a, b); err == nil {
				c.eliminate(g)
			}
		}
	}
}
