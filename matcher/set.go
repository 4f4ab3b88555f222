package matcher

import (
	"fmt"
	"slices"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/dfa"
	"github.com/kleene/kleene/internal/perl"
)

// A Set tells which of many patterns match a text, in one pass over it. It is safe for concurrent use.
type Set struct {
	enfa     *compile.ENFA
	alphabet *compile.Alphabet
	budget   int
	engines  pool[dfa.Lazy]
	inexact  map[int]*perl.Engine // the patterns of which the automaton has only a superset
}

// CompileSet compiles patterns in Go's syntax. They are numbered from 0, in order.
func CompileSet(exprs ...string) (*Set, error) { return Options{}.CompileSet(exprs...) }

// CompileSet is [CompileSet] with options. An error names the faulty pattern's
// number, and wraps what [Options.Compile] would return for it.
func (o Options) CompileSet(exprs ...string) (*Set, error) {
	roots, encoding := make([]*syntax.Node, len(exprs)), syntax.UTF8
	inexact := map[int]*perl.Engine{}
	for i, expr := range exprs {
		tree, err := o.parse(expr)
		if err == nil && o.Dialect == syntax.Perl {
			tree, err = o.regularMember(tree, i, inexact)
		}
		if err != nil {
			return nil, fmt.Errorf("pattern %d: %w", i, err)
		}
		roots[i], encoding = tree.Root, tree.Encoding
	}
	enfa, err := compile.Thompson(encoding, roots...)
	if err != nil {
		return nil, err
	}
	return &Set{inexact: inexact, enfa: enfa, alphabet: compile.NewAlphabet(enfa), budget: cacheBudget(o.CacheBytes, 4*len(enfa.States))}, nil
}

// Len returns the number of patterns.
func (s *Set) Len() int { return len(s.enfa.Entries) }

// AppendMatches appends the numbers of the patterns that match somewhere in b, ascending.
func (s *Set) AppendMatches(dst []int, b []byte) []int {
	engine, kept := s.engines.get()
	if engine == nil {
		engine = dfa.NewLazy(s.enfa, s.alphabet, dfa.All, s.budget)
	}
	from := len(dst)
	dst = engine.AppendPatterns(dst, b)
	s.engines.put(engine, kept)
	if len(s.inexact) > 0 {
		refuted := func(i int) bool { return s.inexact[i] != nil && !s.inexact[i].Match(b) }
		dst = dst[:from+len(slices.DeleteFunc(dst[from:], refuted))]
	}
	slices.Sort(dst[from:])
	return dst
}

// AppendStringMatches is [Set.AppendMatches] for a string.
func (s *Set) AppendStringMatches(dst []int, text string) []int {
	return s.AppendMatches(dst, bytesOf(text))
}
