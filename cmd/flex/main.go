// Flex generates a Go scanner from a flex spec whose actions are Go; see docs/flex.md.
package main

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/kleene/kleene/internal/cli"
	"github.com/kleene/kleene/internal/lexgen"
	"github.com/kleene/kleene/internal/lexgen/spec"
)

const (
	defaultOutput = "lex.yy.go"
	maxSpecSize   = 16 << 20
)

// The exit statuses.
const (
	exitFailed = 1
	exitUsage  = 2
)

func main() { os.Exit(run(os.Args[1:])) }

func run(args []string) int {
	var c config
	command := c.command()
	operands, err := command.Parse(args)
	if err == nil && len(operands) > 1 {
		err = fmt.Errorf("one spec at a time: '%s' is extra", operands[1])
	}
	switch {
	case err != nil:
		fmt.Fprintf(os.Stderr, "flex: %v\nUsage: %s\nTry 'flex --help' for more information.\n", err, command.Usage)
		return exitUsage
	case c.help:
		_, err = fmt.Print(command.Help())
	case c.document != "":
		_, err = fmt.Print(command.Generate(c.document))
	case c.version:
		_, err = fmt.Print(cli.Version("flex"))
	default:
		err = c.generate(append(operands, "-")[0])
	}
	if _, inSpec := errors.AsType[*spec.Diagnostic](err); inSpec {
		fmt.Fprintln(os.Stderr, err)
	} else if err != nil {
		fmt.Fprintln(os.Stderr, "flex:", err)
	} else {
		return 0
	}
	return exitFailed
}

func (c *config) generate(path string) error {
	source, err := readSpec(path)
	if err != nil {
		return err
	}
	s, err := spec.Parse(source, c.override)
	if err != nil {
		return err
	}
	o := &s.Options
	if !o.Stdout && sameFile(path, o.Outfile) {
		return fmt.Errorf("the output %s is the spec itself", o.Outfile)
	}
	where := target(source.Name, o.Outfile)
	result, err := lexgen.Generate(s, where, neighbours(where, o)...)
	if err != nil {
		warn(o, s.Warnings) // they may tell the cause
		return err
	}
	warn(o, result.Warnings)
	if o.Verbose {
		fmt.Fprint(os.Stderr, result.Summary)
	}
	if o.Stdout {
		_, err = os.Stdout.Write(result.Code)
		return err
	}
	return replaceFile(o.Outfile, result.Code)
}

func warn(o *spec.Options, warnings []*spec.Diagnostic) {
	if o.NoWarn {
		return
	}
	for _, warning := range warnings {
		fmt.Fprintln(os.Stderr, warning)
	}
}

const stdinName = "<stdin>"

func readSpec(path string) (*spec.Source, error) {
	file, name := os.Stdin, stdinName
	if path != "-" {
		var err error
		if file, err = os.Open(path); err != nil {
			return nil, err
		}
		defer file.Close()
		name = path
	}
	data, err := io.ReadAll(io.LimitReader(file, maxSpecSize+1))
	if err != nil {
		return nil, err
	}
	if len(data) > maxSpecSize {
		return nil, fmt.Errorf("%s is larger than the limit of %d MiB for a spec", name, maxSpecSize>>20)
	}
	return spec.NewSource(name, data), nil
}
