package main

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/dfa"
	"github.com/kleene/kleene/internal/cli"
	"github.com/kleene/kleene/internal/fa/language"
	"github.com/kleene/kleene/internal/fa/notation"
)

type options struct {
	universe      dfa.Universe
	alphabetList  string // the value of --alphabet, if it lists symbols
	alphabetSet   string // or if it is a set in brackets
	reading       language.Reading
	stage, format string
	count         int
	noDead        bool
	explain, help bool
}

// An extras is the set of flags that a command has beyond the common ones.
type extras uint8

const (
	withStage extras = 1 << iota
	withFormat
	withExplain
	withCount
)

const operandHelp = `A and B are patterns that match whole words, or @FILE: a transition table or list,
a 5-tuple, a linear grammar, JFLAP, DOT or JSON (@- is standard input). FILE has a
pattern on each line. After --, nothing is an option.
The exit status is 0 for yes, 1 for no and 2 for an error.`

// extraFlags returns the flags that only some commands have.
func (o *options) extraFlags(c *command) (flags []cli.Flag) {
	if c.extras&withStage != 0 {
		stage := cli.Flag{Long: "stage", Value: "STAGE", Choices: []string{"enfa", "nfa", "dfa", "min"},
			Help: "the automaton: enfa, nfa, dfa or min", Set: cli.Text(&o.stage)}
		if c.name == "show" {
			stage.Choices = append([]string{"tree"}, stage.Choices...)
			stage.Help = "tree, enfa, nfa, dfa or min; by default min, or a file as it is written"
		}
		flags = append(flags, stage)
	}
	if c.extras&withFormat != 0 {
		flags = append(flags,
			cli.Flag{Long: "format", Value: "FORMAT", Choices: []string{"table", "dot", "mermaid", "json", "svg", "jflap", "tikz"},
				Help: "write an automaton as table, dot, mermaid, json, svg, jflap or tikz", Set: cli.Text(&o.format)},
			cli.Flag{Long: "no-dead", Help: "leave out the states from which no word is accepted", Set: cli.Assign(&o.noDead, true)},
		)
	}
	if c.extras&withExplain != 0 {
		flags = append(flags, cli.Flag{Long: "explain", Help: "first show the working, as a textbook would", Set: cli.Assign(&o.explain, true)})
	}
	if c.extras&withCount != 0 {
		flags = append(flags, cli.Flag{Short: 'n', Long: "count", Value: "NUM", Help: "list at most NUM words (default 20)", Set: number(&o.count, "-n", 0)})
	}
	return flags
}

// flags sets the defaults and returns the command line of c.
func (o *options) flags(c *command) *cli.Command {
	*o = options{universe: dfa.Universe{MaxStates: dfa.DefaultMaxStates}, reading: language.Reading{Dialect: syntax.Lex}, count: 20}
	flags := append(o.extraFlags(c),
		cli.Flag{Long: "alphabet", Value: "SYMBOLS", Help: "the symbols of words, as in ab or [a-z]; by default all of Unicode", Set: o.setAlphabet},
		cli.Flag{Long: "search", Yields: true, Help: "a pattern stands for the texts that contain a match, as in grep", Set: cli.Assign(&o.reading.Search, true)},
		cli.Flag{Long: "go", Help: "patterns are in Go's syntax, not lex's", Set: o.setDialect(syntax.Go)},
		cli.Flag{Long: "perl", Help: "patterns are in Perl's syntax, with look-around", Set: o.setDialect(syntax.Perl)},
		cli.Flag{Long: "textbook", Help: "patterns are as in textbooks: + is union, ε the empty word, ∅ the empty language", Set: o.setDialect(syntax.Textbook)},
		cli.Flag{Long: "max-states", Value: "NUM", Help: fmt.Sprintf("the limit on states (default %d)", dfa.DefaultMaxStates),
			Set: number(&o.universe.MaxStates, "--max-states", 1)},
		cli.Flag{Long: "help", Help: "show this help", Set: cli.Assign(&o.help, true)},
	)
	return &cli.Command{
		Usage:   "fa " + c.name + " [OPTION]... " + c.operands,
		Summary: strings.ToUpper(c.summary[:1]) + c.summary[1:] + ".",
		Groups:  []cli.Group{{Title: "Options", Flags: flags}},
		Footer:  operandHelp,
	}
}

// topCommand describes fa as a whole, for the manual page and the completions.
func topCommand(generate *string) *cli.Command {
	ignore := func(string) error { return nil }
	top := &cli.Command{
		Usage:   "fa COMMAND [OPTION]... OPERAND...",
		Purpose: "show, combine and compare regular languages",
		Summary: "Options follow the command.",
		Footer:  operandHelp,
		Groups: []cli.Group{{Title: "In place of a command", Flags: []cli.Flag{
			{Short: 'h', Long: "help", Help: "list the commands", Set: ignore},
			{Short: 'V', Long: "version", Help: "print the version", Set: ignore},
			cli.GenerateFlag(generate),
		}}},
	}
	for i := range commands {
		sub := new(options).flags(&commands[i])
		sub.Purpose, sub.Footer = commands[i].summary, ""
		top.Subcommands = append(top.Subcommands, sub)
	}
	return top
}

// parseArguments is c.Parse, except that an argument with one dash, such as -12 or -?[0-9]+,
// is an operand unless it is one of the command's own flags.
func parseArguments(c *cli.Command, args []string) (operands []string, err error) {
	hasCount := c.Groups[0].Flags[0].Short == 'n'
	for i := 0; i < len(args); i++ {
		arg := args[i]
		long := len(arg) > 2 && arg[:2] == "--" && 'a' <= arg[2] && arg[2] <= 'z'
		switch {
		case arg == "--":
			return append(operands, args[i+1:]...), nil
		case arg == "-h" && len(args) == 1:
			return c.Parse([]string{"--help"})
		case !long && !(hasCount && strings.TrimRight(arg, "0123456789") == "-n"):
			operands = append(operands, arg)
			continue
		}
		if _, err = c.Parse(args[i : i+1]); err != nil && i+1 < len(args) {
			i++ // the flag may only lack its value
			_, err = c.Parse(args[i-1 : i+1])
		}
		if err != nil {
			return nil, err
		}
	}
	return operands, nil
}

func number(p *int, flag string, least int64) func(string) error {
	return func(value string) error {
		n, err := strconv.ParseInt(value, 10, 64)
		if err != nil && !errors.Is(err, strconv.ErrRange) || n < least {
			return fmt.Errorf("%s needs a whole number from %d up, not %q", flag, least, value)
		}
		*p = int(min(n, math.MaxInt32))
		return nil
	}
}

func (o *options) setDialect(dialect syntax.Dialect) func(string) error {
	return func(string) error {
		if o.reading.Dialect != syntax.Lex && o.reading.Dialect != dialect {
			return errors.New("only one of --go, --perl and --textbook can be given")
		}
		o.reading.Dialect = dialect
		return nil
	}
}

// setAlphabet takes the symbols one by one, unless they are a set with a range or a class, so that [()] is four symbols.
func (o *options) setAlphabet(value string) (err error) {
	if value == "" || !utf8.ValidString(value) {
		return errors.New("--alphabet needs at least one symbol, in UTF-8")
	}
	if n := len(value); n > 3 && value[0] == '[' && value[n-1] == ']' && strings.ContainsAny(value[1:n-2], `-\:`) {
		o.alphabetList = ""
		o.alphabetSet = value
		o.universe.Symbols, err = new(notation.LabelReader).Read(value)
		if err != nil {
			return fmt.Errorf("--alphabet: %w", err)
		}
		return nil
	}
	o.alphabetList = value
	o.alphabetSet = ""
	var symbols []syntax.Range
	for _, r := range value {
		symbols = append(symbols, syntax.Range{Lo: r, Hi: r})
	}
	o.universe.Symbols = syntax.NewSet(symbols...)
	return nil
}
