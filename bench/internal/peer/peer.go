// Package peer times the C and C++ engines that Debian packages, through a small driver for each.
package peer

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

//go:embed testdata
var sources embed.FS

// An Engine is a library and the means to build its driver.
type Engine struct {
	Name    string
	header  string
	library string
}

// The engines, from Debian's libpcre2-dev, libre2-dev and libhyperscan-dev.
var (
	PCRE2     = Engine{"PCRE2 JIT", "pcre2jit.h", "pcre2-8"}
	RE2       = Engine{"RE2", "re2.h", "re2"}
	Hyperscan = Engine{"Hyperscan", "hyperscan.h", "hs"}
)

// A Question is what is asked of each part of a text. Each has a checksum.
type Question string

// The questions. Only Hyperscan takes several patterns, and only for Test.
const (
	Test        Question = "test"        // the number of each pattern that matches, counted from 1
	Spans       Question = "spans"       // every offset of every match, plus 1
	Groups      Question = "groups"      // the same, with the groups that took part
	FirstGroups Question = "firstgroups" // the same, for the first match only
)

// A Job is a question about each line of a text, or about each block.
type Job struct {
	Patterns []string
	Question Question
	Text     []byte
	Block    int // bytes, or Lines
}

// Lines is the block size that cuts a text at its newlines.
const Lines = 0

// A result is the best time for a job, and the sum of its parts' checksums.
type result struct {
	seconds  float64
	checksum int
}

// The reasons for which an engine has no time.
var (
	ErrRefused = errors.New("cannot")
	ErrDiffers = errors.New("differs")
	ErrTooSlow = fmt.Errorf("over %v", timeLimit)
)

const timeLimit = 10 * time.Second

// HasNoTime reports whether an error is one of those reasons, which are short enough for a table.
func HasNoTime(err error) bool {
	return errors.Is(err, ErrRefused) || errors.Is(err, ErrDiffers) || errors.Is(err, ErrTooSlow)
}

// refusedStatus is a driver's exit status if its library lacks the pattern's syntax or the question.
const refusedStatus = 3

// A Driver is the program that times one engine.
type Driver struct {
	Engine
	dir string
}

// Build makes a driver in a new folder under dir. It fails if the library or a C++ compiler is missing.
func (e Engine) Build(dir string) (*Driver, error) {
	d := &Driver{e, filepath.Join(dir, e.library)}
	if err := os.CopyFS(d.dir, sources); err != nil {
		return nil, err
	}
	compiler := exec.Command("c++", "-O2", "-std=c++17", "-o", "driver", `-DENGINE="`+e.header+`"`, "testdata/driver.cc", "-l"+e.library)
	compiler.Dir = d.dir
	if output, err := compiler.CombinedOutput(); err != nil {
		first, _, _ := strings.Cut(string(output), "\n")
		return nil, fmt.Errorf("%s is left out, since its driver does not build: %w: %s", e.Name, err, first)
	}
	return d, nil
}

// Seconds returns the engine's best time for a job whose checksum is known. Engines are mostly
// faster on bytes than on UTF-8, so both modes are tried, and those that give that checksum count.
func (d *Driver) Seconds(job Job, checksum int) (float64, error) {
	if err := os.WriteFile(filepath.Join(d.dir, "patterns"), []byte(strings.Join(job.Patterns, "\n")), 0o600); err != nil {
		return 0, err
	}
	if err := os.WriteFile(filepath.Join(d.dir, "text"), job.Text, 0o600); err != nil {
		return 0, err
	}
	var best float64
	why := ErrRefused
	for _, mode := range []string{"bytes", "utf8"} {
		r, err := d.run(job, mode)
		switch {
		case errors.Is(err, ErrRefused):
		case errors.Is(err, ErrTooSlow):
			why = err
		case err != nil:
			return 0, err
		case r.checksum != checksum:
			why = ErrDiffers
		case best == 0 || r.seconds < best:
			best = r.seconds
		}
	}
	if best == 0 {
		return 0, why
	}
	return best, nil
}

func (d *Driver) run(job Job, mode string) (r result, err error) {
	ctx, cancel := context.WithTimeout(context.Background(), timeLimit)
	defer cancel()
	driver := exec.CommandContext(ctx, "./driver", string(job.Question), mode, strconv.Itoa(job.Block), "patterns", "text")
	driver.Dir = d.dir
	output, err := driver.CombinedOutput()
	if ctx.Err() != nil {
		return r, ErrTooSlow
	}
	if driver.ProcessState.ExitCode() == refusedStatus {
		return r, ErrRefused
	}
	if err != nil {
		return r, fmt.Errorf("%s: %w: %s", d.Name, err, strings.TrimSpace(string(output)))
	}
	_, err = fmt.Sscan(string(output), &r.seconds, &r.checksum)
	return r, err
}
