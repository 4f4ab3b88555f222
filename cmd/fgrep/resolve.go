package main

import (
	"io/fs"
	"os"
	"runtime"

	"golang.org/x/term"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/grep/ignore"
	"github.com/kleene/kleene/internal/grep/job"
	"github.com/kleene/kleene/internal/grep/printer"
	"github.com/kleene/kleene/internal/grep/search"
	"github.com/kleene/kleene/internal/grep/walk"
)

// resolve settles what depends on several flags, or on the environment, and returns the operands to walk.
func (c *config) resolve(operands []string) []string {
	parse := &c.query.Syntax
	parse.Bytes = c.inBytes()
	parse.DotAll = c.query.NullData && parse.Dialect != syntax.Perl && parse.Dialect != syntax.Lex
	parse.BackReferences = true
	parse.PreferGo = !c.gnu
	parse.DollarEndOnly = true
	if c.caseUndone && !c.Project {
		parse.IgnoreCase, c.query.SmartCase = false, false
	}
	c.Decoding.NoMark = c.query.ExactBytes
	if c.Search.Threads == 0 {
		c.Search.Threads = runtime.GOMAXPROCS(0)
	}
	operands = c.resolveWalk(operands)
	output := outputKind()
	c.resolveGoal(output)
	c.resolveFormat(operands, output)
	return operands
}

// resolveWalk returns the operands, or what stands for them when there are none.
func (c *config) resolveWalk(operands []string) []string {
	w := &c.Walk
	// As in ripgrep, a project is not searched in place of a pipe or a file on standard input.
	piped := c.Project && len(operands) == 0 && !c.files && w.Directories != walk.Recurse && hasInput()
	if !c.directoriesGiven && (c.files || c.Project || c.choosesFiles) {
		w.Directories = walk.Recurse
	}
	if c.Project {
		w.SkipHidden = !c.hidden
		w.Ignore.Project = true
		if c.noIgnore {
			w.Ignore = ignore.Sources{}
		}
	}
	switch {
	case len(operands) > 0:
		return operands
	case w.Directories == walk.Recurse && !piped:
		return []string{walk.Here}
	}
	return []string{walk.Stdin}
}

// hasInput reports whether standard input is a file, a pipe or a socket, not a terminal or the null device.
func hasInput() bool {
	info, err := os.Stdin.Stat()
	return err == nil && (info.Mode().IsRegular() || info.Mode()&(fs.ModeNamedPipe|fs.ModeSocket) != 0)
}

// An output is a kind of standard output.
type output uint8

const (
	toStream output = iota
	toTerminal
	toNull
)

func outputKind() output {
	info, err := os.Stdout.Stat()
	if err != nil || info.Mode()&fs.ModeCharDevice == 0 {
		return toStream
	}
	if term.IsTerminal(int(os.Stdout.Fd())) {
		return toTerminal
	}
	if null, err := os.Stat(os.DevNull); err == nil && os.SameFile(info, null) {
		return toNull
	}
	return toStream
}

// resolveGoal lets --files override -q, which overrides -l and -L, and so on to -c and --json.
func (c *config) resolveGoal(to output) {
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
	c.Discarded = to == toNull && !c.Quiet && !c.files && !c.Stats
	if !c.Discarded {
		return
	}
	c.List, c.Count, c.Search.Goal = job.ListNone, false, search.Any
	if c.Search.MaxCount == 1 {
		c.Search.Goal = search.Count // which finds where to leave standard input
	}
}

func (c *config) resolveFormat(operands []string, to output) {
	p := &c.Print
	onlyStdin := len(operands) == 1 && operands[0] == walk.Stdin
	if c.before == unset {
		c.before = c.context
	}
	if c.after == unset {
		c.after = c.context
	}
	p.Before, p.After = max(0, c.before), max(0, c.after)
	p.Separate = (c.before != unset || c.after != unset) && !c.noSeparator
	p.FileNames = given(c.names, len(operands) > 1 || p.Vimgrep)
	c.NameFound = c.names == nil
	forReading := c.Project && to == toTerminal && !p.Vimgrep
	p.Column = p.Column || p.Vimgrep
	p.LineNumbers = given(c.numbers, p.Column || forReading && !onlyStdin)
	p.Heading = given(c.heading, forReading) && !p.Vimgrep && c.Search.Goal == search.Lines && (p.FileNames || c.NameFound)
	p.LineBuffered = p.LineBuffered || to == toTerminal
	p.OnlyUTF8 = c.gnu && !c.query.Syntax.Bytes && c.Search.Binary != search.BinaryText
	if c.color == "" && forReading {
		c.color = "auto"
	}
	if c.color == "always" || c.color == "auto" && to == toTerminal && terminalHasColor() {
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

// given returns what a pair of flags has said, or usual if neither has.
func given(choice *bool, usual bool) bool {
	if choice == nil {
		return usual
	}
	return *choice
}

func terminalHasColor() bool {
	name := os.Getenv("TERM")
	return name != "dumb" && (name != "" || runtime.GOOS == "windows")
}
