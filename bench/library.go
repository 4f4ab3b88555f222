package main

import (
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/kleene/kleene/matcher"
)

const timingPatience = 300 * time.Millisecond

// fastest returns the best time of at least two runs, and the answer.
func fastest(run func() int) (best time.Duration, answer int) {
	for n, begin := 0, time.Now(); n < 2 || time.Since(begin) < timingPatience; n++ {
		start := time.Now()
		answer = run()
		if elapsed := time.Since(start); n == 0 || elapsed < best {
			best = elapsed
		}
	}
	return best, answer
}

// A compiler is MustCompile of one of the two libraries.
type compiler func(pattern string) library

func byRegexp(pattern string) library { return regexp.MustCompile(pattern) }

func byMatcher(pattern string) library { return matcher.MustCompile(pattern) }

// A duel is the seconds that each library took for the same work.
type duel struct{ theirs, ours float64 }

func (d duel) ratio() float64 { return d.theirs / d.ours }

// newDuel times the function that prepare returns for each library. Their answers must be equal.
func newDuel(name string, prepare func(compiler) func() int) (duel, error) {
	theirs, want := fastest(prepare(byRegexp))
	ours, got := fastest(prepare(byMatcher))
	if got != want {
		return duel{}, fmt.Errorf("%s: matcher's answer is %d and regexp's is %d", name, got, want)
	}
	return duel{theirs.Seconds(), ours.Seconds()}, nil
}

// chosen returns the workloads that the flag -only lets through.
func (s *suite) chosen(all []libraryWorkload) (workloads []libraryWorkload) {
	for _, w := range all {
		if strings.Contains(w.name, s.only) {
			workloads = append(workloads, w)
		}
	}
	return workloads
}

// library times the same calls of both libraries on texts in memory.
func (s *suite) library() error {
	header("workload", "regexp, MB/s", "matcher, MB/s", "speed-up")
	var ratios []float64
	for _, w := range s.chosen(libraryWorkloads) {
		text, parts, err := w.input()
		if err != nil {
			return err
		}
		d, err := newDuel(w.name, func(compile compiler) func() int { return onEach(compile(w.pattern), w.use.call, parts) })
		if err != nil {
			return err
		}
		row(w.name, megabytesPerSecond(len(text), d.theirs), megabytesPerSecond(len(text), d.ours), times(d.ratio()))
		ratios = append(ratios, d.ratio())
		s.bars = append(s.bars, bar{"matcher over regexp", w.name, d.ratio()})
	}
	summarize(ratios)
	return nil
}
