package main

import (
	"cmp"
	"fmt"

	"github.com/kleene/kleene/internal/cli"
	"github.com/kleene/kleene/internal/lexgen/spec"
)

// config is the command line, as given.
type config struct {
	options       spec.Options
	help, version bool
	document      string // what --generate asks for
}

func (c *config) command() *cli.Command {
	on := func(p *bool) func(string) error { return cli.Assign(p, true) }
	name := func(p *string) func(string) error {
		return func(value string) error {
			if *p = value; !spec.IsName(value) {
				return fmt.Errorf("'%s' is not a Go identifier", value)
			}
			return nil
		}
	}
	ignore := func(string) error { return nil }
	o := &c.options
	return &cli.Command{
		Purpose: "generate a Go scanner from a flex spec",
		Usage:   "flex [OPTION]... [SPEC]",
		Summary: "Generate a Go scanner from a flex spec whose actions are Go.\nWith no SPEC, or when it is -, read standard input.",
		Groups: []cli.Group{
			{Title: "Output", Flags: []cli.Flag{
				{Short: 'o', Long: "outfile", Value: "FILE", Help: "write to FILE, not to " + defaultOutput, Set: cli.Text(&o.Outfile)},
				{Short: 't', Long: "stdout", Help: "write to standard output", Set: on(&o.Stdout)},
				{Long: "package", Value: "NAME", Help: "put the scanner in package NAME", Set: name(&o.Package)},
				{Short: 'P', Long: "prefix", Value: "PREFIX", Help: "start the scanner's names with PREFIX, so that several can share a package", Set: name(&o.Prefix)},
				{Short: 'L', Long: "noline", Help: "leave out the //line directives", Set: on(&o.NoLines)},
			}},
			{Title: "Scanning", Flags: []cli.Flag{
				{Short: 'i', Long: "case-insensitive", Help: "ignore case in patterns", Set: on(&o.IgnoreCase)},
				{Short: 's', Long: "nodefault", Help: "make unmatched input an error, and do not echo it", Set: on(&o.NoDefault)},
				{Short: 'd', Long: "debug", Help: "trace each match on standard error", Set: on(&o.Debug)},
				{Short: 'l', Long: "lex-compat", Help: "read patterns as AT&T lex does: as -X, and definitions get no parentheses", Set: on(&o.LexCompat)},
				{Short: 'X', Long: "posix-compat", Help: "read patterns as POSIX lex does: ab{2} is (ab){2}", Set: on(&o.POSIXCompat)},
				{Long: "yylineno", Help: "count lines in yylineno, whatever the actions add to it", Set: on(&o.Lineno)},
				// These only tune flex's C.
				{Short: '8', Long: "8bit", Set: ignore},
				{Short: 'B', Long: "batch", Set: ignore},
				{Short: 'I', Long: "interactive", Set: ignore},
				{Short: 'f', Long: "full", Set: ignore},
				{Short: 'F', Long: "fast", Set: ignore},
				{Short: 'C', Value: "LETTERS", Optional: true, Set: ignore},
			}},
			{Title: "Messages", Flags: []cli.Flag{
				{Short: 'v', Long: "verbose", Help: "print the scanner's sizes on standard error", Set: on(&o.Verbose)},
				{Short: 'w', Long: "nowarn", Help: "print no warnings", Set: on(&o.NoWarn)},
				{Short: 'h', Long: "help", Help: "print this help", Set: on(&c.help)},
				{Short: 'V', Long: "version", Help: "print the version", Set: on(&c.version)},
				cli.GenerateFlag(&c.document),
			}},
		},
		Footer: "The exit status is 0 if a scanner was written, 1 if not, and 2 for a bad command line.",
	}
}

// override lays the flags over a spec's options.
func (c *config) override(o *spec.Options) {
	flags := &c.options
	o.Stdout = flags.Stdout || o.Stdout && flags.Outfile == ""
	o.Outfile = cmp.Or(flags.Outfile, o.Outfile, defaultOutput)
	o.Package = cmp.Or(flags.Package, o.Package)
	o.Prefix = cmp.Or(flags.Prefix, o.Prefix)
	o.NoLines = o.NoLines || flags.NoLines
	o.IgnoreCase = o.IgnoreCase || flags.IgnoreCase
	o.NoDefault = o.NoDefault || flags.NoDefault
	o.LexCompat = o.LexCompat || flags.LexCompat
	o.POSIXCompat = o.POSIXCompat || flags.POSIXCompat
	o.Lineno = o.Lineno || flags.Lineno
	o.NoLineno = o.NoLineno && !flags.Lineno
	o.Debug = o.Debug || flags.Debug
	o.Verbose = o.Verbose || flags.Verbose
	o.NoWarn = o.NoWarn || flags.NoWarn
}
