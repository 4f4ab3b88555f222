//go:build linux

// Command limits runs Kleene on hostile patterns, huge inputs and failing files, and prints the
// tables of docs/limits.md. It fails if a case gives the wrong result or breaks its bound.
// Run it from the project's root. It needs sh, awk, coreutils, 2 GB of disk and 6 GB of memory.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// A trial is a shell command, run in an empty folder with $N set to its size.
type trial struct {
	name    string
	setup   string // not timed
	command string
	size    int
	status  int
	want    func(n int) string // in the output
	limit   time.Duration      // at the first size; 0 for none
	memory  int                // megabytes at either size; 0 for no bound
}

// A group is a table. A scaled one runs each trial again at ten times the size.
type group struct {
	title  string
	scaled bool
	trials []trial
}

// maxGrowth tells linear from quadratic, with room for caches and noise.
const maxGrowth = 25

// A run that seems to grow too fast gets this many tries. On a virtual machine, the first touch of a gigabyte can take seconds.
const maxTries = 3

func main() {
	only := flag.String("only", "", "run only the cases whose name contains this")
	verbose := flag.Bool("v", false, "print each case's commands on standard error")
	flag.Parse()
	if err := run(*only, *verbose); err != nil {
		fmt.Fprintln(os.Stderr, "limits:", err)
		os.Exit(1)
	}
}

func run(only string, verbose bool) error {
	dir, err := os.MkdirTemp("", "kleene-limits")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	bin := filepath.Join(dir, "bin")
	if output, err := exec.Command("go", "build", "-o", bin+"/", "./cmd/...", "./bench/limits/library").CombinedOutput(); err != nil {
		return fmt.Errorf("go build: %w\n%s", err, output)
	}
	failed := 0
	for _, g := range groups {
		if fmt.Printf("\n### %s\n\n", g.title); g.scaled {
			fmt.Println("| case | command | N | seconds | MB | seconds at 10 N | MB at 10 N |\n|---|---|--:|--:|--:|--:|--:|")
		} else {
			fmt.Println("| case | command | seconds | MB |\n|---|---|--:|--:|")
		}
		for _, t := range g.trials {
			if !strings.Contains(t.name, only) {
				continue
			}
			if verbose {
				fmt.Fprintf(os.Stderr, "%s\nN=%d\n%s\n%s\n", prelude, t.size, t.setup, t.command)
			}
			cells, err := t.row(dir, g.scaled)
			if err != nil {
				failed, cells = failed+1, cells+" **FAILS**: "+err.Error()
			}
			fmt.Printf("| %s | `%s` |%s\n", t.name, strings.ReplaceAll(t.command, "|", `\|`), cells)
		}
	}
	if failed > 0 {
		return fmt.Errorf("%d cases fail", failed)
	}
	return nil
}

func (t trial) row(dir string, scaled bool) (cells string, err error) {
	elapsed, megabytes, err := t.measure(dir, t.size)
	cells = fmt.Sprintf(" %.2f | %d |", elapsed.Seconds(), megabytes)
	switch {
	case err != nil:
		return cells, err
	case t.limit > 0 && elapsed > t.limit:
		return cells, fmt.Errorf("over %v", t.limit)
	case t.memory > 0 && megabytes > t.memory:
		return cells, fmt.Errorf("over %d MB", t.memory)
	case !scaled:
		return cells, nil
	}
	allowed := maxGrowth * max(elapsed, 20*time.Millisecond)
	longer, megabytes, err := t.measure(dir, 10*t.size)
	for try := 1; try < maxTries && err == nil && longer > allowed; try++ {
		longer, megabytes, err = t.measure(dir, 10*t.size)
	}
	switch {
	case err != nil:
	case longer > allowed:
		err = fmt.Errorf("grows over %d times", maxGrowth)
	case t.memory > 0 && megabytes > t.memory:
		err = fmt.Errorf("over %d MB at ten times the size", t.memory)
	}
	return fmt.Sprintf(" %d |%s %.2f | %d |", t.size, cells, longer.Seconds(), megabytes), err
}

// measure returns the command's time, and the peak memory of the largest of its processes.
func (t trial) measure(dir string, n int) (elapsed time.Duration, megabytes int, err error) {
	work, err := os.MkdirTemp(dir, "case")
	if err != nil {
		return 0, 0, err
	}
	defer os.RemoveAll(work)
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Minute)
	defer cancel()
	shell := func(script string) *exec.Cmd {
		cmd := exec.CommandContext(ctx, "sh", "-c", prelude+"\n"+script)
		cmd.Dir, cmd.SysProcAttr = work, &syscall.SysProcAttr{Setpgid: true}
		cmd.Env = append(os.Environ(), "N="+strconv.Itoa(n), "LC_ALL=C.UTF-8", "PATH="+filepath.Join(dir, "bin")+":"+os.Getenv("PATH"))
		cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
		return cmd
	}
	if output, err := shell("set -e\n" + t.setup).CombinedOutput(); err != nil {
		return 0, 0, fmt.Errorf("setting up: %w: %.200q", err, output)
	}
	cmd, start := shell(t.command), time.Now()
	output, err := cmd.CombinedOutput()
	if elapsed = time.Since(start); cmd.ProcessState == nil {
		return 0, 0, err
	}
	megabytes = int(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss >> 10)
	if status := cmd.ProcessState.ExitCode(); status != t.status || !strings.Contains("\n"+string(output), t.want(n)) {
		return elapsed, megabytes, fmt.Errorf("status %d and %.200q, not %d and %q", status, output, t.status, t.want(n))
	}
	return elapsed, megabytes, nil
}
