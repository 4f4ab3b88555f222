// Package rules finds the lines that match any of many regular expressions. The DFA
// of their alternation would explode, so it treats them as a rule set.
package rules

import (
	"fmt"
	"sync"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/ruleset"
	"github.com/kleene/kleene/matcher"
)

const (
	// minExpressions is how many choices that are more than plain strings make a rule set the faster way.
	minExpressions = 32
	// maxUnfiltered is how many branches without a literal one DFA can be trusted with.
	maxUnfiltered = 24
)

// A List is the choices of an alternation. It is safe for concurrent use.
type List struct {
	set *ruleset.Set

	// The branches without a literal are sought together, if they are few. Otherwise every line is tried.
	unfilteredCount int
	unfiltered      *matcher.Regexp
}

// New returns nil if the tree is better searched for as one pattern. It must have no back-reference.
func New(tree *syntax.Tree) *List {
	choices, expressions := split(tree.Root)
	if expressions < minExpressions {
		return nil
	}
	set, err := ruleset.New(newSource(tree, choices), 0)
	if err != nil { // beyond a set's limits
		return nil
	}
	nodes := set.Unfiltered()
	l := &List{set: set, unfilteredCount: len(nodes)}
	if len(nodes) > 0 && len(nodes) <= maxUnfiltered {
		root := &syntax.Node{Op: syntax.OpAlternate, Sub: nodes}
		l.unfiltered, err = matcher.Options{}.CompileTree(&syntax.Tree{Root: root, Encoding: tree.Encoding})
		if err != nil {
			return nil
		}
	}
	return l
}

func (l *List) triesEveryLine() bool { return l.unfilteredCount > maxUnfiltered }

// Explain describes the search, for people.
func (l *List) Explain() string {
	way := "one pass finds their literals, and each rule is run only near its own"
	if l.triesEveryLine() {
		way += "; groups of DFAs read each line for the rest"
	} else if l.unfiltered != nil {
		way += "; one DFA seeks the rest"
	}
	return fmt.Sprintf("rule set:     %d rules, with %d branches that have no good literal\nplan:         %s\n", l.set.Len(), l.unfilteredCount, way)
}

// split returns the choices of an alternation, each between the assertions that whole words or
// lines put around it, and counts those that are more than plain strings.
func split(root *syntax.Node) (choices []*syntax.Node, expressions int) {
	alternation := root
	if root.Op == syntax.OpConcat && len(root.Sub) == 3 && root.Sub[0].Op == syntax.OpLook && root.Sub[2].Op == syntax.OpLook {
		alternation = root.Sub[1]
	}
	if alternation.Op != syntax.OpAlternate {
		return nil, 0
	}
	for _, choice := range alternation.Sub {
		if choice.Op != syntax.OpLiteral {
			expressions++
		}
	}
	if alternation == root || expressions < minExpressions {
		return alternation.Sub, expressions
	}
	for _, choice := range alternation.Sub {
		choices = append(choices, &syntax.Node{Op: syntax.OpConcat, Sub: []*syntax.Node{root.Sub[0], choice, root.Sub[2]}})
	}
	return choices, expressions
}

// A source is the ruleset.Source of a tree's choices.
type source struct {
	whole    *syntax.Tree
	choices  []*syntax.Node
	compiled []compiled
}

type compiled struct {
	once sync.Once
	re   *matcher.Regexp
}

func newSource(whole *syntax.Tree, choices []*syntax.Node) *source {
	return &source{whole: whole, choices: choices, compiled: make([]compiled, len(choices))}
}

func (s *source) Len() int { return len(s.choices) }

func (s *source) Parse(rule int) (*syntax.Tree, error) { return s.tree(rule), nil }

func (s *source) tree(rule int) *syntax.Tree {
	tree := *s.whole
	tree.Root = s.choices[rule]
	return &tree
}

func (s *source) Match(rule int, text []byte) bool {
	c := &s.compiled[rule]
	c.once.Do(func() {
		re, err := matcher.Options{CacheBytes: ruleset.RuleCacheBytes(0, s.Len())}.CompileTree(s.tree(rule))
		if err != nil {
			panic("rules: a set accepted a pattern that does not compile: " + err.Error())
		}
		c.re = re
	})
	return c.re.Match(text)
}
