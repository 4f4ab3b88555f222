package file

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"strings"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/clip"
	"github.com/kleene/kleene/internal/fa/layout"
	"github.com/kleene/kleene/internal/fa/machine"
	"github.com/kleene/kleene/internal/fa/notation"
)

// inJFLAP are the characters that XML can hold and that JFLAP takes as one symbol, which is a unit of UTF-16.
var inJFLAP = syntax.Set{{Lo: '\t', Hi: '\n'}, {Lo: '\r', Hi: '\r'}, {Lo: ' ', Hi: 0xD7FF}, {Lo: 0xE000, Hi: 0xFFFD}}

// WriteJFLAP writes a .jff file. What each state stands for is its label.
func WriteJFLAP(w *bufio.Writer, m *machine.Machine) error {
	given := m
	if len(m.Starts) > 1 {
		m = m.WithOneStart("start", m.Starts)
	}
	edges, err := jflapEdges(m)
	if err != nil {
		return err
	}
	const margin, across, down = 80, 160, 120 // in pixels, of which a state is 40 wide
	w.WriteString(`<?xml version="1.0" encoding="UTF-8" standalone="no"?>` + "\n<structure>\n\t<type>fa</type>\n\t<automaton>\n")
	for s, place := range layout.Columns(&m.Graph) {
		fmt.Fprintf(w, "\t\t<state id=\"%d\" name=\"%s\">\n", s, xmlText(notation.Printable(m.Names[s])))
		fmt.Fprintf(w, "\t\t\t<x>%.1f</x>\n\t\t\t<y>%.1f</y>\n", margin+across*place.X, margin+down*place.Y)
		if s < len(given.Subsets) {
			fmt.Fprintf(w, "\t\t\t<label>%s</label>\n", xmlText(notation.Set(given.Subset(s))))
		}
		if int32(s) == m.Starts[0] {
			w.WriteString("\t\t\t<initial/>\n")
		}
		if m.Final[s] {
			w.WriteString("\t\t\t<final/>\n")
		}
		w.WriteString("\t\t</state>\n")
	}
	for s := range edges {
		for _, e := range edges[s] {
			for _, read := range jflapReads(e.On) {
				fmt.Fprintf(w, "\t\t<transition>\n\t\t\t<from>%d</from>\n\t\t\t<to>%d</to>\n\t\t\t<read>%s</read>\n\t\t</transition>\n", s, e.To, xmlText(read))
			}
		}
	}
	w.WriteString("\t</automaton>\n</structure>\n")
	return nil
}

// jflapEdges returns the edges to write. Without an alphabet, one to a dead state reads nearly all
// of Unicode. It keeps only the symbols that some word has, which leaves the language as it is.
func jflapEdges(m *machine.Machine) ([][]compile.Edge, error) {
	used := machine.Symbols(&m.WithoutDead().Graph)
	if unfit := used.Minus(inJFLAP); len(unfit) > 0 {
		return nil, fmt.Errorf("a JFLAP file cannot hold the symbols %s; --alphabet leaves them out", clip.Text(notation.Bracketed(unfit)))
	}
	unused := used.Complement()
	edges := make([][]compile.Edge, m.Len())
	for s := range edges {
		for _, e := range m.Joined(s) {
			if len(e.On.Minus(inJFLAP)) > 0 {
				e.On = e.On.Minus(unused)
				if len(e.On) == 0 {
					continue
				}
			}
			edges[s] = append(edges[s], e)
		}
	}
	return edges, nil
}

// jflapReads returns what the transitions for one edge read.
func jflapReads(on syntax.Set) (reads []string) {
	if len(on) == 0 {
		return []string{""}
	}
	// Only JFLAP's simulators know ranges, so a few symbols, such as the digits, are written one by one.
	const maxListed = 10
	for _, r := range on {
		if r.Hi-r.Lo >= maxListed {
			reads = append(reads, fmt.Sprintf("[%c-%c]", r.Lo, r.Hi))
			continue
		}
		for c := r.Lo; c <= r.Hi; c++ {
			if c == '[' { // which always opens a range
				reads = append(reads, "[[-[]")
			} else {
				reads = append(reads, string(c))
			}
		}
	}
	return reads
}

func xmlText(text string) string {
	var b strings.Builder
	xml.EscapeText(&b, []byte(text))
	return b.String()
}
