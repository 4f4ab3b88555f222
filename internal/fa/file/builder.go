package file

import (
	"errors"
	"fmt"
	"slices"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/clip"
	"github.com/kleene/kleene/internal/fa/doubt"
	"github.com/kleene/kleene/internal/fa/machine"
	"github.com/kleene/kleene/internal/fa/notation"
)

// A builder collects a machine within the limits.
type builder struct {
	*File
	labels    notation.LabelReader
	numbers   map[string]int32
	maxStates int
	edges     int64
	fresh     int      // the states so far that lie inside a word
	standIn   *standIn // the first, if any
}

func newBuilder(maxStates int) *builder {
	return &builder{File: &File{Machine: &machine.Machine{}}, numbers: map[string]int32{}, maxStates: maxStates}
}

// maxWarnings is as many as anyone reads. A file that has more has them for the same few reasons.
const maxWarnings = 10

// warn notes a doubt, at the first place that raises it.
func (b *builder) warn(line int, format string, args ...any) {
	if len(b.Warnings) == maxWarnings {
		return
	}
	message := fmt.Sprintf(format, args...)
	if !slices.ContainsFunc(b.Warnings, func(w *Error) bool { return w.Err.Error() == message }) {
		b.Warnings = append(b.Warnings, &Error{Line: line, Err: errors.New(message)})
	}
}

func (b *builder) checkLabel(line int, text string) {
	for _, message := range doubt.Label(text) {
		b.warn(line, "%s", message)
	}
}

// label reads one character, an escape or a set.
func (b *builder) label(line int, text string) (syntax.Set, error) {
	b.checkLabel(line, text)
	return b.labels.Read(text)
}

// literal returns the characters of a text that has no notation.
func (b *builder) literal(text string) (word, error) {
	var w word
	for _, r := range text {
		if len(w) == b.maxStates {
			return nil, machine.TooManyStates(b.maxStates)
		}
		set, err := b.labels.Read(string(r))
		if err != nil {
			return nil, err
		}
		w = append(w, set)
	}
	return w, nil
}

func (b *builder) state(line int, name string) (int32, *Error) {
	if _, ok := b.numbers[name]; ok {
		return 0, errorAt(line, "state %q is defined twice", clip.Text(name))
	}
	if b.Len() >= b.maxStates {
		return 0, at(line, machine.TooManyStates(b.maxStates))
	}
	b.numbers[name] = b.Add(name)
	return int32(b.Len() - 1), nil
}

// freshState adds a state whose name may be taken, and then gains primes.
func (b *builder) freshState(line int, name string) (int32, *Error) {
	for {
		if _, taken := b.numbers[name]; !taken {
			return b.state(line, name)
		}
		name += "'"
	}
}

func (b *builder) edge(line int, from int32, e compile.Edge) *Error {
	b.edges++
	if err := machine.CheckEdges(b.edges, b.maxStates); err != nil {
		return at(line, err)
	}
	b.Edges[from] = append(b.Edges[from], e)
	return nil
}

// A word has a set of characters for each of its places.
type word []syntax.Set

// path joins two states by a word, with a new state between each two of its symbols.
func (b *builder) path(line int, from int32, w word, to int32) *Error {
	if len(w) == 0 {
		return b.edge(line, from, compile.Edge{To: to})
	}
	owner := b.Names[from]
	for _, on := range w[:len(w)-1] {
		b.fresh++
		next, err := b.freshState(line, fmt.Sprintf("%.20s_%d", owner, b.fresh))
		if err == nil {
			err = b.edge(line, from, compile.Edge{On: on, To: next})
		}
		if err != nil {
			return err
		}
		from = next
	}
	return b.edge(line, from, compile.Edge{On: w[len(w)-1], To: to})
}

// paths joins two states by each of the words.
func (b *builder) paths(line int, from int32, words []word, to int32) *Error {
	for _, w := range words {
		if err := b.path(line, from, w, to); err != nil {
			return err
		}
	}
	return nil
}

// markStart makes a state a start, if it is not one yet.
func (b *builder) markStart(s int32, isStart map[int32]bool) {
	if !isStart[s] {
		b.Starts = append(b.Starts, s)
	}
	isStart[s] = true
}

// checkAccepting warns of an automaton that looks unfinished.
func (b *builder) checkAccepting(line int, cure string) {
	if !slices.Contains(b.Final, true) {
		b.warn(line, "no state is accepting, so no word is; %s", cure)
	}
}
