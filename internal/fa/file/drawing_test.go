package file

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/internal/fa/dot"
)

// drawn has its statements on line 2, between the start p and the accepting q.
func drawn(statements string) string {
	return "digraph { s [shape=point]; q [shape=doublecircle]; s -> p\n" + statements + "\n}"
}

func labelled(label string) string { return drawn("p -> q [label=" + label + "]") }

var drawingSamples = []sample{
	{"a", labelled("a"), ""},
	{"[ab]", labelled(`"a, b"`), ""},
	{"[ab]", labelled(`"a|b"`), ""},
	{"[ab]", labelled(`"a\nb"`), ""},
	{"[ab]", labelled(`"{a,b}"`), ""},
	{"[ab]", labelled(`"a," + "b"`), ""},
	{"[ab]", labelled(`<a<br/><i>b</i>>`), ""},
	{"[-+]", labelled(`"+,-"`), ""},
	{",", labelled(`","`), ""},
	{"[0-9_]", labelled(`"0-9, _"`), ""},
	{"[^a]", labelled(`"[^a]"`), ""},
	{"a?", labelled(`"a, &epsilon;"`), ""},
	{`""`, labelled(`"<eps>"`), ""},
	{"if", labelled(`"\"if\""`), ""},
	{"if", labelled("if"), "read as a word of 2 symbols"},
	{"[ab]", labelled(`"a b"`), "read as a choice"},
	{"d", labelled(`"\d"`), `drops the backslash of \d`},
	{"∅", labelled(`"∅"`), "∅ on an edge is a symbol"},
	{"[09…]", labelled(`"0,…,9"`), "… is a symbol"},
	{"a", drawn(`p -> q [label=a]; p -> r [label=b]; r [shape="double circle"]`), `has no shape "double circle"`},
	{"a|in", drawn(`p -> q [label=a]; p -> r [label=in]; r [shape=plain]; r -> out; out [shape=point]`), "read as a word"},
	{"a", drawn(`p -> q [label=a]; p -> r [label=in]; r [shape=plain]`), "read as a word"},
	{"a*", `digraph { node [label=""]; start -> p; p [peripheries=2]; p -> p [label=a] }`, ""},
	{"aa", drawn("p -> r -> q [label=a]"), ""},
	{"ab?", drawn("edge [label=a]; p -> {q r}; r:e -> q:w:n [label=b]"), ""},
	{"a", drawn("q -> p [dir=back, xlabel=a]; q -> q [style=invis]"), ""},
	{"a(aa)*", drawn("p -> q [dir=both label=a]"), ""},
	{"ab?", drawn("subgraph cluster { node [peripheries=2]; r } p -> r [label=a]; r -> t [label=b]; t -> out; out [shape=none]"), ""},
	{"a", drawn("p -> q [label=a] /* q -> q [label=b] */ title [shape=plaintext] // q -> p"), ""},
	{"a*", "/* stars */ DiGraph \"g\" { node [shape=none]; \"\"; node [shape=DoubleCircle]; \"\" -> 0; 0 -> 0 [label=a] }", ""},
	{"a*", "```dot\nstrict digraph { start -> p; p [peripheries=2]; p -> p [label=a] }\n```", ""},
	{"a*", "digraph { 0 [style=bold, shape=doublecircle]; 0 -> 0 [label=a] }", "taken to be the bold one"},
	{"[a]{-}[a]", "digraph { start -> p; p -> p [label=a] }", "no state is accepting"},
}

var drawingFaults = []fault{
	{"digraph { p -> q [label=a] }", "f:1: the drawing marks no start state"},
	{"graph { p -- q }", "f:1: the graph's edges have no direction"},
	{drawn("p -> q"), `f:2: "p" -> "q" has no label`},
	{drawn(`q [label=""]; r [label=""]; p -> q [label=a]; p -> r`), `f:2: "p" -> "r" has no label`},
	{drawn(`q [label=""]; r [label=""]; p -> q [label=a]; r -> q`), `f:2: "r" -> "q" has no label`},
	{drawn("p -- q"), "f:2: -- is an edge with no direction"},
	{drawn("p -> q [label=a, dir=none]"), "f:2: \"p\" -> \"q\" has dir=none"},
	{"strict " + drawn("p -> q [label=a]; p -> q [label=b]"), "f:2: \"p\" -> \"q\" comes twice"},
	{labelled(`"0/1"`), "looks like an output"},
	{labelled(`"0,...,9"`), "write a range, as in 0-9"},
	{labelled(`"a*"`), "f:2: in the label"},
	{labelled(`"a`), "f:2: the string is never closed"},
	{labelled(`<a`), "f:2: the < of an HTML string is never closed"},
	{labelled("0a"), "f:2: a name that starts with a digit"},
	{drawn("/* p"), "f:2: the comment is never closed"},
	{"digraph {\np -> ", "f:2: bad DOT: expected a node or a subgraph, but found the end of the file"},
	{labelled("a") + "\ndigraph {}", "f:4: the text goes on"},
	{drawn(strings.Repeat("{", 100)), "f:2: subgraphs are nested deeper than the limit of 64"},
	{drawn(strings.Repeat("p, ", 300) + "p -> " + strings.Repeat("q, ", 300) + "q;"), "f:2: the automaton has more edges than the limit"},
}

func TestDrawings(t *testing.T)      { checkSamples(t, drawingSamples) }
func TestDrawingFaults(t *testing.T) { checkFaults(t, drawingFaults) }

func TestDrawnStatesAreNamedAsShown(t *testing.T) {
	f, err := read(drawn(`p [label=<q<sub>0</sub>>]; q [label="\N'\n{1,2}"]; p -> q [label=a]`))
	require.NoError(t, err)
	assert.Equal(t, []string{"q'", "q0"}, f.Names)
}

// Graphviz spells out the defaults and adds a layout, which must leave the language alone.
func TestDrawingsAsGraphvizRewritesThem(t *testing.T) {
	if _, err := exec.LookPath("dot"); err != nil {
		t.Skip("Graphviz is not installed")
	}
	var source strings.Builder
	var patterns []string
	for _, s := range drawingSamples {
		if strings.HasPrefix(s.text, "digraph") {
			source.WriteString(s.text + "\n")
			patterns = append(patterns, s.pattern)
		}
	}
	for _, format := range []string{"-Tcanon", "-Tdot"} {
		command := exec.Command("dot", format)
		command.Stdin = strings.NewReader(source.String())
		out, err := command.Output()
		require.NoError(t, err)
		graphs := strings.SplitAfter(string(out), "\n}\n")
		require.Len(t, graphs, len(patterns)+1)
		for i, pattern := range patterns {
			requireEquivalent(t, compiled(t, pattern), graphs[i])
		}
	}
}

func FuzzDOT(f *testing.F) { fuzzReader(f, dot.Starts, readDOT) }
