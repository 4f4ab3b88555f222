package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"hash/maphash"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"
)

const timeLimit = 20 * time.Second

var errTooSlow = errors.New("took too long")

// build takes the flags of go build, and last the source.
func (s *suite) build(name string, args ...string) (string, error) {
	path := filepath.Join(s.dir, name+".exe")
	if output, err := exec.Command("go", append([]string{"build", "-o", path}, args...)...).CombinedOutput(); err != nil {
		return "", fmt.Errorf("building %s: %w\n%s", name, err, output)
	}
	return path, nil
}

// time runs a whole process with its output in a file, since some greps stop early for the null device.
func (s *suite) time(argv []string) (time.Duration, error) {
	output, err := os.Create(filepath.Join(s.dir, "output"))
	if err != nil {
		return 0, err
	}
	defer output.Close()
	ctx, cancel := context.WithTimeout(context.Background(), timeLimit)
	defer cancel()
	cmd := exec.CommandContext(ctx, argv[0], argv[1:]...)
	cmd.Stdout, cmd.Env = output, append(os.Environ(), "LC_ALL=C.UTF-8", "FGREP_CONFIG_PATH=")
	start := time.Now()
	err = cmd.Run()
	elapsed := time.Since(start)
	switch {
	case ctx.Err() != nil:
		return 0, errTooSlow
	case err != nil && cmd.ProcessState.ExitCode() != 1:
		return 0, fmt.Errorf("%q: %w", argv, err)
	}
	return elapsed, nil
}

var seed = maphash.MakeSeed()

// answer returns a hash of the last run's output; unless ordered, of its lines in any order.
func (s *suite) answer(ordered bool) (hash uint64, err error) {
	output, err := os.ReadFile(filepath.Join(s.dir, "output"))
	if ordered {
		return maphash.Bytes(seed, output), err
	}
	for line := range bytes.Lines(output) {
		hash += maphash.Bytes(seed, line)
	}
	return hash, err
}

// race runs the commands in turn, over and over, and returns the median time of each. One that is slow
// gets fewer runs, and a nil one gets none.
func (s *suite) race(runs int, commands ...[]string) ([]time.Duration, error) {
	all, spent := make([][]time.Duration, len(commands)), make([]time.Duration, len(commands))
	for range runs {
		for i, argv := range commands {
			if argv != nil && spent[i] < time.Duration(runs)*200*time.Millisecond {
				elapsed, err := s.time(argv)
				if err != nil {
					return nil, err
				}
				all[i], spent[i] = append(all[i], elapsed), spent[i]+elapsed
			}
		}
	}
	medians := make([]time.Duration, len(commands))
	for i, elapsed := range all {
		if slices.Sort(elapsed); len(elapsed) > 0 {
			medians[i] = elapsed[len(elapsed)/2]
		}
	}
	return medians, nil
}
