package file

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/clip"
	"github.com/kleene/kleene/internal/fa/machine"
	"github.com/kleene/kleene/internal/fa/notation"
)

// A listReader makes an automaton of a list of transitions, which may belong to a 5-tuple.
type listReader struct {
	*builder
	listing
	parts    map[part]definition
	marked   map[part][]term // the states that a table marks as starts or as accepting
	alphabet syntax.Set      // empty if it is not given
	sources  int             // the first so many states are listed, or have transitions
	declared int             // and with those that transitions lead to, so many
}

func readList(text string, maxStates int) (*File, *Error) {
	r := &listReader{builder: newBuilder(maxStates), parts: map[part]definition{}, marked: map[part][]term{}}
	text, err := r.cutTable(withoutTeX(text))
	if err != nil {
		return nil, err
	}
	for terms, err := range statements(text) {
		if err == nil {
			err = r.readLine(terms)
		}
		if err == nil {
			err = at(terms[0].line, r.checkSize())
		}
		if err != nil {
			return nil, err
		}
	}
	for _, step := range []func() *Error{r.findParts, r.readAlphabet, r.addStates, r.takeMarks, r.markStates, r.checkTargets, r.addEdges} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return r.done(), nil
}

func (r *listReader) checkSize() error {
	const maxDefinitions = 16 // there are five parts
	if len(r.definitions) > maxDefinitions {
		return fmt.Errorf("the file has more definitions than the limit of %d; a transition is written δ(q0, a) = q1", maxDefinitions)
	}
	return machine.CheckEdges(int64(len(r.transitions)), r.maxStates)
}

// tupleOrder returns the parts in the order of the tuple. Books differ, and the usual names show how.
func (r *listReader) tupleOrder() []part {
	order := []part{statesPart, alphabetPart, transitionsPart, startPart, finalPart}
	move := func(p part, to int) {
		order = slices.Insert(slices.DeleteFunc(order, func(q part) bool { return q == p }), to, p)
	}
	if partNamed(r.tuple[0].text) == alphabetPart {
		move(alphabetPart, 0)
	}
	// A start state may well be named F, so that takes a definition as a set to prove.
	if d := r.definitionOf(r.tuple[3]); partNamed(r.tuple[3].text) == finalPart && d >= 0 && len(r.definitions[d].value) == 1 &&
		r.definitions[d].value[0].isSet() && partNamed(r.tuple[4].text) != transitionsPart {
		move(finalPart, 3)
	}
	if at := slices.IndexFunc(r.tuple, func(t term) bool { return partNamed(t.text) == transitionsPart }); at >= 0 {
		move(transitionsPart, at)
	}
	return order
}

func (r *listReader) definitionOf(t term) int {
	return slices.IndexFunc(r.definitions, func(d definition) bool { return term{text: d.name}.name() == t.name() })
}

// findParts gives each definition its part: by its place in the tuple, or else by its name.
func (r *listReader) findParts() *Error {
	var order []part
	if len(r.tuple) > 0 {
		order = r.tupleOrder()
	}
	for _, d := range r.definitions {
		p := partNamed(d.name)
		name := term{text: d.name}.name()
		if place := slices.IndexFunc(r.tuple, func(t term) bool { return t.name() == name }); place >= 0 {
			p = order[place]
		} else if name == "q0" {
			p = startPart
		}
		if p == "" {
			return errorAt(d.line, "%q is no part of an automaton; there are states, alphabet, start and final, and a title starts with #", clip.Text(d.name))
		}
		if old, twice := r.parts[p]; twice {
			return errorAt(d.line, "line %d has given %s already", old.line, p)
		}
		r.parts[p] = d
	}
	for place, t := range r.tuple {
		if err := r.takeFromTuple(order[place], t); err != nil {
			return err
		}
	}
	if d, ok := r.parts[transitionsPart]; ok {
		return r.readTransitions(d.value)
	}
	return nil
}

// takeFromTuple takes a part that the tuple spells out, and does not just name.
func (r *listReader) takeFromTuple(p part, t term) *Error {
	d, given := r.parts[p]
	isValue := t.isSet() || t.text == "∅" || p == startPart
	switch {
	case !isValue || r.definitionOf(t) >= 0:
	case !given:
		r.parts[p] = definition{value: []term{t}, line: t.line}
	case len(d.value) != 1 || d.value[0].name() != t.name():
		// A placeholder such as q0 names no state, and a line such as "start: A" says what it stands for.
		if t.isSet() || r.isMentioned(t.name()) {
			return errorAt(d.line, "the tuple on line %d gives %s otherwise, as %s", t.line, p, clip.Text(t.text))
		}
	}
	return nil
}

func (r *listReader) isMentioned(state string) bool {
	return slices.ContainsFunc(r.transitions, func(t transition) bool { return t.from.name() == state })
}

func (r *listReader) readAlphabet() *Error {
	d, ok := r.parts[alphabetPart]
	if !ok {
		return nil
	}
	var symbols []string
	if len(d.value) == 1 && d.value[0].isSet() {
		for _, item := range d.value[0].items() {
			symbols = append(symbols, spelled(item))
		}
	} else {
		symbols = looseSymbols(d.value)
	}
	var ranges []syntax.Range
	for _, symbol := range symbols {
		words, err := r.choices(d.line, symbol)
		if err != nil {
			return at(d.line, err)
		}
		for _, w := range words {
			ranges = append(ranges, slices.Concat(w...)...)
		}
		if err := machine.CheckEdges(int64(len(ranges)), r.maxStates); err != nil {
			return at(d.line, err)
		}
	}
	r.alphabet = syntax.NewSet(ranges...)
	return nil
}

// looseSymbols returns the symbols of a list without braces, in which a-z is three terms.
func looseSymbols(terms []term) (symbols []string) {
	for len(terms) > 0 {
		length := 1
		if _, ok := asRange(spelled(terms[:min(3, len(terms))])); ok {
			length = min(3, len(terms))
		}
		symbols = append(symbols, spelled(terms[:length]))
		terms = terms[length:]
	}
	return symbols
}

// members returns the states of a value. A set that is the name of a state, as after subset construction, means that state.
func (r *listReader) members(value []term, mayBeName bool) (states []term, _ *Error) {
	if len(value) == 1 {
		_, named := r.numbers[value[0].name()]
		switch {
		case named && mayBeName:
		case notation.IsNothing(value[0].text) || !named && strings.EqualFold(value[0].text, "none"):
			return nil, nil
		case value[0].isSet():
			value = slices.DeleteFunc(slices.Clone(value[0].parts), func(t term) bool { return t.text == "," })
		}
	}
	for _, t := range value {
		if !t.isName() || t.name() == "" {
			return nil, errorAt(t.line, "%q is not a state; a name with punctuation goes in quotes", clip.Text(t.text))
		}
	}
	return value, nil
}

// need returns the state that a term names. Without a list of the states, a new name makes one.
func (r *listReader) need(t term) (int32, *Error) {
	s, known := r.numbers[t.name()]
	if known {
		return s, nil
	}
	if d, listed := r.parts[statesPart]; listed {
		return 0, errorAt(t.line, "%q is not among the states on line %d", clip.Text(t.name()), d.line)
	}
	return r.state(t.line, t.name())
}

// addStates adds all that are named, so that the states inside words can get names that are free.
func (r *listReader) addStates() *Error {
	listed, err := r.members(r.parts[statesPart].value, false)
	if err != nil {
		return err
	}
	for _, t := range listed {
		if _, err := r.state(t.line, t.name()); err != nil {
			return err
		}
	}
	for _, t := range r.transitions {
		if !t.from.isName() || t.from.name() == "" {
			return errorAt(t.from.line, "%q is not a state; a name with punctuation goes in quotes", clip.Text(t.from.text))
		}
		if _, err := r.need(t.from); err != nil {
			return err
		}
	}
	r.sources = r.Len()
	for i, t := range r.transitions {
		targets, err := r.members(t.targets, true)
		if err != nil {
			return err
		}
		r.transitions[i].asValue = t.asValue && len(targets) == 1 && !t.targets[0].isSet()
		r.transitions[i].targets = targets
		for _, target := range targets {
			if _, err := r.need(target); err != nil {
				return err
			}
		}
	}
	r.declared = r.Len()
	return nil
}

func (r *listReader) markStates() *Error {
	starts, err := r.statesOf(startPart, "start: q0")
	if err != nil {
		return err
	}
	if len(starts) == 0 {
		return errorAt(r.parts[startPart].line, "there is no start state")
	}
	isStart := map[int32]bool{}
	for _, s := range starts {
		r.markStart(s, isStart)
	}
	finals, err := r.statesOf(finalPart, "final: q1, q2")
	for _, s := range finals {
		r.Final[s] = true
	}
	return err
}

// checkTargets warns of a state that leads nowhere and does not accept, unless the file lists it or calls it dead.
func (r *listReader) checkTargets() *Error {
	if _, listed := r.parts[statesPart]; listed {
		return nil
	}
	for _, t := range r.transitions {
		for _, target := range t.targets {
			s := r.numbers[target.name()]
			meant := slices.Contains([]string{"dead", "trap", "sink", "error", "reject"}, strings.ToLower(target.name()))
			if int(s) >= r.sources && !r.Final[s] && !meant {
				r.warn(target.line, "%q has no transition and is not accepting; check its spelling, or list the states", clip.Text(target.name()))
			}
		}
	}
	return nil
}

func (r *listReader) statesOf(p part, example string) (states []int32, _ *Error) {
	d, given := r.parts[p]
	switch {
	case !given:
		return nil, errorAt(1, "the file does not give %s; add a line such as %s", p, example)
	case len(d.value) == 0:
		return nil, errorAt(d.line, "nothing is given for %s; they follow on the same line, as in %s, and ∅ is none", p, example)
	}
	terms, err := r.members(d.value, true)
	if err != nil {
		return nil, err
	}
	for _, t := range terms {
		s, err := r.need(t)
		if err != nil {
			return nil, err
		}
		if int(s) >= r.declared && len(r.transitions) > 0 {
			r.warn(t.line, "%q is in no transition; check its spelling", clip.Text(t.name()))
		}
		states = append(states, s)
	}
	return states, nil
}

func (r *listReader) addEdges() *Error {
	type argument struct {
		from   int32
		symbol string
	}
	values := map[argument]term{}
	outside := r.alphabet.Complement()
	checked := map[string]bool{}
	for _, t := range r.transitions {
		line, from := t.from.line, r.numbers[t.from.name()]
		words, err := r.choices(line, t.symbol)
		if err != nil {
			return at(line, err)
		}
		if len(r.alphabet) > 0 && !checked[t.symbol] && !within(words, outside) {
			return errorAt(line, "%q is not in the alphabet on line %d", clip.Text(t.symbol), r.parts[alphabetPart].line)
		}
		checked[t.symbol] = true
		if t.asValue {
			if old, ok := values[argument{from, t.symbol}]; ok && old.name() != t.targets[0].name() {
				r.warn(line, "δ(%s, %s) has another value on line %d, and both are taken; write them as one set if that is meant",
					clip.Text(t.from.name()), clip.Text(t.symbol), old.line)
			}
			values[argument{from, t.symbol}] = t.targets[0]
		}
		for _, target := range t.targets {
			if err := r.paths(line, from, words, r.numbers[target.name()]); err != nil {
				return err
			}
		}
	}
	return nil
}

// within reports whether the words have none of the characters that are outside an alphabet.
func within(words []word, outside syntax.Set) bool {
	used := syntax.NewSet(slices.Concat(slices.Concat(words...)...)...)
	return slices.Equal(used, used.Minus(outside))
}
