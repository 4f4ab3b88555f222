package draw

import (
	"bufio"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/fa/notation"
)

// A Tree is a syntax tree as it is shown: groups leave no trace, since they do not change the language.
type Tree struct {
	Op       string  `json:"op"`
	Text     string  `json:"text,omitzero"`
	Min      *int    `json:"min,omitzero"`
	Max      *int    `json:"max,omitzero"`
	Operands []*Tree `json:"operands,omitzero"`
	label    string
}

var perlOperators = map[syntax.Op]string{
	syntax.OpAhead:     "ahead",
	syntax.OpNotAhead:  "not-ahead",
	syntax.OpBehind:    "behind",
	syntax.OpNotBehind: "not-behind",
	syntax.OpAtomic:    "atomic",
	syntax.OpKeep:      "keep",
}

// NewTree returns n as it is shown.
func NewTree(n *syntax.Node) *Tree { return newTree(n, notation.Labels{}) }

func newTree(n *syntax.Node, labels notation.Labels) *Tree {
	var t Tree
	switch {
	case n.Op == syntax.OpCapture:
		return newTree(n.Sub[0], labels)
	case n.Op == syntax.OpEmpty:
		t = Tree{Op: "empty", label: "ε"}
	case n.Op == syntax.OpLiteral && n.Fold != syntax.NoFold:
		t = Tree{Op: "caseless", Text: string(n.Text), label: strconv.Quote(string(n.Text)) + " in any case"}
	case n.Op == syntax.OpLiteral:
		t = Tree{Op: "literal", Text: string(n.Text), label: strconv.Quote(string(n.Text))}
	case n.Op == syntax.OpSet && len(n.Set) == 0:
		t = Tree{Op: "nothing", label: "∅"}
	case n.Op == syntax.OpSet:
		t = Tree{Op: "set", Text: labels.Of(n.Set), label: labels.Of(n.Set)}
	case n.Op == syntax.OpLook:
		t = Tree{Op: "assert", Text: n.Look.String(), label: "assert " + n.Look.String()}
	case n.Op == syntax.OpConcat:
		t = Tree{Op: "concat", label: "concat"}
	case n.Op == syntax.OpAlternate:
		t = Tree{Op: "union", label: "union"}
	case n.Op == syntax.OpRepeat:
		t = Tree{Op: "repeat", Min: &n.Min, label: repeatLabel(n.Min, n.Max)}
		if n.Max != syntax.Unbounded {
			t.Max = &n.Max
		}
	case perlOperators[n.Op] != "":
		t = Tree{Op: perlOperators[n.Op], label: perlOperators[n.Op]}
	default:
		panic(fmt.Sprintf("draw: unknown operator %d", n.Op))
	}
	for _, sub := range n.Sub {
		t.Operands = append(t.Operands, newTree(sub, labels))
	}
	return &t
}

func repeatLabel(lo, hi int) string {
	switch {
	case lo == 0 && hi == syntax.Unbounded:
		return "star"
	case lo == 1 && hi == syntax.Unbounded:
		return "plus"
	case lo == 0 && hi == 1:
		return "optional"
	case hi == syntax.Unbounded:
		return fmt.Sprintf("repeat {%d,}", lo)
	case lo == hi:
		return fmt.Sprintf("repeat {%d}", lo)
	}
	return fmt.Sprintf("repeat {%d,%d}", lo, hi)
}

// Outline writes a line for each node, with its operands indented under it.
func (t *Tree) Outline(w *bufio.Writer) { t.outline(w, 0) }

func (t *Tree) outline(w *bufio.Writer, depth int) {
	w.WriteString(strings.Repeat("  ", depth) + t.label + "\n")
	for _, sub := range t.Operands {
		sub.outline(w, depth+1)
	}
}

// JSON writes the tree on one line, under the given version number.
func (t *Tree) JSON(w *bufio.Writer, version int) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(struct {
		Version int   `json:"version"`
		Tree    *Tree `json:"tree"`
	}{version, t})
}

// Drawing draws the tree.
func (t *Tree) Drawing() *Drawing {
	d := &Drawing{tree: true}
	d.addTree(t)
	return d
}

func (d *Drawing) addTree(t *Tree) {
	parent := len(d.nodes)
	d.nodes = append(d.nodes, node{lines: []string{t.label}})
	for _, sub := range t.Operands {
		d.edges = append(d.edges, edge{from: parent, to: len(d.nodes)})
		d.addTree(sub)
	}
}
