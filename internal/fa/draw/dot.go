package draw

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"os/exec"
	"strings"

	"github.com/kleene/kleene/internal/fa/notation"
)

// DOT writes the drawing in Graphviz's language.
func (d *Drawing) DOT(w *bufio.Writer) {
	if d.tree {
		w.WriteString("digraph {\n  ordering=out;\n  ranksep=0.3;\n  node [shape=box, style=rounded, width=0.4, height=0.3];\n  edge [arrowhead=none];\n")
	} else {
		w.WriteString("digraph {\n  rankdir=LR;\n  node [shape=circle, margin=0.02];\n")
	}
	for i, n := range d.nodes {
		shape := ""
		if n.final {
			shape = ", shape=doublecircle"
		}
		fmt.Fprintf(w, "  n%d [label=%s%s];\n", i, dotString(n.lines...), shape)
		if n.start {
			fmt.Fprintf(w, "  start%d [shape=point, style=invis];\n  start%[1]d -> n%[1]d;\n", i)
		}
	}
	for _, e := range d.edges {
		label := ""
		if e.label != "" {
			label = " [label=" + dotString(e.label) + "]"
		}
		fmt.Fprintf(w, "  n%d -> n%d%s;\n", e.from, e.to, label)
	}
	w.WriteString("}\n")
}

// dotString quotes lines of text. Graphviz expands entities and \N in labels, and refuses a long string in one piece.
func dotString(lines ...string) string {
	const maxPiece = 4096
	text, piece := []byte{'"'}, 0
	for i, line := range lines {
		if i > 0 {
			text = append(text, `\n`...)
		}
		for _, r := range notation.Printable(line) {
			if len(text)-piece > maxPiece {
				text, piece = append(text, `" + "`...), len(text)
			}
			switch r {
			case '"', '\\':
				text = append(text, '\\', byte(r))
			case '&':
				text = append(text, "&amp;"...)
			default:
				text = append(text, string(r)...)
			}
		}
	}
	return string(text) + `"`
}

// maxLaidOut bounds the nodes and the edges of a drawing that is laid out, since the time for that grows steeply.
const maxLaidOut = 1000

// SVG has Graphviz lay the drawing out.
func (d *Drawing) SVG(w *bufio.Writer) error {
	if max(len(d.edges), len(d.nodes)) > maxLaidOut {
		return fmt.Errorf("the drawing has more nodes or edges than the limit of %d for SVG; use --format dot and run Graphviz yourself", maxLaidOut)
	}
	var source bytes.Buffer
	var complaints strings.Builder
	buffered := bufio.NewWriter(&source)
	d.DOT(buffered)
	buffered.Flush()
	dot := exec.Command("dot", "-Tsvg")
	dot.Stdin, dot.Stderr = &source, &complaints
	svg, err := dot.Output()
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return errors.New("SVG needs Graphviz, and its dot program is not on the PATH; install Graphviz, or use --format dot or mermaid")
	case err != nil:
		return fmt.Errorf("dot, of Graphviz, failed: %w: %s", err, strings.TrimSpace(complaints.String()))
	}
	w.Write(svg)
	return nil
}
