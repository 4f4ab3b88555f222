package file

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/kleene/kleene/internal/clip"
	"github.com/kleene/kleene/internal/fa/dot"
)

// This file reads an automaton off a drawing in DOT, as someone who saw the picture would.

// An arrow is an edge as it is seen.
type arrow struct {
	from, to int // nodes
	label    string
	line     int
}

// A role is what a node is in the automaton.
type role uint8

const (
	stateNode  role = iota
	entryNode       // its arrows point at the starts
	exitNode        // arrows to it come from accepting states
	remarkNode      // a title or a legend
)

type drawingReader struct {
	*builder
	*dot.Graph
	arrows []arrow
	roles  []role
	states []int32 // of the nodes that are states
}

func readDOT(text string, maxStates int) (*File, *Error) {
	g, fault := dot.Parse(text, maxStates)
	if fault != nil {
		return nil, at(fault.Line, fault.Err)
	}
	r := &drawingReader{builder: newBuilder(maxStates), Graph: g}
	if err := r.findArrows(); err != nil {
		return nil, err
	}
	r.findRoles()
	for _, step := range []func() *Error{r.addStates, r.addStarts, r.addEdges} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	r.checkAccepting(g.Line, "give one shape=doublecircle")
	return r.done(), nil
}

func (r *drawingReader) describe(from, to int) string {
	return strconv.Quote(clip.Text(r.Nodes[from].ID)) + " -> " + strconv.Quote(clip.Text(r.Nodes[to].ID))
}

func (r *drawingReader) findArrows() *Error {
	seen := map[[2]int]bool{}
	for _, e := range r.Graph.Edges {
		if e.HasStyle("invis") { // it only guides the layout
			continue
		}
		if r.Strict {
			if seen[[2]int{e.From, e.To}] {
				return errorAt(e.Line, "%s comes twice, and a strict graph shows only one; leave out strict, or join the labels with a comma", r.describe(e.From, e.To))
			}
			seen[[2]int{e.From, e.To}] = true
		}
		label := cmp.Or(e.Label.Text(""), e.OuterLabel.Text(""))
		if escape := e.Label.LostEscape(); escape != "" {
			r.warn(e.Line, `Graphviz drops the backslash of %s, so that is a letter; write a set, as in [0-9]`, escape)
		}
		forward, backward := arrow{e.From, e.To, label, e.Line}, arrow{e.To, e.From, label, e.Line}
		switch e.Direction {
		case "none":
			return errorAt(e.Line, "%s has dir=none, so it points neither way", r.describe(e.From, e.To))
		case "back":
			r.arrows = append(r.arrows, backward)
		case "both":
			r.arrows = append(r.arrows, forward, backward)
		default:
			r.arrows = append(r.arrows, forward)
		}
	}
	return nil
}

func isAccepting(n dot.Node) bool {
	if rings, err := strconv.Atoi(n.Peripheries); err == nil {
		return rings > 1
	}
	return isDouble(n.Shape)
}

func isDouble(shape string) bool { return shape == "doublecircle" || shape == "doubleoctagon" }

// hasNoOutline reports whether a node is drawn as a dot, as bare text or not at all.
func hasNoOutline(n dot.Node) bool {
	return slices.Contains([]string{"point", "none", "plain", "plaintext"}, n.Shape) || n.HasStyle("invis") || n.Peripheries == "0"
}

func isBlank(text string) bool { return strings.TrimSpace(text) == "" }

func isStartWord(text string) bool {
	word := strings.ToLower(strings.Trim(text, "_ 0123456789"))
	return slices.Contains([]string{"start", "starting", "init", "initial", "entry", "begin", "in"}, word)
}

func nameShown(n dot.Node) string {
	if !n.Label.IsSet {
		return n.ID
	}
	name, _, _ := strings.Cut(strings.TrimSpace(n.Label.Text(n.ID)), "\n")
	return strings.TrimSpace(name)
}

// findRoles takes a node for a mere end of an arrow if it looks like one, and if nothing but such arrows touches it.
func (r *drawingReader) findRoles() {
	type tally struct{ in, out, reading int }
	tallies := make([]tally, len(r.Nodes))
	for _, a := range r.arrows {
		tallies[a.from].out++
		tallies[a.to].in++
		if isBlank(a.label) {
			continue
		}
		tallies[a.to].reading++
		if !isStartWord(a.label) {
			tallies[a.from].reading++
		}
	}
	// Where states are drawn as empty circles, one more such circle is a state too.
	blankStates := false
	for i, n := range r.Nodes {
		blankStates = blankStates || tallies[i].reading > 0 && nameShown(n) == "" && !hasNoOutline(n)
	}
	r.roles = make([]role, len(r.Nodes))
	for i, n := range r.Nodes {
		t := tallies[i]
		bare := hasNoOutline(n) || nameShown(n) == "" && (!blankStates || n.ID == "" || isStartWord(n.ID))
		switch {
		case t.reading > 0 || isAccepting(n) && !n.HasStyle("invis"):
		case t.in == 0 && t.out == 0 && (bare || n.Shape == "note"):
			r.roles[i] = remarkNode
		case t.in == 0 && t.out > 0 && (bare || isStartWord(nameShown(n))):
			r.roles[i] = entryNode
		case t.out == 0 && bare:
			r.roles[i] = exitNode
		}
	}
	// Where all states are drawn bare, the target of a start arrow may have no other arrow.
	for _, a := range r.arrows {
		if r.roles[a.from] == entryNode {
			r.roles[a.to] = stateNode
		}
	}
}

// addStates names the states as they are shown if that tells them apart, and otherwise by their IDs.
func (r *drawingReader) addStates() *Error {
	shown := map[string]bool{"": true}
	distinct := true
	for i, n := range r.Nodes {
		if r.roles[i] == stateNode {
			distinct = distinct && !shown[nameShown(n)]
			shown[nameShown(n)] = true
		}
	}
	r.states = make([]int32, len(r.Nodes))
	for i, n := range r.Nodes {
		if r.roles[i] != stateNode {
			continue
		}
		name := cmp.Or(n.ID, "unnamed")
		if distinct {
			name = nameShown(n)
		}
		s, err := r.freshState(n.Line, name)
		if err != nil {
			return err
		}
		r.states[i] = s
		r.Final[s] = isAccepting(n)
		r.checkShape(n)
	}
	return nil
}

// checkShape warns of a misspelt doublecircle, which Graphviz draws as a box.
func (r *drawingReader) checkShape(n dot.Node) {
	looksDouble := strings.HasPrefix(n.Shape, "doub") || strings.HasSuffix(n.Shape, "circle") && n.Shape != "circle" && n.Shape != "mcircle"
	if looksDouble && !isDouble(n.Shape) && !isAccepting(n) {
		r.warn(n.Line, "Graphviz has no shape %q, so %q does not accept; write doublecircle", clip.Text(n.Shape), clip.Text(n.ID))
	}
}

func (r *drawingReader) addStarts() *Error {
	isStart := map[int32]bool{}
	for _, a := range r.arrows {
		if r.roles[a.from] == entryNode {
			r.markStart(r.states[a.to], isStart)
		}
	}
	if len(r.Starts) > 0 {
		return nil
	}
	const cure = "add an arrow from a point, as in start [shape=point]; start -> q0"
	var bold []int
	for i, n := range r.Nodes {
		if r.roles[i] == stateNode && n.HasStyle("bold") {
			bold = append(bold, i)
		}
	}
	if len(bold) != 1 {
		return errorAt(r.Line, "the drawing marks no start state; %s", cure)
	}
	r.Starts = []int32{r.states[bold[0]]}
	r.warn(r.Nodes[bold[0]].Line, "no arrow marks the start state, so it is taken to be the bold one, %q; %s", clip.Text(r.Names[r.Starts[0]]), cure)
	return nil
}

func (r *drawingReader) addEdges() *Error {
	for _, a := range r.arrows {
		switch {
		case r.roles[a.from] == entryNode:
			continue
		case r.roles[a.to] == exitNode:
			r.Final[r.states[a.from]] = true
			continue
		case isBlank(a.label):
			return errorAt(a.line, `%s has no label; write label="ε" for an ε-edge, or give a start arrow's tail shape=point`, r.describe(a.from, a.to))
		case strings.Contains(a.label, string(utf8.RuneError)):
			return errorAt(a.line, "the label of %s has an entity that is no character", r.describe(a.from, a.to))
		}
		words, err := r.choices(a.line, a.label)
		if err != nil {
			return at(a.line, err)
		}
		if err := r.paths(a.line, r.states[a.from], words, r.states[a.to]); err != nil {
			return err
		}
	}
	return nil
}
