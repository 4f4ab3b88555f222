package language

import (
	"errors"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/dfa"
	"github.com/kleene/kleene/internal/fa/machine"
	"github.com/kleene/kleene/internal/fa/notation"
)

// smallDFA is the most states that are spent on looking for a shorter pattern than one at hand.
const smallDFA = 4096

// Pattern returns the shortest of the patterns that come from the tree or the automaton as it
// is, from the minimal DFA, and from the minimal DFA of the reversal. Any of them can be
// exponentially shorter than the others.
func (l *Language) Pattern(dialect syntax.Dialect) (string, error) {
	limit := max(l.Universe.MaxStates, minNFAStates)
	c := contest{dialect: dialect, maxLength: limit}
	if l.tree != nil {
		c.enter(compile.Simplify(l.tree))
	} else {
		c.eliminate(&l.Machine.Graph)
	}
	if g := l.smallMinimal(&l.Machine.Graph); g != nil {
		c.eliminate(g)
	}
	if g := l.smallMinimal(l.Machine.Reverse()); g != nil {
		c.eliminate(g.Reverse())
	}
	switch {
	case c.best != "":
		return c.best, nil
	case c.err != nil:
		return "", c.err
	}
	return "", &machine.LimitError{What: "the pattern needs more characters", Limit: int64(limit)}
}

func (l *Language) smallMinimal(g *compile.Graph) *compile.Graph {
	if g.Len() > 16*smallDFA {
		return nil
	}
	d, err := dfa.Universe{Symbols: l.Universe.Symbols, MaxStates: smallDFA}.Determinize(g.ENFA(), g.Starts)
	if err != nil {
		return nil
	}
	d, _ = d.Minimize()
	return d.Graph()
}

// A contest keeps the shortest pattern entered, and of equals the first.
type contest struct {
	dialect   syntax.Dialect
	maxLength int
	best      string
	err       error // why a pattern was refused, if not for its length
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
		c.best, c.maxLength = text, len(text)
	case err != nil && !errors.Is(err, notation.ErrTooLong):
		c.err = err
	}
}
