package matcher

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/prefilter"
)

// A plan is what all searches for a pattern share. Each part is built when first needed,
// so a pattern that is little used costs little.
type plan struct {
	tree    *syntax.Tree
	longest bool
	budget  int
	tuning  *tuning
	perl    *perlPlan // if not nil, it does every search

	beginsText bool // every match starts at the start of the text
	endsText   bool // every match ends at its end
	shortest   int  // no match has fewer bytes

	forward, reversed once[compile.ENFA]
	classes           once[compile.Alphabet]
	general, sampled  once[prefilter.Prefilter] // for any text, and for texts like the first long one

	prefix once[literalPrefix]

	used      atomic.Bool
	searchers pool[searcher]
}

// tuning holds the thresholds at which searches change their means. None affects a result;
// tests move them to force each path.
type tuning struct {
	coldBytes     int // a first search of a text up to this long builds no DFA
	filterBytes   int // the least text worth a prefilter
	sampleBytes   int // the least text worth choosing a prefilter for
	lanesBytes    int // bytes of lines searched before lanes are set up
	minimizeBytes int // bytes given to lanes before the DFA is minimised
	patience      int // nanoseconds that a way of searching may lose before it is rested
	rescans       int // times over that finding all matches may read a text again
	kernel        prefilter.Kernel
}

var defaultTuning = tuning{
	coldBytes: 256, filterBytes: 16, sampleBytes: 32 << 10, lanesBytes: 16 << 10, minimizeBytes: 4 << 20,
	patience: 4096, rescans: 16,
}

type once[T any] struct {
	once  sync.Once
	value *T
}

func (o *once[T]) get(build func() *T) *T {
	o.once.Do(func() { o.value = build() })
	return o.value
}

func (p *plan) init(tree *syntax.Tree, longest bool, budget int) {
	p.tree, p.longest, p.budget, p.tuning = tree, longest, budget, &defaultTuning
	p.beginsText, p.endsText = anchored(tree.Root, syntax.BeginText), anchored(tree.Root, syntax.EndText)
	p.shortest = fewestChars(tree.Root)
}

func (p *plan) enfa() *compile.ENFA {
	return p.forward.get(func() *compile.ENFA { return compile.ThompsonUnlimited(p.tree.Encoding, false, p.tree.Root) })
}

func (p *plan) reversedENFA() *compile.ENFA {
	return p.reversed.get(func() *compile.ENFA { return compile.ThompsonUnlimited(p.tree.Encoding, true, p.tree.Root) })
}

func (p *plan) alphabet() *compile.Alphabet {
	return p.classes.get(func() *compile.Alphabet { return compile.NewAlphabet(p.enfa()) })
}

func (p *plan) cacheBytes() int { return cacheBudget(p.budget, len(p.enfa().States)) }

// prefilter returns nil if there is none, and whether the choice is final.
func (p *plan) prefilter(text []byte) (filter *prefilter.Prefilter, final bool) {
	if len(text) < p.tuning.sampleBytes {
		return p.general.get(func() *prefilter.Prefilter { return prefilter.New(p.tree, nil, p.tuning.kernel) }), false
	}
	return p.sampled.get(func() *prefilter.Prefilter { return prefilter.New(p.tree, text, p.tuning.kernel) }), true
}

// anchored reports whether every match passes an assertion that implies edge, which is BeginText
// or EndText. Wherever in the match that stands, nothing can have been read beyond it.
func anchored(n *syntax.Node, edge syntax.Look) bool {
	switch n.Op {
	case syntax.OpLook:
		return n.Look&^edge == 0
	case syntax.OpAlternate:
		return !slices.ContainsFunc(n.Sub, func(sub *syntax.Node) bool { return !anchored(sub, edge) })
	case syntax.OpRepeat:
		return n.Min > 0 && anchored(n.Sub[0], edge)
	}
	return slices.ContainsFunc(n.Sub, func(sub *syntax.Node) bool { return anchored(sub, edge) })
}

func fewestChars(n *syntax.Node) int {
	const saturated = 1 << 29
	switch n.Op {
	case syntax.OpSet:
		return 1
	case syntax.OpRepeat:
		return int(min(int64(n.Min)*int64(fewestChars(n.Sub[0])), saturated))
	}
	count := len(n.Text)
	for i, sub := range n.Sub {
		if n.Op == syntax.OpAlternate && i > 0 {
			count = min(count, fewestChars(sub))
		} else {
			count = min(count+fewestChars(sub), saturated)
		}
	}
	return count
}
