package engine

import (
	"fmt"
	"strings"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/cache"
)

// Explain describes the size of each stage of the pattern's automaton, and how the
// searcher goes about a text like the sample. It tries that on a copy of the pattern.
func (s *LineSearcher) Explain(sample []byte) string {
	var b strings.Builder
	p := New(s.pattern.tree, Options{Regular: true, CacheBytes: s.pattern.cacheBytes, Tuning: s.pattern.tuning})
	p.explainStages(&b, s.pattern.Minimal())
	trial := p.NewLineSearcher(s.lines)
	trial.explainPlan(&b, sample)
	if s.perl != nil {
		b.WriteString(s.perl.Explain(s.confirmer == nil))
	}
	return b.String()
}

// Minimal reports whether some of the pattern's searches now run on a minimal DFA.
func (p *Pattern) Minimal() bool {
	a := p.automata.Load()
	if a == nil {
		return false
	}
	done := func(sizes *cache.Sizes) bool { return sizes != nil && sizes.Minimal > 0 }
	tester, finder := a.testerDFA.value.Load(), a.finderDFA.value.Load()
	spans, tagged := a.spansDFA.value.Load(), a.taggedDFA.value.Load()
	return tester != nil && done(tester.Sizes()) || finder != nil && done(finder.Sizes()) ||
		spans != nil && done(spans.Sizes()) || tagged != nil && done(tagged.Sizes())
}

func (p *Pattern) explainStages(b *strings.Builder, minimalInUse bool) {
	a := p.needAutomata()
	enfa := a.source.ENFA
	alphabet := a.source.Columns.Alphabet
	fmt.Fprintf(b, "syntax tree:  %d nodes\n", countNodes(p.tree.Root))
	fmt.Fprintf(b, "ε-NFA:        %d states\n", len(enfa.States))
	if states, edges, all := countEdges(enfa, alphabet); all {
		fmt.Fprintf(b, "ε-free NFA:   %d states, %d edges\n", states, edges)
	} else {
		fmt.Fprintf(b, "ε-free NFA:   at least %d states and %d edges, made as needed\n", states, edges)
	}
	fmt.Fprintf(b, "alphabet:     %d classes of characters\n", alphabet.Len())
	sizes := a.tester().Minimize(a.tester().SmallEnough(), p.beginsText)
	if sizes.Minimal == 0 {
		fmt.Fprintf(b, "DFA:          at least %d states, made as needed in a cache of %d MB\n", sizes.States, (p.budget.Limit()+a.bitsBytes)>>20)
		fmt.Fprintf(b, "minimal DFA:  not built: the DFA is too large to repay it\n")
		return
	}
	fmt.Fprintf(b, "DFA:          %d states, made as needed\n", sizes.States)
	if minimalInUse {
		fmt.Fprintf(b, "minimal DFA:  %d states, in use\n", sizes.Minimal)
	} else {
		fmt.Fprintf(b, "minimal DFA:  %d states, used by every kind of search once the DFA has read %d MB\n", sizes.Minimal, p.tuning.DFA.HotBytes>>20)
	}
}

func (s *LineSearcher) explainPlan(b *strings.Builder, sample []byte) {
	f := s.filterFor(sample)
	s.Count(sample)
	way := "the DFA reads every byte, in 8 lanes"
	if s.triedLanes && s.lanes == nil {
		way = "the DFA reads each line in turn"
	}
	if s.pattern.beginsText && s.starts.suspension == 0 {
		way = "the DFA reads the start of each line"
	}
	switch {
	case f == nil:
		fmt.Fprintf(b, "prefilter:    none\nplan:         %s\n", way)
	case s.skipping.suspension > 0:
		fmt.Fprintf(b, "prefilter:    %v\nplan:         the prefilter fires too often here, so %s\n", f.Prefilter, way)
	case f.Exact():
		fmt.Fprintf(b, "prefilter:    %v\nplan:         vector search alone\n", f.Prefilter)
	default:
		fmt.Fprintf(b, "prefilter:    %v\nplan:         vector search, and the DFA where it fires\n", f.Prefilter)
	}
}

func countNodes(n *syntax.Node) int {
	count := 1
	for _, sub := range n.Sub {
		count += countNodes(sub)
	}
	return count
}

// countEdges measures the ε-free NFA, as far as is quick.
func countEdges(e *compile.ENFA, alphabet *compile.Alphabet) (states, edges int, all bool) {
	const maxEdges = 1 << 20
	nfa := compile.Eliminate(e)
	queue := []int32{e.Start}
	queued := map[int32]bool{e.Start: true}
	for ; states < len(queue) && edges < maxEdges; states++ {
		distinct := map[compile.State]bool{}
		for before := range syntax.Kind(syntax.NumKinds) {
			for after := range syntax.Kind(syntax.NumKinds) {
				if alphabet.Remember(before, false) != before || alphabet.Remember(after, true) != after {
					continue
				}
				for _, edge := range nfa.Edges(queue[states], before, after) {
					if edge.Op == compile.OpAccept {
						continue
					}
					distinct[edge] = true
					if !queued[edge.Next] {
						queued[edge.Next] = true
						queue = append(queue, edge.Next)
					}
				}
			}
		}
		edges += len(distinct)
	}
	return len(queue), edges, states == len(queue)
}
