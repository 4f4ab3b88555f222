// Package notation spells symbols, state names and patterns so that fa reads them back.
package notation

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/clip"
	"github.com/kleene/kleene/internal/fa/machine"
)

// Epsilons are the spellings of the empty word.
const Epsilons = "ελΛϵ"

// Bars part the cells of a table.
const Bars = "|│┃║‖"

// reserved are the characters that mean something else in a table's header or in a grammar.
const reserved = Epsilons + Bars + ` "'#,;[{(<\∅→⟶⇒`

var surrogates = syntax.Set{{Lo: 0xD800, Hi: 0xDFFF}}

// Labels spells sets of characters, and remembers them, since a large one is slow to spell.
type Labels map[machine.SetKey]string

// Of returns ε for the empty set, a character as itself where that is clear, and otherwise
// a set of the lex dialect.
func (l Labels) Of(set syntax.Set) string {
	if len(set) == 0 {
		return "ε"
	}
	if r := set[0].Lo; machine.Count(set) == 1 && isPlain(r) && !strings.ContainsRune(reserved, r) {
		return string(r)
	}
	key := machine.KeyOf(set)
	if _, ok := l[key]; !ok {
		l[key] = Bracketed(set)
	}
	return l[key]
}

// Bracketed spells a set of the lex dialect in brackets.
func Bracketed(set syntax.Set) string {
	text := padded(set).String()
	switch {
	case text == ".":
		return `[^\n]`
	case text == "(?s:.)":
		return `[\x00-\x{10ffff}]`
	case text[0] == '[':
		return text
	case len(text) == 2 && text[0] == '\\' && strings.Contains(`.()|*+?{}$"/ `, text[1:]):
		text = text[1:]
	}
	return "[" + text + "]"
}

// padded adds the surrogates, which no word has, if the set is then shorter to spell: [^a].
func padded(set syntax.Set) syntax.Set {
	if !set.Contains(0xD7FF) && !set.Contains(0xE000) {
		return set
	}
	if with := set.Union(surrogates); len(with.String()) < len(set.String()) {
		return with
	}
	return set
}

func isPlain(r rune) bool { return unicode.IsPrint(r) && !unicode.IsMark(r) && r != utf8.RuneError }

// IsEpsilon reports whether text is one of Epsilons.
func IsEpsilon(text string) bool {
	return utf8.RuneCountInString(text) == 1 && strings.Contains(Epsilons, text)
}

// IsEpsilonName reports whether text is a name of the empty word, spelled out.
func IsEpsilonName(text string) bool {
	return slices.Contains([]string{"eps", "epsilon", "varepsilon", "lambda"}, strings.ToLower(text))
}

// SetLength measures the bracket expression that text starts with, and returns 0 if there is none.
func SetLength(text string) int {
	at := 1
	if strings.HasPrefix(text, "[^") {
		at++
	}
	for first := at; at < len(text); at++ {
		switch rest := text[at:]; {
		case rest[0] == '\\':
			at++
		case strings.HasPrefix(rest, "[:"):
			if after := strings.TrimLeft(rest[2:], "^abcdefghijklmnopqrstuvwxyz"); strings.HasPrefix(after, ":]") {
				at += len(rest) - len(after) + 1
			}
		case rest[0] == ']' && at > first:
			return at + 1
		}
	}
	return 0
}

// The limits on the sets of one file, which bound the cost of finding its classes.
const (
	maxSets   = 2_000
	maxRanges = 500_000
)

// ErrNotSymbol is the cause when a label does not even look like a symbol or a set.
var ErrNotSymbol = errors.New("is neither one character nor a set such as [a-z]")

// A LabelReader reads the labels of one file. The zero value is ready.
type LabelReader struct {
	known        map[string]syntax.Set
	sets, ranges int
}

// Read returns the characters of a label: one character, an escape, or a set of the lex dialect.
func (l *LabelReader) Read(text string) (syntax.Set, error) {
	set, ok := l.known[text]
	if ok {
		return set, nil
	}
	set, err := parseLabel(text)
	if err != nil {
		return nil, err
	}
	if machine.Count(set) > 1 {
		if l.sets, l.ranges = l.sets+1, l.ranges+len(set); l.sets > maxSets || l.ranges > maxRanges {
			return nil, fmt.Errorf("the file is over the limit of %d different sets with %d ranges in all", maxSets, maxRanges)
		}
	}
	if l.known == nil {
		l.known = map[string]syntax.Set{}
	}
	l.known[text] = set
	return set, nil
}

func parseLabel(text string) (syntax.Set, error) {
	if r, width := utf8.DecodeRuneInString(text); width == len(text) && text != "" {
		return syntax.Set{{Lo: r, Hi: r}}, nil
	}
	if !strings.HasPrefix(text, "[") && !strings.HasPrefix(text, `\`) {
		return nil, fmt.Errorf("%q %w", clip.Text(text), ErrNotSymbol)
	}
	tree, err := syntax.Options{Dialect: syntax.Lex}.Parse(text)
	if err != nil {
		return nil, err
	}
	n := tree.Root
	set := n.Set
	if n.Op == syntax.OpLiteral && len(n.Text) == 1 {
		set = n.Fold.Cases(n.Text[0])
	} else if n.Op != syntax.OpSet {
		return nil, fmt.Errorf("%q is a pattern, not one character or one set", clip.Text(text))
	}
	if set = set.Minus(surrogates); len(set) == 0 {
		return nil, fmt.Errorf("%q holds no character", clip.Text(text))
	}
	return set, nil
}

// Name returns a state's name as it is if it is one plain word, and otherwise Go-quoted.
func Name(name string) string {
	odd := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' && r != '\'' }
	if name == "" || strings.ContainsFunc(name, odd) || IsNothing(name) {
		return strconv.Quote(name)
	}
	return name
}

// IsNothing reports whether text is a way to write "no state" in a table.
func IsNothing(text string) bool {
	return slices.Contains([]string{"", "-", "--", "–", "—", "−", "∅", "Ø", "ø", "⌀", "φ", "ϕ", "Φ", "{}"}, text)
}

// Set spells a set of states, as in {p,q}.
func Set(names []string) string {
	if len(names) == 0 {
		return "∅"
	}
	spelled := make([]string, len(names))
	for i, name := range names {
		spelled[i] = Name(name)
	}
	return "{" + strings.Join(spelled, ",") + "}"
}

// Printable escapes the characters of text that cannot be seen.
func Printable(text string) string {
	var b strings.Builder
	for _, r := range text {
		if unicode.IsPrint(r) {
			b.WriteRune(r)
		} else {
			b.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return b.String()
}
