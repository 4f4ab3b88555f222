package main

import (
	"cmp"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/grep/job"
	"github.com/kleene/kleene/internal/grep/search"
	"github.com/kleene/kleene/internal/grep/walk"
)

// unset is the value of a count that no flag has given.
const unset = -1

const stdinLabel = "(standard input)"

// maxThreads bounds -j, and with it the memory for buffers.
const maxThreads = 1024

// config is the command line, as given.
type config struct {
	job.Options
	gnu      bool // the program was called as grep or egrep
	patterns []patternSource
	query    search.QueryOptions

	fileRules, dirRules []fileRule
	globDoubts          []string    // the warnings about -g, which wait in case -s follows
	types               []walk.Type // with those of --type-add; nil until they are needed
	typeRules           []fileRule
	typeDefinitions     []fileRule // the values of --type-add

	before, after, context int64
	color, generate        string // "" if not given
	origin                 string // "FILE:LINE: " while a default is applied

	names, numbers, heading *bool // nil unless a flag has said yes or no

	dialectGiven, directoriesGiven, files bool
	choosesFiles                          bool // a flag of the command line, such as -g, makes sense only for a tree
	hidden, noIgnore, caseUndone          bool // the last: no flag about case has followed --no-ignore
	noSeparator, noConfig                 bool
	help, version, typeList               bool
}

// newConfig returns the defaults of a program that was started by this path.
func newConfig(program string) *config {
	c := &config{before: unset, after: unset, context: unset}
	c.Stdin, c.Stdout, c.Stderr, c.Label = os.Stdin, os.Stdout, os.Stderr, stdinLabel
	c.Walk.MaxDepth = unset
	c.Search.MaxCount = unset
	c.Print.Separator = "--"
	c.Program = strings.TrimSuffix(filepath.Base(program), ".exe")
	switch c.Program {
	case "grep":
		c.query.Syntax.Dialect = syntax.BRE
		c.beGNU()
	case "egrep":
		c.query.Syntax.Dialect = syntax.ERE
		c.dialectGiven = true
		c.beGNU()
	default:
		c.query.Syntax.Dialect = syntax.Default
		c.Program = "fgrep"
	}
	return c
}

// beGNU turns off all that fgrep does differently from GNU grep on purpose.
func (c *config) beGNU() {
	c.gnu = true
	c.query.ExactBytes = true
	c.query.AsGNU = true
	c.Search.Buffered = true
	c.Walk.Unsorted = true
	c.NoHints = true
}

// inBytes reports whether each byte is a character. Only grep and egrep go by more than LC_ALL,
// since a missing LANG is far more often an oversight than a choice.
func (c *config) inBytes() bool {
	if c.gnu {
		name := strings.ToLower(locale())
		return !strings.Contains(name, "utf-8") && !strings.Contains(name, "utf8") && (name != "" || runtime.GOOS != "windows")
	}
	name := os.Getenv("LC_ALL")
	return name == "C" || name == "POSIX"
}

// locale returns the name of the locale that C programs take their characters from.
func locale() string { return cmp.Or(os.Getenv("LC_ALL"), os.Getenv("LC_CTYPE"), os.Getenv("LANG")) }
