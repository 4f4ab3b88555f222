// Fa shows, combines and compares regular languages; see docs/fa.md.
package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"syscall"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/cli"
	"github.com/kleene/kleene/internal/fa/file"
	"github.com/kleene/kleene/internal/fa/language"
	"github.com/kleene/kleene/internal/fa/machine"
)

// The exit statuses.
const (
	exitYes     = 0
	exitNo      = 1
	exitTrouble = 2
)

func main() { os.Exit(run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }

// A job is one run of a subcommand.
type job struct {
	options
	a, b      *language.Language
	word      []rune
	list      patternList
	mentioned []syntax.Range // the characters that the operands name
	no        bool           // the answer
	stdin     io.Reader
	out       *bufio.Writer // keeps the first write error for Flush
	stderr    io.Writer
	warned    map[string]bool
}

func run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	j := &job{stdin: stdin, out: bufio.NewWriterSize(stdout, 1<<16), stderr: stderr, warned: map[string]bool{}}
	err := j.dispatch(args)
	if lost := j.out.Flush(); errors.Is(lost, syscall.EPIPE) {
		return exitTrouble
	} else if lost != nil {
		err = fmt.Errorf("write error: %w", withoutPath(lost))
	}
	if machine.IsLimit(err) {
		err = fmt.Errorf("%w; --max-states raises it", err)
	}
	switch _, located := errors.AsType[*file.Error](err); {
	case located: // editors look for file:line: at the start
		fmt.Fprintln(stderr, err)
		return exitTrouble
	case err != nil:
		fmt.Fprintln(stderr, "fa:", err)
		return exitTrouble
	case j.no:
		return exitNo
	}
	return exitYes
}

func (j *job) dispatch(args []string) error {
	if len(args) == 0 {
		return errors.New("no command given\n" + strings.TrimSpace(overview()))
	}
	name, args := args[0], args[1:]
	switch {
	case name == "help" && len(args) > 0:
		name, args = args[0], []string{"--help"}
	case name == "help" || name == "--help" || name == "-h":
		j.out.WriteString(overview())
		return nil
	case name == "--version" || name == "-V":
		j.out.WriteString(cli.Version("fa"))
		return nil
	case name == "--generate" || strings.HasPrefix(name, "--generate="):
		var kind string
		top := topCommand(&kind)
		_, err := top.Parse(append([]string{name}, args...))
		j.out.WriteString(top.Generate(kind))
		return err
	}
	c, err := findCommand(name)
	if err != nil {
		return err
	}
	flags := j.flags(c)
	operands, err := parseArguments(flags, args)
	if j.help {
		j.out.WriteString(flags.Help())
		return nil
	}
	if want := len(strings.Fields(c.operands)); err == nil && len(operands) != want {
		err = fmt.Errorf("%s takes the operands %s, but got %d", c.name, c.operands, len(operands))
	}
	if err != nil {
		return fmt.Errorf("%w\nUsage: %s\nTry 'fa %s --help' for more information", err, flags.Usage, c.name)
	}
	if j.explain && j.format != "" && j.format != "table" {
		return errors.New("--explain writes text, so it cannot go with --format " + j.format)
	}
	if err := j.load(c, operands); err != nil {
		return err
	}
	return c.run(j)
}
