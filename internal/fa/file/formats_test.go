package file

import (
	"encoding/binary"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A sample is a file with a pattern for its language, and a part of its one warning if it has any.
type sample struct{ pattern, text, warning string }

// A fault is a file with a part of its error.
type fault struct{ text, message string }

// asSaved returns a text in each encoding and with each line end.
func asSaved(text string) []string {
	windows := strings.ReplaceAll(text, "\n", "\r\n")
	return []string{
		text, "\uFEFF" + windows, strings.ReplaceAll(text, "\n", "\r"),
		inUTF16("\uFEFF"+windows, binary.LittleEndian), inUTF16("\uFEFF"+text, binary.BigEndian), inUTF16("\n"+text, binary.LittleEndian),
	}
}

func checkSamples(t *testing.T, samples []sample) {
	for _, s := range samples {
		t.Run("", func(t *testing.T) {
			for _, saved := range asSaved(s.text) {
				f := requireEquivalent(t, compiled(t, s.pattern), saved)
				if s.warning == "" {
					require.Zero(t, len(f.Warnings), "%s\n%v", s.text, f.Warnings)
					continue
				}
				require.Len(t, f.Warnings, 1, s.text)
				require.ErrorContains(t, f.Warnings[0], s.warning, s.text)
			}
		})
	}
}

func checkFaults(t *testing.T, faults []fault) {
	for _, f := range faults {
		_, err := read(f.text)
		assert.ErrorContains(t, err, f.message, "%.200q", f.text)
	}
}

var leftLinearSamples = []sample{
	{"x?d*abc*", "S -> Sc | Aab\nA -> Ad | x | ε", ""},
	{"[a-z][a-z0-9]*", "<name> ::= <name> [a-z0-9] | <head>\n<head> ::= [a-z]", ""},
	{`"if"(ab)*`, "word -> word \"ab\" | \"if\"", ""},
	{"ab*", "q1 -> q1 b | q0 a\nq0 -> λ", ""},
	{"[a]{-}[a]", "S -> Sa", ""},
}

func TestLeftLinearGrammars(t *testing.T) { checkSamples(t, leftLinearSamples) }

var doubtfulSamples = []sample{
	{"a*b", "A -> aA | b\nS -> cA", "the start is A"},
	{"(ab)*∈", "S -> abS | ∈", "∈ is a symbol"},
	{"(ab)*∈", "S -> abS | [∈]", ""},
	{"a*e", "S -> aS | e", "e is a symbol"},
	{"a*e", `S -> aS | "e"`, ""},
	{"d*e", "S -> dS | e", ""},
	{"ab*", "S -> aE\nE -> bE | ε", ""},
	{"a*null", "S -> aS | null", "null is read letter by letter"},
	{"a*b;", "S -> aS | b;", "the ; that ends each rule"},
	{"ab;", "S -> aT\nT -> b;", ""},
	{`a\*`, "S -> a*", "a rule has no star"},
	{"d*", `S -> \dS | ε`, `\d is the letter d`},
	{"0*e", "0 e\n->p p q\n*q - -", "e is a symbol"},
	{"[09…]*", "0 … 9\n->*p p p p", "… is a symbol"},
	{"[09…]", "S -> 0 | … | 9", "… is a symbol"},
	{`0|"..."|9`, "S -> 0 | ... | 9", "... is three dots"},
	{`0|"..."`, `S -> 0 | "..."`, ""},
	{"Σ*", "state Σ\n->*p p", "Σ is a symbol"},
	{"[a]{-}[a]", "a\n->p q\nq p", "no state is accepting"},
	{"a*", "| | a |\n|-|-|\n| -> **p** | p |", "stars round a name"},
	{"(ab)*a", "| **State** | **a** | **b** |\n|:-|:-:|:-:|\n| → `p` | `q` | - |\n| \\*`q` | - | `p` |", ""},
	{"a+", "| $\\delta$ | a |\n|-|-|\n| $\\to p$ | $q$ |\n| $*q$ | $q$ |", ""},
}

func TestDoubtfulTablesAndGrammars(t *testing.T) { checkSamples(t, doubtfulSamples) }

func TestFormatsThatAreOnlyWrittenAreNamed(t *testing.T) {
	checkFaults(t, []fault{
		{"flowchart LR\n  n0((\"p\"))", "f:1: this is Mermaid"},
		{"stateDiagram-v2\n[*] --> A", "f:1: this is Mermaid"},
		{"% note\n\\begin{tikzpicture}\n\\end{tikzpicture}", "f:1: this is TikZ"},
	})
}
