package dfa

import (
	"errors"
	"slices"
	"unicode"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/intset"
)

// DefaultMaxStates is the limit of a Universe that sets none.
const DefaultMaxStates = 300_000

// A Universe is the setting in which languages of whole words are combined and compared.
// The zero value has all of Unicode as its symbols, and the default limit.
type Universe struct {
	Symbols   syntax.Set // Σ; surrogates are not characters and never count
	MaxStates int        // past this, or the memory and work that it buys, methods return a *LimitError
}

// Sigma returns the symbols in effect.
func (u Universe) Sigma() syntax.Set {
	if len(u.Symbols) == 0 {
		u.Symbols = syntax.Set{{Lo: 0, Hi: unicode.MaxRune}}
	}
	return u.Symbols.Minus(syntax.Set{{Lo: 0xD800, Hi: 0xDFFF}})
}

func (u Universe) limit() allowance {
	if u.MaxStates == 0 {
		return newAllowance(DefaultMaxStates)
	}
	return newAllowance(u.MaxStates)
}

// blank returns a DFA with no states yet, over the classes of Σ that the automata tell apart.
func (u Universe) blank(automata ...*compile.ENFA) (*DFA, error) {
	sigma := u.Sigma()
	switch {
	case len(sigma) == 0:
		return nil, errors.New("the alphabet has no characters")
	case slices.ContainsFunc(automata, func(e *compile.ENFA) bool { return e.Encoding == syntax.Bytes }):
		return nil, errors.New("the automaton reads bytes, not characters")
	}
	return &DFA{Alphabet: compile.NewAlphabetOver(sigma, automata...), sigma: sigma}, nil
}

// Determinize is Build over the symbols of Σ alone, so it has a dead state only if a word leads there.
func (u Universe) Determinize(e *compile.ENFA, starts ...[]int32) (*DFA, error) {
	blank, err := u.blank(e)
	if err != nil {
		return nil, err
	}
	d, err := determinize(e, blank.Alphabet, u.limit(), starts)
	if err == nil {
		d.sigma = blank.sigma
	}
	return d, err
}

// Symbols returns the members of each class: for a DFA of a Universe, those in Σ.
func (d *DFA) Symbols() []syntax.Set {
	sets := d.Alphabet.Sets()
	if d.sigma != nil {
		sets[0] = sets[0].Minus(d.sigma.Complement())
	}
	return sets
}

// Graph returns the DFA with one edge for each pair of states that some symbols join.
// States keep their numbers.
func (d *DFA) Graph() *compile.Graph {
	g := &compile.Graph{Edges: make([][]compile.Edge, d.Len()), Final: make([]bool, d.Len()), Starts: slices.Clone(d.Starts)}
	symbols := d.Symbols()
	var (
		groups  intset.Interner // lists of classes
		labels  []syntax.Set    // of each group
		targets []int32
		classes = make([][]int32, len(symbols)) // that lead to each of targets
		place   = make([]int32, d.Len())        // in targets, plus one
	)
	for s := range int32(d.Len()) {
		g.Final[s], targets = d.final(s), targets[:0]
		for class, to := range d.Row(s) {
			if place[to] == 0 {
				classes[len(targets)] = classes[len(targets)][:0]
				targets = append(targets, to)
				place[to] = int32(len(targets))
			}
			classes[place[to]-1] = append(classes[place[to]-1], int32(class))
		}
		g.Edges[s] = make([]compile.Edge, len(targets))
		for i, to := range targets {
			group, added := groups.Intern(classes[i])
			if added {
				var ranges []syntax.Range
				for _, class := range classes[i] {
					ranges = append(ranges, symbols[class]...)
				}
				labels = append(labels, slices.Clone(syntax.NewSet(ranges...)))
			}
			g.Edges[s][i], place[to] = compile.Edge{On: labels[group], To: to}, 0
		}
	}
	return g
}

func (d *DFA) final(state int32) bool { return len(d.Accepts[state]) > 0 }
