package matcher

import (
	"io"
	"slices"
	"sync"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/perl"
)

// A perlPlan searches for a pattern that has no ordinary automaton.
type perlPlan struct {
	*perl.Engine
	lines, records func() superset // for lines that end in \n, and in NUL
}

// A superset finds the lines that may match.
type superset struct {
	plan  *plan
	exact bool
}

// initAnyDialect is init for a tree that may have Perl's operators.
func (p *plan) initAnyDialect(tree *syntax.Tree, longest bool, budget int) {
	regular, engine := perl.Prepare(tree, longest, budget)
	if engine == nil {
		p.init(regular, longest, budget)
		return
	}
	planOnce := func(widen func() (*syntax.Tree, bool)) func() superset {
		return sync.OnceValue(func() superset {
			wider, exact := widen()
			s := superset{new(plan), exact}
			s.plan.init(wider, false, budget)
			return s
		})
	}
	p.tree = tree
	p.budget = budget
	p.tuning = &defaultTuning
	p.perl = &perlPlan{engine, planOnce(engine.LineSuperset), planOnce(engine.Superset)}
}

func (p *perlPlan) span(b []byte) (start, end int) {
	start, end = -1, -1
	p.eachSpan(b, func(from, to int) bool {
		start, end = from, to
		return false
	})
	return start, end
}

func (p *perlPlan) submatches(b []byte) (slots []int) {
	s := p.Acquire()
	s.Open(b, 0)
	if s.Next(s.Slots()) {
		slots = slices.Clone(s.Slots())
	}
	p.Release(s)
	return slots
}

func (p *perlPlan) findReader(r io.RuneReader, slotCount int) []int {
	slots := make([]int, slotCount)
	if !p.FindReader(r, slots) {
		return nil
	}
	return slots
}

func (p *perlPlan) eachSpan(b []byte, yield func(int, int) bool) {
	s := p.Acquire()
	s.Open(b, 0)
	for slots := s.Slots()[:2]; s.Next(slots) && yield(slots[0], slots[1]); {
	}
	p.Release(s)
}

func (p *perlPlan) eachMatch(b []byte, slotCount int, yield func([]int) bool) {
	s := p.Acquire()
	s.Open(b, 0)
	for slots := s.Slots()[:slotCount]; s.Next(slots) && yield(slots); {
	}
	p.Release(s)
}

func (p *perlPlan) collect(b []byte, n, slotCount int) (h harvest) {
	if n == 0 {
		return h
	}
	p.eachMatch(b, slotCount, func(slots []int) bool {
		h.last = append(h.last, slots...)
		h.count++
		return h.count != n
	})
	return h
}

// perlLines confirms the lines that a LineSearcher finds by a superset.
type perlLines struct {
	engine   *perl.Engine
	exact    bool
	searcher *perl.Searcher // nil if exact
}

// adopt makes s search for the pattern's superset, and confirm what that finds.
func (p *perlPlan) adopt(s *LineSearcher, o LineOptions) {
	wider := p.lines
	if o.NullData {
		wider = p.records
	}
	s.engines.plan = wider().plan
	s.perl = &perlLines{engine: p.Engine, exact: wider().exact}
	if !s.perl.exact {
		s.perl.searcher = p.NewSearcher()
	}
}

// confirmLines moves the lines that match to the front, and returns how many they are.
func (s *LineSearcher) confirmLines(lines []Span, text []byte) (kept int) {
	for _, line := range lines {
		content, _ := s.lineEnd(text, line.End-1)
		if s.perl.searcher.Match(text[line.Start:content]) {
			lines[kept] = line
			kept++
		}
	}
	return kept
}
