// Fgrep prints the lines of files that match regular expressions.
// Its flags, output and exit status are GNU grep's; see docs/fgrep.md.
package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"syscall"

	"github.com/kleene/kleene/internal/cli"
	"github.com/kleene/kleene/internal/grep/input"
	"github.com/kleene/kleene/internal/grep/job"
	"github.com/kleene/kleene/internal/grep/search"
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
		return show(cli.Version("fgrep"))
	case c.help:
		return show(command.Help())
	case c.generate != "":
		return show(command.Generate(c.generate))
	case c.typeList:
		return show(typeList())
	case c.patterns != nil || c.files:
	case len(operands) == 0:
		err = errors.New("no pattern given")
	default:
		c.patterns, operands = []patternSource{{value: operands[0]}}, operands[1:]
	}
	if err != nil {
		return fail(fmt.Sprintf("%v\nUsage: %s\nTry 'fgrep --help' for more information.", err, command.Usage))
	}
	operands = c.resolve(operands)
	if err := c.readFileRules(); err != nil {
		return fail(err.Error())
	}
	if c.files {
		return c.status(job.Run(new(search.Query), operands, c.Options))
	}

	list, err := c.readPatterns()
	if err != nil {
		return fail(err.Error())
	}
	if c.selectsNothing(list.patterns) && c.List != job.ListOthers && !c.Stats {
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

// selectsNothing reports the cases in which GNU grep opens no file, and so prints not even a count.
func (c *config) selectsNothing(patterns []string) bool {
	switch {
	case c.Search.MaxCount == 0:
		return true
	case len(patterns) == 0:
		return !c.query.Invert
	}
	return c.query.Invert && !c.query.Syntax.WholeWord && !c.query.Syntax.WholeText && c.query.And == nil && c.query.Not == nil &&
		!slices.ContainsFunc(patterns, func(p string) bool { return p != "" })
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
