package main

import (
	"github.com/kleene/kleene/dfa"
	"github.com/kleene/kleene/internal/fa/file"
	"github.com/kleene/kleene/internal/fa/language"
	"github.com/kleene/kleene/internal/fa/machine"
	"github.com/kleene/kleene/internal/fa/notation"
	"github.com/kleene/kleene/internal/fa/report"
)

// This file writes what --explain puts before a result. The result itself is found as without it.

var stageTitles = map[string]string{"enfa": "The ε-NFA", "nfa": "The NFA", "dfa": "The DFA", "min": "The minimal DFA"}

func (j *job) heading(title string) { j.out.WriteString(title + ":\n\n") }

func (j *job) explainTable(title string, m *machine.Machine, spell func(string) string) error {
	j.heading(title)
	err := file.WriteSpelledTable(j.out, j.shown(m), spell, j.universe.MaxStates)
	j.out.WriteString("\n")
	return err
}

// explainStage shows the way from the operand to a stage.
func (j *job) explainStage(stage string) error {
	from, limit := j.a.Machine, j.universe.MaxStates
	if !j.a.Named && stage != "enfa" {
		if err := j.explainTable(stageTitles["enfa"], from, notation.Name); err != nil {
			return err
		}
	}
	if err := report.Closures(j.out, from, limit); err != nil {
		return err
	}
	if stage == "dfa" || stage == "min" && !(j.a.Named && from.Deterministic()) {
		d, err := j.a.Stage("dfa")
		if err == nil {
			err = report.Subsets(j.out, from, j.shown(d), limit)
		}
		if err != nil {
			return err
		}
	}
	if stage == "min" {
		return j.explainMinimal()
	}
	if j.a.Named && stage == "enfa" {
		j.heading("The automaton as it is written; --stage dfa goes on to the subsets")
	} else {
		j.heading(stageTitles[stage])
	}
	return nil
}

func (j *job) explainMinimal() error {
	d, err := j.a.DFA(true)
	if err == nil {
		err = report.Explain(j.out, d, j.universe.MaxStates)
	}
	if err == nil {
		j.heading("\n" + stageTitles["min"])
	}
	return err
}

// pairRules say which pairs of a product accept.
var pairRules = map[dfa.Operation]struct {
	text    string
	accepts func(inA, inB bool) bool
}{
	dfa.Union:               {"either state does", func(inA, inB bool) bool { return inA || inB }},
	dfa.Intersection:        {"both states do", func(inA, inB bool) bool { return inA && inB }},
	dfa.Difference:          {"only its first state does", func(inA, inB bool) bool { return inA && !inB }},
	dfa.SymmetricDifference: {"just one of its states does", func(inA, inB bool) bool { return inA != inB }},
}

// explainProduct shows a DFA for each operand, and the pairs of their states.
func (j *job) explainProduct(op dfa.Operation) error {
	a, err := j.factor(j.a, "A")
	if err != nil {
		return err
	}
	b, err := j.factor(j.b, "B")
	if err != nil {
		return err
	}
	name := func(p, q string) string { return "(" + notation.Name(p) + "," + notation.Name(q) + ")" }
	pairs, err := machine.Pairs(a, b, name, pairRules[op].accepts, j.universe.MaxStates)
	if err != nil {
		return err
	}
	title := "The pairs that some word reaches. A pair accepts if " + pairRules[op].text
	return j.explainTable(title, pairs, func(name string) string { return name })
}

// factor returns a file's own DFA, or else shows the minimal one and returns that.
func (j *job) factor(l *language.Language, operand string) (*machine.Machine, error) {
	if l.Named && l.Machine.Deterministic() {
		return l.Stage("dfa")
	}
	m, err := bareMinimal(l)
	if err != nil {
		return nil, err
	}
	return m, j.explainTable(stageTitles["min"]+" of "+operand, m, notation.Name)
}

// bareMinimal returns the minimal DFA without the states that it merges, which are of a DFA that the user has not seen.
func bareMinimal(l *language.Language) (*machine.Machine, error) {
	m, err := l.Stage("min")
	if err == nil {
		m.Subsets = nil
	}
	return m, err
}

// explainElimination eliminates a file's own states, or those of a pattern's minimal DFA, and leads up to the result.
func (j *job) explainElimination(result string) (err error) {
	m := j.a.Machine
	if !j.a.Named {
		m, err = bareMinimal(j.a)
		if err == nil {
			err = j.explainTable(stageTitles["min"], m, notation.Name)
		}
		if err != nil {
			return err
		}
	}
	last, err := report.Elimination(j.out, m, j.reading.Dialect, language.MaxWritten(j.universe))
	switch {
	case err != nil:
	case last == result:
		j.heading("The pattern on the last edge")
	default:
		j.heading("The last edge has " + last + "\nThe shortest pattern that fa finds for the same words")
	}
	return err
}
