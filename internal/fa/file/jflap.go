package file

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/clip"
	"github.com/kleene/kleene/internal/fa/machine"
	"github.com/kleene/kleene/internal/fa/notation"
)

// otherMachines are the types of JFLAP file that hold no regular language.
var otherMachines = map[string]string{
	"pda":      "a pushdown automaton",
	"turing":   "a Turing machine",
	"turingbb": "a Turing machine",
	"mealy":    "a Mealy machine",
	"moore":    "a Moore machine",
	"lsystem":  "an L-system",
}

func readJFLAP(text string, maxStates int) (*File, *Error) {
	items, err := readItems(text, maxStates)
	if err != nil {
		return nil, err
	}
	if len(items["type"]) != 1 {
		return nil, errorAt(1, "a JFLAP file has one <type>, but this has %d", len(items["type"]))
	}
	line := items["type"][0].line
	switch kind := strings.ToLower(strings.TrimSpace(items["type"][0].text)); {
	case kind == "fa":
		return readJFLAPAutomaton(items, line, maxStates)
	case kind == "re" && len(items["expression"]) == 1:
		return readJFLAPExpression(items["expression"][0], maxStates)
	case kind == "grammar" && len(items["production"]) > 0:
		return readJFLAPGrammar(items["production"], maxStates)
	case kind == "re":
		return nil, errorAt(line, "the file needs one <expression>")
	case kind == "grammar":
		return nil, errorAt(line, "the grammar has no production")
	case otherMachines[kind] != "":
		return nil, errorAt(line, "this is %s (type %s); fa reads finite automata, expressions and regular grammars", otherMachines[kind], kind)
	default:
		return nil, errorAt(line, "the JFLAP type %q is none of fa, re and grammar", clip.Text(kind))
	}
}

func readJFLAPAutomaton(items map[string][]item, typeLine, maxStates int) (*File, *Error) {
	b := newBuilder(maxStates)
	byID := map[string]int32{}
	for _, state := range items["state"] {
		if err := b.jflapState(state, byID); err != nil {
			return nil, err
		}
	}
	for _, transition := range items["transition"] {
		if err := b.jflapTransition(transition, byID); err != nil {
			return nil, err
		}
	}
	if len(b.Starts) == 0 {
		return nil, errorAt(typeLine, "no state is initial; in JFLAP, right-click one and choose Initial")
	}
	b.checkAccepting(typeLine, "in JFLAP, right-click one and choose Final")
	return b.File, nil
}

func (b *builder) jflapState(state item, byID map[string]int32) *Error {
	id := strings.TrimSpace(state.id)
	if _, twice := byID[id]; twice || id == "" {
		return errorAt(state.line, "each state needs an id of its own, and this has %q", clip.Text(id))
	}
	name := state.name
	if name == "" {
		name = "q" + id // as JFLAP shows it
	}
	if _, taken := b.numbers[name]; taken {
		b.warn(state.line, "two states are named %q; the later is shown with its id", clip.Text(name))
		name += "_" + id
	}
	s, err := b.freshState(state.line, name)
	if err != nil {
		return err
	}
	byID[id] = s
	b.Final[s] = state.has("final")
	if !state.has("initial") {
		return nil
	}
	if len(b.Starts) > 0 {
		return errorAt(state.line, "%q is a second initial state, and JFLAP has only one", clip.Text(name))
	}
	b.Starts = []int32{s}
	return nil
}

func (b *builder) jflapTransition(transition item, byID map[string]int32) *Error {
	var ends []int32
	for _, end := range []string{"from", "to"} {
		id := strings.TrimSpace(transition.field(end))
		s, ok := byID[id]
		if !ok {
			return errorAt(transition.line, "the transition's <%s> is %q, which is the id of no state", end, clip.Text(id))
		}
		ends = append(ends, s)
	}
	for _, name := range foreignFields {
		if transition.has(name) {
			return errorAt(transition.line, "the transition has <%s>, which a finite automaton lacks", name)
		}
	}
	w, err := b.jflapRead(transition.line, transition.field("read"))
	if err != nil {
		return at(transition.line, err)
	}
	return b.path(transition.line, ends[0], w, ends[1])
}

// jflapRead takes what a transition reads: a range such as [0-9], or else a string.
func (b *builder) jflapRead(line int, text string) (word, error) {
	r := []rune(text)
	switch {
	case len(r) == len("[0-9]") && r[0] == '[' && r[2] == '-' && r[4] == ']':
		if r[1] > r[3] {
			return nil, fmt.Errorf("the range %q runs backwards", text)
		}
		set, err := b.labels.Read(fmt.Sprintf(`[\x{%x}-\x{%x}]`, r[1], r[3]))
		return word{set}, err
	case len(r) > 1 && strings.Contains(text, "["): // JFLAP would make a range of the next three characters, whatever they are
		return nil, fmt.Errorf("%q is no range; JFLAP takes just one, alone, as in [0-9]", clip.Text(text))
	case len(r) > 2 && strings.ContainsAny(string(r[1:len(r)-1]), ",|+") || len(r) == len("a-z") && r[1] == '-':
		b.warn(line, "%q is a string of %d characters, as in JFLAP: a comma, bar, plus or dash makes no choice; draw a transition for each symbol",
			clip.Text(text), len(r))
	case strings.ContainsFunc(text, unicode.IsSpace):
		b.warn(line, "the blank in %q is a symbol, as in JFLAP", clip.Text(text))
	case notation.IsEpsilon(text) || notation.IsEpsilonName(text) || text == "∈":
		b.warn(line, "%s is read as it is written, as in JFLAP; for the empty word, leave the field empty", text)
	}
	return b.literal(text)
}

func readJFLAPExpression(expression item, maxStates int) (*File, *Error) {
	b := newBuilder(maxStates)
	text := strings.Trim(expression.text, "\r\n\t")
	if text == "" {
		return nil, errorAt(expression.line, "the expression is empty; the empty word is !")
	}
	const bytesPerState = 4 // leaves room for operators and parentheses
	if limit := bytesPerState * int64(maxStates); int64(len(text)) > limit {
		return nil, at(expression.line, &machine.LimitError{What: "the expression has more bytes", Limit: limit})
	}
	var textbook strings.Builder
	for _, r := range text {
		switch {
		case r == '!':
			textbook.WriteString("ε")
		case strings.ContainsRune("()+*λε∅", r):
			textbook.WriteRune(r)
		default:
			textbook.WriteString(`\` + string(r))
			if unicode.IsSpace(r) || strings.ContainsRune("|∪,?[{^⁺Λ∈Σø", r) {
				b.warn(expression.line, "%q is a symbol, as in JFLAP, whose expressions have only +, *, parentheses and ! for the empty word", string(r))
			}
		}
	}
	tree, err := syntax.Options{Dialect: syntax.Textbook}.Parse(textbook.String())
	if fault, ok := errors.AsType[*syntax.Error](err); ok { // its offset is not one in the file
		return nil, errorAt(expression.line, "in the expression %q, %s", clip.Text(text), fault.Cause)
	}
	size, err := compile.Size(tree.Root)
	if err == nil && size > maxStates {
		err = machine.TooManyStates(maxStates)
	}
	if err != nil {
		return nil, at(expression.line, err)
	}
	b.Machine = machine.Numbered(compile.ThompsonUnlimited(tree.Encoding, false, tree.Root).Graph())
	return b.File, nil
}

// A production of JFLAP has one character for each symbol, and its variables are the capitals.
type production struct {
	line       int
	head, body string
}

// fits reports whether the production may stand in a grammar that is linear on one side.
func (p production) fits(s side) bool {
	terminals, _ := p.split(s)
	return !strings.ContainsFunc(terminals, unicode.IsUpper)
}

// split takes the variable, if there is one, off one side of the body.
func (p production) split(s side) (terminals, variable string) {
	if r, width := utf8.DecodeLastRuneInString(p.body); s == right && unicode.IsUpper(r) {
		return p.body[:len(p.body)-width], string(r)
	}
	if r, width := utf8.DecodeRuneInString(p.body); s == left && unicode.IsUpper(r) {
		return p.body[width:], string(r)
	}
	return p.body, ""
}

func readJFLAPGrammar(items []item, maxStates int) (*File, *Error) {
	var productions []production
	for _, it := range items {
		p := production{it.line, strings.TrimSpace(it.field("left")), it.field("right")}
		if r := []rune(p.head); len(r) != 1 || !unicode.IsUpper(r[0]) {
			return nil, errorAt(p.line, "the grammar is not regular: the left side %q is not one capital", clip.Text(p.head))
		}
		productions = append(productions, p)
	}
	s, err := sideOf(productions)
	if err != nil {
		return nil, err
	}
	g := newLinearBuilder(s, maxStates)
	for _, p := range productions {
		if _, known := g.numbers[p.head]; known {
			continue
		}
		if err := g.declare(p.line, p.head); err != nil {
			return nil, err
		}
	}
	for _, p := range productions {
		if err := g.production(p); err != nil {
			return nil, err
		}
	}
	return g.finish()
}

func sideOf(productions []production) (side, *Error) {
	notRight := slices.IndexFunc(productions, func(p production) bool { return !p.fits(right) })
	notLeft := slices.IndexFunc(productions, func(p production) bool { return !p.fits(left) })
	switch {
	case notRight < 0:
		return right, nil
	case notLeft < 0:
		return left, nil
	}
	r, l := productions[notRight], productions[notLeft]
	return "", errorAt(max(r.line, l.line), "the grammar is not regular: %q is not right-linear, and %q is not left-linear",
		r.head+" -> "+clip.Text(r.body), l.head+" -> "+clip.Text(l.body))
}

func (g *linearBuilder) production(p production) *Error {
	text, variable := p.split(g.side)
	next := int32(noState)
	if variable != "" {
		var known bool
		next, known = g.numbers[variable]
		if !known {
			g.warn(p.line, "%s has no production, so it derives no word", variable)
			return nil
		}
	}
	if strings.ContainsAny(text, notation.Epsilons+"∈| ") {
		g.warn(p.line, "each character of %q is a terminal, as in JFLAP; each alternative takes a row, which is left empty for λ", clip.Text(text))
	}
	terminals, err := g.literal(text)
	if err != nil {
		return at(p.line, err)
	}
	return g.add(p.line, g.numbers[p.head], terminals, next)
}
