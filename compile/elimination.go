package compile

import (
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/algebra"
)

// Simplify returns a pattern for the same language, shortened by the identities of regular
// expressions. Captures and the preference among matches are lost. A pattern with look-around,
// an atomic group or a back-reference is returned as it is.
func Simplify(n *syntax.Node) *syntax.Node { return algebra.Simplify(n) }

// Pattern returns a pattern for the automaton's language, by state elimination, simplified as by
// Simplify. Patterns can be exponentially longer than their automata, so it gives up once
// the pieces are clearly longer in all than maxLength characters.
func (g *Graph) Pattern(maxLength int) (*syntax.Node, error) {
	a := algebra.Automaton[Edge]{Edges: g.Edges, Starts: g.Starts, Final: g.Final, Useful: g.Useful()}
	return a.Eliminate(maxLength, nil)
}
