package main

import (
	"errors"
	"fmt"
	"math"
	"os"

	"github.com/kleene/kleene/bench/internal/peer"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/matcher"
)

// engines times matcher beside the C engines that are installed.
func (s *suite) engines() error {
	bars, err := s.besideEngines(libraryWorkloads, syntax.Go, peer.PCRE2, peer.RE2, peer.Hyperscan)
	s.bars = append(s.bars, bars...)
	return err
}

// perl does so in the Perl dialect, which only PCRE2 has.
func (s *suite) perl() error {
	_, err := s.besideEngines(perlWorkloads, syntax.Perl, peer.PCRE2)
	return err
}

func (s *suite) besideEngines(workloads []libraryWorkload, dialect syntax.Dialect, engines ...peer.Engine) (bars []bar, err error) {
	dir, err := os.MkdirTemp(s.dir, "engines")
	if err != nil {
		return nil, err
	}
	columns := []string{"workload", "matcher, MB/s"}
	var drivers []*peer.Driver
	for _, e := range engines {
		driver, err := e.Build(dir)
		if err != nil {
			fmt.Fprintln(os.Stderr, "bench:", err)
			continue
		}
		drivers = append(drivers, driver)
		columns = append(columns, e.Name)
	}
	if len(drivers) == 0 {
		return nil, nil
	}
	header(append(columns, "over the fastest")...)
	var ratios []float64
	for _, w := range s.chosen(workloads) {
		if w.use.lean == nil {
			continue
		}
		ratio, err := engineRow(w, dialect, drivers)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", w.name, err)
		}
		if !math.IsInf(ratio, 1) {
			ratios = append(ratios, ratio)
			bars = append(bars, bar{"matcher over the fastest C engine", w.name, ratio})
		}
	}
	summarize(ratios)
	return bars, nil
}

// engineRow prints a row and returns the speed-up, which is infinite if no engine gave matcher's answer.
func engineRow(w libraryWorkload, dialect syntax.Dialect, drivers []*peer.Driver) (ratio float64, err error) {
	text, parts, err := w.input()
	if err != nil {
		return 0, err
	}
	re, err := matcher.Options{Dialect: dialect}.Compile(w.pattern)
	if err != nil {
		return 0, err
	}
	ours, checksum := fastest(onEach(re, w.use.lean, parts))
	job := peer.Job{Patterns: []string{w.pattern}, Question: w.use.question, Text: text, Block: len(text)}
	if w.use.byLine {
		job.Block = peer.Lines
	}
	cells := []string{w.name, megabytesPerSecond(len(text), ours.Seconds())}
	ratio = math.Inf(1)
	for _, driver := range drivers {
		seconds, err := driver.Seconds(job, checksum)
		switch {
		case err == nil:
			cells = append(cells, megabytesPerSecond(len(text), seconds))
			ratio = min(ratio, seconds/ours.Seconds())
		case errors.Is(err, peer.ErrDiffers) && driver.Engine != peer.Hyperscan:
			return 0, fmt.Errorf("the answers of matcher and %s differ", driver.Name)
		case peer.HasNoTime(err):
			cells = append(cells, err.Error())
		default:
			return 0, err
		}
	}
	last := "–"
	if !math.IsInf(ratio, 1) {
		last = times(ratio)
	}
	row(append(cells, last)...)
	return ratio, nil
}
