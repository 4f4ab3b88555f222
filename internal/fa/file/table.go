package file

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/internal/clip"
	"github.com/kleene/kleene/internal/fa/machine"
	"github.com/kleene/kleene/internal/fa/notation"
)

// marks say whether a row's state is a start and whether it is final.
type marks uint8

const (
	startMark marks = 1 << iota
	finalMark
)

var markSpellings = []struct {
	text string
	marks
}{
	{"<->", startMark | finalMark}, {"↔", startMark | finalMark},
	{"-->", startMark}, {"->", startMark}, {"=>", startMark}, {">", startMark},
	{"→", startMark}, {"⟶", startMark}, {"⇒", startMark}, {"–>", startMark},
	{"*", finalMark}, {"∗", finalMark}, {"<-", finalMark}, {"←", finalMark},
}

// cutMarks takes the marks off the front of a word, and a star off its end.
func cutMarks(word string) (rest string, found marks) {
	if r, _ := utf8.DecodeRuneInString(word); unicode.IsLetter(r) && !strings.HasSuffix(word, "*") {
		return word, 0
	}
	for before := ""; word != before; {
		before = word
		for _, m := range markSpellings {
			if rest, ok := strings.CutPrefix(word, m.text); ok {
				word, found = rest, found|m.marks
			}
		}
	}
	if rest, ok := strings.CutSuffix(word, "*"); ok {
		return rest, found | finalMark
	}
	return word, found
}

// cutName returns the words of a row from its state's name on, and the marks around that name.
func cutName(words []string) (rest []string, found marks) {
	for i, word := range words {
		name, m := cutMarks(word)
		if found |= m; name != "" {
			if rest = words[i+1:]; len(rest) > 0 && rest[0] == "*" {
				rest, found = rest[1:], found|finalMark
			}
			return append([]string{name}, rest...), found
		}
	}
	return nil, found
}

type row struct {
	name  string // as written
	marks marks
	cells []string
}

// readRow reads a row by the places of its separators if they match the header's, and otherwise word by word.
func (h *header) readRow(line string) (r row, err error) {
	fields, err := h.sep.fields(line, false)
	if err != nil {
		return r, err
	}
	if r, ok := h.readByPlace(fields); ok {
		return r, nil
	}
	words, found := cutName(slices.Concat(fields...))
	switch {
	case len(words) == 0:
		return r, errors.New("the row names no state")
	case len(words)-1 != len(h.columns):
		return r, fmt.Errorf("state %q has %s, but the header has %s; write - for no state and {p,q} for several",
			clip.Text(nameOf(words[0])), count(len(words)-1, "cell"), count(len(h.columns), "symbol"))
	case h.ruled && h.sep != '\t' && len(fields) > 1 && len(h.columns) > 1 && len(fields[len(fields)-1]) > 1:
		return r, errors.New("the row's separators do not match the header's")
	}
	return row{words[0], found, words[1:]}, nil
}

func (h *header) readByPlace(fields []field) (r row, ok bool) {
	if !h.ruled || len(fields) != h.fields || len(h.columns) == 0 {
		return r, false
	}
	first, rest := h.columns[0].field, slices.Clone(fields)
	for _, c := range h.columns {
		r.cells, rest[c.field] = append(r.cells, strings.Join(fields[c.field], " ")), nil
	}
	name, found := cutName(slices.Concat(fields[:first]...))
	if len(name) == 0 || len(slices.Concat(rest[first:]...)) > 0 ||
		!slices.ContainsFunc(fields[:first], func(f field) bool { return len(f) >= len(name) }) {
		return r, false
	}
	text, more := cutMarks(strings.Join(name, " "))
	r.name, r.marks = text, found|more
	return r, true
}

// nameOf unquotes a name, or takes the blanks out of one in brackets.
func nameOf(text string) string {
	if strings.HasPrefix(text, `"`) {
		if name, err := strconv.Unquote(text); err == nil && utf8.ValidString(name) {
			return name
		}
	}
	if text != "" && strings.Contains("{[(", text[:1]) {
		return strings.Join(strings.Fields(text), "")
	}
	return text
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

type tableReader struct {
	*builder
	quoted []bool // for each state, whether its row has its name in quotes
}

func readTable(text string, maxStates int) (*File, *Error) {
	var content []numberedLine
	for number, text := range lines(text) {
		if !isRule(text, len(content) == 0) {
			content = append(content, numberedLine{number, text})
			if len(content)-1 > maxStates {
				return nil, &Error{Line: number, Err: machine.TooManyStates(maxStates)}
			}
		}
	}
	if len(content) == 0 {
		return nil, errorAt(1, "the table has no header and no rows")
	}
	top, rows, b := content[0], content[1:], &tableReader{builder: newBuilder(maxStates)}
	if len(rows) == 0 {
		return nil, errorAt(top.number, "a table needs a header of symbols and then a row for each state; a grammar's rule looks like S -> aS | b")
	}
	h, err := readHeader(top.text, rows[0].text, &b.labels)
	if err == nil {
		err = checkCells(len(rows), len(h.columns), maxStates)
	}
	if err != nil {
		return nil, &Error{Line: top.number, Err: err}
	}
	for _, c := range h.columns {
		b.checkLabel(top.number, c.title)
		b.noteStandIn(top.number, c.title)
	}
	// The rows are read twice, for the names and then for the cells, so that none need be kept.
	for _, line := range rows {
		r, err := h.readRow(line.text)
		if err != nil {
			return nil, &Error{Line: line.number, Err: err}
		}
		if nameOf(r.name) == "" {
			return nil, errorAt(line.number, "the state has an empty name")
		}
		s, fault := b.state(line.number, nameOf(r.name))
		if fault != nil {
			return nil, fault
		}
		b.checkMarkup(line.number, line.text, r.name)
		b.quoted = append(b.quoted, r.name[0] == '"')
		if b.Final[s] = r.marks&finalMark != 0; r.marks&startMark != 0 {
			b.Starts = append(b.Starts, s)
		}
	}
	for s, line := range rows {
		r, _ := h.readRow(line.text)
		for i, cell := range r.cells {
			if err := b.cell(line.number, int32(s), h.columns[i], cell); err != nil {
				return nil, err
			}
		}
	}
	if len(b.Starts) == 0 {
		return nil, errorAt(rows[0].number, "no state is marked as the start; put -> before one")
	}
	if b.Len() > 1 { // one state is the usual way to write the empty language
		b.checkAccepting(rows[0].number, "put * before the name of one; bold type does not mark it")
	}
	return b.done(), nil
}

func checkCells(rows, columns, maxStates int) error {
	const perState, least = 16, 1 << 18
	if limit := max(perState*int64(maxStates), least); int64(rows)*int64(columns) > limit {
		return &machine.LimitError{What: "the table has more cells", Limit: limit}
	}
	return nil
}

// cell adds a cell's edges. A row may be named as a set, as after subset construction, and then the cell means that row.
func (b *tableReader) cell(line int, from int32, c column, cell string) *Error {
	targets := []string{cell}
	if s, ok := b.target(cell); !ok || b.quoted[s] && (notation.IsNothing(cell) || cell[0] == '{') {
		if text, err := strconv.Unquote(cell); err == nil && !ok { // as a spreadsheet quotes a set
			cell = text
		}
		if notation.IsNothing(cell) {
			return nil
		}
		if cell[0] == '{' && cell[len(cell)-1] == '}' {
			cell = cell[1 : len(cell)-1]
		}
		targets = splitList(cell)
	}
	for _, name := range targets {
		to, ok := b.target(name)
		if !ok {
			return errorAt(line, "state %q, under %s, has no row", clip.Text(nameOf(name)), notation.Printable(c.title))
		}
		if err := b.edge(line, from, compile.Edge{On: c.on, To: to}); err != nil {
			return err
		}
	}
	return nil
}

func (b *tableReader) target(text string) (int32, bool) {
	s, ok := b.numbers[nameOf(text)]
	if bare, found := cutMarks(text); !ok && found != 0 {
		s, ok = b.numbers[nameOf(bare)]
	}
	return s, ok
}
