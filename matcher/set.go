package matcher

import (
	"slices"
	"sync/atomic"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/ruleset"
)

// A Set tells which of many patterns, its rules, match a text. One pass finds the literals that the
// rules need, and only the rules that can still match are run.
//
// A search takes time linear in the text, stops once its answer is known, and allocates nothing once
// the Set is warm. A Set is safe for concurrent use, and all goroutines share its automata, except
// those that confirm a pattern with look-around or atomic groups.
type Set struct {
	rules  setRules
	engine *ruleset.Set
}

// CompileSet compiles patterns in Go's syntax. They are numbered from 0, in order.
//
// It refuses more than 4,194,304 patterns, more than 64 MiB of them, or
// patterns that have more than 67,108,864 states with their counts written out.
func CompileSet(exprs ...string) (*Set, error) { return Options{}.CompileSet(exprs...) }

// CompileSet is [CompileSet] with options. An error names the faulty pattern's
// number, and wraps what [Options.Compile] would return for it.
// CacheBytes is shared by the automata of the whole Set, and 0 means 64 MB.
func (o Options) CompileSet(exprs ...string) (*Set, error) {
	if err := ruleset.CheckSource(exprs); err != nil {
		return nil, err
	}
	s := &Set{rules: setRules{options: o, exprs: slices.Clone(exprs), compiled: make([]atomic.Pointer[setRule], len(exprs))}}
	s.rules.options.CacheBytes = ruleset.RuleCacheBytes(o.CacheBytes, len(exprs))
	engine, err := ruleset.New(&s.rules, o.CacheBytes)
	if err != nil {
		return nil, err
	}
	s.engine = engine
	return s, nil
}

// Len returns the number of patterns.
func (s *Set) Len() int { return s.rules.Len() }

// AppendMatches appends the numbers of the patterns that match somewhere in b, ascending.
func (s *Set) AppendMatches(dst []int, b []byte) []int { return s.engine.AppendMatches(dst, b) }

// AppendStringMatches is [Set.AppendMatches] for a string.
func (s *Set) AppendStringMatches(dst []int, text string) []int {
	return s.AppendMatches(dst, bytesOf(text))
}

// First returns the lowest number of a pattern that matches somewhere in b, or -1.
// It spends no more work on later patterns once one has matched.
func (s *Set) First(b []byte) int { return s.engine.First(b) }

// FirstString is [Set.First] for a string.
func (s *Set) FirstString(text string) int { return s.First(bytesOf(text)) }

// Regexp returns pattern i, for its spans and groups. It is compiled on first need, is the same at each
// call, and shares its automata with the Set. It panics if i is out of range.
func (s *Set) Regexp(i int) *Regexp { return s.rules.get(i).public }

// setRules is the ruleset.Source of a Set.
type setRules struct {
	options  Options
	exprs    []string
	compiled []atomic.Pointer[setRule]
}

// A setRule keeps a copy for callers, since some methods change a Regexp.
type setRule struct{ own, public *Regexp }

func (r *setRules) Len() int                          { return len(r.exprs) }
func (r *setRules) Parse(i int) (*syntax.Tree, error) { return r.options.parse(r.exprs[i]) }
func (r *setRules) Match(i int, text []byte) bool     { return r.get(i).own.Match(text) }

func (r *setRules) get(i int) *setRule {
	if rule := r.compiled[i].Load(); rule != nil {
		return rule
	}
	re, err := r.options.Compile(r.exprs[i])
	if err != nil {
		panic("matcher: a Set accepted a pattern that does not compile: " + err.Error())
	}
	public := *re
	r.compiled[i].CompareAndSwap(nil, &setRule{own: re, public: &public})
	return r.compiled[i].Load()
}
