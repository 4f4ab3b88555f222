package file

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/internal/fa/machine"
	"github.com/kleene/kleene/internal/fa/notation"
)

// Version is that of the JSON that fa writes. Every earlier version stays readable.
const Version = 1

type jsonState struct {
	Name      string   `json:"name"`
	Start     bool     `json:"start,omitzero"`
	Accepting bool     `json:"accepting,omitzero"`
	Subset    []string `json:"subset,omitzero"`
}

type jsonTransition struct {
	From string `json:"from"`
	On   string `json:"on"`
	To   string `json:"to"`
}

// WriteJSON writes an automaton with one line for each state and each transition.
func WriteJSON(w *bufio.Writer, m *machine.Machine) {
	var line strings.Builder
	encoder, comma := json.NewEncoder(&line), ""
	encoder.SetEscapeHTML(false)
	flush := func() {
		w.WriteString(comma + "\n    " + strings.TrimSpace(line.String()))
		line.Reset()
		comma = ","
	}
	fmt.Fprintf(w, "{\n  \"version\": %d,\n  \"states\": [", Version)
	for s, start := range m.IsStart() {
		state := jsonState{Name: m.Names[s], Start: start, Accepting: m.Final[s]}
		if m.Subsets != nil {
			state.Subset = m.Subset(s)
		}
		encoder.Encode(state)
		flush()
	}
	w.WriteString("\n  ],\n  \"transitions\": [")
	labels := notation.Labels{}
	comma = ""
	for s, name := range m.Names {
		for _, e := range m.Joined(s) {
			encoder.Encode(jsonTransition{name, labels.Of(e.On), m.Names[e.To]})
			flush()
		}
	}
	w.WriteString("\n  ]\n}\n")
}

// looksLikeJSON tells an object from a header that starts with a set, such as {0,1}.
func looksLikeJSON(text string) bool {
	rest, ok := strings.CutPrefix(strings.TrimSpace(text), "{")
	rest = strings.TrimSpace(rest)
	return ok && (rest == "" || strings.Contains(`"'}`, rest[:1]) || strings.HasPrefix(rest, "version"))
}

// A jsonReader takes a file element by element, so that it knows the line of each.
type jsonReader struct {
	*builder
	text          string
	decoder       *json.Decoder
	counted, line int // text[counted] is on this line
}

func readJSON(text string, maxStates int) (*machine.Machine, *Error) {
	r := &jsonReader{builder: newBuilder(maxStates), text: text, line: 1}
	var top struct{ Version, Tree json.RawMessage }
	if err := json.Unmarshal([]byte(text), &top); err != nil {
		offset := 0
		if fault, ok := errors.AsType[*json.SyntaxError](err); ok {
			offset = int(fault.Offset) - 1
		}
		return nil, errorAt(r.lineAt(offset), "bad JSON: %v", err)
	}
	switch line := r.lineAt(strings.Index(text, `"version"`)); {
	case top.Version == nil:
		return nil, errorAt(line, `the JSON has no "version"; this fa reads version %d`, Version)
	case string(top.Version) != fmt.Sprint(Version):
		return nil, errorAt(line, "the JSON is of version %.40s; this fa reads version %d", top.Version, Version)
	case top.Tree != nil:
		return nil, errorAt(line, "this is a syntax tree, not an automaton")
	}
	starts, err := r.members()
	if err == nil {
		err = r.elements("states", starts, r.readState)
	}
	if err == nil {
		err = r.elements("transitions", starts, r.readTransition)
	}
	if err == nil && len(r.Starts) == 0 {
		err = errorAt(r.lineAt(starts["states"]), `no state has "start": true`)
	}
	return r.Machine, err
}

// lineAt returns the line of the first token at or after an offset.
func (r *jsonReader) lineAt(offset int) int {
	offset = max(offset, 0)
	for offset < len(r.text)-1 && strings.IndexByte(" \t\n,:", r.text[offset]) >= 0 {
		offset++
	}
	if offset < r.counted {
		r.counted, r.line = 0, 1
	}
	r.line += strings.Count(r.text[r.counted:offset], "\n")
	r.counted = offset
	return r.line
}

// members returns where the value of each member of the top object starts. The text is valid JSON.
func (r *jsonReader) members() (map[string]int, *Error) {
	starts, d := map[string]int{}, json.NewDecoder(strings.NewReader(r.text))
	for d.Token(); d.More(); {
		token, _ := d.Token()
		key, _ := token.(string)
		at := int(d.InputOffset())
		if _, twice := starts[key]; twice {
			return nil, errorAt(r.lineAt(at), "%.40q appears twice", key)
		}
		if key != "version" && key != "states" && key != "transitions" {
			return nil, errorAt(r.lineAt(at), `unknown field %.40q; there are "version", "states" and "transitions"`, key)
		}
		starts[key] = len(r.text) - len(strings.TrimLeft(r.text[at:], " \t\n:"))
		d.Decode(&skipped{})
	}
	return starts, nil
}

type skipped struct{}

func (*skipped) UnmarshalJSON([]byte) error { return nil }

func (r *jsonReader) elements(key string, starts map[string]int, read func(line int) *Error) *Error {
	start, ok := starts[key]
	if !ok || r.text[start] != '[' {
		return errorAt(r.lineAt(start), "the JSON needs an array %q", key)
	}
	r.decoder = json.NewDecoder(strings.NewReader(r.text[start:]))
	r.decoder.DisallowUnknownFields()
	for r.decoder.Token(); r.decoder.More(); {
		if err := read(r.lineAt(start + int(r.decoder.InputOffset()))); err != nil {
			return err
		}
	}
	return nil
}

func decodeError(line int, what string, err error) *Error {
	fault, ok := errors.AsType[*json.UnmarshalTypeError](err)
	switch {
	case !ok:
		return errorAt(line, "in a %s, %s", what, strings.TrimPrefix(err.Error(), "json: "))
	case fault.Field == "":
		return errorAt(line, "a %s must be an object, not a JSON %s", what, fault.Value)
	}
	return errorAt(line, "the %q of a %s must be a %s, not a JSON %s", fault.Field, what, fault.Type, fault.Value)
}

func (r *jsonReader) readState(line int) *Error {
	var state jsonState
	if err := r.decoder.Decode(&state); err != nil {
		return decodeError(line, "state", err)
	}
	if state.Name == "" {
		return errorAt(line, `the state has no "name"`)
	}
	s, err := r.state(line, state.Name)
	if err != nil {
		return err
	}
	if r.Final[s] = state.Accepting; state.Start {
		r.Starts = append(r.Starts, s)
	}
	return nil
}

func (r *jsonReader) readTransition(line int) *Error {
	var t jsonTransition
	if err := r.decoder.Decode(&t); err != nil {
		return decodeError(line, "transition", err)
	}
	if t.From == "" || t.On == "" || t.To == "" {
		return errorAt(line, `a transition needs "from", "on" and "to"; an ε-edge has "on": "ε"`)
	}
	for _, name := range []string{t.From, t.To} {
		if _, ok := r.numbers[name]; !ok {
			return errorAt(line, `state %.40q is not among the "states"`, name)
		}
	}
	e := compile.Edge{To: r.numbers[t.To]}
	if !notation.IsEpsilon(t.On) {
		var err error
		if e.On, err = r.labels.Read(t.On); err != nil {
			return &Error{Line: line, Err: err}
		}
	}
	return r.edge(line, r.numbers[t.From], e)
}
