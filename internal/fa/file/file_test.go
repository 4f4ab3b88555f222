package file

import (
	"bufio"
	"encoding/binary"
	"os"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/dfa"
	"github.com/kleene/kleene/internal/fa/machine"
	"github.com/kleene/kleene/internal/testgen"
)

const testLimit = 1000

func read(text string) (*File, error) {
	return Read("f", strings.NewReader(text), testLimit)
}

func requireEquivalent(t *testing.T, want *compile.ENFA, text string) *File {
	t.Helper()
	m, err := read(text)
	require.NoError(t, err, text)
	witness, err := dfa.Universe{}.Shortest(dfa.SymmetricDifference, want, m.ENFA())
	require.NoError(t, err, text)
	require.Nil(t, witness, text)
	return m
}

func compiled(t *testing.T, pattern string) *compile.ENFA {
	tree, err := syntax.Options{Dialect: syntax.Lex}.Parse(pattern)
	require.NoError(t, err)
	e, err := compile.Thompson(tree.Encoding, tree.Root)
	require.NoError(t, err)
	return e
}

// samples holds files as people type them, under a pattern for their language.
var samples = map[string][]string{
	"a*b": {
		"a b\n-> p p q\n* q - -",
		"# title\n\n  state  a  b  # symbols\n→p  p  q  # loops\n*q  ∅  {}\n",
		"δ a b\n>p p q\nq* - -",
		"δ | a | b\n--+---+---\n→ p | p | q\n* q |   |\n",
		"   | a  b\n=========\n->p | p  q\n *q | -  -",
		"    || a | b\n->p || p | q\n *q || Ø | Ø",
		"| Present state | a | b |\n|-|:-:|-|\n| -> even a | even a | q |\n| *q | | |",
		"| δ | a | b |\n|---|---|---|\n| ->p | p | q |\n| *q | | |",
		"a | b\n->p | p | q\n*q | |",
		"┌───┬─┬─┐\n│   │a│b│\n├───┼─┼─┤\n│→p │p│q│\n│*q │—│—│\n└───┴─┴─┘",
		"\ta\tb\n->p\tp\tq\n*q\t\t",
		"\t\ta\t\tb\n->\tp\tp\t\tq\n*\tq\t-\t\t-",
		"State \\ Input\ta\tb\n->p\tp\t*q\n*q\t-\t-\n\t\t\n",
		"Q\\Σ a b\n->p {p} { q }\n*q { } -",
		"state,a,b\n->p,p,\"{q,r}\"\n*q,,\nr,{r,r},\n,,",
		"```csv\nstate,a,b\n->p,p,q\n*q,-,-\n```",
		"\ta\tb\n->p\tp\t\"{q,r}\"\n*q\t\t\nr\t\t",
		";a;b\n->p;p;q\n*q;;",
		"a b\n->{p} {p} {p, q}\n*{p,q} ∅ ∅\n∅ ∅ ∅",
		"a b\n->[p] [p] (p, q)\n*(p,q) - -",
		"eps a b\n->p {q, r} - -\nq - q,r -\nr - - s\n* s - - -",
		"a b Λ\n->p p - q\n->q - r -\n*r - - -",
		"S -> aS | b", "S → a S\n  | b  # last", "S ::= aS\nS ::= bT\nT ::= ε", "<a start> -> a <a start> | \"b\"",
		"q0 -> aq0 | bq1\nq1 -> λ", "start -> a start | b rest\nrest -> epsilon | ∅", "S->aS|S'\nS'->'b'",
	},
	"a*b*":                 {"S -> Λ | aS | A\nA -> Λ | bA"},
	`(ab)*|(ab)*[x-z]A\|#`: {"S -> Λ | abS | A\nA -> [x-z]\"A\" \\| #"},
	`[-+]?[0-9]+\.`:        {"+,- 0-9 .\n->p q r -\nq - r -\nr - r s\n*s - - -", "+ - [0-9] \\.\n->p q q r -\nq - - r -\nr - - r s\n*s - - - -"},
	"(Q|#)*":               {"Q #\n*->p p p", "{Q,#}\n↔p p", " | Q | #\n->*p | p | p"},
	`""`:                   {"state\n->*p", "S -> ε"},
	"[a]{-}[a]":            {"a\n->p p", "S -> ∅", "S -> aS"},
}

func TestFilesAsPeopleTypeThem(t *testing.T) {
	for pattern, texts := range samples {
		want := compiled(t, pattern)
		for _, text := range texts {
			for _, saved := range asSaved(text) {
				requireEquivalent(t, want, saved)
			}
		}
	}
}

func inUTF16(text string, order binary.AppendByteOrder) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

// The fixture is never edited: every release must read it so.
func TestVersion1StaysReadable(t *testing.T) {
	text, err := os.ReadFile("testdata/version1.json")
	require.NoError(t, err)
	m := requireEquivalent(t, compiled(t, `-?[0-9]+|(-?[0-9]+\.|ε|\n)[^\x00-Ж]*`), string(text))
	assert.Equal(t, []string{"begin", `also "begin"`, "digits", "∅"}, m.Names)
}

const jsonHead = "{\"version\": 1,\n\"states\": [{\"name\": \"p\", \"start\": true}],\n"

var faults = map[string]string{
	"":                                 "f:1: the file holds no table",
	"a b\n":                            "f:1: a table needs a header",
	"->p p q\n*q - -":                  "f:1: the table needs a header first",
	"a b\n->p p q\n\n*q q":             `f:4: state "q" has 1 cell, but the header has 2 symbols`,
	"a b c\n->p p p":                   `f:2: state "p" has 2 cells, but the header has 3 symbols`,
	"a b\n->p p {p,r}":                 `f:2: state "r", under b, has no row`,
	"a b\n->p p {p":                    "f:2: { is never closed",
	"a\n->p p\np p":                    `f:3: state "p" is defined twice`,
	"Title\nstate,a\n->*p,p":           "f:1: the header has no symbol",
	"// note\n{}":                      "f:1: bad JSON",
	"a\n*p p":                          "f:2: no state is marked as the start",
	"a a\n->p p p":                     `f:1: the header has "a" twice`,
	"a bc\n->p p p":                    `f:1: in the header, "bc" is neither one character nor a set`,
	"[z-a]\n->p p":                     "f:1: in the header, range `z-a` runs backwards",
	"\\x{d800}\n->p p":                 "holds no character",
	" | a | b\n->p | p p":              "f:2: the row's separators do not match",
	"a\n->p p\n# \xe9":                 "f:3: this is not text in UTF-8 or UTF-16",
	"\xff\xfea\x00\n\x00\x00\xd8":      "f:2: this is not text",
	"S -> aS\nS -> Sa":                 `f:2: the rule is not right-linear: nonterminal "S"`,
	"S -> aSb":                         "f:1: the rule is not right-linear",
	"S -> aB":                          "f:1: nonterminal B has no rule",
	"q0 -> a q1":                       "f:1: nonterminal q1 has no rule",
	"start -> a strat":                 "f:1: strat has no rule",
	"S -> a<b>":                        "f:1: <b> has no rule",
	"S -> a |":                         "f:1: an alternative is empty",
	"S -> a\nb":                        "f:2: this is not a rule",
	"S -> a, S -> b":                   "f:1: a second arrow",
	"S -> " + strings.Repeat("a", 2e3): "f:1: the automaton has more states than the limit of 1000",
	strings.Repeat("a\n", 2e3):         "f:1002: the automaton has more states than the limit of 1000",
	strings.Repeat(" ", 2e6):           "f: the file has more bytes than the limit of 1048576",
	"{}":                               `f:1: the JSON has no "version"`,
	"{\"new\": 1,\n\"version\": 2}":    "f:2: the JSON is of version 2",
	`{"version":1,"tree":{}}`:          "f:1: this is a syntax tree",
	"{\"version\": 1, \"states\": [\n{\"start\": true},]}": "f:2: bad JSON",
	jsonHead + "}":                 "f:3: bad JSON",
	jsonHead + `"states": []}`:     `f:3: "states" appears twice`,
	jsonHead + `"edges": []}`:      `f:3: unknown field "edges"`,
	jsonHead + `"transitions": 1}`: `f:3: the JSON needs an array "transitions"`,

	jsonHead + "\"transitions\": [\n" + `{"from":"p","on":"a","to":"q"}]}`:  `f:4: state "q" is not among the "states"`,
	jsonHead + "\"transitions\": [\n" + `{"from":"p","on":"ab","to":"p"}]}`: `f:4: "ab" is neither`,
	jsonHead + "\"transitions\": [\n" + `{"from":"p","on":1,"to":"p"}]}`:    `f:4: the "on" of a transition must be a string, not a JSON number`,
	jsonHead + "\"transitions\": [\n" + `{"from":"p","to":"p"}]}`:           `f:4: a transition needs`,
	`{"version":1,"states":[{"name":"p","final":true}]}`:                    `f:1: in a state, unknown field "final"`,
	`{"version":1,"states":[{"name":"p"}],"transitions":[]}`:                `f:1: no state has "start": true`,
}

func TestFaultsNameTheLineAndTheCause(t *testing.T) {
	for text, want := range faults {
		_, err := read(text)
		assert.ErrorContains(t, err, want, "%.80q", text)
	}
}

func requireRoundTrips(t *testing.T, m *machine.Machine) {
	written := func(write func(*bufio.Writer)) string {
		var text strings.Builder
		w := bufio.NewWriter(&text)
		write(w)
		w.Flush()
		return text.String()
	}
	e := m.ENFA()
	table := written(func(w *bufio.Writer) { require.NoError(t, WriteTable(w, m, testLimit)) })
	require.Equal(t, m.Names, requireEquivalent(t, e, table).Names)
	require.Equal(t, m.Names, requireEquivalent(t, e, written(func(w *bufio.Writer) { WriteJSON(w, m) })).Names)
	for _, ownNames := range []bool{false, true} {
		requireEquivalent(t, e, written(func(w *bufio.Writer) { WriteGrammar(w, m, ownNames) }))
	}
}

func TestAwkwardNamesAndSymbolsRoundTrip(t *testing.T) {
	symbols := []rune("aSNQ0 \t\n\x00\"'\\/#|│,;:=-+*>→⇒<[]{}()^.$εΛ∅_é\u0301\uFEFF\uFFFD\uD7FF\uE000\U0010FFFF")
	names := []string{"p", "q", "a", "S", "N1", "0", "-", "∅", "{}", "{p,q}", "p,q", "->", "*", "p*", "#", "state", "a b", `"`, `\`, "\n", "ε", "<p>", "end", "Ø", "'a'", "é"}
	for seed := range testgen.Rounds(2000) {
		g, m := testgen.New(uint64(seed)), &machine.Machine{}
		n := 1 + g.IntN(5)
		for _, i := range g.Perm(len(names))[:n] {
			s := m.Add(names[i])
			if m.Final[s] = g.IntN(2) == 0; s == 0 || g.IntN(5) == 0 {
				m.Starts = append(m.Starts, s)
			}
			for range g.IntN(4) {
				var on syntax.Set
				for range g.IntN(4) {
					on = on.Union(syntax.NoFold.Cases(symbols[g.IntN(len(symbols))]))
				}
				if g.IntN(8) == 0 {
					on = dfa.Universe{}.Sigma().Minus(on)
				}
				m.Edges[s] = append(m.Edges[s], compile.Edge{On: on, To: int32(g.IntN(n))})
			}
		}
		requireRoundTrips(t, m)
	}
}

// fuzzReader checks that a reader gives a fault with a line of the text, or an automaton that every writer can carry.
func fuzzReader(f *testing.F, suits func(text string) bool, read reader) {
	fixture, err := os.ReadFile("testdata/version1.json")
	require.NoError(f, err)
	seeds := []string{string(fixture)}
	for _, texts := range samples {
		seeds = append(seeds, texts...)
	}
	for text := range faults {
		seeds = append(seeds, text)
	}
	for _, s := range slices.Concat(leftLinearSamples, doubtfulSamples, jflapSamples, drawingSamples, listSamples) {
		seeds = append(seeds, s.text)
	}
	for _, fault := range slices.Concat(jflapFaults, drawingFaults, listFaults) {
		seeds = append(seeds, fault.text)
	}
	for _, text := range seeds {
		if len(text) < 1000 && suits(text) {
			f.Add([]byte(text))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		text, fault := decode(data)
		if fault != nil || !suits(text) || len(text) > 2000 {
			return
		}
		m, fault := read(text, 12+len(text)/4)
		if fault != nil {
			require.True(t, 1 <= fault.Line && fault.Line <= strings.Count(text, "\n")+1, fault)
		} else if _, err := (dfa.Universe{MaxStates: 1000}).Determinize(m.ENFA()); err == nil {
			requireRoundTrips(t, m.Machine)
		}
	})
}

func isGrammar(text string) bool {
	for _, line := range lines(text) {
		return looksLikeRule(line)
	}
	return false
}

func FuzzTable(f *testing.F) {
	fuzzReader(f, func(text string) bool { return !looksLikeJSON(text) && !isGrammar(text) }, readMarkedUpTable)
}

func FuzzJSON(f *testing.F)    { fuzzReader(f, looksLikeJSON, readJSON) }
func FuzzGrammar(f *testing.F) { fuzzReader(f, isGrammar, readGrammar) }
