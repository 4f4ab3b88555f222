package report

import (
	"bufio"
	"fmt"
	"slices"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/algebra"
	"github.com/kleene/kleene/internal/fa/machine"
	"github.com/kleene/kleene/internal/fa/notation"
)

// This file writes the steps of the textbook's constructions. Each list of steps ends with an empty line.

// checkShown bounds a list of steps, which can name far more states than its automaton has.
func checkShown(states int64, maxStates int) error {
	const perState, least = 16, 1 << 18
	if limit := max(perState*int64(maxStates), least); states > limit {
		return &machine.LimitError{What: "the working names more states", Limit: limit}
	}
	return nil
}

func sortedClosure(closer *machine.Closer, states ...int32) []int32 {
	return slices.Sorted(slices.Values(closer.Closure(states...)))
}

// Closures writes the ε-closure of each state.
func Closures(w *bufio.Writer, m *machine.Machine, maxStates int) error {
	closer := machine.NewCloser(&m.Graph)
	var shown int64
	for s := range int32(m.Len()) {
		shown += int64(len(closer.Closure(s)))
		if err := checkShown(shown, maxStates); err != nil {
			return err
		}
	}
	if shown == int64(m.Len()) {
		w.WriteString("No ε-edge leads to another state, so each state is its own ε-closure.\n\n")
		return nil
	}
	w.WriteString("The ε-closure of each state:\n\n")
	notation.WriteColumns(w, func(yield func([]string) bool) {
		for s := range int32(m.Len()) {
			if !yield([]string{"", notation.Name(m.Names[s]), notation.Set(machine.Pick(m.Names, sortedClosure(closer, s)))}) {
				return
			}
		}
	})
	w.WriteString("\n")
	return nil
}

// Subsets writes how the subset construction gets from an automaton to its DFA.
func Subsets(w *bufio.Writer, from, d *machine.Machine, maxStates int) error {
	closer := machine.NewCloser(&from.Graph)
	var shown int64
	for s, edges := range d.Edges {
		shown += int64(len(closer.Closure(d.Subsets[s]...)))
		for _, e := range edges {
			shown += int64(len(d.Subsets[e.To]))
		}
		if err := checkShown(shown, maxStates); err != nil {
			return err
		}
	}
	w.WriteString("The subsets. Each symbol is followed from every state of a subset's ε-closure:\n\n")
	labels := notation.Labels{}
	seen := d.IsStart()
	for s, name := range d.Names {
		fmt.Fprintf(w, "  %s = %s", notation.Name(name), notation.Set(d.Subset(s)))
		if closure := sortedClosure(closer, d.Subsets[s]...); len(closure) > len(d.Subsets[s]) {
			fmt.Fprintf(w, ", with closure %s", notation.Set(machine.Pick(from.Names, closure)))
		}
		if d.Final[s] {
			w.WriteString(", accepting")
		}
		w.WriteString("\n")
		for _, e := range d.Edges[s] {
			fmt.Fprintf(w, "    on %s: %s = %s", labels.Of(e.On), notation.Set(d.Subset(int(e.To))), notation.Name(d.Names[e.To]))
			if !seen[e.To] {
				w.WriteString(", new")
			}
			seen[e.To] = true
			w.WriteString("\n")
		}
	}
	w.WriteString("\n")
	return nil
}

// Elimination writes each step of state elimination, and returns the pattern that is left.
// The patterns of all the steps together may have maxLength bytes.
func Elimination(w *bufio.Writer, m *machine.Machine, dialect syntax.Dialect, maxLength int) (string, error) {
	var steps []algebra.Step
	useful := m.Useful()
	a := algebra.Automaton[compile.Edge]{Edges: m.Edges, Starts: m.Starts, Final: m.Final, Useful: useful}
	result, err := a.Eliminate(maxLength, func(step algebra.Step) { steps = append(steps, step) })
	tooLong := &machine.LimitError{What: "the working needs more characters", Limit: int64(maxLength)}
	if err != nil {
		return "", tooLong
	}
	p := &speller{dialect: dialect, room: maxLength}
	names := append(slices.Clip(m.Names), m.FreshName("start"), m.FreshName("end"))
	name := func(s int32) string { return notation.Name(names[s]) }
	text := fmt.Sprintf("A new state %s has an ε-edge to each start, and each accepting state has one to a new state %s.\n",
		name(int32(m.Len())), name(int32(m.Len()+1)))
	lines := []string{text}
	var useless []string
	for s := range useful {
		if !useful[s] {
			useless = append(useless, m.Names[s])
		}
	}
	if useless != nil {
		lines = append(lines, "No accepted word visits "+notation.Set(useless)+", so that is left out.\n")
	}
	for _, step := range steps {
		loop := ""
		if step.Loop != nil {
			loop = ", whose loop is " + p.spell(step.Loop)
		}
		lines = append(lines, fmt.Sprintf("\nEliminate %s%s:\n", name(step.State), loop))
		for _, e := range step.Edges {
			lines = append(lines, fmt.Sprintf("  %s -> %s: %s\n", name(e.From), name(e.To), p.spell(e.Pattern)))
		}
	}
	p.room = maxLength
	pattern := p.spell(result)
	if p.failed {
		return "", tooLong
	}
	for _, line := range lines {
		w.WriteString(line)
	}
	w.WriteString("\n")
	return pattern, nil
}

// A speller writes patterns until their room is spent.
type speller struct {
	dialect syntax.Dialect
	room    int
	failed  bool
}

func (p *speller) spell(n *syntax.Node) string {
	if p.failed {
		return ""
	}
	text, err := notation.Pattern(n, p.dialect, p.room)
	if err != nil && p.dialect == syntax.Textbook { // which cannot list a large set
		text, err = notation.Pattern(n, syntax.Lex, p.room)
	}
	p.failed = err != nil
	p.room -= len(text)
	return text
}
