package draw

import (
	"bufio"
	"encoding/xml"
	"os"
	"os/exec"
	"path/filepath"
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

// awkwardTikZ has each character that TeX would act on.
func awkwardTikZ(t *testing.T) string {
	d := drawingOf(`\input{x}`, "%$&#_^~", "}];", "é∅日\n")
	d.nodes[0].start = true
	d.nodes[1].lines = []string{"two", "[lines]"}
	d.edges = append(d.edges, edge{0, 1, "ε"}, edge{1, 0, "[<|>]"})
	var text strings.Builder
	w := bufio.NewWriter(&text)
	require.NoError(t, d.TikZ(w))
	w.Flush()
	return text.String()
}

func TestTikZShowsNamesAsText(t *testing.T) {
	picture := awkwardTikZ(t)
	for _, want := range []string{`{\textbackslash{}input\{x\}}`, `{\}];}`, `{{two}\\{[lines]}}`, `é$\emptyset$\textbackslash{}x\{65e5\}\textbackslash{}n`} {
		assert.Contains(t, picture, want)
	}
	assert.Equal(t, `\%\$\&\#\_\textasciicircum{}\textasciitilde{}`, texText("%$&#_^~"))
}

func TestLaTeXCompilesTheTikZ(t *testing.T) {
	if exec.Command("kpsewhich", "tikz.sty").Run() != nil || testing.Short() {
		t.Skip("needs LaTeX with TikZ")
	}
	dir := t.TempDir()
	document := `\documentclass{article}\usepackage{tikz}\usetikzlibrary{automata}\begin{document}` + "\n" + awkwardTikZ(t) + `\end{document}`
	require.NoError(t, os.WriteFile(filepath.Join(dir, "picture.tex"), []byte(document), 0o600))
	latex := exec.Command("pdflatex", "-halt-on-error", "-no-shell-escape", "-draftmode", "picture.tex")
	latex.Dir = dir
	log, err := latex.CombinedOutput()
	require.NoError(t, err, "%s", log)
}

func TestTreeFailsOnAnUnknownOperator(t *testing.T) {
	assert.PanicsWithValue(t, "draw: unknown operator 200", func() { NewTree(&syntax.Node{Op: 200}) })
}
