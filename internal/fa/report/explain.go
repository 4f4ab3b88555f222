package report

import (
	"bufio"
	"slices"
	"strconv"
	"strings"

	"github.com/kleene/kleene/internal/fa/language"
	"github.com/kleene/kleene/internal/fa/machine"
	"github.com/kleene/kleene/internal/fa/notation"
)

// Explain writes the table of state pairs and the states that merge. Each pair counts as one state of the limit.
func Explain(w *bufio.Writer, d *language.DFA, maxStates int) error {
	const classesPerPair = 256 // what the limit allows for the work on each
	pairs := int64(d.Len()) * int64(d.Len()-1) / 2
	if pairs > int64(maxStates) || pairs*int64(d.Alphabet.Len()) > classesPerPair*max(int64(maxStates), 1<<16) {
		return &machine.LimitError{What: "the table needs room for more pairs of states", Limit: int64(maxStates)}
	}
	order, separate := d.Order(), d.Separators()
	name := func(s int32) string { return notation.Name(d.Names[s]) }
	w.WriteString("Pairs of states, each with a shortest word that tells them apart, or = if none does:\n\n")
	notation.WriteColumns(w, func(yield func([]string) bool) {
		for i, p := range order[1:] {
			row := []string{name(p)}
			for _, q := range order[:i+1] {
				if word, ok := separate(p, q); ok {
					row = append(row, strconv.Quote(word))
				} else {
					row = append(row, "=")
				}
			}
			if !yield(row) {
				return
			}
		}
		foot := []string{""}
		for _, q := range order[:len(order)-1] {
			foot = append(foot, name(q))
		}
		yield(foot)
	})

	_, merged := d.Minimize()
	classes, reached := make([][]string, d.Len()), make([]bool, d.Len())
	for s := range d.Members() {
		reached[s] = true
	}
	var groups, unreachable []string
	for _, s := range order {
		if classes[merged[s]] = append(classes[merged[s]], d.Names[s]); !reached[s] {
			unreachable = append(unreachable, name(s))
		}
	}
	for _, class := range slices.DeleteFunc(classes, func(class []string) bool { return len(class) < 2 }) {
		groups = append(groups, notation.Set(class))
	}
	if groups == nil {
		groups = []string{"none"}
	}
	w.WriteString("\nMerged: " + strings.Join(groups, " ") + "\n")
	if unreachable != nil {
		w.WriteString("Unreachable: " + strings.Join(unreachable, " ") + "\n")
	}
	return nil
}
