package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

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
	{"show", "A", "show a stage of the pipeline, from syntax tree to minimal DFA", automaton | withExplain, (*job).show},
	{"run", "A WORD", "run a word, and show the states after each symbol", withStage, (*job).runWord},

	{"empty", "A", "decide whether A has no word", 0, decide(dfa.Difference, "empty")},
	{"equiv", "A B", "decide whether A and B have the same words", withExplain, decide(dfa.SymmetricDifference, "equivalent")},
	{"subset", "A B", "decide whether every word of A is in B", withExplain, decide(dfa.Difference, "a subset")},
	{"disjoint", "A B", "decide whether A and B have no word in common", withExplain, decide(dfa.Intersection, "disjoint")},
	{"overlaps", "FILE", "find the patterns that share a word, or that earlier ones cover", 0, (*job).overlaps},

	{"union", "A B", "the words of A or of B", automaton | withExplain, combine(dfa.Union)},
	{"intersect", "A B", "the words of both A and B", automaton | withExplain, combine(dfa.Intersection)},
	{"minus", "A B", "the words of A that are not in B", automaton | withExplain, combine(dfa.Difference)},
	{"concat", "A B", "a word of A, then a word of B", automaton, func(j *job) error { return j.result(j.a.Concat(j.b), nil) }},
	{"complement", "A", "the words that are not in A", automaton, (*job).complement},
	{"star", "A", "any number of words of A in a row", automaton, func(j *job) error { return j.result(j.a.Star(), nil) }},
	{"reverse", "A", "the words of A, backwards", automaton, func(j *job) error { return j.result(j.a.Reverse(), nil) }},

	{"regex", "A", "a short pattern for A", withExplain, (*job).regex},
	{"grammar", "A", "a right-linear grammar for A", withStage, (*job).grammar},
	{"classes", "A", "the Myhill–Nerode classes, each with a shortest member", 0, onMinimal(func(j *job, d *language.DFA) { report.Classes(j.out, d) })},
	{"minimize", "A", "the minimal DFA, and with --explain how it is found", withFormat | withExplain, (*job).minimize},
	{"pump", "A WORD", "the pumping length, and a split of WORD into x, y and z", 0, onMinimal(func(j *job, d *language.DFA) { j.no = !report.Pump(j.out, d, j.word, j.checkWord()) })},
	{"words", "A", "the shortest words, and whether A is finite", withCount, onMinimal((*job).words)},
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
Every command takes --alphabet SYMBOLS (by default all of Unicode), --go, --perl
or --textbook for patterns that are not lex's, --search for the texts that contain
a match, and --max-states NUM (by default %d). 'fa COMMAND --help' lists the rest.

%s
`, dfa.DefaultMaxStates, operandHelp)
}

// stageOr returns the stage asked for. By default that is a file as written, and otherwise the one given.
func (j *job) stageOr(forPattern string) string {
	if j.a.Named {
		return cmp.Or(j.stage, "enfa")
	}
	return cmp.Or(j.stage, forPattern)
}

func (j *job) show() error {
	stage := j.stageOr("min")
	if stage == "tree" {
		return j.showTree()
	}
	if j.explain {
		if err := j.explainStage(stage); err != nil {
			return err
		}
	}
	return j.write(j.a.Stage(stage))
}

func (j *job) showTree() error {
	switch {
	case j.a.Parsed == nil:
		return errors.New("only a pattern has a syntax tree; 'fa regex' makes one from a file")
	case j.explain:
		return errors.New("--explain shows how an automaton is made, so it cannot go with --stage tree")
	case j.format == "jflap":
		return errors.New("JFLAP has no format for a syntax tree")
	}
	switch tree := draw.NewTree(j.a.Parsed.Root); j.format {
	case "", "table":
		tree.Outline(j.out)
		return nil
	case "json":
		return tree.JSON(j.out, file.Version)
	default:
		return j.draw(tree.Drawing())
	}
}

// shown returns the part of an automaton that is to be seen.
func (j *job) shown(m *machine.Machine) *machine.Machine {
	if j.noDead {
		return m.WithoutDead()
	}
	return m
}

func (j *job) write(m *machine.Machine, err error) error {
	if err != nil {
		return err
	}
	m = j.shown(m)
	switch j.format {
	case "", "table":
		return file.WriteTable(j.out, m, j.universe.MaxStates)
	case "json":
		file.WriteJSON(j.out, m)
		return nil
	case "jflap":
		return file.WriteJFLAP(j.out, m)
	}
	return j.draw(draw.Machine(m))
}

func (j *job) draw(d *draw.Drawing) error {
	switch j.format {
	case "svg":
		return d.SVG(j.out)
	case "tikz":
		return d.TikZ(j.out)
	case "dot":
		d.DOT(j.out)
	default:
		d.Mermaid(j.out)
	}
	return nil
}

// result writes a language as a pattern, or as an automaton if an option asks for one.
func (j *job) result(l *language.Language, err error) error {
	switch {
	case err != nil:
		return err
	case j.stage != "":
		return j.write(l.Stage(j.stage))
	case j.format != "":
		return j.write(bareMinimal(l))
	}
	pattern, err := j.spell(l)
	if machine.IsLimit(err) {
		return fmt.Errorf("try --format table, since %w", err)
	}
	if err == nil {
		j.out.WriteString(pattern + "\n")
	}
	return err
}

func (j *job) spell(l *language.Language) (string, error) {
	pattern, err := l.Pattern(j.reading)
	if errors.Is(err, notation.ErrNotTextbook) {
		j.warn(err.Error() + ", so it is in the lex dialect; --alphabet narrows them")
		return l.Pattern(language.Reading{Dialect: syntax.Lex, Search: j.reading.Search})
	}
	return pattern, err
}

func (j *job) regex() error {
	pattern, err := j.spell(j.a)
	if err == nil && j.explain {
		err = j.explainElimination(pattern)
	}
	if err == nil {
		j.out.WriteString(pattern + "\n")
	}
	return err
}

func combine(op dfa.Operation) func(*job) error {
	return func(j *job) error {
		if j.explain {
			if err := j.explainProduct(op); err != nil {
				return err
			}
			j.heading("The result")
		}
		if op == dfa.Union {
			return j.result(j.a.Union(j.b), nil)
		}
		if op == dfa.Difference && machine.Symbols(&j.a.Machine.WithoutDead().Graph).Contains(unicode.MaxRune) {
			j.checkComplement(j.b)
		}
		return j.result(j.a.Product(op, j.b))
	}
}

func (j *job) complement() error {
	j.checkComplement(j.a)
	return j.result(j.a.Complement())
}

func decide(op dfa.Operation, property string) func(*job) error {
	return func(j *job) error {
		if j.explain {
			if err := j.explainProduct(op); err != nil {
				return err
			}
			j.heading("The answer is yes if no pair accepts")
		}
		w, err := j.a.Shortest(op, j.b)
		if err != nil {
			return err
		}
		j.no = w != nil
		j.checkDecision(op)
		if !j.no {
			j.out.WriteString(strings.TrimPrefix(property, "a ") + "\n")
			return nil
		}
		j.checkWitness(w.Word)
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

// nfaByDefault returns the stage asked for, or else the NFA, or the ε-NFA where removing its ε-edges would pass the limit.
func (j *job) nfaByDefault() (*machine.Machine, error) {
	m, err := j.a.Stage(j.stageOr("nfa"))
	if err != nil && j.stage == "" {
		return j.a.Machine, nil
	}
	return m, err
}

func (j *job) runWord() error {
	m, err := j.nfaByDefault()
	if err != nil {
		return err
	}
	j.checkWord()
	j.no = !report.Run(j.out, m, j.word)
	if j.no {
		j.checkRejection()
	}
	return nil
}

func (j *job) grammar() error {
	m, err := j.nfaByDefault()
	if err == nil {
		file.WriteGrammar(j.out, m, j.a.Named)
	}
	return err
}

func (j *job) minimize() error {
	if j.explain {
		if err := j.explainMinimal(); err != nil {
			return err
		}
	}
	return j.write(j.a.Stage("min"))
}

func (j *job) words(d *language.DFA) {
	j.checkListed(d)
	report.Words(j.out, d, j.count)
}

func onMinimal(describe func(*job, *language.DFA)) func(*job) error {
	return func(j *job) error {
		d, err := j.a.Minimal()
		if err == nil {
			describe(j, d)
		}
		return err
	}
}
