package file

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/clip"
	"github.com/kleene/kleene/internal/fa/notation"
)

// A header is the first line of a table.
type header struct {
	sep     separator
	columns []column
	fields  int  // in the line, counting a corner that it leaves out
	ruled   bool // each column has a field to itself
}

type column struct {
	title string
	on    syntax.Set // empty for ε
	field int
}

// cornerLetters may name the table, or be its first symbol. The rows tell which.
const cornerLetters = `δΔ∂QqSsTfM/\`

func isCornerWord(word string) bool {
	_, err := readSymbols(word, &notation.LabelReader{})
	return errors.Is(err, notation.ErrNotSymbol) || len(word) <= 3 && strings.Contains(cornerLetters, word)
}

// readHeader reads the header, given the first row if there is one.
func readHeader(line, firstRow string, labels *notation.LabelReader) (*header, error) {
	const maxLength = 1 << 18
	if len(line) > maxLength {
		return nil, fmt.Errorf("the header is longer than the limit of %d bytes", maxLength)
	}
	h := &header{sep: separatorOf(line)}
	fields, err := h.sep.fields(line, true)
	if err != nil {
		return nil, err
	}
	if first := slices.Concat(fields...); len(first) > 0 && len(first[0]) > 1 {
		if _, marks := cutMarks(first[0]); marks != 0 {
			return nil, errors.New("the table needs a header first, with a symbol for each column")
		}
	}
	h.fields = len(fields)
	for i, f := range fields {
		for _, word := range f {
			h.columns = append(h.columns, column{title: word, field: i})
		}
	}
	words := h.columns
	if err := h.readColumns(labels); err != nil {
		return nil, err
	}
	if len(h.columns) > 0 && h.columns[0].title == words[0].title && h.hasCornerLetter(firstRow) {
		h.columns = h.columns[1:]
	}
	if len(h.columns) == 0 && strings.TrimSpace(line) != "state" { // as fa heads an automaton with no edges
		return nil, errors.New("the header has no symbol; a symbol is one character or a set, and a title or a comment starts with #")
	}
	h.ruled = h.fields > 1
	seen := map[string]bool{}
	for i, c := range h.columns {
		key := fmt.Sprint(c.on)
		if seen[key] {
			return nil, fmt.Errorf("the header has %q twice", clip.Text(c.title))
		}
		seen[key], h.ruled = true, h.ruled && (i == 0 || c.field != h.columns[i-1].field)
	}
	if len(h.columns) > 0 && h.columns[0].field == 0 {
		h.fields++
		for i := range h.columns {
			h.columns[i].field++
		}
	}
	return h, nil
}

// readColumns finds each column's symbols, and drops the words of the corner and of a comment.
func (h *header) readColumns(labels *notation.LabelReader) error {
	words := h.columns
	h.columns = nil
	for _, c := range words {
		var err error
		if c.on, err = readSymbols(c.title, labels); err == nil {
			h.columns = append(h.columns, c)
			continue
		}
		comment := slices.IndexFunc(h.columns, func(c column) bool { return c.title == "#" })
		switch {
		case comment >= 0:
			h.columns = h.columns[:comment]
			return nil
		case !errors.Is(err, notation.ErrNotSymbol):
			return fmt.Errorf("in the header, %w", err)
		case len(h.columns) == 1 && strings.Contains(cornerLetters, h.columns[0].title): // state \ input
			h.columns = nil
		case len(h.columns) > 0:
			return fmt.Errorf("in the header, %w; a title or a comment starts with #", err)
		}
	}
	return nil
}

func (h *header) hasCornerLetter(firstRow string) bool {
	if !strings.Contains(cornerLetters, h.columns[0].title) {
		return false
	}
	fields, _ := h.sep.fields(firstRow, false)
	if first := h.columns[0].field; h.fields > 1 && len(fields) == h.fields && first < len(fields) {
		if name, _ := cutName(slices.Concat(fields[:first]...)); len(name) == 0 {
			return true
		}
	}
	words, _ := cutName(slices.Concat(fields...))
	return len(words) == len(h.columns) && h.columns[0].field <= 1 && (h.fields == 1 || len(fields) != h.fields)
}

// readSymbols reads the title of a column.
func readSymbols(title string, labels *notation.LabelReader) (syntax.Set, error) {
	if notation.IsEpsilon(title) || slices.Contains([]string{"eps", "epsilon", "lambda", `""`}, strings.ToLower(title)) {
		return nil, nil
	}
	if text, err := strconv.Unquote(title); err == nil && utf8.RuneCountInString(text) == 1 && utf8.ValidString(text) {
		return labels.Read(text)
	}
	set, err := labels.Read(title)
	if !errors.Is(err, notation.ErrNotSymbol) {
		return set, err
	}
	list := title
	if len(list) > 2 && list[0] == '{' && list[len(list)-1] == '}' {
		list = list[1 : len(list)-1]
	}
	members := "["
	for item := range strings.SplitSeq(list, ",") {
		switch r := []rune(strings.TrimSpace(item)); {
		case len(r) == 1 && !notation.IsEpsilon(string(r)):
			members += fmt.Sprintf(`\x{%x}`, r[0])
		case len(r) == 3 && r[1] == '-' && r[0] <= r[2]:
			members += fmt.Sprintf(`\x{%x}-\x{%x}`, r[0], r[2])
		default:
			return nil, err
		}
		if len(members) > 1<<14 {
			return nil, err
		}
	}
	return labels.Read(members + "]")
}
