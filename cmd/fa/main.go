// Fa shows, combines and compares regular languages; see docs/fa.md.
package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"syscall"
	"unicode/utf8"

	"github.com/kleene/kleene/dfa"
	"github.com/kleene/kleene/internal/cli"
	"github.com/kleene/kleene/internal/clip"
	"github.com/kleene/kleene/internal/fa/file"
	"github.com/kleene/kleene/internal/fa/language"
	"github.com/kleene/kleene/internal/fa/machine"
	"github.com/kleene/kleene/internal/fa/notation"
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
	a, b   *language.Language
	word   []rune
	no     bool // the answer
	stdin  io.Reader
	out    *bufio.Writer // keeps the first write error for Flush
	stderr io.Writer
}

func run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	j := &job{stdin: stdin, out: bufio.NewWriterSize(stdout, 1<<16), stderr: stderr}
	err := j.dispatch(args)
	if lost := j.out.Flush(); errors.Is(lost, syscall.EPIPE) {
		return exitTrouble
	} else if lost != nil {
		err = fmt.Errorf("write error: %w", withoutPath(lost))
	}
	_, overDFA := errors.AsType[*dfa.LimitError](err)
	if _, over := errors.AsType[*machine.LimitError](err); over || overDFA {
		err = fmt.Errorf("%w; --max-states raises it", err)
	}
	switch _, located := errors.AsType[*file.Error](err); {
	case located: // editors look for file:line: at the start
		fmt.Fprintln(stderr, err)
		return exitTrouble
	case err != nil:
		j.warn(err.Error())
		return exitTrouble
	case j.no:
		return exitNo
	}
	return exitYes
}

func (j *job) warn(message string) { io.WriteString(j.stderr, "fa: "+message+"\n") }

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
	if err := j.load(c, operands); err != nil {
		return err
	}
	return c.run(j)
}

func (j *job) load(c *command, operands []string) (err error) {
	if j.a, err = j.operand(operands[0]); err != nil || len(operands) == 1 {
		return err
	}
	switch {
	case !strings.HasSuffix(c.operands, "WORD"):
		j.b, err = j.operand(operands[1])
	case utf8.ValidString(operands[1]):
		j.word = []rune(operands[1])
	default:
		err = errors.New("the word is not valid UTF-8")
	}
	return err
}

func (j *job) operand(text string) (l *language.Language, err error) {
	switch name, isFile := strings.CutPrefix(text, "@"); {
	case !isFile:
		l, err = language.FromPattern(j.universe, j.dialect, text)
	case name == "-" && j.stdin == nil:
		err = errors.New("only one operand can be standard input")
	case name == "-":
		l, err = language.FromFile(j.universe, "(standard input)", j.stdin)
		j.stdin = nil
	default:
		var f *os.File
		if f, err = os.Open(name); err == nil {
			defer f.Close()
			l, err = language.FromFile(j.universe, name, f)
		}
		if errors.Is(err, fs.ErrNotExist) {
			err = fmt.Errorf(`%s: no such file; a pattern that starts with @ is written \@`, name)
		} else if cause := withoutPath(err); cause != err {
			err = fmt.Errorf("%s: %w", name, cause)
		}
	}
	if err == nil && len(l.Strays) > 0 {
		j.warn(fmt.Sprintf("warning: %#q uses %s, which is not in the alphabet, so no word has it", clip.Text(text), notation.Bracketed(l.Strays)))
	}
	return l, err
}

func withoutPath(err error) error {
	if path, ok := errors.AsType[*fs.PathError](err); ok {
		return path.Err
	}
	return err
}
