package main

import (
	"errors"
	"io/fs"
	"os"

	"github.com/kleene/kleene/internal/grep/input"
	"github.com/kleene/kleene/internal/grep/printer"
	"github.com/kleene/kleene/internal/grep/search"
)

var errIsOutput = errors.New("input file is also the output")

// A job searches the operands in turn and works out the exit status.
type job struct {
	*config
	searcher *search.Searcher
	printer  *printer.Printer
	output   fs.FileInfo // standard output, if searching that file could feed on its own results

	selected, troubled bool
}

func newJob(c *config, query *search.Query) *job {
	j := &job{config: c, searcher: search.New(query, c.search), printer: printer.New(os.Stdout, query, c.print)}
	if c.search.Goal == search.Lines && c.search.MaxCount != 1 {
		if info, err := os.Stdout.Stat(); err == nil && info.Mode().IsRegular() {
			j.output = info
		}
	}
	return j
}

func (j *job) run(operands []string) int {
	for _, operand := range operands {
		name := operand
		if operand == "-" {
			name = j.label
		}
		err := j.searchOperand(operand, name)
		if j.quiet && j.selected {
			return exitSelected
		}
		if j.printer.Err() != nil {
			break
		}
		j.report(name, err)
	}
	switch err := j.printer.Flush(); {
	case err != nil:
		return failWrite(err)
	case j.troubled:
		return exitTrouble
	case j.selected:
		return exitSelected
	}
	return exitNone
}

func (j *job) searchOperand(operand, name string) error {
	if operand != "-" {
		source, err := input.Open(operand, j.mmap)
		if err != nil {
			return err
		}
		defer source.Close()
		_, err = j.searchSource(source, name)
		return err
	}
	source, err := input.Inherit(os.Stdin)
	if err != nil {
		return err
	}
	result, err := j.searchSource(source, name)
	// Standard input is shared, so leave it where GNU grep does.
	switch {
	case err != nil || j.search.Goal == search.Any && !result.Exhausted:
		return err
	case result.Limited && result.Resume >= 0:
		return source.LeaveAt(result.Resume)
	case source.At != nil || !result.Limited && !result.Exhausted:
		return source.Drain()
	}
	return nil
}

// searchSource searches one open file and prints its results, even those before an error.
func (j *job) searchSource(source *input.Source, name string) (search.Result, error) {
	if j.output != nil && os.SameFile(j.output, source.Info) {
		return search.Result{}, errIsOutput
	}
	if j.explain {
		j.explain = false
		os.Stderr.WriteString(j.searcher.Explain(source))
	}
	size := source.Size
	if size >= 0 {
		size = source.Info.Size() // of the whole file, which is what -T pads to
	}
	j.printer.Begin(name, size)
	result, err := j.searcher.Search(source, j.printer)
	found := result.Selected > 0
	j.selected = j.selected || found
	switch {
	case result.BinaryMatch:
		j.printer.Withheld()
		j.warn(name + ": binary file matches")
	case j.search.Goal == search.Count:
		j.printer.Count(result.Selected)
	case j.list == listMatching && found, j.list == listOthers && !found:
		j.printer.Name()
	}
	return result, err
}

// report notes the trouble, if any, with one file.
func (j *job) report(name string, err error) {
	if err == nil {
		return
	}
	j.troubled = true
	if !j.noMessages {
		j.warn(name + ": " + cause(err))
	}
}

// warn prints a message in its place among the results.
func (j *job) warn(message string) {
	j.printer.Flush()
	warn(message)
}
