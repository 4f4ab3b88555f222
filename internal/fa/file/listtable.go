package file

import (
	"slices"
	"strings"

	"github.com/kleene/kleene/internal/clip"
	"github.com/kleene/kleene/internal/fa/notation"
)

// This file reads the table that often stands for δ in a 5-tuple or a list.

// cutTable reads the first such table, and returns the text with its lines left empty.
func (r *listReader) cutTable(text string) (string, *Error) {
	var cut []int // line numbers
	var h *header
	var previous numberedLine
	for number, line := range lines(text) {
		if isRule(line, h == nil) && strings.ContainsAny(line, "-=─━═") {
			cut = append(cut, number)
			continue
		}
		if h == nil {
			h = r.headerOf(previous, line)
			if h == nil {
				previous = numberedLine{number, line}
				continue
			}
			cut = append(cut, previous.number)
		}
		if hasStatement(line) {
			break
		}
		if err := r.addRow(h, number, line); err != nil {
			return "", err
		}
		cut = append(cut, number)
	}
	return withEmptyLines(text, cut), nil
}

func withEmptyLines(text string, numbers []int) string {
	if len(numbers) == 0 {
		return text
	}
	slices.Sort(numbers)
	var kept strings.Builder
	number := 0
	for line := range strings.Lines(text) {
		number++
		if _, found := slices.BinarySearch(numbers, number); found {
			line = "\n"
		}
		kept.WriteString(line)
	}
	return kept.String()
}

// hasStatement reports whether a line has a definition, or a transition with an arrow after its state.
func hasStatement(line string) bool {
	words, _ := cutName(strings.Fields(strings.Trim(line, "|│ \t")))
	rest := strings.Join(words, " ")
	return strings.ContainsAny(rest, "=:↦") || slices.ContainsFunc(arrows, func(arrow string) bool { return strings.Contains(rest, arrow) })
}

// headerOf returns the header that a line is, given the line under it, or nil.
func (r *listReader) headerOf(top numberedLine, firstRow string) *header {
	words := strings.FieldsFunc(top.text, func(r rune) bool { return strings.ContainsRune(" \t,;|"+notation.Bars, r) })
	if len(words) == 0 || strings.ContainsAny(top.text, "()") || hasStatement(top.text) || hasStatement(firstRow) {
		return nil
	}
	// Two lines of three words each are transitions such as p a q, unless the first has a table's corner.
	isCorner := partNamed(words[0]) == transitionsPart || strings.EqualFold(words[0], "state") || strings.EqualFold(words[0], "states")
	if !isCorner && len(words) == 3 && len(strings.Fields(firstRow)) == len(words) {
		return nil
	}
	h, err := readHeader(top.text, firstRow, &r.labels)
	if err != nil || len(h.columns) == 0 || len(h.columns) < len(words) && !isCorner {
		return nil
	}
	if _, err := h.readRow(firstRow); err != nil {
		return nil
	}
	return h
}

func (r *listReader) addRow(h *header, number int, line string) *Error {
	row, err := h.readRow(line)
	if err != nil {
		return at(number, err)
	}
	name, fault := termsOf(number, row.name)
	if fault != nil {
		return fault
	}
	if len(name) != 1 {
		return errorAt(number, "%q is not a state; a name with punctuation goes in quotes", clip.Text(row.name))
	}
	if row.marks&startMark != 0 {
		r.marked[startPart] = append(r.marked[startPart], name[0])
	}
	if row.marks&finalMark != 0 {
		r.marked[finalPart] = append(r.marked[finalPart], name[0])
	}
	for i, cell := range row.cells {
		if notation.IsNothing(cell) {
			cell = "∅"
		}
		targets, fault := termsOf(number, cell)
		if fault != nil {
			return fault
		}
		targets = slices.DeleteFunc(targets, func(t term) bool { return t.text == "," })
		if fault := r.add(transition{from: name[0], symbol: h.columns[i].title, targets: targets, asValue: true}); fault != nil {
			return fault
		}
	}
	return at(number, r.checkSize())
}

func termsOf(line int, text string) ([]term, *Error) {
	s := &termScanner{rest: text, line: line}
	return s.terms('\n', 0)
}

// takeMarks takes the start and the accepting states from a table's marks. Where a definition gives them too, both must agree.
func (r *listReader) takeMarks() *Error {
	names := func(terms []term) []string {
		var list []string
		for _, t := range terms {
			list = append(list, t.name())
		}
		slices.Sort(list)
		return slices.Compact(list)
	}
	for _, p := range []part{startPart, finalPart} {
		marked := r.marked[p]
		d, given := r.parts[p]
		if len(marked) == 0 {
			continue
		}
		if !given {
			r.parts[p] = definition{value: marked, line: marked[0].line}
			continue
		}
		defined, err := r.members(d.value, true)
		if err != nil {
			return err
		}
		if !slices.Equal(names(defined), names(marked)) {
			return errorAt(marked[0].line, "the table's marks and line %d disagree about %s", d.line, p)
		}
	}
	return nil
}
