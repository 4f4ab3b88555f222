// Fgrep prints the lines of files that match regular expressions.
// Its flags, output and exit status are GNU grep's; see docs/fgrep.md.
package main

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"syscall"

	"golang.org/x/term"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/grep/input"
	"github.com/kleene/kleene/internal/grep/job"
	"github.com/kleene/kleene/internal/grep/printer"
	"github.com/kleene/kleene/internal/grep/search"
	"github.com/kleene/kleene/internal/grep/walk"
)

// The exit statuses.
const (
	exitSelected = 0
	exitNone     = 1
	exitTrouble  = 2
)

func main() { os.Exit(run(os.Args[1:])) }

func run(args []string) int {
	c := newConfig()
	command := c.command()
	operands, err := command.Parse(args)
	switch {
	case err != nil:
	case c.version:
		return show("fgrep (Kleene) " + version() + "\n")
	case c.help:
		return show(command.Help())
	case c.patterns != nil:
	case len(operands) == 0:
		err = errors.New("no pattern given")
	default:
		c.patterns, operands = []patternSource{{value: operands[0]}}, operands[1:]
	}
	if err != nil {
		return fail(fmt.Sprintf("%v\nUsage: %s\nTry 'fgrep --help' for more information.", err, command.Usage))
	}
	if len(operands) == 0 {
		if operands = []string{walk.Stdin}; c.Walk.Directories == walk.Recurse {
			operands[0] = walk.Here
		}
	}
	c.resolve(len(operands))

	list, err := readPatterns(c.patterns, c.query.ExactBytes)
	if err != nil {
		return fail(err.Error())
	}
	if c.selectsNothing(list.patterns) && c.List != job.ListOthers {
		return exitNone
	}
	query, err := list.compile(c.query)
	if err != nil {
		return fail(err.Error())
	}
	return c.status(job.Run(query, operands, c.Options))
}

func (c *config) status(s job.Summary) int {
	switch {
	case s.Err != nil:
		return failWrite(s.Err)
	case s.Selected && (c.Quiet || !s.Troubled):
		return exitSelected
	case s.Troubled:
		return exitTrouble
	}
	return exitNone
}

func bytesLocale() bool {
	locale := os.Getenv("LC_ALL")
	return locale == "C" || locale == "POSIX"
}

// resolve settles what depends on several flags, or on the environment.
func (c *config) resolve(files int) {
	parse := &c.query.Syntax
	parse.Bytes = bytesLocale()
	parse.DotAll = c.query.NullData && parse.Dialect != syntax.Go && parse.Dialect != syntax.Lex

	if c.Quiet {
		c.List = job.ListNone
	}
	if c.Quiet || c.List != job.ListNone {
		c.Search.Goal = search.Any
	} else if c.count {
		c.Search.Goal = search.Count
	}
	if c.Search.Threads == 0 {
		c.Search.Threads = runtime.GOMAXPROCS(0)
	}

	if c.before == unset {
		c.before = c.context
	}
	if c.after == unset {
		c.after = c.context
	}
	c.Print.Before, c.Print.After = max(0, c.before), max(0, c.after)
	c.Print.Separate = (c.before != unset || c.after != unset) && !c.noSeparator
	if c.Print.FileNames = files > 1; c.names != nil {
		c.Print.FileNames = *c.names
	}
	c.NameFound = c.names == nil
	terminal := term.IsTerminal(int(os.Stdout.Fd()))
	c.Print.LineBuffered = c.Print.LineBuffered || terminal
	if c.color == "always" || c.color == "auto" && terminal && terminalHasColor() {
		c.Print.Colors = printer.ParseColors(os.Getenv("GREP_COLORS"), os.Getenv("GREP_COLOR"))
	}
	c.Print.Request(&c.Search)
}

func terminalHasColor() bool {
	name := os.Getenv("TERM")
	return name != "dumb" && (name != "" || runtime.GOOS == "windows")
}

// selectsNothing reports the cases in which GNU grep opens no file, and so prints not even a count.
func (c *config) selectsNothing(patterns []string) bool {
	switch {
	case c.Search.MaxCount == 0:
		return true
	case len(patterns) == 0:
		return !c.query.Invert
	}
	return c.query.Invert && !c.query.Syntax.WholeWord && !c.query.Syntax.WholeText &&
		!slices.ContainsFunc(patterns, func(p string) bool { return p != "" })
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

func show(text string) int {
	if _, err := os.Stdout.WriteString(text); err != nil {
		return failWrite(err)
	}
	return exitSelected
}

func warn(message string) { os.Stderr.WriteString("fgrep: " + message + "\n") }

func fail(message string) int {
	warn(message)
	return exitTrouble
}

// failWrite reports lost output, unless its reader has only stopped listening.
func failWrite(err error) int {
	if errors.Is(err, syscall.EPIPE) {
		return exitTrouble
	}
	return fail("write error: " + input.Cause(err))
}
