package main

import (
	"os"
	"runtime"

	"golang.org/x/term"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/grep/job"
	"github.com/kleene/kleene/internal/grep/printer"
	"github.com/kleene/kleene/internal/grep/search"
	"github.com/kleene/kleene/internal/grep/walk"
)

// resolve settles what depends on several flags, or on the environment, and returns the operands to walk.
func (c *config) resolve(operands []string) []string {
	parse, w := &c.query.Syntax, &c.Walk
	parse.Bytes = bytesLocale()
	parse.DotAll = c.query.NullData && parse.Dialect != syntax.Go && parse.Dialect != syntax.Lex
	c.Decoding.NoMark = c.query.ExactBytes
	if c.Search.Threads == 0 {
		c.Search.Threads = runtime.GOMAXPROCS(0)
	}
	if !c.directoriesGiven && (c.files || w.Gitignore || w.Types != nil || w.MaxDepth != unset) {
		w.Directories = walk.Recurse
	}
	c.resolveGoal()
	c.resolveFormat(len(operands))
	switch {
	case len(operands) > 0:
		return operands
	case w.Directories == walk.Recurse:
		return []string{walk.Here}
	}
	return []string{walk.Stdin}
}

// resolveGoal lets --files override -q, which overrides -l and -L, and so on to -c and --json.
func (c *config) resolveGoal() {
	switch {
	case c.files:
		c.List, c.Stats, c.Quiet = job.ListAll, false, false
	case c.Quiet:
		c.List = job.ListNone
	}
	c.Count = c.Count && !c.Quiet && c.List == job.ListNone
	c.Print.JSON = c.Print.JSON && !c.Count && c.List == job.ListNone
	c.Stats = c.Stats || c.Print.JSON
	switch {
	case !c.Quiet && !c.Count && c.List == job.ListNone:
		c.Search.Goal = search.Lines
	case c.Count || c.Stats:
		c.Search.Goal = search.Count
	default:
		c.Search.Goal = search.Any
	}
	c.Search.CountMatches = c.Stats && (c.Quiet || !c.Print.JSON)
}

func (c *config) resolveFormat(operands int) {
	p := &c.Print
	if c.before == unset {
		c.before = c.context
	}
	if c.after == unset {
		c.after = c.context
	}
	p.Before, p.After = max(0, c.before), max(0, c.after)
	p.Separate = (c.before != unset || c.after != unset) && !c.noSeparator
	if p.FileNames, c.NameFound = operands > 1, c.names == nil; c.names != nil {
		p.FileNames = *c.names
	}
	p.LineNumbers = p.LineNumbers || p.Column
	p.Heading = p.Heading && c.Search.Goal == search.Lines && (p.FileNames || c.NameFound)
	terminal := term.IsTerminal(int(os.Stdout.Fd()))
	p.LineBuffered = p.LineBuffered || terminal
	if c.color == "always" || c.color == "auto" && terminal && terminalHasColor() {
		p.Colors = printer.ParseColors(os.Getenv("GREP_COLORS"), os.Getenv("GREP_COLOR"))
	}
	if p.JSON {
		*p = printer.Options{JSON: true, LineNumbers: true, Before: p.Before, After: p.After, Replace: p.Replace, LineBuffered: p.LineBuffered}
		if c.Label == stdinLabel {
			c.Label = "<stdin>"
		}
	}
	c.query.Cover = !p.OnlyMatching && !c.Stats
	p.Request(&c.Search)
}

func bytesLocale() bool {
	locale := os.Getenv("LC_ALL")
	return locale == "C" || locale == "POSIX"
}

func terminalHasColor() bool {
	name := os.Getenv("TERM")
	return name != "dumb" && (name != "" || runtime.GOOS == "windows")
}
