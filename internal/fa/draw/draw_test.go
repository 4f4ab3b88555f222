package draw

import (
	"bufio"
	"encoding/xml"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/fa/machine"
)

func drawingOf(names ...string) *Drawing {
	m := &machine.Machine{}
	for _, name := range names {
		m.Add(name)
	}
	m.Edges[0] = []compile.Edge{{On: syntax.NoFold.Cases('\\')}}
	return Machine(m)
}

func TestGraphvizShowsNamesAsText(t *testing.T) {
	if _, err := exec.LookPath("dot"); err != nil {
		t.Skip("Graphviz is not installed")
	}
	names := []string{`"]; x -> y [label="`, `\N\l\`, "&lt;<b>", "{a|b}", "é∅"}
	var svg strings.Builder
	w := bufio.NewWriter(&svg)
	require.NoError(t, drawingOf(append(names, "two\nlines")...).SVG(w))
	w.Flush()
	var shown struct {
		Text []string `xml:"g>g>text"`
	}
	require.NoError(t, xml.Unmarshal([]byte(svg.String()), &shown))
	assert.ElementsMatch(t, append(names, `two\nlines`, `[\\]`), shown.Text)
}

func TestLongDOTStringsComeInPieces(t *testing.T) {
	pieces := strings.Split(dotString(strings.Repeat(`é\`, 5000)), `" + "`)
	assert.Len(t, pieces, 5)
	assert.Equal(t, `"`+strings.Repeat(`é\\`, 5000)+`"`, strings.Join(pieces, ""))
}

func TestMermaidShowsNamesAsText(t *testing.T) {
	var text strings.Builder
	w := bufio.NewWriter(&text)
	drawingOf("end", "\")) --> x\n", "-<b>`*#35;").Mermaid(w)
	w.Flush()
	assert.Equal(t, `flowchart LR
  n0(("end"))
  n1(("#34;#41;#41; --#62; x#92;n"))
  n2(("#45;#60;b#62;#96;#42;#35;35#59;"))
  n0 -->|"[#92;#92;]"| n0
`, text.String())
}
