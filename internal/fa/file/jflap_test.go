package file

import (
	"bufio"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// jff has its type on line 2, and its body from line 3.
func jff(kind, body string) string {
	return `<?xml version="1.0" encoding="UTF-8" standalone="no"?><!--Created with JFLAP 7.1.--><structure>&#13;` +
		"\n\t<type>" + kind + "</type>&#13;\n" + body + "\n</structure>"
}

const twoStates = `<state id="7" name="p"><x>1.0</x><y>2.0</y><label>0,1</label><initial/></state><state id="3" name="q"><final/></state>` + "\n"

func reading(text string) string {
	return jff("fa", "<automaton>"+twoStates+"<transition><from>7</from><to>3</to><read>"+text+"</read></transition></automaton>")
}

func productions(sides ...string) string {
	var body string
	for i := 0; i < len(sides); i += 2 {
		body += "<production><left>" + sides[i] + "</left><right>" + sides[i+1] + "</right></production>\n"
	}
	return jff("grammar", body)
}

var jflapSamples = []sample{
	{"a", reading("a"), ""},
	{`""`, reading(""), ""},
	{"if", reading("if"), ""},
	{"[0-9]", reading("[0-9]"), ""},
	{`"<*&"`, reading("&lt;*&amp;"), ""},
	{",", reading(","), ""},
	{"0,1", reading("0,1"), "makes no choice"},
	{"a-z", reading("a-z"), "makes no choice"},
	{`"a "`, reading("a "), "the blank"},
	{"λ", reading("λ"), "leave the field empty"},
	{`""`, jff("fa", twoStates+"<transition><from>7</from><to>3</to><read/></transition><note><text>S -&gt; a</text></note>"), ""},
	{"[a]{-}[a]", jff("fa", `<state id="0"><initial/></state>`), "no state is accepting"},
	{`""`, jff("fa", `<state id="0" name="p"><initial/><final/></state><state id="1" name="p"/>`), `two states are named "p"`},
	{"(a|bc)*d?", jff("re", "<expression>(a+bc)*(d+!)</expression>"), ""},
	{`a\|b`, jff("re", "<expression>a|b</expression>"), `"|" is a symbol`},
	{"(ab)*c+", productions("S", "abS", "T", "", "S", "cT", "T", "cT"), ""},
	{"c(ab)*", productions("S", "Sab", "S", "c"), ""},
	{"b", productions("S", "aT", "S", "b"), "T has no production"},
	{`a\|b`, productions("S", "a|b"), "each alternative takes a row"},
}

var jflapFaults = []fault{
	{jff("pda", twoStates), "f:2: this is a pushdown automaton"},
	{jff("turing", twoStates), "f:2: this is a Turing machine"},
	{jff("mealy", twoStates), "f:2: this is a Mealy machine"},
	{jff("other", ""), `f:2: the JFLAP type "other"`},
	{"<structure/>", "f:1: a JFLAP file has one <type>"},
	{`<?xml version="1.0"?><svg/>`, "f:1: this XML is not JFLAP's"},
	{jff("fa", `<state id="0"><final/></state>`), "f:2: no state is initial"},
	{jff("fa", twoStates+`<state id="1"><initial/></state>`), `f:4: "q1" is a second initial state`},
	{jff("fa", twoStates+`<state id="3"/>`), "f:4: each state needs an id of its own"},
	{jff("fa", twoStates+"<transition><from>7</from><to>37</to></transition>"), `f:4: the transition's <to> is "37"`},
	{jff("fa", twoStates+"<transition><from>7</from><to>3</to><pop/></transition>"), "f:4: the transition has <pop>"},
	{reading("a</read><read>b"), "f:4: <read> appears twice"},
	{reading("[9-0]"), "f:4: the range \"[9-0]\" runs backwards"},
	{reading("[a-z0-9]"), "f:4: \"[a-z0-9]\" is no range"},
	{reading("&secret;"), "f:4: bad XML"},
	{strings.TrimSuffix(reading("a"), "</structure>"), "f:5: bad XML"},
	{reading("a") + "<structure/>", "f:5: the XML goes on"},
	{`<!DOCTYPE structure [<!ENTITY e SYSTEM "other.txt">]><structure>&e;</structure>`, "f:1: the XML has a DOCTYPE"},
	{jff("fa", strings.Repeat("<a>", 100)), "f:3: the XML is nested deeper than the limit of 64"},
	{reading(strings.Repeat("a", 2*testLimit)), "f:4: the automaton has more states than the limit"},
	{jff("re", "<expression>(a</expression>"), "f:3: in the expression"},
	{jff("re", "<expression/>"), "f:3: the expression is empty"},
	{jff("re", "<expression>"+strings.Repeat("a+", 3*testLimit)+"a</expression>"), "f:3: the expression has more bytes than the limit"},
	{jff("fa", "<state"+strings.Repeat(` a=""`, 20_000)+"/>"), "f:3: the element has more attributes"},
	{jff("re", ""), "f:2: the file needs one <expression>"},
	{productions("S", "aSb"), "f:3: the grammar is not regular"},
	{productions("S", "aT", "T", "Sb"), "f:4: the grammar is not regular"},
	{productions("aS", "a"), "f:3: the grammar is not regular: the left side"},
}

func TestJFLAPFiles(t *testing.T)  { checkSamples(t, jflapSamples) }
func TestJFLAPFaults(t *testing.T) { checkFaults(t, jflapFaults) }

func TestJFLAPInADeclaredCodePage(t *testing.T) {
	requireEquivalent(t, compiled(t, "é"), strings.Replace(reading("\xe9"), "UTF-8", "ISO-8859-1", 1))
	checkFaults(t, []fault{{reading("\xe9"), "f:4: this is not text in UTF-8"}})
}

func TestWrittenJFLAPKeepsNamesAndWords(t *testing.T) {
	m, err := read(`state "<" & [a-z] "[" ε` + "\n" + `-> "</state>" q - - - q` + "\n" + `->* q - q q "</state>" -`)
	require.NoError(t, err)
	var text strings.Builder
	w := bufio.NewWriter(&text)
	require.NoError(t, WriteJFLAP(w, m.Machine))
	w.Flush()
	back := requireEquivalent(t, m.ENFA(), text.String())
	assert.Equal(t, []string{"</state>", "q", "start"}, back.Names)

	m, err = read("\\x00\n->*p p")
	require.NoError(t, err)
	assert.ErrorContains(t, WriteJFLAP(w, m.Machine), "a JFLAP file cannot hold the symbols")
}

func FuzzJFLAP(f *testing.F) { fuzzReader(f, looksLikeXML, readJFLAP) }
