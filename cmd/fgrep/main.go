// Fgrep prints the lines of files that match regular expressions.
// Its flags, output and exit status are GNU grep's; see docs/fgrep.md.
package main

import (
	"errors"
	"fmt"
	"os"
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

func main() { os.Exit(run(os.Args[0], os.Args[1:])) }

func run(program string, args []string) int {
	c := newConfig(program)
	command := c.command()
	operands, err := command.Parse(args)
	switch {
	case err != nil:
		return c.failUsage(command, err)
	case c.version:
		return c.show(cli.Version(c.Program))
	case c.help:
		return c.show(command.Help())
	case c.generate != "":
		return c.show(command.Generate(c.generate))
	}
	if name := os.Getenv(configVariable); name != "" && !c.noConfig && !c.gnu {
		c = newConfig(program)
		if err := c.readDefaults(name); err != nil {
			return c.fail(err.Error())
		}
		c.command().Parse(args) // it has just been found sound
	}
	if err := c.defineTypes(); err != nil {
		return c.fail(err.Error())
	}
	switch {
	case c.typeList:
		return c.show(c.listTypes())
	case c.patterns != nil || c.files:
	case len(operands) == 0:
		return c.failUsage(command, errNoPattern)
	default:
		c.patterns, operands = []patternSource{{value: operands[0]}}, operands[1:]
	}
	return c.search(c.resolve(operands))
}

func (c *config) search(operands []string) int {
	if err := c.readFileRules(); err != nil {
		return c.fail(err.Error())
	}
	if c.files {
		return c.status(job.Run(new(search.Query), operands, c.Options))
	}
	list, err := c.readPatterns()
	if err != nil {
		return c.fail(err.Error())
	}
	reportsOnAll := c.List == job.ListOthers || c.Stats && !(c.Print.JSON && c.Search.MaxCount == 0)
	if c.selectsNothing(list.patterns) && !reportsOnAll {
		return exitNone
	}
	query, err := list.compile(c.query)
	if err != nil {
		return c.fail(err.Error())
	}
	c.Decoding.Sought = query.Names
	summary := job.Run(query, operands, c.Options)
	if doubt := c.doubt(list.patterns, summary.Unmatched); doubt != "" {
		c.warn(doubt)
	}
	return c.status(summary)
}

func (c *config) status(s job.Summary) int {
	switch {
	case s.Err != nil:
		return c.failWrite(s.Err)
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
	q := &c.query
	narrowed := q.Syntax.WholeWord || q.Syntax.WholeText || q.And != nil || q.Not != nil
	return q.Invert && !narrowed && allEmpty(patterns)
}

func (c *config) show(text string) int {
	if _, err := os.Stdout.WriteString(text); err != nil {
		return c.failWrite(err)
	}
	return exitSelected
}

func (c *config) warn(message string) { os.Stderr.WriteString(c.Program + ": " + message + "\n") }

func (c *config) fail(message string) int {
	c.warn(message)
	return exitTrouble
}

var errNoPattern = errors.New("no pattern given")

func (c *config) failUsage(command *cli.Command, err error) int {
	if err != errNoPattern || !c.gnu {
		c.warn(err.Error())
	}
	fmt.Fprintf(os.Stderr, "Usage: %s\nTry '%s --help' for more information.\n", command.Usage, c.Program)
	return exitTrouble
}

// failWrite reports lost output, unless its reader has only stopped listening.
func (c *config) failWrite(err error) int {
	if errors.Is(err, syscall.EPIPE) {
		return exitTrouble
	}
	return c.fail("write error: " + input.Cause(err))
}
