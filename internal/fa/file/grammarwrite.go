package file

import (
	"bufio"
	"slices"
	"strconv"
	"strings"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/internal/fa/machine"
	"github.com/kleene/kleene/internal/fa/notation"
)

// WriteGrammar writes a right-linear grammar with a nonterminal for each useful state, the start first.
// With ownNames the states keep their names, if every one can be a nonterminal's.
func WriteGrammar(w *bufio.Writer, m *machine.Machine, ownNames bool) {
	useful := m.Useful()
	if !slices.Contains(useful, true) {
		w.WriteString("S -> ∅\n")
		return
	}
	starts := slices.DeleteFunc(slices.Clone(m.Starts), func(s int32) bool { return !useful[s] })
	if len(starts) > 1 {
		m = m.WithOneStart("S", starts)
		useful = append(useful, true)
		starts = m.Starts
	}
	// A state with nothing left to read needs no nonterminal.
	last := func(s int32) bool {
		return s != starts[0] && !slices.ContainsFunc(m.Edges[s], func(e compile.Edge) bool { return useful[e.To] })
	}
	order, isLast := []int32{starts[0]}, make([]bool, m.Len())
	for s := range int32(m.Len()) {
		if isLast[s] = !ownNames && last(s); useful[s] && s != starts[0] && !isLast[s] {
			order = append(order, s)
		}
	}
	names, labels := nonterminals(m, order, ownNames), notation.Labels{}
	for _, s := range order {
		var alternatives []string
		for _, e := range m.Joined(int(s)) {
			label := labels.Of(e.On)
			switch {
			case !useful[e.To]:
				continue
			case len(e.On) == 0 && !isLast[e.To]:
				label = ""
			case len(label) == 1 && 'A' <= label[0] && label[0] <= 'Z':
				label = notation.Bracketed(e.On)
			}
			alternatives = append(alternatives, label+names[e.To])
		}
		if m.Final[s] {
			alternatives = append(alternatives, "ε")
		}
		w.WriteString(names[s] + " -> " + strings.Join(alternatives, " | ") + "\n")
	}
}

// nonterminals names the states. A bare name is a capital and perhaps digits, so it cannot run
// together with a terminal before it; any other goes in angle brackets.
func nonterminals(m *machine.Machine, order []int32, ownNames bool) []string {
	const letters = "SABCDEFGHIJKLMNOPQRTUVWXYZ"
	ownNames = ownNames && !slices.ContainsFunc(order, func(s int32) bool {
		name := m.Names[s]
		return name[0] == ' ' || strings.ContainsAny(name, "<>|") || notation.Printable(name) != name
	})
	names := make([]string, m.Len())
	for i, s := range order {
		switch name := m.Names[s]; {
		case !ownNames && i < len(letters):
			names[s] = letters[i : i+1]
		case !ownNames:
			names[s] = "N" + strconv.Itoa(i)
		case 'A' <= name[0] && name[0] <= 'Z' && strings.TrimLeft(name[1:], "0123456789'") == "" && len(name) <= maxBareName:
			names[s] = name
		default:
			names[s] = "<" + name + ">"
		}
	}
	return names
}
