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
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/clip"
	"github.com/kleene/kleene/internal/fa/machine"
	"github.com/kleene/kleene/internal/fa/notation"
)

var arrows = []string{"-->", "->", "→", "⟶", "::=", "=>", "⇒"}

// maxBareName is the longest name, in bytes, of a nonterminal that is not in angle brackets.
const maxBareName = 64

func isNameChar(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsNumber(r) || strings.ContainsRune("_'′", r)
}

// leadingName returns the name characters that text starts with.
func leadingName(text string) string {
	return text[:len(text)-len(strings.TrimLeftFunc(text, isNameChar))]
}

// cutAngled reads the <name> that text starts with.
func cutAngled(text string) (name, rest string, ok bool) {
	if text, ok = strings.CutPrefix(text, "<"); !ok {
		return "", "", false
	}
	end := strings.IndexAny(text, "<>|")
	if end <= 0 || text[end] != '>' || text[0] == ' ' {
		return "", "", false
	}
	return text[:end], text[end+1:], true
}

// cutRule returns the two sides of a rule.
func cutRule(line string) (name, body string, ok bool) {
	line = strings.TrimSpace(line)
	if name, body, ok = cutAngled(line); !ok {
		name = leadingName(line)
		body = line[len(name):]
	}
	for _, arrow := range arrows {
		if rest, found := strings.CutPrefix(strings.TrimSpace(body), arrow); found && name != "" {
			return name, rest, true
		}
	}
	return "", "", false
}

func looksLikeRule(line string) bool {
	_, _, ok := cutRule(line)
	return ok
}

// A grammarReader makes a state for each nonterminal, and one after each terminal of a longer word.
type grammarReader struct {
	*builder
	nonterminals int32
	bare         map[string]bool // the nonterminals that may be written without angle brackets
	stems        map[string]bool // of the numbered nonterminals: q for q0 and q1
	wordy        bool            // some nonterminal is a word in lower case
	end          int32           // the final state for alternatives that end in a terminal, or -1
	fresh        int
}

func readGrammar(text string, maxStates int) (*machine.Machine, *Error) {
	g := &grammarReader{builder: newBuilder(maxStates), bare: map[string]bool{}, stems: map[string]bool{}, end: -1}
	for number, line := range lines(text) {
		name, _, ok := cutRule(line)
		if _, known := g.numbers[name]; !ok || known {
			continue
		}
		if _, err := g.state(number, name); err != nil {
			return nil, err
		}
		stem, bare := strings.TrimRightFunc(name, unicode.IsNumber), strings.TrimSpace(line)[0] != '<'
		switch g.bare[name] = bare || 'A' <= name[0] && name[0] <= 'Z' && len(name) == 1; {
		case !bare:
		case len(name) > maxBareName:
			return nil, errorAt(number, "a name of more than %d bytes goes in angle brackets", maxBareName)
		case stem != name && stem != "":
			g.stems[stem] = true
		default:
			g.wordy = g.wordy || isLowerWord(name)
		}
	}
	g.nonterminals, g.Starts = int32(g.Len()), []int32{0}
	var from int32
	for number, line := range lines(text) {
		name, body, ok := cutRule(line)
		if ok {
			from = g.numbers[name]
		} else if body, ok = strings.CutPrefix(strings.TrimSpace(line), "|"); !ok {
			return nil, errorAt(number, "this is not a rule such as S -> aS | b, and does not go on from one with |")
		}
		if err := g.body(number, from, body); err != nil {
			return nil, err
		}
	}
	return g.Machine, nil
}

func isLowerWord(word string) bool {
	return len(word) > 1 && !strings.ContainsFunc(word, func(r rune) bool { return !unicode.IsLower(r) && r != '_' })
}

// An alternative is some terminals, then perhaps a nonterminal.
type alternative struct {
	terminals []syntax.Set
	next      int32 // -1 if there is none
	written   bool
	void      bool // it has ∅
}

func (g *grammarReader) body(line int, from int32, text string) *Error {
	for {
		a := alternative{next: -1}
		for text = strings.TrimSpace(text); text != "" && text[0] != '|'; {
			rest, err := g.symbol(&a, text)
			if err == nil && len(a.terminals) > g.maxStates {
				err = machine.TooManyStates(g.maxStates)
			}
			if err != nil {
				return &Error{Line: line, Err: err}
			}
			if a.written, text = true, strings.TrimSpace(rest); text != rest && g.isComment(text, a) {
				text = ""
			}
		}
		if !a.written {
			return errorAt(line, "an alternative is empty; write ε or Λ for the empty word")
		}
		if err := g.add(line, from, a); err != nil || text == "" {
			return err
		}
		text = text[1:]
	}
}

// isComment tells a comment from the terminal #, as in "a # S" and "a # | b".
func (g *grammarReader) isComment(text string, a alternative) bool {
	if a.next >= 0 || !strings.HasPrefix(text, "# ") && !strings.HasPrefix(text, "// ") {
		return a.next >= 0 && (strings.HasPrefix(text, "#") || strings.HasPrefix(text, "//"))
	}
	rest := strings.TrimSpace(strings.TrimLeft(text, "#/"))
	_, named := g.nonterminal(leadingName(rest))
	return !named && rest != "" && rest[0] != '|' && rest[0] != '<'
}

// nonterminal finds a name that is written without angle brackets.
func (g *grammarReader) nonterminal(name string) (int32, bool) {
	return g.numbers[name], g.bare[name]
}

// symbol adds the symbol, or the run of letters, that text starts with, and returns the rest.
func (g *grammarReader) symbol(a *alternative, text string) (rest string, err error) {
	r, width := utf8.DecodeRuneInString(text)
	switch {
	case slices.ContainsFunc(arrows, func(arrow string) bool { return strings.HasPrefix(text, arrow) }):
		return "", errors.New("a second arrow; put each rule on its own line, or quote the terminals")
	case a.next >= 0:
		return "", g.notRightLinear(g.Names[a.next])
	case r == '∅':
		a.void = true
		return text[width:], nil
	case r == '"' || r == '\'' && len(text) > 2 && text[2] == '\'':
		return g.quoted(a, text)
	case r == '[':
		if width = setLength(text); width == 0 {
			return "", errors.New(`[ is never closed; write \[ for the terminal`)
		}
	case r == '\\':
		width = escapeLength(text)
	case isNameChar(r):
		word := leadingName(text)
		return text[len(word):], g.word(a, word)
	}
	if name, rest, ok := cutAngled(text); ok {
		if a.next, ok = g.numbers[name]; !ok || a.next >= g.nonterminals {
			return "", fmt.Errorf(`<%s> has no rule; write \< for the terminal`, clip.Text(notation.Printable(name)))
		}
		return rest, nil
	}
	return text[width:], g.terminal(a, text[:width])
}

func (g *grammarReader) notRightLinear(name string) error {
	return fmt.Errorf("the rule is not right-linear: nonterminal %q is not last in its alternative", clip.Text(name))
}

func (g *grammarReader) terminal(a *alternative, label string) error {
	if len(a.terminals) > g.maxStates {
		return machine.TooManyStates(g.maxStates)
	}
	set, err := g.labels.Read(label)
	a.terminals = append(a.terminals, set)
	return err
}

func (g *grammarReader) quoted(a *alternative, text string) (rest string, err error) {
	quoted, _ := strconv.QuotedPrefix(text)
	word, err := strconv.Unquote(quoted)
	if err != nil || !utf8.ValidString(word) {
		return "", fmt.Errorf("%#q is not a complete Go-quoted string of characters", clip.Text(text))
	}
	for _, r := range word {
		if err := g.terminal(a, string(r)); err != nil {
			return "", err
		}
	}
	return text[len(quoted):], nil
}

// escapeLength measures the escape of the lex dialect that text starts with.
func escapeLength(text string) int {
	_, width := utf8.DecodeRuneInString(text[1:])
	digits := func(from int, set string, most int) int {
		end := min(len(text), from+most)
		return end - len(strings.TrimLeft(text[from:end], set))
	}
	switch {
	case len(text) > 2 && text[2] == '{' && strings.Contains("xpP", text[1:2]):
		return max(3, strings.IndexByte(text, '}')+1)
	case strings.HasPrefix(text, `\x`):
		return digits(2, "0123456789abcdefABCDEF", 2)
	}
	return max(1+width, digits(1, "01234567", 3))
}

// word reads a run of letters and digits: terminals, then the longest nonterminal that ends it.
func (g *grammarReader) word(a *alternative, word string) error {
	terminals := word
	for at := max(0, len(word)-maxBareName); at < len(word); at++ {
		if s, ok := g.nonterminal(word[at:]); ok {
			a.next, terminals = s, word[:at]
			break
		}
		if stem := strings.TrimRightFunc(word[at:], unicode.IsNumber); stem != word[at:] && g.stems[stem] {
			return fmt.Errorf("nonterminal %s has no rule", word[at:])
		}
	}
	switch {
	case a.next >= 0:
	case slices.Contains([]string{"eps", "epsilon", "lambda"}, word):
		return nil
	case g.wordy && isLowerWord(word):
		return fmt.Errorf("%s has no rule; where nonterminals are words, quote a word of terminals", clip.Text(word))
	}
	for _, r := range terminals {
		_, named := g.nonterminal(string(r))
		switch {
		case strings.ContainsRune(notation.Epsilons, r):
		case named:
			return g.notRightLinear(string(r))
		case 'A' <= r && r <= 'Z':
			return fmt.Errorf(`nonterminal %c has no rule, or is not last in its alternative; write "%[1]c" for the terminal`, r)
		default:
			if err := g.terminal(a, string(r)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (g *grammarReader) add(line int, from int32, a alternative) (err *Error) {
	switch {
	case a.void:
		return nil
	case len(a.terminals) == 0 && a.next < 0:
		g.Final[from] = true
		return nil
	case len(a.terminals) == 0:
		return g.edge(line, from, compile.Edge{To: a.next})
	case a.next < 0:
		if g.end < 0 {
			if g.end, err = g.freshState(line, "end"); err != nil {
				return err
			}
		}
		a.next, g.Final[g.end] = g.end, true
	}
	owner := g.Names[from]
	for i, on := range a.terminals {
		to := a.next
		if i < len(a.terminals)-1 {
			g.fresh++
			if to, err = g.freshState(line, fmt.Sprintf("%.20s_%d", owner, g.fresh)); err != nil {
				return err
			}
		}
		if err = g.edge(line, from, compile.Edge{On: on, To: to}); err != nil {
			return err
		}
		from = to
	}
	return nil
}

func (g *grammarReader) freshState(line int, name string) (int32, *Error) {
	for _, taken := g.numbers[name]; taken; _, taken = g.numbers[name] {
		name += "'"
	}
	return g.state(line, name)
}
