// Package language takes fa's operands through the stages of the pipeline, and combines them.
package language

import (
	"errors"
	"io"
	"slices"
	"unicode/utf8"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/dfa"
	"github.com/kleene/kleene/internal/fa/file"
	"github.com/kleene/kleene/internal/fa/machine"
)

// A Language is an operand or a result.
type Language struct {
	Universe dfa.Universe
	Machine  *machine.Machine // as written, or as first constructed; it reads only symbols of Σ
	Parsed   *syntax.Node     // nil unless it was written as a pattern
	Named    bool             // the names of its states come from a file
	Strays   syntax.Set       // the characters outside Σ that it names one by one

	tree *syntax.Node // a pattern for it within Σ, without assertions, if one is at hand
}

// FromPattern returns the whole words that a pattern matches.
func FromPattern(u dfa.Universe, dialect syntax.Dialect, pattern string) (*Language, error) {
	if !utf8.ValidString(pattern) {
		return nil, errors.New("the pattern is not valid UTF-8")
	}
	parsed, err := syntax.Options{Dialect: dialect}.Parse(pattern)
	if err != nil {
		return nil, err
	}
	if _, err := compile.Size(parsed.Root); err != nil {
		return nil, err
	}
	n := newNarrower(u)
	tree := n.tree(parsed.Root)
	if size, _ := compile.Size(tree); size > max(u.MaxStates, minNFAStates) {
		return nil, &machine.LimitError{What: "the pattern expands to more states", Limit: int64(max(u.MaxStates, minNFAStates))}
	}
	e, err := compile.Thompson(parsed.Encoding, tree)
	if err != nil {
		return nil, err
	}
	l := &Language{Universe: u, Machine: machine.Numbered(e.Graph()), Parsed: parsed.Root, Strays: syntax.NewSet(n.strays...)}
	if !n.assertions {
		l.tree = tree
	}
	return l, nil
}

// minNFAStates is what a pattern or a file may have however low the limit is, which is then one on DFAs alone.
const minNFAStates = 10_000

// FromFile reads a table, JSON or a grammar.
func FromFile(u dfa.Universe, name string, source io.Reader) (*Language, error) {
	m, err := file.Read(name, source, max(u.MaxStates, minNFAStates))
	if err != nil {
		return nil, err
	}
	n := newNarrower(u)
	m.Restrict(n.set)
	return &Language{Universe: u, Machine: m, Named: true, Strays: syntax.NewSet(n.strays...)}, nil
}

// A narrower cuts sets down to Σ.
type narrower struct {
	outside    syntax.Set
	done       map[machine.SetKey]syntax.Set
	strays     []syntax.Range
	assertions bool
}

func newNarrower(u dfa.Universe) *narrower {
	return &narrower{outside: u.Sigma().Complement(), done: map[machine.SetKey]syntax.Set{}}
}

func (n *narrower) set(set syntax.Set) syntax.Set {
	key := machine.KeyOf(set)
	kept, ok := n.done[key]
	if !ok {
		if kept = set.Minus(n.outside); len(kept) == 0 && machine.Count(set) == 1 {
			n.strays = append(n.strays, set...)
		}
		n.done[key] = kept
	}
	return kept
}

// tree copies a tree without its captures and without what lies outside Σ.
func (n *narrower) tree(from *syntax.Node) *syntax.Node {
	if from.Op == syntax.OpCapture {
		return n.tree(from.Sub[0])
	}
	if from.Op == syntax.OpLiteral && (from.Fold != syntax.NoFold || slices.ContainsFunc(from.Text, n.outside.Contains)) {
		to := &syntax.Node{Op: syntax.OpConcat}
		for _, r := range from.Text {
			to.Sub = append(to.Sub, &syntax.Node{Op: syntax.OpSet, Set: n.set(from.Fold.Cases(r))})
		}
		return to
	}
	to := *from
	to.Set, to.Sub = n.set(from.Set), nil
	for _, sub := range from.Sub {
		to.Sub = append(to.Sub, n.tree(sub))
	}
	n.assertions = n.assertions || from.Op == syntax.OpLook
	return &to
}
