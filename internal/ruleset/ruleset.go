// Package ruleset tells which of many rules match a text.
//
// Each rule is taken apart into branches, here called units. Most units need some literal, and a filter finds all
// those literals in one vector pass. A unit is then confirmed by its own automaton, near the hit and only if the rest
// of its formula holds too. The units without a good literal share the automata of a few groups, which read the
// whole text. A unit that costs more in either way than it would alone is dropped, and its rule is tried alone.
package ruleset

import (
	"fmt"
	"slices"
	"sync"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/perl"
	"github.com/kleene/kleene/internal/perl/rewrite"
	"github.com/kleene/kleene/internal/ruleset/automaton"
)

// The limits of a set.
const (
	MaxRules       = 1 << 22
	MaxSourceBytes = 1 << 26 // of all patterns together
	MaxStates      = 1 << 26 // of all ε-NFAs together, with the repetitions written out
)

// defaultCacheBytes holds the DFAs that some thousand rules use on real traffic.
const defaultCacheBytes = 64 << 20

// RuleCacheBytes returns the cache that each of so many rules is given for being tried alone.
// They share half as much as the set's own DFAs have, but each gets enough to be useful.
func RuleCacheBytes(cacheBytes, rules int) int {
	const useful = 1 << 20
	if cacheBytes <= 0 {
		cacheBytes = defaultCacheBytes
	}
	return max(cacheBytes/2/max(rules, 1), min(useful, cacheBytes/2), 1)
}

// A Set is a list of rules, numbered from 0. It is safe for concurrent use.
type Set struct {
	source    Source
	rules     []rule
	encoding  syntax.Encoding
	budget    *automaton.Budget
	tuning    tuning
	irregular int // the first rule that is not exact, or -1

	// A plan is made by the first search that needs it.
	blocks, streams func() *plan
}

// A Source gives a Set its rules, which must have one encoding.
type Source interface {
	Len() int
	// Parse is called for each rule in order, up to the first fault.
	Parse(rule int) (*syntax.Tree, error)
	// Match tries one rule alone. It is safe for concurrent use.
	Match(rule int, text []byte) bool
}

type rule struct {
	regular *syntax.Node // matches in every text in which the rule does
	exact   bool         // and in no other
}

// CheckSource refuses patterns that are too many or too long, before any time goes into parsing them.
func CheckSource(patterns []string) error {
	if len(patterns) > MaxRules {
		return RuleError(MaxRules, fmt.Errorf("set too large: over the limit of %d patterns", MaxRules))
	}
	total := 0
	for i, pattern := range patterns {
		total += len(pattern)
		if total > MaxSourceBytes {
			return RuleError(i, fmt.Errorf("set too large: over the limit of %d bytes of patterns", MaxSourceBytes))
		}
	}
	return nil
}

// RuleError names the rule in which a fault lies.
func RuleError(rule int, err error) error { return fmt.Errorf("pattern %d: %w", rule, err) }

// New returns the set of a source's rules. Their DFAs share cacheBytes of memory; 0 means the default.
func New(source Source, cacheBytes int) (*Set, error) {
	s := &Set{source: source, rules: make([]rule, source.Len()), tuning: defaultTuning, irregular: -1}
	states := 0
	for i := range s.rules {
		tree, err := source.Parse(i)
		if err != nil {
			return nil, RuleError(i, err)
		}
		size, err := s.rules[i].init(tree)
		if err != nil {
			return nil, RuleError(i, err)
		}
		states += size
		if states > MaxStates {
			return nil, RuleError(i, fmt.Errorf("set too large: its patterns expand past the limit of %d states", MaxStates))
		}
		if !s.rules[i].exact && s.irregular < 0 {
			s.irregular = i
		}
		s.encoding = tree.Encoding
	}
	if cacheBytes <= 0 {
		cacheBytes = defaultCacheBytes
	}
	s.budget = automaton.NewBudget(cacheBytes)
	s.blocks = sync.OnceValue(func() *plan { return newPlan(s, forBlocks) })
	s.streams = sync.OnceValue(func() *plan { return newPlan(s, forStreams) })
	return s, nil
}

// init returns the size of the rule's ε-NFA.
func (r *rule) init(tree *syntax.Tree) (states int, err error) {
	*r = rule{regular: tree.Root, exact: true}
	if !rewrite.Regular(tree) {
		if err := perl.Check(tree); err != nil {
			return 0, err
		}
		superset, exact := rewrite.Superset(rewrite.Lower(tree, rewrite.AnyText))
		r.regular, r.exact = superset.Root, exact
	}
	return compile.Size(r.regular)
}

// Len returns the number of rules.
func (s *Set) Len() int { return len(s.rules) }

// AppendMatches appends the rules that match somewhere in text, ascending.
func (s *Set) AppendMatches(dst []int, text []byte) []int {
	p := s.blocks()
	search := p.borrow()
	search.run(text, allRules)
	if len(search.matched) > 0 {
		dst = search.appendMatched(dst)
	}
	p.giveBack(search)
	return dst
}

// First returns the lowest rule that matches somewhere in text, or -1.
func (s *Set) First(text []byte) int {
	p := s.blocks()
	search := p.borrow()
	search.run(text, lowestRule)
	first := -1
	if len(search.matched) > 0 {
		first = int(slices.Min(search.matched))
	}
	p.giveBack(search)
	return first
}

// Match reports whether any rule matches somewhere in text.
func (s *Set) Match(text []byte) bool {
	p := s.blocks()
	search := p.borrow()
	search.run(text, anyRule)
	matched := len(search.matched) > 0
	p.giveBack(search)
	return matched
}
