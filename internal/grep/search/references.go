package search

import (
	"slices"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/backtrack"
	"github.com/kleene/kleene/internal/perl/rewrite"
	"github.com/kleene/kleene/matcher"
)

// references is a list of patterns of which some have back-references.
type references struct {
	whole *backtrack.Pattern

	// A backtracker tries a long list one pattern at a time, so those with no reference
	// are left to automata where that is possible. These are nil if there are none.
	plain     *matcher.Regexp
	referring *backtrack.Pattern
	wider     *matcher.Regexp // the superset of referring
}

func compileReferences(tree *syntax.Tree) (*references, error) {
	whole, err := backtrack.Compile(tree)
	if err != nil {
		return nil, err
	}
	r := &references{whole: whole}
	plain := withChoices(tree, false)
	if plain == nil {
		return r, nil
	}
	referring := withChoices(tree, true)
	r.referring, err = backtrack.Compile(referring)
	if err != nil { // a look-behind needs the length of a group in another choice
		return r, nil
	}
	wider, _ := rewrite.Superset(referring)
	r.wider, err = matcher.Options{}.CompileTree(wider)
	if err != nil {
		return nil, err
	}
	r.plain, err = matcher.Options{}.CompileTree(plain)
	return r, err
}

// withChoices returns a list of patterns with only those that refer, or only the others; nil if that leaves none.
func withChoices(tree *syntax.Tree, referring bool) *syntax.Tree {
	list := tree.Root
	edged := list.Op == syntax.OpConcat && len(list.Sub) == 3 && list.Sub[0].Op == syntax.OpLook && list.Sub[2].Op == syntax.OpLook
	if edged { // as by -w or -x
		list = list.Sub[1]
	}
	if list.Op != syntax.OpAlternate {
		return nil
	}
	kept := slices.DeleteFunc(slices.Clone(list.Sub), func(choice *syntax.Node) bool {
		return rewrite.HasBackReference(&syntax.Tree{Root: choice}) != referring
	})
	if len(kept) == 0 {
		return nil
	}
	part := *tree
	part.Root = &syntax.Node{Op: syntax.OpAlternate, Sub: kept}
	if edged {
		part.Root = &syntax.Node{Op: syntax.OpConcat, Sub: []*syntax.Node{tree.Root.Sub[0], part.Root, tree.Root.Sub[2]}}
	}
	return &part
}

// A backtracker is the working memory for one search with references at a time.
type backtracker struct {
	*references
	ofWhole, ofReferring *backtrack.Matcher
}

func (r *references) newBacktracker(limit int64) *backtracker {
	b := &backtracker{references: r, ofWhole: r.whole.NewMatcher(limit)}
	if r.plain != nil {
		b.ofReferring = r.referring.NewMatcher(limit)
	}
	return b
}

// match reports whether a text has a match. The only error is backtrack.ErrLimit.
func (b *backtracker) match(text []byte) (bool, error) {
	switch {
	case b.plain == nil:
		return b.ofWhole.Match(text)
	case b.plain.Match(text):
		return true, nil
	}
	return b.matchReferring(text)
}

func (b *backtracker) matchReferring(text []byte) (bool, error) {
	if !b.wider.Match(text) {
		return false, nil
	}
	return b.ofReferring.Match(text)
}

// all yields the slots of each match until the limit is reached, and then returns where the match that it was trying begins.
func (b *backtracker) all(text []byte, yield func([]int) bool) (stuckAt int, stuck bool) {
	if b.plain != nil {
		refers, err := b.matchReferring(text)
		if !refers && err == nil {
			b.plain.AllSubmatchIndex(text)(yield)
			return 0, false
		}
	}
	err := b.ofWhole.All(text, yield)
	return b.ofWhole.Origin(), err != nil
}
