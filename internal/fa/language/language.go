// Package language takes fa's operands through the stages of the pipeline, and combines them.
package language

import (
	"errors"
	"fmt"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/dfa"
	"github.com/kleene/kleene/internal/fa/lookaround"
	"github.com/kleene/kleene/internal/fa/machine"
)

// A Language is an operand or a result.
type Language struct {
	Universe  dfa.Universe     // its MaxStates is not 0
	Machine   *machine.Machine // as written, or as first constructed; it reads only symbols of Σ
	Parsed    *syntax.Tree     // nil unless it was written as a pattern
	Named     bool             // the names of its states come from a file
	Strays    syntax.Set       // the characters outside Σ that it names one by one
	Mentioned syntax.Set       // the characters that it names, to take them or to leave them out

	tree    *syntax.Node // a pattern for it within Σ, without assertions, if one is at hand
	factors *factors     // nil unless it is a product
}

// A Reading says how to take a pattern.
type Reading struct {
	Dialect syntax.Dialect
	Search  bool // it stands for the texts that contain a match, not for the matches
}

// FromPattern returns the language of a pattern.
func FromPattern(u dfa.Universe, r Reading, pattern string) (*Language, error) {
	if !utf8.ValidString(pattern) {
		return nil, errors.New("the pattern is not valid UTF-8")
	}
	parsed, err := syntax.Options{Dialect: r.Dialect}.Parse(pattern)
	if err != nil {
		return nil, err
	}
	return FromTree(u, parsed, r.Search)
}

var anyText = &syntax.Node{
	Op:  syntax.OpRepeat,
	Max: syntax.Unbounded,
	Sub: []*syntax.Node{{Op: syntax.OpSet, Set: syntax.Set{{Lo: 0, Hi: unicode.MaxRune}}}},
}

// FromTree is FromPattern for one that has been parsed.
func FromTree(u dfa.Universe, parsed *syntax.Tree, search bool) (*Language, error) {
	root := parsed.Root
	if search {
		root = &syntax.Node{Op: syntax.OpConcat, Sub: []*syntax.Node{anyText, root, anyText}}
	}
	n := newNarrower(u)
	tree := n.tree(root)
	l := n.language(u)
	l.Parsed = &syntax.Tree{Root: root, Encoding: parsed.Encoding}
	if !n.assertions {
		l.tree = tree
	}
	g, err := build(u, parsed.Encoding, tree)
	if err != nil {
		return nil, err
	}
	l.Machine = machine.Numbered(g)
	if lookaround.Needed(tree) {
		l.Machine = machine.Numbered(&l.Machine.WithoutDead().Graph) // most are wrong guesses about the text ahead
	}
	return l, nil
}

func build(u dfa.Universe, encoding syntax.Encoding, tree *syntax.Node) (*compile.Graph, error) {
	u.MaxStates = MaxWritten(u)
	if lookaround.Needed(tree) {
		return lookaround.Graph(u, encoding, tree)
	}
	size, err := compile.Size(tree)
	if err != nil {
		return nil, err
	}
	if size > u.MaxStates {
		return nil, &machine.LimitError{What: "the pattern expands to more states", Limit: int64(u.MaxStates)}
	}
	return compile.ThompsonUnlimited(encoding, false, tree).Graph(), nil
}

// MaxWritten is the limit on the states of a pattern or a file. It has a floor, so a low limit is one on DFAs alone.
func MaxWritten(u dfa.Universe) int {
	const floor = 10_000
	return max(u.MaxStates, floor)
}

// FromMachine returns the language of a file's automaton, which it narrows to Σ.
func FromMachine(u dfa.Universe, m *machine.Machine) *Language {
	n := newNarrower(u)
	m.Restrict(n.set)
	l := n.language(u)
	l.Machine = m
	l.Named = true
	return l
}

// A narrower cuts sets down to Σ, and notes what they name.
type narrower struct {
	outside           syntax.Set
	done              map[machine.SetKey]syntax.Set
	strays, mentioned []syntax.Range
	assertions        bool
}

func newNarrower(u dfa.Universe) *narrower {
	return &narrower{outside: u.Sigma().Complement(), done: map[machine.SetKey]syntax.Set{}}
}

func (n *narrower) language(u dfa.Universe) *Language {
	return &Language{Universe: u, Strays: syntax.NewSet(n.strays...), Mentioned: syntax.NewSet(n.mentioned...)}
}

func (n *narrower) set(set syntax.Set) syntax.Set {
	key := machine.KeyOf(set)
	kept, ok := n.done[key]
	if ok {
		return kept
	}
	kept = set.Minus(n.outside)
	n.done[key] = kept
	if len(kept) == 0 && machine.Count(set) == 1 {
		n.strays = append(n.strays, set...)
	}
	if set.Contains(unicode.MaxRune) { // as [^a] does
		set = set.Complement()
	}
	n.mentioned = append(n.mentioned, set...)
	return kept
}

// tree copies a tree without what lies outside Σ, and without what only says where a match or a group is.
func (n *narrower) tree(from *syntax.Node) *syntax.Node {
	to := *from
	switch from.Op {
	case syntax.OpCapture:
		return n.tree(from.Sub[0])
	case syntax.OpKeep:
		return &syntax.Node{Op: syntax.OpEmpty}
	case syntax.OpLiteral:
		return n.literal(from)
	case syntax.OpSet:
		to.Set = n.set(from.Set)
	case syntax.OpLook, syntax.OpAhead, syntax.OpNotAhead, syntax.OpBehind, syntax.OpNotBehind, syntax.OpAtomic:
		n.assertions = true
	case syntax.OpEmpty, syntax.OpConcat, syntax.OpAlternate, syntax.OpRepeat:
	default:
		panic(fmt.Sprintf("language: unknown operator %d", from.Op))
	}
	to.Sub = nil
	for _, sub := range from.Sub {
		to.Sub = append(to.Sub, n.tree(sub))
	}
	return &to
}

func (n *narrower) literal(from *syntax.Node) *syntax.Node {
	if from.Fold == syntax.NoFold && !slices.ContainsFunc(from.Text, n.outside.Contains) {
		for _, r := range from.Text {
			n.mentioned = append(n.mentioned, syntax.Range{Lo: r, Hi: r})
		}
		return from
	}
	to := &syntax.Node{Op: syntax.OpConcat}
	for _, r := range from.Text {
		to.Sub = append(to.Sub, &syntax.Node{Op: syntax.OpSet, Set: n.set(from.Fold.Cases(r))})
	}
	return to
}
