package file

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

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

// A grammarReader reads a grammar as linear on one side.
type grammarReader struct {
	*linearBuilder
	bare  map[string]bool // the nonterminals that may be written without angle brackets
	stems map[string]bool // of the numbered nonterminals: q for q0 and q1
	wordy bool            // some nonterminal is a word in lower case
	line  int             // the one being read
	read  int             // the alternatives that have been read
}

// A sideError says that a nonterminal is not at the end of its alternative.
type sideError struct {
	side side
	name string
}

func (e *sideError) Error() string {
	place := "last"
	if e.side == left {
		place = "first"
	}
	return fmt.Sprintf("the rule is not %s-linear: nonterminal %q is not %s in its alternative", e.side, clip.Text(e.name), place)
}

// readGrammar reads a right-linear grammar, or failing that a left-linear one. If it is neither,
// the fault is that of the reading which got further.
func readGrammar(text string, maxStates int) (*File, *Error) {
	var faults []*Error
	var done []int
	for _, s := range []side{right, left} {
		g := &grammarReader{linearBuilder: newLinearBuilder(s, maxStates), bare: map[string]bool{}, stems: map[string]bool{}}
		fault := g.readRules(text)
		if fault == nil {
			return g.finish()
		}
		faults = append(faults, fault)
		done = append(done, g.read)
	}
	if done[1] > done[0] {
		slices.Reverse(faults)
	}
	_, lopsided := errors.AsType[*sideError](faults[0])
	if other, ok := errors.AsType[*sideError](faults[1]); ok && lopsided {
		return nil, errorAt(faults[0].Line, "%w; nor is line %d %s-linear", faults[0].Err, faults[1].Line, other.side)
	}
	return nil, faults[0]
}

func (g *grammarReader) readRules(text string) *Error {
	if err := g.readNames(text); err != nil {
		return err
	}
	var from int32
	g.checkTerminators(text)
	for number, line := range lines(text) {
		g.line = number
		name, body, ok := cutRule(line)
		if ok {
			from = g.numbers[name]
		} else if body, ok = strings.CutPrefix(strings.TrimSpace(line), "|"); !ok {
			return errorAt(number, "this is not a rule such as S -> aS | b, and does not go on from one with |")
		}
		if err := g.body(from, body); err != nil {
			return err
		}
	}
	return nil
}

// checkTerminators warns if every line ends as a rule of yacc or EBNF does.
func (g *grammarReader) checkTerminators(text string) {
	for _, end := range []string{";", "."} {
		all := true
		for _, line := range lines(text) {
			line = strings.TrimSpace(line)
			all = all && strings.HasSuffix(line, end) && !strings.HasSuffix(line, `\`+end)
		}
		if all {
			g.warn(g.ruleLines[0], "the %s that ends each rule is a terminal; leave it out, or write [%[1]s]", end)
		}
	}
}

func (g *grammarReader) readNames(text string) *Error {
	for number, line := range lines(text) {
		name, _, ok := cutRule(line)
		if _, known := g.numbers[name]; !ok || known {
			continue
		}
		if err := g.declare(number, name); err != nil {
			return err
		}
		bare := strings.TrimSpace(line)[0] != '<'
		g.bare[name] = bare || 'A' <= name[0] && name[0] <= 'Z' && len(name) == 1
		switch stem := strings.TrimRightFunc(name, unicode.IsNumber); {
		case !bare:
		case len(name) > maxBareName:
			return errorAt(number, "a name of more than %d bytes goes in angle brackets", maxBareName)
		case stem != name && stem != "":
			g.stems[stem] = true
		default:
			g.wordy = g.wordy || isLowerWord(name)
		}
	}
	return nil
}

func isLowerWord(word string) bool {
	return len(word) > 1 && !strings.ContainsFunc(word, func(r rune) bool { return !unicode.IsLower(r) && r != '_' })
}

// An alternative is some terminals, with perhaps a nonterminal at one end.
type alternative struct {
	terminals word
	next      int32 // the nonterminal, or noState
	written   bool
	void      bool // it has ∅
}

func (g *grammarReader) body(from int32, text string) *Error {
	for {
		a := alternative{next: noState}
		whole, _, _ := strings.Cut(text, "|")
		if _, named := g.nonterminal(strings.TrimSpace(whole)); !named {
			g.noteStandIn(g.line, strings.TrimSpace(whole))
		}
		for text = strings.TrimSpace(text); text != "" && text[0] != '|'; {
			rest, err := g.symbol(&a, text)
			if err == nil && len(a.terminals) > g.maxStates {
				err = machine.TooManyStates(g.maxStates)
			}
			if err != nil {
				return at(g.line, err)
			}
			a.written = true
			text = strings.TrimSpace(rest)
			if text != rest && g.isComment(text, a) {
				text = ""
			}
		}
		if !a.written {
			return errorAt(g.line, "an alternative is empty; write ε or Λ for the empty word")
		}
		if !a.void {
			if err := g.add(g.line, from, a.terminals, a.next); err != nil {
				return err
			}
		}
		g.read++
		if text == "" {
			return nil
		}
		text = text[1:]
	}
}

// isComplete reports whether nothing more may follow in an alternative.
func (g *grammarReader) isComplete(a alternative) bool { return g.side == right && a.next != noState }

// isComment tells a comment from the terminal #, as in "a # S" and "a # | b".
func (g *grammarReader) isComment(text string, a alternative) bool {
	if g.isComplete(a) {
		return strings.HasPrefix(text, "#") || strings.HasPrefix(text, "//")
	}
	if !strings.HasPrefix(text, "# ") && !strings.HasPrefix(text, "// ") {
		return false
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
	case g.isComplete(*a):
		return "", &sideError{g.side, g.Names[a.next]}
	case r == '∅':
		a.void = true
		return text[width:], nil
	case r == '"' || r == '\'' && len(text) > 2 && text[2] == '\'':
		return g.quoted(a, text)
	case r == '[':
		if width = notation.SetLength(text); width == 0 {
			return "", errors.New(`[ is never closed; write \[ for the terminal`)
		}
	case r == '\\':
		width = escapeLength(text)
	case isNameChar(r):
		run := leadingName(text)
		return text[len(run):], g.letters(a, run)
	}
	if name, rest, ok := cutAngled(text); ok {
		s, ok := g.numbers[name]
		switch {
		case !ok || int(s) >= len(g.ruleLines):
			return "", fmt.Errorf(`<%s> has no rule; write \< for the terminal`, clip.Text(notation.Printable(name)))
		case g.side == left && a.written:
			return "", &sideError{left, name}
		}
		a.next = s
		return rest, nil
	}
	if r == '*' && a.written || r == '/' && a.written && strings.HasPrefix(text, "/ ") {
		g.warn(g.line, "%c is a terminal: a rule has no star, and | parts its alternatives. The terminal is plainly written [%[1]c]", r)
	}
	return text[width:], g.terminal(a, text[:width])
}

func (g *grammarReader) terminal(a *alternative, label string) error {
	if len(a.terminals) > g.maxStates {
		return machine.TooManyStates(g.maxStates)
	}
	set, err := g.label(g.line, label)
	a.terminals = append(a.terminals, set)
	return err
}

func (g *grammarReader) quoted(a *alternative, text string) (rest string, err error) {
	quoted, _ := strconv.QuotedPrefix(text)
	inside, err := strconv.Unquote(quoted)
	if err != nil || !utf8.ValidString(inside) {
		return "", fmt.Errorf("%#q is not a complete Go-quoted string of characters", clip.Text(text))
	}
	terminals, err := g.literal(inside)
	a.terminals = append(a.terminals, terminals...)
	return text[len(quoted):], err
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

// letters reads a run of letters and digits: terminals, and the longest nonterminal that stands at the grammar's side of it.
func (g *grammarReader) letters(a *alternative, run string) (err error) {
	var terminals string
	if g.side == right {
		terminals, err = g.cutLast(a, run)
		if name := g.leadingNonterminal(terminals); name != "" {
			g.warn(g.line, "in %s, %s is read as terminals; if it is the nonterminal of a left-linear rule, put a blank after it", clip.Text(run), name)
		}
	} else {
		terminals, err = g.cutFirst(a, run)
	}
	switch {
	case err != nil:
		return err
	case terminals != run:
	case slices.Contains([]string{"eps", "epsilon", "lambda"}, run):
		return nil
	case g.wordy && isLowerWord(run):
		return fmt.Errorf("%s has no rule; where nonterminals are words, quote a word of terminals", clip.Text(run))
	}
	for _, r := range terminals {
		_, named := g.nonterminal(string(r))
		switch {
		case strings.ContainsRune(notation.Epsilons, r):
		case named:
			return &sideError{g.side, string(r)}
		case 'A' <= r && r <= 'Z':
			return fmt.Errorf(`nonterminal %c has no rule, or is not at the end of its alternative; write "%[1]c" for the terminal`, r)
		default:
			if err := g.terminal(a, string(r)); err != nil {
				return err
			}
		}
	}
	return nil
}

// isNumbered reports whether a name is like those of the numbered nonterminals.
func (g *grammarReader) isNumbered(name string) bool {
	stem := strings.TrimRightFunc(name, unicode.IsNumber)
	return stem != name && g.stems[stem]
}

// cutLast takes the nonterminal, if there is one, off the end of a run.
func (g *grammarReader) cutLast(a *alternative, run string) (terminals string, err error) {
	for at := max(0, len(run)-maxBareName); at < len(run); at++ {
		if s, ok := g.nonterminal(run[at:]); ok {
			a.next = s
			return run[:at], nil
		}
		if g.isNumbered(run[at:]) {
			return "", fmt.Errorf("nonterminal %s has no rule", run[at:])
		}
	}
	return run, nil
}

// cutFirst takes the nonterminal, if there is one, off the start of an alternative's first run.
func (g *grammarReader) cutFirst(a *alternative, run string) (terminals string, err error) {
	terminals = run
	if name := g.leadingNonterminal(run); name != "" && !a.written {
		a.next = g.numbers[name]
		terminals = run[len(name):]
		if r, _ := utf8.DecodeRuneInString(terminals); g.isNumbered(name) && unicode.IsNumber(r) {
			g.warn(g.line, "%s is read as the nonterminal %s and then terminals; put a blank between them", clip.Text(run), name)
		}
	}
	for at := range terminals {
		if name := g.leadingNonterminal(terminals[at:]); name != "" {
			return "", &sideError{left, name}
		}
		end := min(len(terminals), at+maxBareName)
		digit := strings.IndexFunc(terminals[at:end], unicode.IsNumber)
		if digit > 0 && g.stems[terminals[at:at+digit]] {
			return "", fmt.Errorf("nonterminal %s has no rule", clip.Text(terminals[at:]))
		}
	}
	return terminals, nil
}

// leadingNonterminal returns the longest nonterminal that a run starts with, or "".
func (g *grammarReader) leadingNonterminal(run string) string {
	for end := min(len(run), maxBareName); end > 0; end-- {
		if g.bare[run[:end]] {
			return run[:end]
		}
	}
	return ""
}
