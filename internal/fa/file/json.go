package file

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/internal/clip"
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

func readJSON(text string, maxStates int) (*File, *Error) {
	r := &jsonReader{builder: newBuilder(maxStates), text: text, line: 1}
	if data := []byte(text); !json.Valid(data) {
		err, offset := json.Unmarshal(data, &struct{}{}), 0
		if fault, ok := errors.AsType[*json.SyntaxError](err); ok {
			offset = int(fault.Offset) - 1
		}
		return nil, errorAt(r.lineAt(offset), "bad JSON: %v", err)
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
	return r.File, err
}

// lineAt returns the line of the first token at or after an offset.
func (r *jsonReader) lineAt(offset int) int {
	if offset = r.skip(max(offset, 0)); offset < r.counted {
		r.counted, r.line = 0, 1
	}
	r.line += strings.Count(r.text[r.counted:offset], "\n")
	r.counted = offset
	return r.line
}

// members checks the version, then the keys of the top object, and returns where each one's value starts.
func (r *jsonReader) members() (starts map[string]int, err *Error) {
	starts = map[string]int{}
	for at := r.skip(strings.IndexByte(r.text, '{') + 1); r.text[at] != '}'; at = r.skip(r.valueEnd(at)) {
		var key string
		end := r.valueEnd(at)
		json.Unmarshal([]byte(r.text[at:end]), &key)
		at = r.skip(end)
		known := key == "version" || key == "states" || key == "transitions"
		switch _, twice := starts[key]; {
		case known && !twice:
			starts[key] = at
		case err != nil:
		case twice:
			err = errorAt(r.lineAt(at), "%q appears twice", key)
		case key == "tree":
			err = errorAt(r.lineAt(at), "this is a syntax tree, not an automaton")
		default:
			err = errorAt(r.lineAt(at), `unknown field %q; there are "version", "states" and "transitions"`, clip.Text(key))
		}
	}
	at, ok := starts["version"]
	if !ok {
		return nil, errorAt(r.lineAt(0), `the JSON has no "version"; this fa reads version %d`, Version)
	}
	if version := r.text[at:r.valueEnd(at)]; strings.TrimSuffix(version, ".0") != fmt.Sprint(Version) {
		return nil, errorAt(r.lineAt(at), "the JSON is of version %s; this fa reads version %d", clip.Text(notation.Printable(version)), Version)
	}
	return starts, err
}

// skip returns the offset of the first token at or after an offset.
func (r *jsonReader) skip(at int) int {
	for at < len(r.text)-1 && strings.IndexByte(" \t\n,:", r.text[at]) >= 0 {
		at++
	}
	return at
}

// valueEnd returns the end of the value at an offset. The text is valid JSON.
func (r *jsonReader) valueEnd(at int) int {
	for depth := 0; ; at++ {
		switch r.text[at] {
		case '"':
			for at++; r.text[at] != '"'; at++ {
				if r.text[at] == '\\' {
					at++
				}
			}
		case '{', '[':
			depth++
		case '}', ']':
			if depth--; depth < 0 {
				return at
			}
		case ' ', '\t', '\n', ',', ':':
			if depth == 0 {
				return at
			}
		}
	}
}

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
			return errorAt(line, `state %q is not among the "states"`, clip.Text(name))
		}
	}
	e := compile.Edge{To: r.numbers[t.To]}
	if !notation.IsEpsilon(t.On) {
		var err error
		if e.On, err = r.label(line, t.On); err != nil {
			return &Error{Line: line, Err: err}
		}
	}
	return r.edge(line, r.numbers[t.From], e)
}
