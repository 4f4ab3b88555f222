// Package engine searches for one pattern. It analyses the pattern once, chooses a strategy,
// and moves searches from cheap engines to fast ones as the pattern's use pays for them.
package engine

import (
	"sync"
	"sync/atomic"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/cache"
	"github.com/kleene/kleene/internal/nfa"
	"github.com/kleene/kleene/internal/perl"
	"github.com/kleene/kleene/internal/scan"
)

// A Pattern is what all searches for a tree share. It is safe for concurrent use,
// and holds nothing for any one goroutine. The zero value needs Init.
type Pattern struct {
	ready    atomic.Bool
	strategy strategy
	mode     scan.Mode // First or Longest
	shape
	filter   atomic.Pointer[filter]   // nil until it has been paid for
	automata atomic.Pointer[automata] // likewise
	tuning   *Tuning

	tree       *syntax.Tree // regular, unless the strategy is byPerl
	slots      int
	cacheBytes int
	perl       *perlPattern
	program    lazily[nfa.Program]
	prefix     lazily[Prefix]
	initOnce   sync.Once

	budget cache.Budget
}

// Options say how to search for a tree.
type Options struct {
	Longest    bool
	Regular    bool    // the caller knows that the tree has none of Perl's operators
	CacheBytes int     // 0 for the default
	Tuning     *Tuning // nil for the default
}

// New returns the pattern of a tree that perl.Check accepts. It builds no automaton.
func New(tree *syntax.Tree, o Options) *Pattern {
	p := new(Pattern)
	p.Init(tree, o)
	return p
}

// Ready reports whether Init has been called.
func (p *Pattern) Ready() bool { return p.ready.Load() }

// Init is New in place. Any number of goroutines may call it; only the first call counts.
func (p *Pattern) Init(tree *syntax.Tree, o Options) {
	p.initOnce.Do(func() {
		p.init(tree, o)
		p.ready.Store(true)
	})
}

func (p *Pattern) init(tree *syntax.Tree, o Options) {
	p.tree = tree
	p.slots = 2 * max(len(tree.Groups), 1)
	p.cacheBytes = o.CacheBytes
	p.tuning = o.Tuning
	if p.tuning == nil {
		p.tuning = &DefaultTuning
	}
	if o.Longest {
		p.mode = scan.Longest
	}
	if !o.Regular {
		regular, irregular := perl.Prepare(tree, o.Longest, o.CacheBytes)
		if irregular != nil {
			p.strategy = byPerl
			p.perl = &perlPattern{Engine: irregular}
			return
		}
		p.tree = regular
	}
	p.shape = shapeOf(p.tree)
	p.strategy = p.shape.strategy()
}

// Slots returns the number of offsets in a match: two for the whole, and two for each group.
func (p *Pattern) Slots() int { return p.slots }

// nfa returns the pattern's ε-NFA, ready to be run.
func (p *Pattern) nfa() *nfa.Program {
	return p.program.get(func() *nfa.Program {
		return nfa.NewProgram(compile.ThompsonUnlimited(p.tree.Encoding, false, p.tree.Root))
	})
}

// lazily holds a value that is built on first need.
type lazily[T any] struct {
	value atomic.Pointer[T]
	once  sync.Once
}

func (l *lazily[T]) get(build func() *T) *T {
	if value := l.value.Load(); value != nil {
		return value
	}
	l.once.Do(func() { l.value.Store(build()) })
	return l.value.Load()
}
