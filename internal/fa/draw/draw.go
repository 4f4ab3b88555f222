// Package draw writes automata and syntax trees as DOT, Mermaid, SVG and TikZ.
package draw

import (
	"strings"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/internal/fa/machine"
	"github.com/kleene/kleene/internal/fa/notation"
)

// A Drawing is a graph to be shown. Nodes are known by number, so names are only ever text.
type Drawing struct {
	tree  bool
	graph *compile.Graph // unless it is a tree
	nodes []node
	edges []edge
}

type node struct {
	lines        []string
	start, final bool
}

type edge struct {
	from, to int
	label    string
}

// Machine draws an automaton. What a state stands for goes under its name.
func Machine(m *machine.Machine) *Drawing {
	d, labels := &Drawing{graph: &m.Graph}, notation.Labels{}
	for s, start := range m.IsStart() {
		lines := []string{m.Names[s]}
		if m.Subsets != nil {
			lines = append(lines, wrap(notation.Set(m.Subset(s)))...)
		}
		d.nodes = append(d.nodes, node{lines, start, m.Final[s]})
		for _, e := range m.Joined(s) {
			d.edges = append(d.edges, edge{s, int(e.To), labels.Of(e.On)})
		}
	}
	return d
}

// wrap breaks a long set after commas, into a block that fits a circle.
func wrap(set string) (lines []string) {
	width := 12
	for width*width < 3*len(set) {
		width++
	}
	for len(set) > width {
		comma := strings.IndexByte(set[width-1:], ',')
		if comma < 0 {
			break
		}
		lines, set = append(lines, set[:width+comma]), set[width+comma:]
	}
	return append(lines, set)
}
