package file

import (
	"bufio"
	"slices"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/fa/machine"
	"github.com/kleene/kleene/internal/fa/notation"
)

// WriteTable writes a transition table. What each state stands for follows its row as a comment.
func WriteTable(w *bufio.Writer, m *machine.Machine, maxStates int) error {
	return WriteSpelledTable(w, m, notation.Name, maxStates)
}

// WriteSpelledTable is WriteTable with another way to spell a state's name.
func WriteSpelledTable(w *bufio.Writer, m *machine.Machine, spell func(string) string, maxStates int) error {
	sets, covers := tableColumns(m)
	if err := checkCells(m.Len(), len(sets), maxStates); err != nil {
		return err
	}
	labels, isStart := notation.Labels{}, m.IsStart()
	title := []string{"", "state"}
	for _, set := range sets {
		title = append(title, labels.Of(set))
	}
	names := make([]string, m.Len())
	for s, name := range m.Names {
		names[s] = spell(name)
	}
	notation.WriteColumns(w, func(yield func([]string) bool) {
		targets, cells := make([][]int32, len(sets)), slices.Clone(title)
		for s := 0; yield(cells) && s < m.Len(); s++ {
			for _, e := range m.Edges[s] {
				for _, c := range covers[machine.KeyOf(e.On)] {
					targets[c] = append(targets[c], e.To)
				}
			}
			cells = append(cells[:0], rowMarks(isStart[s], m.Final[s]), names[s])
			for c, to := range targets {
				slices.Sort(to)
				switch to, targets[c] = slices.Compact(to), to[:0]; len(to) {
				case 0:
					cells = append(cells, "-")
				case 1:
					cells = append(cells, names[to[0]])
				default:
					cells = append(cells, notation.Set(machine.Pick(m.Names, to)))
				}
			}
			if m.Subsets != nil {
				cells = append(cells, "# "+notation.Set(m.Subset(s)))
			}
		}
	})
	return nil
}

func rowMarks(start, final bool) string {
	switch {
	case start && final:
		return "->*"
	case start:
		return "->"
	case final:
		return "  *"
	}
	return ""
}

// tableColumns cuts the labels into disjoint columns, and says which columns each label covers.
func tableColumns(m *machine.Machine) (columns []syntax.Set, covers map[machine.SetKey][]int) {
	var labels []syntax.Set
	var used []syntax.Range
	covers = map[machine.SetKey][]int{}
	for _, edges := range m.Edges {
		for _, e := range edges {
			if _, ok := covers[machine.KeyOf(e.On)]; !ok {
				covers[machine.KeyOf(e.On)], labels, used = nil, append(labels, e.On), append(used, e.On...)
			}
		}
	}
	alphabet, all := compile.NewAlphabet(&compile.ENFA{Sets: labels}), syntax.NewSet(used...)
	columns = slices.DeleteFunc(alphabet.Sets(), func(set syntax.Set) bool { return !all.Contains(set[0].Lo) })
	if len(columns) > 0 && columns[0][0].Lo == 0 { // "anything else" goes last
		columns = append(columns[1:], columns[0])
	}
	columnOf := make([]int, alphabet.Len())
	for c, set := range columns {
		columnOf[alphabet.Class(set[0].Lo)] = c
	}
	for _, label := range labels {
		var covered []int
		switch machine.Count(label) {
		case 0:
			covered = []int{len(columns)}
		case 1:
			covered = []int{columnOf[alphabet.Class(label[0].Lo)]}
		default:
			for c, set := range columns {
				if label.Contains(set[0].Lo) {
					covered = append(covered, c)
				}
			}
		}
		covers[machine.KeyOf(label)] = covered
	}
	if _, ok := covers[machine.KeyOf(nil)]; ok {
		columns = append(columns, nil)
	}
	return columns, covers
}
