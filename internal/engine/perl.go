package engine

import (
	"io"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/perl"
)

// A perlPattern searches for a pattern that has no ordinary automaton.
// It gives package perl slots of that package's own, so that a caller's can stay on the stack.
type perlPattern struct {
	*perl.Engine
	lines, records lazily[superset] // for lines that end in \n, and in NUL
}

// A superset finds the lines that may match.
type superset struct {
	pattern *Pattern
	exact   bool
}

func (p *Pattern) superset(terminator byte) *superset {
	kept, widen := &p.perl.lines, p.perl.LineSuperset
	if terminator != '\n' {
		kept, widen = &p.perl.records, p.perl.Superset
	}
	return kept.get(func() *superset {
		var s superset
		var wider *syntax.Tree
		wider, s.exact = widen()
		s.pattern = New(wider, Options{Regular: true, CacheBytes: p.cacheBytes, Tuning: p.tuning})
		return &s
	})
}

func (p *perlPattern) find(text []byte, slots []int) bool {
	s := p.Acquire()
	s.Open(text, 0)
	found := nextOfPerl(s, slots)
	p.Release(s)
	return found
}

func nextOfPerl(s *perl.Searcher, slots []int) bool {
	own := s.Slots()[:len(slots)]
	found := s.Next(own)
	copy(slots, own)
	return found
}

func (p *perlPattern) findReader(r io.RuneReader, slots []int) bool {
	own := make([]int, len(slots))
	found := p.FindReader(r, own)
	copy(slots, own)
	return found
}
