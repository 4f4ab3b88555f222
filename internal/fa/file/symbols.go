package file

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kleene/kleene/internal/clip"
	"github.com/kleene/kleene/internal/fa/machine"
	"github.com/kleene/kleene/internal/fa/notation"
)

// This file reads what people write on an edge, in a drawing or in a list of transitions.

// choices returns the words of a label such as "a", "0, 1", "a-z" or "ε".
func (b *builder) choices(line int, label string) ([]word, error) {
	items, byBlanks := splitChoices(label)
	if len(items) == 0 {
		return nil, fmt.Errorf("the label %q has no symbol", clip.Text(label))
	}
	var words []word
	var symbols int64
	for _, item := range items {
		w, err := b.choice(line, item)
		if err != nil {
			return nil, fmt.Errorf("in the label %q, %w", clip.Text(label), err)
		}
		words = append(words, w)
		symbols += int64(max(len(w), 1))
		if err := machine.CheckEdges(symbols, b.maxStates); err != nil {
			return nil, err
		}
	}
	if byBlanks {
		b.warn(line, "the label %q is read as a choice among its parts; write commas between choices", clip.Text(label))
	}
	return words, nil
}

// splitChoices cuts at commas, bars, pluses and line ends. Where one of the first three stands
// in place of a symbol, as in "+,-", it is that symbol. It reports whether blanks alone part two items.
func splitChoices(label string) (items []string, byBlanks bool) {
	if utf8.RuneCountInString(label) == 1 {
		return []string{label}, false
	}
	rest := strings.TrimSpace(label)
	if len(rest) > len("{,}") && rest[0] == '{' && rest[len(rest)-1] == '}' || len(rest) == len("{a}") && rest[0] == '{' && rest[2] == '}' && rest[1] != ',' {
		rest = strings.TrimSpace(rest[1 : len(rest)-1])
	}
	for rest != "" {
		length := itemLength(rest)
		items = append(items, rest[:length])
		after := strings.TrimSpace(rest[length:])
		gap := rest[length : len(rest)-len(after)]
		r, width := utf8.DecodeRuneInString(after)
		switch {
		case after == "":
		case isChoiceSeparator(r) && (width < len(after) || r == ','):
			after = strings.TrimSpace(after[width:])
		case gap == "": // as in a+, which is no choice
			items[len(items)-1] = rest
			after = ""
		case !strings.Contains(gap, "\n"):
			byBlanks = true
		}
		rest = after
	}
	return items, byBlanks
}

func isChoiceSeparator(r rune) bool { return strings.ContainsRune(",|+∪", r) }

// itemLength measures the item that text starts with, which is at least one character.
func itemLength(text string) int {
	at := 0
	switch text[0] {
	case '[':
		at = notation.SetLength(text)
		if at == 0 && !strings.HasPrefix(text, "[,") {
			return len(text) // it is never closed, and to look again after each item would take quadratic time
		}
	case '\\':
		at = escapeLength(text)
	case '"', '\'':
		quoted, _ := strconv.QuotedPrefix(text)
		at = len(quoted)
	}
	if at == 0 {
		_, at = utf8.DecodeRuneInString(text)
	}
	end := strings.IndexFunc(text[at:], func(r rune) bool { return isChoiceSeparator(r) || unicode.IsSpace(r) })
	if end < 0 {
		return len(text)
	}
	return at + end
}

func (b *builder) choice(line int, item string) (word, error) {
	if notation.IsEpsilon(item) || notation.IsEpsilonName(strings.Trim(item, `$\<>`)) {
		return nil, nil
	}
	if text, err := strconv.Unquote(item); err == nil && utf8.ValidString(text) {
		return b.literal(text)
	}
	if item == "∅" {
		b.warn(line, "∅ on an edge is a symbol; leave out an edge that reads nothing. The symbol is plainly written [∅]")
	}
	if item == "..." {
		return nil, errors.New("... stands for no symbols; write a range, as in 0-9")
	}
	b.noteStandIn(line, item)
	if set, ok := asRange(item); ok {
		item = set
	}
	set, err := b.label(line, item)
	switch {
	case !errors.Is(err, notation.ErrNotSymbol):
		return word{set}, err
	case strings.ContainsAny(item, "/;→") || strings.Contains(item, "->"):
		return nil, fmt.Errorf("%q looks like an output or a stack's move, which a finite automaton lacks; write commas between choices", clip.Text(item))
	case strings.ContainsFunc(item, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }):
		return nil, fmt.Errorf("%w; put a word in quotes", err)
	}
	b.warn(line, "%s is read as a word of %d symbols in a row; put it in quotes if that is meant, or write commas between choices",
		clip.Text(item), utf8.RuneCountInString(item))
	return b.literal(item)
}

// asRange spells a-z, a..z or 'a'..'z' as a set.
func asRange(item string) (set string, ok bool) {
	for _, dash := range []string{"...", "..", "…", "-", "–"} {
		first, last, found := strings.Cut(item, dash)
		lo, hi := []rune(strings.Trim(first, "'")), []rune(strings.Trim(last, "'"))
		if found && len(lo) == 1 && len(hi) == 1 && lo[0] < hi[0] && !strings.ContainsRune(`[\`, lo[0]) {
			return fmt.Sprintf(`[\x{%x}-\x{%x}]`, lo[0], hi[0]), true
		}
	}
	return "", false
}
