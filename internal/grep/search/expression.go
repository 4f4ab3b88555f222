package search

import (
	"cmp"
	"iter"
	"sync"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/grep/rules"
	"github.com/kleene/kleene/internal/perl/rewrite"
	"github.com/kleene/kleene/matcher"
)

// DefaultBacktrackLimit is the number of steps that back-references may take on a line: under a second.
const DefaultBacktrackLimit = 100_000_000

// An expression is a compiled list of patterns. It is safe on many goroutines.
type expression struct {
	// regular matches what the patterns do. If they have back-references it matches more,
	// and a backtracker has the last word.
	regular      *matcher.Regexp
	backtrackers *sync.Pool  // of *backtracker; nil without back-references
	rules        *rules.List // finds the lines that regular matches, if it has many choices; or nil
}

func compileExpression(tree *syntax.Tree, limit int64) (*expression, error) {
	e := new(expression)
	listed := tree.Root.Op == syntax.OpAlternate // the choices that a superset adds suit one DFA
	if rewrite.HasBackReference(tree) {
		r, err := compileReferences(tree)
		if err != nil {
			return nil, err
		}
		e.backtrackers = &sync.Pool{New: func() any { return r.newBacktracker(cmp.Or(limit, DefaultBacktrackLimit)) }}
		groups := tree.Groups
		tree, _ = rewrite.Superset(tree)
		tree.Groups = groups // by which templates are expanded
	}
	var err error
	e.regular, err = matcher.Options{}.CompileTree(tree)
	if err != nil {
		return nil, err
	}
	if listed || !e.refers() {
		e.rules = rules.New(tree)
	}
	return e, nil
}

func (e *expression) newFinder(o matcher.LineOptions) lineFinder {
	if e.rules != nil {
		return e.rules.NewFinder(o)
	}
	return e.regular.NewLineSearcher(o)
}

func (e *expression) explain(o matcher.LineOptions, sample []byte) string {
	if e.rules != nil {
		return e.rules.Explain()
	}
	return e.regular.NewLineSearcher(o).Explain(sample)
}

func (e *expression) refers() bool { return e != nil && e.backtrackers != nil }

func (e *expression) borrow() *backtracker { return e.backtrackers.Get().(*backtracker) }

// spans yields the start and end of each match in a text.
func (e *expression) spans(text []byte) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		if e.refers() {
			e.backtrack(text, func(slots []int) bool { return yield(slots[0], slots[1]) })
		} else {
			e.regular.AllIndex(text)(yield)
		}
	}
}

// submatches yields the offsets of each match in a text and of its groups. The slice is reused.
func (e *expression) submatches(text []byte) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		if e.refers() {
			e.backtrack(text, yield)
		} else {
			e.regular.AllSubmatchIndex(text)(yield)
		}
	}
}

// backtrack is backtracker.all. A worker has made sure that no selected line comes to the limit.
func (e *expression) backtrack(text []byte, yield func([]int) bool) (stuckAt int, stuck bool) {
	if !e.regular.Match(text) {
		return 0, false
	}
	b := e.borrow()
	defer e.backtrackers.Put(b)
	return b.all(text, yield)
}
