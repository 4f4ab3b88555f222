// Package file reads automata from the files that people have, and writes those formats that are not drawings.
package file

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/kleene/kleene/internal/fa/dot"
	"github.com/kleene/kleene/internal/fa/machine"
)

// An Error is a fault in a file, or a doubt about it.
type Error struct {
	File string
	Line int
	Err  error
}

func (e *Error) Error() string { return fmt.Sprintf("%s:%d: %v", e.File, e.Line, e.Err) }
func (e *Error) Unwrap() error { return e.Err }

func errorAt(line int, format string, args ...any) *Error {
	return &Error{Line: line, Err: fmt.Errorf(format, args...)}
}

// at places an error, which may be nil.
func at(line int, err error) *Error {
	if err == nil {
		return nil
	}
	return &Error{Line: line, Err: err}
}

// A File is an automaton that has been read.
type File struct {
	*machine.Machine
	Warnings []*Error // by line
}

// Read reads an automaton in any format, and tells which from the text.
// A fault in the text is an *Error, which wraps a *machine.LimitError if the automaton is too large.
func Read(name string, source io.Reader, maxStates int) (*File, error) {
	text, err := ReadText(name, source, maxStates)
	if err != nil {
		return nil, err
	}
	f, fault := parse(text, maxStates)
	if fault != nil {
		fault.File = name
		return nil, fault
	}
	for _, warning := range f.Warnings {
		warning.File = name
	}
	slices.SortStableFunc(f.Warnings, func(a, b *Error) int { return cmp.Compare(a.Line, b.Line) })
	return f, nil
}

// A reader reads one format.
type reader func(text string, maxStates int) (*File, *Error)

// parse tries fa's own formats first, since a text that one of them accepts must keep its meaning.
func parse(text string, maxStates int) (*File, *Error) {
	if startsAsJSON(text) {
		return readJSON(text, maxStates)
	}
	f, fault := ownFormat(text)(text, maxStates)
	switch {
	case fault == nil:
		return f, nil
	case looksLikeXML(text):
		return readJFLAP(text, maxStates)
	case dot.Starts(text):
		return readDOT(text, maxStates)
	case drawingOnly(text) != "":
		return nil, errorAt(1, "this is %s, which fa writes but does not read; it reads DOT", drawingOnly(text))
	case looksLikeList(text):
		return readList(text, maxStates)
	}
	return nil, fault
}

// drawingOnly returns the name of a text's format if that is one which is only written, or else "".
func drawingOnly(text string) string {
	if strings.Contains(text, `\begin{tikzpicture}`) {
		return "TikZ"
	}
	for _, line := range lines(text) {
		first := leadingName(strings.TrimSpace(line))
		if first == "flowchart" || first == "stateDiagram" {
			return "Mermaid"
		}
		break
	}
	return ""
}

// startsAsJSON looks past comments, which JSON lacks, so that the message is about them.
func startsAsJSON(text string) bool {
	for _, line := range lines(text) {
		return looksLikeJSON(text[strings.Index(text, line):])
	}
	return false
}

func ownFormat(text string) reader {
	for _, line := range lines(text) {
		if looksLikeRule(line) {
			return readGrammar
		}
		return readMarkedUpTable
	}
	return func(string, int) (*File, *Error) {
		return nil, errorAt(1, "the file holds no table, grammar or other automaton")
	}
}
