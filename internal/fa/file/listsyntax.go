package file

import (
	"slices"
	"strings"

	"github.com/kleene/kleene/internal/clip"
)

// This file sorts the statements of a list into transitions, definitions and a 5-tuple.

// A part is one of the five that make an automaton.
type part string

const (
	statesPart      part = "the states"
	alphabetPart    part = "the alphabet"
	transitionsPart part = "the transitions"
	startPart       part = "the start state"
	finalPart       part = "the accepting states"
)

// partNames are in lower case, but for the letters that textbooks use.
var partNames = map[part][]string{
	statesPart:      {"Q", "K", "states"},
	alphabetPart:    {"Σ", "∑", `\Sigma`, "sigma", "alphabet", "symbols", "inputs", "input"},
	transitionsPart: {"δ", "Δ", "∂", `\delta`, "delta", "transitions", "transition"},
	startPart:       {"s", "I", "start", "starts", "starting", "initial", "init"},
	finalPart:       {"F", "final", "finals", "accept", "accepts", "accepting", "accepted"},
}

// partNamed finds the part that a name such as F or "Set of final states" stands for, or returns "".
func partNamed(name string) part {
	filler := []string{"the", "set", "of", "state", "states", "function", "relation", "alphabet", "symbols"}
	words := strings.FieldsFunc(name, func(r rune) bool { return r == ' ' || r == '_' })
	for len(words) > 1 {
		at := slices.IndexFunc(words, func(word string) bool { return slices.Contains(filler, strings.ToLower(word)) })
		if at < 0 {
			return ""
		}
		words = slices.Delete(words, at, at+1)
	}
	for p, names := range partNames {
		if len(words) == 1 && (slices.Contains(names, words[0]) || len(words[0]) > 2 && slices.Contains(names, strings.ToLower(words[0]))) {
			return p
		}
	}
	return ""
}

// A transition is as it is written.
type transition struct {
	from    term
	symbol  string
	targets []term // states, or one set of them
	asValue bool   // it is written as the value of a function
}

// A definition gives a name a value: one set, or some states or symbols.
type definition struct {
	name  string
	value []term
	line  int
}

// A listing is what the statements of a list say.
type listing struct {
	transitions []transition
	definitions []definition
	tuple       []term // empty if there is none
}

// maxKeyWords is the length of "The set of accepting states", and bounds how far a statement's start is sought.
const maxKeyWords = 5

// looksLikeList reports whether a line has a transition such as δ(p, a) = q, a 5-tuple, or outside a grammar the start state.
func looksLikeList(text string) bool {
	var namesStart, isGrammar bool
	first := true
	for _, line := range lines(text) {
		isGrammar = isGrammar || first && looksLikeRule(line) && !strings.Contains(line, ": ")
		first = false
		const enough = 200 // bytes of a line to tell by
		head := strings.Join(strings.Fields(line[:min(len(line), enough)]), "")
		if strings.Contains(head, "(") && (strings.Contains(head, ")=") || strings.Contains(head, ")->") || strings.Contains(head, ")→")) {
			return !isGrammar
		}
		for _, name := range partNames[transitionsPart] {
			if strings.Contains(head, ","+name+",") || strings.HasPrefix(head, name+"={") {
				return true
			}
		}
		words := strings.FieldsFunc(line[:min(len(line), enough)], func(r rune) bool { return !isNameChar(r) })
		namesStart = namesStart || len(words) > 1 && len(words[0]) > 1 && partNamed(words[0]) == startPart && strings.ContainsAny(line, ":=")
	}
	return namesStart && !isGrammar
}

func (l *listing) readLine(terms []term) *Error {
	if len(terms) > 2 && strings.Trim(terms[0].text, "0123456789") == "" && terms[1].text == "." { // a numbered line
		terms = terms[2:]
	}
	for len(terms) > 0 {
		if slices.Contains([]string{",", ";", ".", "-", "*", "•", "where", "and", "with"}, terms[0].text) {
			terms = terms[1:]
			continue
		}
		length, err := l.readStatement(terms)
		if err != nil {
			return err
		}
		terms = terms[length:]
	}
	return nil
}

// readStatement reads the statement that the terms start with, and returns its length.
func (l *listing) readStatement(terms []term) (int, *Error) {
	first := terms[0]
	if pair := pairAt(terms); pair >= 0 {
		items := terms[pair].items()
		if len(items) != 2 || len(items[0]) != 1 {
			return 0, errorAt(first.line, "a transition takes a state and a symbol, as in δ(q0, a) = q1, not %s", clip.Text(terms[pair].text))
		}
		targets, length := valueAt(terms[pair+2:])
		if length < 2*len(targets)-1 {
			return 0, errorAt(first.line, "%q is not one state; write several as {p, q}, and start a comment with #", clip.Text(spelled(targets)))
		}
		return pair + 2 + length, l.add(transition{items[0][0], spelled(items[1]), targets, terms[pair+1].text == "="})
	}
	if key := keyLength(terms); key > 0 {
		value, length := valueAt(terms[key+1:])
		return key + 1 + length, l.define(definition{spelled(terms[:key]), value, first.line})
	}
	if first.isGroup() && !first.isSet() {
		if items := first.items(); len(items) > 3 {
			return 1, l.setTuple(first)
		}
		if len(terms) == 1 || terms[1].text != "," || len(terms) == 2 || terms[2].isGroup() {
			return 1, l.readTriple(first)
		}
	}
	if len(terms) == 3 && terms[1].isArrow() {
		return 0, errorAt(first.line, "%q has no symbol; write p --a--> q, with ε for an ε-edge", clip.Text(spelled(terms)))
	}
	if t, length, ok := plainTransition(terms); ok {
		return length, l.add(t)
	}
	return 0, errorAt(first.line, "%q is neither a transition such as δ(q0, a) = q1 nor a line such as start: q0; a title or a comment starts with #",
		clip.Text(spelled(terms)))
}

// pairAt returns the place of the pair in δ(p, a) = or (p, a) ->, or -1.
func pairAt(terms []term) int {
	for at := range min(2, len(terms)-1) {
		if terms[at].text[0] == '(' && terms[at+1].isArrow() && (at == 0 || !terms[0].isGroup() && !terms[0].isArrow() && terms[0].text != ",") {
			return at
		}
	}
	return -1
}

// keyLength returns the number of words before the : or = of a definition, or 0.
func keyLength(terms []term) int {
	for at, t := range terms[:min(len(terms), maxKeyWords+1)] {
		switch {
		case t.text == ":" || t.text == "=" || t.text == ":=":
			return at
		case !t.isWord() && partNamed(t.text) == "" && t.text != "(s)":
			return 0
		}
	}
	return 0
}

// valueAt returns the terms up to the next statement, without the commas, and how many it has passed.
func valueAt(terms []term) (value []term, length int) {
	for ; length < len(terms); length++ {
		t, rest := terms[length], terms[length:]
		key := keyLength(rest)
		// In "final: q1 start: q0" the key is start, not "q1 start".
		startsNext := pairAt(rest) >= 0 || key == 1 || key > 0 && partNamed(spelled(rest[:key])) != ""
		switch {
		case t.text == ";" || t.text == "where" || t.text == "." && len(rest) == 1 && len(value) > 0:
			return value, length
		case startsNext && (len(value) > 0 || pairAt(rest) == 1):
			return value, length
		case t.text != "," && t.text != "and":
			value = append(value, t)
		}
	}
	return value, length
}

// plainTransition reads p, a -> q or p --a--> q, or a line that is just p a q, p, a, q or p -> q: a.
func plainTransition(terms []term) (t transition, length int, ok bool) {
	const maxSymbolTerms = 32 // bounds the search for the arrow
	if len(terms) < 3 || !terms[0].isName() {
		return t, 0, false
	}
	t.from = terms[0]
	if len(terms) > 4 && terms[1].isArrow() && terms[3].text == ":" {
		return transition{from: terms[0], symbol: spelled(terms[4:]), targets: terms[2:3]}, len(terms), true
	}
	arrow := slices.IndexFunc(terms[2:min(len(terms), maxSymbolTerms)], term.isArrow) + 2
	if arrow >= 2 && arrow+1 < len(terms) {
		symbol := terms[1:arrow]
		for len(symbol) > 1 && (symbol[0].text == "," || symbol[0].text == "-") {
			symbol = symbol[1:]
		}
		t.symbol = spelled(symbol)
		t.targets = terms[arrow+1 : arrow+2]
		return t, arrow + 2, true
	}
	separator := terms[1].text
	if separator != "," && separator != ";" {
		return transition{from: terms[0], symbol: terms[1].text, targets: terms[2:]}, len(terms), len(terms) == 3
	}
	if terms[len(terms)-1].text == separator {
		terms = terms[:len(terms)-1]
	}
	if len(terms) != 5 || terms[3].text != separator {
		return t, 0, false
	}
	return transition{from: terms[0], symbol: terms[2].text, targets: terms[4:]}, len(terms), true
}

func (l *listing) add(t transition) *Error {
	if len(t.targets) == 0 {
		return errorAt(t.from.line, "the transition from %s has no target; write ∅ for none", clip.Text(t.from.text))
	}
	l.transitions = append(l.transitions, t)
	return nil
}

// readTriple reads (p, a, q) or ((p, a), q).
func (l *listing) readTriple(group term) *Error {
	items := group.items()
	if len(items) == 2 && len(items[0]) == 1 {
		items = append(items[0][0].items(), items[1])
	}
	if len(items) != 3 || len(items[0]) != 1 {
		return errorAt(group.line, "%s is not a transition such as (q0, a, q1)", clip.Text(group.text))
	}
	return l.add(transition{from: items[0][0], symbol: spelled(items[1]), targets: items[2]})
}

func (l *listing) define(d definition) *Error {
	d.name = strings.TrimSuffix(d.name, "(s)")
	isTuple := len(d.value) == 1 && d.value[0].text[0] == '(' && len(d.value[0].items()) > 3 && partNamed(d.name) == ""
	switch {
	case isTuple:
		return l.setTuple(d.value[0])
	case partNamed(d.name) == transitionsPart:
		return l.readTransitions(d.value)
	}
	l.definitions = append(l.definitions, d)
	return nil
}

// readTransitions reads the value of δ, which is often left to the lines that follow.
func (l *listing) readTransitions(value []term) *Error {
	if len(value) == 1 && value[0].isSet() {
		return l.readLine(value[0].parts)
	}
	if len(value) == 1 && value[0].text == "∅" || slices.ContainsFunc(value, func(t term) bool { return t.text == "×" }) { // as in δ: Q × Σ → Q
		return nil
	}
	return l.readLine(value)
}

func (l *listing) setTuple(group term) *Error {
	items := group.items()
	switch {
	case len(l.tuple) > 0:
		return errorAt(group.line, "a second tuple; a file holds one automaton")
	case len(items) != 5:
		return errorAt(group.line, "the tuple has %d parts, but a finite automaton has five: (Q, Σ, δ, q0, F)", len(items))
	}
	for _, item := range items {
		if len(item) != 1 {
			return errorAt(item[0].line, "%q in the tuple is neither a name nor a set", clip.Text(spelled(item)))
		}
		l.tuple = append(l.tuple, item[0])
	}
	return nil
}
