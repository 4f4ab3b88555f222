package draw

import (
	"bufio"
	"fmt"
	"strings"

	"github.com/kleene/kleene/internal/fa/notation"
)

// Mermaid writes the drawing as a Mermaid flowchart.
func (d *Drawing) Mermaid(w *bufio.Writer) {
	if d.tree {
		w.WriteString("flowchart TD\n")
	} else {
		w.WriteString("flowchart LR\n")
	}
	for i, n := range d.nodes {
		rings := 2
		if d.tree {
			rings = 1
		} else if n.final {
			rings = 3
		}
		fmt.Fprintf(w, "  n%d%s%s%s\n", i, "((("[:rings], mermaidString(n.lines...), ")))"[:rings])
		if n.start {
			fmt.Fprintf(w, "  start%d[\" \"] --> n%[1]d\n  style start%[1]d fill:none,stroke:none\n", i)
		}
	}
	for _, e := range d.edges {
		if d.tree {
			fmt.Fprintf(w, "  n%d --- n%d\n", e.from, e.to)
		} else {
			fmt.Fprintf(w, "  n%d -->|%s| n%d\n", e.from, mermaidString(e.label), e.to)
		}
	}
}

// mermaidString quotes lines of text, with entities for what Mermaid reads as syntax, HTML or Markdown.
func mermaidString(lines ...string) string {
	var b strings.Builder
	b.WriteByte('"')
	for i, line := range lines {
		if i > 0 {
			b.WriteString("<br/>")
		}
		for at, r := range notation.Printable(line) {
			if strings.ContainsRune("\"#&<>`\\%$*_~|;:!().", r) || at == 0 && strings.ContainsRune("+- ", r) {
				fmt.Fprintf(&b, "#%d;", r)
			} else {
				b.WriteRune(r)
			}
		}
	}
	return b.String() + `"`
}
