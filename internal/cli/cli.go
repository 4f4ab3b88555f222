// Package cli reads command lines as GNU programs do, from a table that also yields the help,
// the manual page and the shells' completions.
package cli

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode/utf8"
)

// A Command describes a program's command line.
type Command struct {
	Usage   string // the synopsis, such as "fgrep [OPTION]... PATTERNS [FILE]..."
	Summary string // text above the flags
	Groups  []Group
	Footer  string // text below the flags
	InOrder bool   // the first operand ends the flags, as POSIXLY_CORRECT asks

	// Only Generate reads the rest.
	Purpose     string     // a phrase for the manual's NAME line
	Subcommands []*Command // the second word of each one's Usage is its name
}

// A Group is the flags for one task.
type Group struct {
	Title string
	Flags []Flag
}

// Digits as a Flag's Short makes a run of digits, as in -15, that flag's value.
const Digits = '#'

// A Flag is one row of the table.
type Flag struct {
	Short    rune            // 0 if none
	Long     string          // "" if none
	Alias    string          // another long name
	Value    string          // what the help calls the value; "" if the flag takes none
	Optional bool            // the value is given only when attached, as in --color=auto, and is otherwise ""
	Choices  []string        // if not nil, the values allowed
	Suggest  func() []string // values for a shell to offer, where Set decides what is allowed
	Yields   bool            // an abbreviation shared with a flag that does not yield means that flag
	Help     string          // "" hides the flag
	Set      func(value string) error
}

// Assign returns a Set function that stores v in *p.
func Assign[T any](p *T, v T) func(string) error {
	return func(string) error { *p = v; return nil }
}

// Text returns a Set function that stores the flag's value in *p.
func Text(p *string) func(string) error {
	return func(value string) error { *p = value; return nil }
}

// ErrNoValue is in the error for a last argument that is a flag and lacks its value.
var ErrNoValue = errors.New("requires an argument")

// Parse calls each flag's Set in the order given, and returns the operands.
// Short flags may be bundled, long ones abbreviated, and both may follow operands, up to "--".
func (c *Command) Parse(args []string) (operands []string, err error) {
	for len(args) > 0 && err == nil {
		arg := args[0]
		args = args[1:]
		switch {
		case arg == "--":
			return append(operands, args...), nil
		case strings.HasPrefix(arg, "--"):
			args, err = c.parseLong(arg[2:], args)
		case len(arg) > 1 && arg[0] == '-':
			args, err = c.parseBundle(arg[1:], args)
		case c.InOrder:
			return append([]string{arg}, args...), nil
		default:
			operands = append(operands, arg)
		}
	}
	return operands, err
}

// parseLong applies one long flag and returns the arguments that it leaves.
func (c *Command) parseLong(arg string, rest []string) ([]string, error) {
	name, value, attached := strings.Cut(arg, "=")
	f, err := c.long(name)
	switch {
	case err != nil:
		return nil, err
	case attached && f.Value == "":
		return nil, fmt.Errorf("option '--%s' doesn't allow an argument", f.Long)
	case !attached && f.Value != "" && !f.Optional:
		if len(rest) == 0 {
			return nil, fmt.Errorf("option '--%s' %w", f.Long, ErrNoValue)
		}
		value, rest = rest[0], rest[1:]
	}
	return rest, f.apply("--"+f.Long, value)
}

// parseBundle applies the short flags of one argument and returns the arguments that they leave.
func (c *Command) parseBundle(bundle string, rest []string) ([]string, error) {
	for tail := bundle; tail != ""; {
		letter, width := utf8.DecodeRuneInString(tail)
		f, value := c.short(letter), ""
		if after := strings.TrimLeft(tail, "0123456789"); f == nil && after != tail {
			width = len(tail) - len(after)
			f, value = c.short(Digits), tail[:width]
		}
		tail = tail[width:]
		switch {
		case f == nil || letter == Digits:
			return nil, fmt.Errorf("invalid option -- '%c'%s", letter, c.suggest(bundle))
		case f.Short == Digits || f.Value == "":
		case tail != "" || f.Optional:
			value, tail = tail, ""
		case len(rest) == 0:
			return nil, fmt.Errorf("option %w -- '%c'", ErrNoValue, letter)
		default:
			value, rest = rest[0], rest[1:]
		}
		if err := f.apply("-"+string(letter), value); err != nil {
			return nil, err
		}
	}
	return rest, nil
}

func (f *Flag) apply(name, value string) error {
	if f.Choices != nil && !slices.Contains(f.Choices, value) && (value != "" || !f.Optional) {
		return fmt.Errorf("invalid argument '%s' for '%s'; it may be %s", value, name, strings.Join(f.Choices, ", "))
	}
	return f.Set(value)
}

func (c *Command) flags() iter.Seq[*Flag] {
	return func(yield func(*Flag) bool) {
		for _, g := range c.Groups {
			for i := range g.Flags {
				if !yield(&g.Flags[i]) {
					return
				}
			}
		}
	}
}

func (c *Command) short(letter rune) *Flag {
	for f := range c.flags() {
		if f.Short == letter && letter != 0 {
			return f
		}
	}
	return nil
}

// long finds the flag that name spells or abbreviates.
func (c *Command) long(name string) (*Flag, error) {
	var found, yielding []*Flag
	for f := range c.flags() {
		switch {
		case name == "":
		case name == f.Long || name == f.Alias:
			return f, nil
		case !strings.HasPrefix(f.Long, name) && !strings.HasPrefix(f.Alias, name):
		case f.Yields:
			yielding = append(yielding, f)
		default:
			found = append(found, f)
		}
	}
	if len(found) != 1 {
		found = append(found, yielding...)
	}
	switch len(found) {
	case 0:
		return nil, fmt.Errorf("unrecognized option '--%s'%s", name, c.suggest(name))
	case 1:
		return found[0], nil
	}
	var names strings.Builder
	for _, f := range found {
		if strings.HasPrefix(f.Long, name) {
			names.WriteString(" '--" + f.Long + "'")
		} else {
			names.WriteString(" '--" + f.Alias + "'")
		}
	}
	return nil, fmt.Errorf("option '--%s' is ambiguous; possibilities:%s", name, names.String())
}
