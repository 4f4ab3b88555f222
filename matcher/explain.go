package matcher

import (
	"fmt"
	"strings"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/dfa"
)

// Explain describes the size of each stage of the pattern's automaton, and how the searcher goes about
// a text like the sample, which may be nil. It is for people: the wording will change with the engine.
func (s *LineSearcher) Explain(sample []byte) string {
	p := s.engines.plan
	var b strings.Builder
	fmt.Fprintf(&b, "syntax tree:  %d nodes\n", countNodes(p.tree.Root))
	fmt.Fprintf(&b, "ε-NFA:        %d states\n", len(p.enfa().States))
	if states, edges, all := countEdges(p.enfa(), p.alphabet()); all {
		fmt.Fprintf(&b, "ε-free NFA:   %d states, %d edges\n", states, edges)
	} else {
		fmt.Fprintf(&b, "ε-free NFA:   at least %d states and %d edges, made as needed\n", states, edges)
	}
	fmt.Fprintf(&b, "alphabet:     %d classes of characters\n", p.alphabet().Len())
	d := dfa.NewLazy(p.enfa(), p.alphabet(), dfa.Earliest, p.cacheBytes())
	if states, minimal := d.Minimize(minimizeSteps / p.alphabet().Len()); minimal > 0 {
		fmt.Fprintf(&b, "DFA:          %d states, made as needed\n", states)
		fmt.Fprintf(&b, "minimal DFA:  %d states, used after %d MB in lanes\n", minimal, p.tuning.minimizeBytes>>20)
	} else {
		fmt.Fprintf(&b, "DFA:          at least %d states, made as needed in a cache of %d MB\n", states, p.cacheBytes()>>20)
		fmt.Fprintf(&b, "minimal DFA:  not built: the DFA is too large to repay it\n")
	}

	trial := LineSearcher{engines: searcher{plan: p}, terminator: s.terminator, crlf: s.crlf}
	trial.engines.chooseFilter(sample)
	trial.Count(sample)
	way := "the DFA reads every byte, in 8 lanes"
	if trial.triedLanes && trial.lanes == nil {
		way = "the DFA reads each line in turn"
	}
	if p.beginsText && trial.starts.rest == 0 {
		way = "the DFA reads the start of each line"
	}
	switch filter := trial.engines.filter; {
	case filter == nil:
		fmt.Fprintf(&b, "prefilter:    none\nplan:         %s\n", way)
	case trial.engines.gauge.rest > 0:
		fmt.Fprintf(&b, "prefilter:    %v\nplan:         the prefilter fires too often here, so %s\n", filter, way)
	case filter.Exact():
		fmt.Fprintf(&b, "prefilter:    %v\nplan:         vector search alone\n", filter)
	default:
		fmt.Fprintf(&b, "prefilter:    %v\nplan:         vector search, and the DFA where it fires\n", filter)
	}
	if s.perl != nil {
		b.WriteString(s.perl.engine.Explain(s.perl.exact))
	}
	return b.String()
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
	nfa, queue, queued := compile.Eliminate(e), []int32{e.Start}, map[int32]bool{e.Start: true}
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
					if distinct[edge] = true; !queued[edge.Next] {
						queue, queued[edge.Next] = append(queue, edge.Next), true
					}
				}
			}
		}
		edges += len(distinct)
	}
	return len(queue), edges, states == len(queue)
}
