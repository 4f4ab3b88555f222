package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/dfa"
	"github.com/kleene/kleene/internal/fa/draw"
	"github.com/kleene/kleene/internal/fa/file"
	"github.com/kleene/kleene/internal/fa/language"
	"github.com/kleene/kleene/internal/fa/machine"
	"github.com/kleene/kleene/internal/fa/notation"
	"github.com/kleene/kleene/internal/fa/report"
)

type command struct {
	name, operands, summary string
	extras                  extras
	run                     func(*job) error
}

const automaton = withStage | withFormat

var commands = []command{
	{"show", "A", "show a stage of the pipeline, from syntax tree to minimal DFA", automaton, (*job).show},
	{"run", "A WORD", "run a word, and show the states after each symbol", withStage, (*job).runWord},

	{"empty", "A", "decide whether A has no word", 0, decide(dfa.Difference, "empty")},
	{"equiv", "A B", "decide whether A and B have the same words", 0, decide(dfa.SymmetricDifference, "equivalent")},
	{"subset", "A B", "decide whether every word of A is in B", 0, decide(dfa.Difference, "a subset")},
	{"disjoint", "A B", "decide whether A and B have no word in common", 0, decide(dfa.Intersection, "disjoint")},

	{"union", "A B", "the words of A or of B", automaton, func(j *job) error { return j.result(j.a.Union(j.b), nil) }},
	{"intersect", "A B", "the words of both A and B", automaton, func(j *job) error { return j.result(j.a.Product(dfa.Intersection, j.b)) }},
	{"minus", "A B", "the words of A that are not in B", automaton, func(j *job) error { return j.result(j.a.Product(dfa.Difference, j.b)) }},
	{"concat", "A B", "a word of A, then a word of B", automaton, func(j *job) error { return j.result(j.a.Concat(j.b), nil) }},
	{"complement", "A", "the words that are not in A", automaton, func(j *job) error { return j.result(j.a.Complement()) }},
	{"star", "A", "any number of words of A in a row", automaton, func(j *job) error { return j.result(j.a.Star(), nil) }},
	{"reverse", "A", "the words of A, backwards", automaton, func(j *job) error { return j.result(j.a.Reverse(), nil) }},

	{"regex", "A", "a short pattern for A", 0, func(j *job) error { return j.result(j.a, nil) }},
	{"grammar", "A", "a right-linear grammar for A", withStage, (*job).grammar},
	{"classes", "A", "the Myhill–Nerode classes, each with a shortest member", 0, onMinimal(func(j *job, d *language.DFA) { report.Classes(j.out, d) })},
	{"minimize", "A", "the minimal DFA, and with --explain how it is found", withFormat | withExplain, (*job).minimize},
	{"pump", "A WORD", "the pumping length, and a split of WORD into x, y and z", 0, onMinimal(func(j *job, d *language.DFA) { j.no = !report.Pump(j.out, d, j.word, j.checkWord()) })},
	{"words", "A", "the shortest words, and whether A is finite", withCount, onMinimal(func(j *job, d *language.DFA) { report.Words(j.out, d, j.count) })},
}

func findCommand(name string) (*command, error) {
	if at := slices.IndexFunc(commands, func(c command) bool { return c.name == name }); at >= 0 {
		return &commands[at], nil
	}
	if strings.HasPrefix(name, "-") {
		return nil, fmt.Errorf("options follow the command, as in 'fa classes --alphabet ab A'; %q came first", name)
	}
	var names []string
	for _, c := range commands {
		names = append(names, c.name)
	}
	return nil, fmt.Errorf("unknown command %q; the commands are %s", name, strings.Join(names, ", "))
}

func overview() string {
	text := "Usage: fa COMMAND [OPTION]... OPERAND...\nShow, combine and compare regular languages.\n\nCommands:\n"
	for _, c := range commands {
		text += fmt.Sprintf("  %-14s %s\n", c.name+" "+c.operands, c.summary)
	}
	return text + fmt.Sprintf(`
Every command takes --alphabet SYMBOLS (by default all of Unicode), --go or
--textbook for patterns that are not lex's, and --max-states NUM (by default
%d). 'fa COMMAND --help' lists the rest.

%s
`, dfa.DefaultMaxStates, operandHelp)
}

// stageOr returns the stage asked for. By default that is a file as written, and otherwise the one given.
func (j *job) stageOr(forPattern string) (*machine.Machine, error) {
	if j.a.Named {
		return j.a.Stage(cmp.Or(j.stage, "enfa"))
	}
	return j.a.Stage(cmp.Or(j.stage, forPattern))
}

func (j *job) show() error {
	if j.stage != "tree" {
		return j.write(j.stageOr("min"))
	}
	if j.a.Parsed == nil {
		return errors.New("only a pattern has a syntax tree; 'fa regex' makes one from a file")
	}
	switch tree := draw.NewTree(j.a.Parsed); j.format {
	case "", "table":
		tree.Outline(j.out)
		return nil
	case "json":
		return tree.JSON(j.out, file.Version)
	default:
		return j.draw(tree.Drawing())
	}
}

func (j *job) write(m *machine.Machine, err error) error {
	switch {
	case err != nil:
		return err
	case j.format == "" || j.format == "table":
		return file.WriteTable(j.out, m, j.universe.MaxStates)
	case j.format == "json":
		file.WriteJSON(j.out, m)
		return nil
	}
	return j.draw(draw.Machine(m))
}

func (j *job) draw(d *draw.Drawing) error {
	switch j.format {
	case "svg":
		return d.SVG(j.out)
	case "dot":
		d.DOT(j.out)
	default:
		d.Mermaid(j.out)
	}
	return nil
}

// result writes a language as a pattern, or as an automaton if an option asks for one.
func (j *job) result(l *language.Language, err error) error {
	if err != nil {
		return err
	}
	if j.format != "" || j.stage != "" {
		m, err := l.Stage(cmp.Or(j.stage, "min"))
		if err == nil && j.stage == "" {
			m.Subsets = nil // of a DFA that the user has not seen
		}
		return j.write(m, err)
	}
	pattern, err := l.Pattern(j.dialect)
	if errors.Is(err, notation.ErrNotTextbook) {
		j.warn("warning: " + err.Error() + ", so it is in the lex dialect; --alphabet narrows them")
		pattern, err = l.Pattern(syntax.Lex)
	}
	if err == nil {
		j.out.WriteString(pattern + "\n")
	}
	return err
}

func decide(op dfa.Operation, property string) func(*job) error {
	return func(j *job) error {
		w, err := j.a.Shortest(op, j.b)
		if err != nil {
			return err
		}
		if j.no = w != nil; !j.no {
			j.out.WriteString(strings.TrimPrefix(property, "a ") + "\n")
			return nil
		}
		side := "only by B, the second operand"
		switch {
		case j.b == nil:
			side = "by A"
		case w.InA && w.InB:
			side = "by both A and B"
		case w.InA:
			side = "only by A, the first operand"
		}
		fmt.Fprintf(j.out, "not %s: %q is accepted %s\n", property, w.Word, side)
		return nil
	}
}

// checkWord reports whether the word is made of symbols of Σ, and warns if not.
func (j *job) checkWord() bool {
	sigma := j.universe.Sigma()
	at := slices.IndexFunc(j.word, func(r rune) bool { return !sigma.Contains(r) })
	if at >= 0 {
		j.warn(fmt.Sprintf("warning: the word has %q, which is not in the alphabet", string(j.word[at])))
	}
	return at < 0
}

// nfaByDefault is stageOr for the NFA, or for the ε-NFA where removing its ε-edges would pass the limit.
func (j *job) nfaByDefault() (*machine.Machine, error) {
	m, err := j.stageOr("nfa")
	if err != nil && j.stage == "" {
		return j.a.Machine, nil
	}
	return m, err
}

func (j *job) runWord() error {
	m, err := j.nfaByDefault()
	if err == nil {
		j.checkWord()
		j.no = !report.Run(j.out, m, j.word)
	}
	return err
}

func (j *job) grammar() error {
	m, err := j.nfaByDefault()
	if err == nil {
		file.WriteGrammar(j.out, m, j.a.Named)
	}
	return err
}

func (j *job) minimize() error {
	if j.explain && j.format != "" && j.format != "table" {
		return errors.New("--explain writes text, so it cannot go with --format " + j.format)
	}
	if j.explain {
		d, err := j.a.DFA(true)
		if err == nil {
			err = report.Explain(j.out, d, j.universe.MaxStates)
		}
		if err != nil {
			return err
		}
		j.out.WriteString("\nThe minimal DFA:\n\n")
	}
	return j.write(j.a.Stage("min"))
}

func onMinimal(describe func(*job, *language.DFA)) func(*job) error {
	return func(j *job) error {
		d, err := j.a.DFA(false)
		if err == nil {
			describe(j, d.Minimal())
		}
		return err
	}
}
