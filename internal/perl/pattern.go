// Package perl matches patterns that have look-around, atomic groups or \K, in time linear in the text.
//
// A search runs on the lazy DFA of package product, wherever a filter cannot rule a match out.
// It turns to package sweep, which is slower but has no bad case, when that DFA outgrows its budget
// or keeps reading the same text, and for the groups inside assertions.
package perl

import (
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/perl/product"
	"github.com/kleene/kleene/internal/perl/program"
	"github.com/kleene/kleene/internal/perl/rewrite"
	"github.com/kleene/kleene/internal/perl/sweep"
	"github.com/kleene/kleene/internal/perl/width"
)

// Check returns an error if a tree, of any dialect, has a back-reference or is too large to match.
func Check(tree *syntax.Tree) error {
	// This comes first because it also bounds every walk over the tree.
	_, err := compile.Size(tree.Root)
	switch {
	case err != nil || rewrite.Regular(tree):
		return err
	case rewrite.HasBackReference(tree):
		return errBackReference
	}
	_, err = program.Compile(tree)
	return err
}

var errBackReference = errors.New("back-references are not supported: what they match is not a regular language")

// A pattern is what all searches for a tree share. It is safe for concurrent use.
type pattern struct {
	program  *program.Program
	product  *product.Machine
	sweep    func() *sweep.Machine
	outline  *syntax.Tree
	lead     width.Range // characters by which a match of the outline begins sooner
	slots    int
	longest  bool
	anchored bool

	choosing sync.Once
	chosen   atomic.Pointer[filter] // by the first searcher to have a sample
}

// newPattern returns the pattern of a tree that Check accepts, or that was lowered from one.
func newPattern(tree *syntax.Tree) *pattern {
	prog, err := program.Compile(tree)
	if err != nil {
		panic("perl: the tree was not checked: " + err.Error())
	}
	alphabet := prog.Alphabet()
	p := &pattern{
		program:  prog,
		product:  product.New(prog, alphabet),
		sweep:    sync.OnceValue(func() *sweep.Machine { return sweep.New(prog, alphabet) }),
		slots:    2 * max(len(tree.Groups), 1),
		longest:  tree.Longest,
		anchored: beginsText(tree.Root),
	}
	p.outline, p.lead = rewrite.Outline(tree)
	return p
}

// beginsText reports whether every match passes \A. Wherever that stands, nothing was read before it.
func beginsText(n *syntax.Node) bool {
	switch n.Op {
	case syntax.OpLook:
		return n.Look&^syntax.BeginText == 0
	case syntax.OpAlternate:
		return !slices.ContainsFunc(n.Sub, func(sub *syntax.Node) bool { return !beginsText(sub) })
	case syntax.OpRepeat:
		return n.Min > 0 && beginsText(n.Sub[0])
	case syntax.OpConcat, syntax.OpCapture, syntax.OpAtomic, syntax.OpAhead:
		return slices.ContainsFunc(n.Sub, beginsText)
	}
	return false
}
