package perl

import (
	"sync"
	"sync/atomic"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/perl/rewrite"
)

// An Engine searches for a pattern that no ordinary automaton can match. It builds
// nothing until its first search, and is safe for concurrent use.
type Engine struct {
	tree       *syntax.Tree
	cacheBytes int
	pattern    func() *pattern

	// A sync.Pool alone would drop the tables of a pattern that is used less often than the collector
	// runs. So one searcher is kept for good, and the pool serves those who find that one taken.
	kept      *Searcher
	keptState atomic.Uint32
	others    sync.Pool
}

// The states of the kept searcher.
const (
	keptFree = iota
	keptLent
)

const defaultCacheBytes = 16 << 20

// Prepare takes a tree that Check accepts. If ordinary operators can say the same, it returns that
// regular tree and no engine. Otherwise it returns an engine, whose searchers take about cacheBytes
// each, or a default if that is 0.
func Prepare(tree *syntax.Tree, longest bool, cacheBytes int) (regular *syntax.Tree, e *Engine) {
	if rewrite.Regular(tree) {
		return tree, nil
	}
	preferred := *tree
	preferred.Longest = longest
	lowered := rewrite.Lower(&preferred, rewrite.AnyText)
	if rewrite.Regular(lowered) {
		return lowered, nil
	}
	e = &Engine{tree: lowered, cacheBytes: cacheBytes}
	if cacheBytes <= 0 {
		e.cacheBytes = defaultCacheBytes
	}
	e.pattern = sync.OnceValue(func() *pattern { return newPattern(lowered) })
	return nil, e
}

// Superset returns a regular tree without groups that matches in each text in which the pattern
// does, and reports whether it matches in no other.
func (e *Engine) Superset() (superset *syntax.Tree, exact bool) { return rewrite.Superset(e.tree) }

// LineSuperset is Superset for texts that have no newline.
func (e *Engine) LineSuperset() (superset *syntax.Tree, exact bool) {
	return rewrite.Superset(rewrite.Lower(e.tree, rewrite.NoFinalNewline))
}

// NewSearcher returns working memory that is the caller's own.
func (e *Engine) NewSearcher() *Searcher { return e.pattern().newSearcher(e.cacheBytes) }

// Acquire lends a searcher until Release.
func (e *Engine) Acquire() *Searcher {
	// Loading first keeps the goroutines that lose from taking the flag's cache line for writing.
	if e.keptState.Load() == keptFree && e.keptState.CompareAndSwap(keptFree, keptLent) {
		if e.kept == nil {
			e.kept = e.NewSearcher()
			e.kept.kept = true
		}
		return e.kept
	}
	s, ok := e.others.Get().(*Searcher)
	if !ok {
		s = e.NewSearcher()
	}
	return s
}

// Release closes a searcher and takes it back.
func (e *Engine) Release(s *Searcher) {
	s.Close()
	if s.kept {
		e.keptState.Store(keptFree)
	} else {
		e.others.Put(s)
	}
}

// Match reports whether a text contains a match.
func (e *Engine) Match(text []byte) bool {
	s := e.Acquire()
	found := s.Match(text)
	e.Release(s)
	return found
}

// Find fills slots for the first match in a text, and reports whether there is one.
// There are two slots for the match, and either none or two for each group.
func (e *Engine) Find(text []byte, slots []int) bool {
	s := e.Acquire()
	s.Open(text, 0)
	found := s.Next(slots)
	e.Release(s)
	return found
}
