package main

import (
	"fmt"

	"github.com/kleene/kleene/bench/internal/corpus"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/engine"
)

// minimalWorkloads have no factor for a prefilter, so the DFA reads every byte.
var minimalWorkloads = []libraryWorkload{
	{"nothing to merge", corpus.Prose, matchLines, `^[A-Za-z ,;]+$`},
	{"a count, then anything", corpus.Prose, matchLines, `^(?:.*[aeiou].{3})?[^#]*$`},
	{"alternatives that end alike", corpus.Log, matchLines, `^(?:\S+ level=(?:info|warn|error) .*|\S+ \w+=\w+ .*s|.*\d.)$`},
	{"fields in any order", corpus.Table, matchLines, `^(?:\d+,|\w+,|"[^"]*",|[^,]*,)*[^,]*$`},
	{"many states", corpus.Protein, matchLines, `[A-L]+[M-Y]{3}[A-L]{4}[M-Y]{3}`},
}

// minimal times hot patterns with and without the minimisation of their DFAs.
func (s *suite) minimal() error {
	header("workload", "lazy DFA, MB/s", "minimal DFA", "speed-up")
	never := engine.DefaultTuning
	never.DFA.HotBytes = 0
	var ratios []float64
	for _, w := range s.chosen(minimalWorkloads) {
		text, lines, err := w.input()
		if err != nil {
			return err
		}
		tree, err := syntax.Options{}.Parse(w.pattern)
		if err != nil {
			return err
		}
		timed := func(tuning *engine.Tuning) (seconds float64, count int) {
			pattern := engine.New(tree, engine.Options{Tuning: tuning})
			elapsed, count := fastest(func() (count int) {
				for _, line := range lines {
					count += oneIf(pattern.Match(line))
				}
				return count
			})
			return elapsed.Seconds(), count
		}
		lazy, want := timed(&never)
		minimal, got := timed(nil)
		if got != want {
			return fmt.Errorf("%s: the minimal DFA matches %d lines and the lazy one %d", w.name, got, want)
		}
		row(w.name, megabytesPerSecond(len(text), lazy), megabytesPerSecond(len(text), minimal), times(lazy/minimal))
		ratios = append(ratios, lazy/minimal)
	}
	summarize(ratios)
	return nil
}
