package main

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/kleene/kleene/bench/internal/corpus"
	"github.com/kleene/kleene/matcher"
)

const libraryText = 2 << 20

// fastest returns the best time of at least two runs, and the answer.
func fastest(run func() int) (best time.Duration, answer int) {
	for n, begin := 0, time.Now(); n < 2 || time.Since(begin) < 200*time.Millisecond; n++ {
		start := time.Now()
		answer = run()
		if elapsed := time.Since(start); n == 0 || elapsed < best {
			best = elapsed
		}
	}
	return best, answer
}

// duel prints a row for package regexp's way and ours of getting one answer.
func duel(name string, size int, theirs, ours func() int) (ratio float64, err error) {
	theirTime, want := fastest(theirs)
	ourTime, got := fastest(ours)
	if got != want {
		return 0, fmt.Errorf("%s: matcher's answer is %d and regexp's is %d", name, got, want)
	}
	speed := func(d time.Duration) string { return digits(float64(size) / 1e6 / d.Seconds()) }
	ratio = theirTime.Seconds() / ourTime.Seconds()
	row(name, speed(theirTime), speed(ourTime), times(ratio))
	return ratio, nil
}

// library times the same calls of both libraries on texts in memory.
func (s *suite) library() error {
	header("workload", "regexp, MB/s", "matcher, MB/s", "speed-up")
	var ratios []float64
	for _, w := range libraryWorkloads {
		if !strings.Contains(w.name, s.only) {
			continue
		}
		text, err := corpus.Text(w.text, libraryText)
		if err != nil {
			return err
		}
		lines, std, re := bytes.Split(text, []byte("\n")), regexp.MustCompile(w.pattern), matcher.MustCompile(w.pattern)
		ratio, err := duel(w.name, len(text), func() int { return w.use(std, text, lines) }, func() int { return w.use(re, text, lines) })
		if err != nil {
			return err
		}
		ratios, s.bars = append(ratios, ratio), append(s.bars, bar{"matcher over regexp", w.name, ratio})
	}
	if len(ratios) > 0 {
		fmt.Printf("\nGeometric mean: %s. Worst: %s.\n", times(geometricMean(ratios)), times(slices.Min(ratios)))
	}
	return nil
}
