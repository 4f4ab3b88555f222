// Package file reads and writes automata as transition tables, JSON and right-linear grammars.
package file

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"iter"
	"math"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/internal/clip"
	"github.com/kleene/kleene/internal/fa/machine"
	"github.com/kleene/kleene/internal/fa/notation"
)

// An Error is a fault in a file.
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

// bytesPerState is the size of file that each state of the limit buys. Any limit buys minBytes.
const (
	bytesPerState = 128
	minBytes      = 1 << 20
)

// Read reads a table, JSON or a grammar, and tells which from the text.
// A fault in the text is an *Error, which wraps a *machine.LimitError if the automaton is too large.
func Read(name string, source io.Reader, maxStates int) (*machine.Machine, error) {
	maxBytes := min(max(int64(maxStates)*bytesPerState, minBytes), math.MaxInt32-1)
	data, err := io.ReadAll(io.LimitReader(source, maxBytes+1))
	if err != nil {
		return nil, err
	}
	if int64(len(data)) > maxBytes {
		return nil, fmt.Errorf("%s: %w", name, &machine.LimitError{What: "the file has more bytes", Limit: maxBytes})
	}
	m, fault := parse(data, maxStates)
	if fault != nil {
		fault.File = name
		return nil, fault
	}
	return m, nil
}

func parse(data []byte, maxStates int) (*machine.Machine, *Error) {
	text, err := decode(data)
	if err != nil {
		return nil, err
	}
	for _, line := range lines(text) {
		switch {
		case looksLikeJSON(text[strings.Index(text, line):]):
			return readJSON(text, maxStates)
		case looksLikeRule(line):
			return readGrammar(text, maxStates)
		}
		return readTable(text, maxStates)
	}
	return nil, errorAt(1, "the file holds no table, JSON or grammar")
}

// decode returns the text of a file in UTF-8 or UTF-16, with \n for every kind of line end.
func decode(data []byte) (string, *Error) {
	switch head := string(data[:min(2, len(data))]); {
	case len(head) < 2:
	case head == "\xFF\xFE" || head[0] != 0 && head[1] == 0:
		data = fromUTF16(data, binary.LittleEndian)
	case head == "\xFE\xFF" || head[0] == 0 && head[1] != 0:
		data = fromUTF16(data, binary.BigEndian)
	}
	text := strings.ReplaceAll(strings.ReplaceAll(string(data), "\r\n", "\n"), "\r", "\n")
	text = strings.TrimRight(strings.TrimLeft(text, "\uFEFF"), "\x1A")
	if utf8.ValidString(text) && bytes.IndexByte(data, 0) < 0 {
		return text, nil
	}
	number := 1
	for line := range strings.Lines(text) {
		if !utf8.ValidString(line) || strings.Contains(line, "\x00") {
			break
		}
		number++
	}
	return "", errorAt(number, "this is not text in UTF-8 or UTF-16; save the file as UTF-8")
}

// fromUTF16 converts to UTF-8. At a fault it stops with a byte that UTF-8 never has.
func fromUTF16(data []byte, order binary.ByteOrder) (text []byte) {
	for ; len(data) >= 2; data = data[2:] {
		r := rune(order.Uint16(data))
		if utf16.IsSurrogate(r) {
			if len(data) < 4 {
				break
			}
			if r = utf16.DecodeRune(r, rune(order.Uint16(data[2:]))); r == utf8.RuneError {
				break
			}
			data = data[2:]
		}
		text = utf8.AppendRune(text, r)
	}
	if len(data) > 0 {
		return append(text, 0xFF)
	}
	return text
}

// lines yields the lines that are not blank, comments or Markdown fences, with their numbers.
func lines(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for line := range strings.SplitSeq(text, "\n") {
			number++
			bare := strings.TrimSpace(line)
			skip := bare == "" || bare[0] == '#' || strings.HasPrefix(bare, "//") || strings.HasPrefix(bare, "```")
			if !skip && !yield(number, line) {
				return
			}
		}
	}
}

// A builder collects a machine within the limits.
type builder struct {
	*machine.Machine
	labels    notation.LabelReader
	numbers   map[string]int32
	maxStates int
	edges     int64
}

func newBuilder(maxStates int) *builder {
	return &builder{Machine: &machine.Machine{}, numbers: map[string]int32{}, maxStates: maxStates}
}

func (b *builder) state(line int, name string) (int32, *Error) {
	if _, ok := b.numbers[name]; ok {
		return 0, errorAt(line, "state %q is defined twice", clip.Text(name))
	}
	if b.Len() >= b.maxStates {
		return 0, &Error{Line: line, Err: machine.TooManyStates(b.maxStates)}
	}
	b.numbers[name] = b.Add(name)
	return int32(b.Len() - 1), nil
}

func (b *builder) edge(line int, from int32, e compile.Edge) *Error {
	b.edges++
	if err := machine.CheckEdges(b.edges, b.maxStates); err != nil {
		return &Error{Line: line, Err: err}
	}
	b.Edges[from] = append(b.Edges[from], e)
	return nil
}
