package main

import (
	"fmt"
	"slices"
	"strings"
)

// A lineWorkload is a pattern and the lines that it is tried on.
type lineWorkload struct {
	name, pattern string
	lines         [][]byte
}

// lineWorkloads returns the everyday patterns and those of the library's workloads.
func (s *suite) lineWorkloads() (workloads []lineWorkload, err error) {
	for _, p := range everyday {
		if !strings.Contains(p.name, s.only) {
			continue
		}
		lines, err := p.strings()
		if err != nil {
			return nil, err
		}
		workloads = append(workloads, lineWorkload{p.name + ", short", p.pattern, lines})
	}
	for _, w := range s.chosen(libraryWorkloads) {
		text, _, err := w.input()
		if err != nil {
			return nil, err
		}
		workloads = append(workloads, lineWorkload{w.name, w.pattern, splitLines(text)})
	}
	return workloads, nil
}

// A timed run of cold searches this many lines, however many patterns that takes. So it includes the collections.
const coldLines = 10_000

// cold times the whole life of a pattern: compiling it, and taking submatches from some lines.
func (s *suite) cold() error {
	workloads, err := s.lineWorkloads()
	if err != nil || len(workloads) == 0 {
		return err
	}
	header("lines for each compilation", "mean", "median", "worst", "which is")
	for _, uses := range []int{1, 3, 10, 30, 100, 300, 1000, coldLines} {
		var ratios []float64
		for _, w := range workloads {
			d, err := newDuel(w.name, func(compile compiler) func() int {
				return func() (total int) {
					for lines := range slices.Chunk(w.lines[:coldLines/uses*uses], uses) {
						total += onEach(compile(w.pattern), captureLines.call, lines)()
					}
					return total
				}
			})
			if err != nil {
				return err
			}
			ratios = append(ratios, d.ratio())
		}
		worst := slices.Min(ratios)
		row(fmt.Sprint(uses), times(cappedMean(ratios)), times(median(ratios)), times(worst), workloads[slices.Index(ratios, worst)].name)
	}
	return nil
}
