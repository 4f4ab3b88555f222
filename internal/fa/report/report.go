// Package report writes what fa has to say about one language.
package report

import (
	"bufio"
	"fmt"
	"strconv"

	"github.com/kleene/kleene/internal/fa/language"
	"github.com/kleene/kleene/internal/fa/machine"
	"github.com/kleene/kleene/internal/fa/notation"
)

// Run writes the state or the states before the word and after each symbol, then the verdict.
func Run(w *bufio.Writer, m *machine.Machine, word []rune) (accepted bool) {
	deterministic := m.Deterministic()
	for read, states := range m.Run(word) {
		symbol, where := "start", notation.Set(machine.Pick(m.Names, states))
		if read > 0 {
			symbol = strconv.Quote(string(word[read-1]))
		}
		if deterministic && len(states) == 1 {
			where = notation.Name(m.Names[states[0]])
		}
		fmt.Fprintf(w, "%-5s  %s\n", symbol, where)
		accepted = m.AnyFinal(states)
	}
	if accepted {
		w.WriteString("accepted\n")
	} else {
		w.WriteString("rejected\n")
	}
	return accepted
}

// Classes writes a line for each state of a minimal DFA: a shortest member, its name and its kind.
func Classes(w *bufio.Writer, d *language.DFA) {
	dead := d.Dead()
	for s, word := range d.Members() {
		kind := "rejecting"
		if s == dead {
			kind = "dead"
		} else if len(d.Accepts[s]) > 0 {
			kind = "accepting"
		}
		if _, err := fmt.Fprintf(w, "%q\t%s\t%s\n", word, notation.Name(d.Names[s]), kind); err != nil {
			return
		}
	}
}

// Words writes the first n words, then whether there are finitely many.
func Words(w *bufio.Writer, d *language.DFA, n int) {
	more := ""
	for word := range d.Words() {
		if n--; n < 0 {
			more = ", but has more words than these"
			break
		}
		if _, err := fmt.Fprintf(w, "%q\n", word); err != nil {
			return
		}
	}
	if d.Finite() {
		w.WriteString("the language is finite" + more + "\n")
	} else {
		w.WriteString("the language is infinite\n")
	}
}

// Pump writes the pumping length of a minimal DFA, and the split of a word at the first state that
// it visits twice. It reports whether there is such a split.
func Pump(w *bufio.Writer, d *language.DFA, word []rune, inSigma bool) bool {
	length := d.Len()
	if d.Dead() >= 0 { // which no accepted word visits
		length = max(1, length-1)
	}
	fmt.Fprintf(w, "pumping length: %d\n", length)
	state, visited := d.Starts[0], map[int32]int{d.Starts[0]: 0}
	from, to, looped := 0, 0, state
	for i, r := range word {
		if state = d.Row(state)[d.Alphabet.Class(r)]; to > 0 {
			continue
		}
		if at, ok := visited[state]; ok {
			from, to, looped = at, i+1, state
		}
		visited[state] = i + 1
	}
	switch {
	case !inSigma || len(d.Accepts[state]) == 0:
		fmt.Fprintf(w, "no split: %q is not in the language\n", string(word))
	case to == 0:
		fmt.Fprintf(w, "no split: %q is shorter than the pumping length, and visits no state twice\n", string(word))
	default:
		fmt.Fprintf(w, "x = %q\ny = %q\nz = %q\n", string(word[:from]), string(word[from:to]), string(word[to:]))
		fmt.Fprintf(w, "y is a loop at state %s, so it can be left out or repeated\n", notation.Name(d.Names[looped]))
		return true
	}
	return false
}
