package main

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
)

// pgo profiles fgrep on the grep workloads, builds it again with that profile, and times both builds.
func (s *suite) pgo() error {
	var workloads []grepWorkload
	var searches [][]string
	for _, w := range grepWorkloads {
		if !strings.Contains(w.name, s.only) {
			continue
		}
		args, err := s.arguments(w)
		if err != nil {
			return err
		}
		if w.text == "" {
			args = append(args, "-rI")
		}
		workloads = append(workloads, w)
		searches = append(searches, args)
	}
	if workloads == nil {
		return nil
	}
	profile, err := s.writeProfile(searches)
	if err != nil {
		return err
	}
	guided, err := s.build("guided", "-pgo="+profile, fgrepPackage)
	if err != nil {
		return err
	}
	header("workload", "plain, ms", "with the profile", "speed-up")
	var ratios []float64
	for i, args := range searches {
		medians, err := s.race(s.runs, append([]string{s.fgrep}, args...), append([]string{guided}, args...))
		if err != nil {
			return err
		}
		ratio := medians[0].Seconds() / medians[1].Seconds()
		ratios = append(ratios, ratio)
		row(workloads[i].name, millis(medians[0]), millis(medians[1]), times(ratio))
	}
	summarize(ratios)
	return nil
}

// writeProfile returns the path of a profile in which each search has the same time.
func (s *suite) writeProfile(searches [][]string) (string, error) {
	profiler, err := s.build("profiler", "-tags=profile", fgrepPackage)
	if err != nil {
		return "", err
	}
	path := s.profile
	if path == "" {
		path = filepath.Join(s.dir, "fgrep.pgo")
	}
	merge := []string{"tool", "pprof", "-proto", "-output", path}
	for i, args := range searches {
		part := filepath.Join(s.dir, fmt.Sprint("profile", i))
		if _, err := s.time(append([]string{profiler, part}, args...)); err != nil {
			return "", err
		}
		merge = append(merge, part)
	}
	if output, err := exec.Command("go", merge...).CombinedOutput(); err != nil {
		return "", fmt.Errorf("merging the profiles: %w\n%s", err, output)
	}
	return path, nil
}
