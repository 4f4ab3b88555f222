package doubt

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/clip"
	"github.com/kleene/kleene/internal/fa/notation"
)

// Pattern returns the doubts about a pattern that parses. The symbols of a given alphabet raise none.
func Pattern(text string, dialect syntax.Dialect, alphabet syntax.Set) []string {
	chars := scan(text, dialect)
	bare := bareText(chars, alphabet)
	var doubts []string
	switch dialect {
	case syntax.Textbook:
		doubts = inTextbook(bare, text)
	case syntax.Lex:
		doubts = slices.Concat(escapes(chars, ", or give --go"), inLex(bare), textbookHabits(bare, `""`))
	default:
		doubts = slices.Concat(literalBraces(bare), textbookHabits(bare, "()"))
	}
	return distinct(doubts)
}

// Edges returns the doubts about the ends of a pattern that is a line of a file, where they are hard to see.
func Edges(line string, dialect syntax.Dialect) []string {
	chars := scan(line, dialect)
	isBlank := func(c char) bool { return !c.escaped && !c.enclosed && unicode.IsSpace(c.r) }
	if dialect != syntax.Textbook && len(chars) > 0 && (isBlank(chars[0]) || isBlank(chars[len(chars)-1])) {
		return []string{"a blank at the start or the end of a line is part of its pattern; leave it out, or write [ ]"}
	}
	return nil
}

func distinct(messages []string) (kept []string) {
	for _, message := range messages {
		if !slices.Contains(kept, message) {
			kept = append(kept, message)
		}
	}
	return kept
}

// A char is one character of a pattern, without the backslash before it.
type char struct {
	r        rune
	escaped  bool
	enclosed bool // it is in brackets or quotes, or is part of a longer escape
}

// scan tells a pattern's bare characters from the rest. It need not be exact, since only warnings rest on it.
func scan(text string, dialect syntax.Dialect) (chars []char) {
	enclosedUntil := 0
	escaped := false
	for at, r := range text {
		switch {
		case escaped:
			chars = append(chars, char{r, true, at < enclosedUntil})
			escaped = false
			continue
		case at >= enclosedUntil && dialect != syntax.Textbook:
			enclosedUntil = at + enclosedLength(text[at:], dialect)
		}
		escaped = r == '\\'
		if !escaped {
			chars = append(chars, char{r, false, at < enclosedUntil})
		}
	}
	return chars
}

// enclosedLength measures the set, quotation, comment or long escape that text starts with, if any.
func enclosedLength(text string, dialect syntax.Dialect) int {
	through := func(end string) int {
		at := strings.Index(text, end)
		if at < 0 {
			return len(text)
		}
		return at + len(end)
	}
	switch {
	case text[0] == '[':
		return notation.SetLength(text)
	case strings.HasPrefix(text, "(?#"):
		return through(")")
	case strings.HasPrefix(text, `\Q`) && dialect != syntax.Lex:
		return through(`\E`)
	case len(text) > 2 && text[0] == '\\' && text[2] == '{' && strings.Contains("xpPoNgk", text[1:2]):
		return through("}")
	case text[0] == '"' && dialect == syntax.Lex:
		for at := 1; at < len(text); at++ {
			switch text[at] {
			case '\\':
				at++
			case '"':
				return at + 1
			}
		}
	}
	return 0
}

// hidden stands in the bare text for each character that is plainly a symbol.
const hidden = '\x00'

func bareText(chars []char, alphabet syntax.Set) string {
	var b strings.Builder
	for _, c := range chars {
		if c.escaped || c.enclosed || alphabet.Contains(c.r) && !isAlphanumeric(c.r) {
			b.WriteRune(hidden)
		} else {
			b.WriteRune(c.r)
		}
	}
	return b.String()
}

func isAlphanumeric(r rune) bool {
	return r <= unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r))
}

// perlClasses are the lex dialect's spellings of the classes that other dialects write as escapes.
var perlClasses = map[rune]string{
	'd': "[0-9]", 'D': "[^0-9]",
	'w': "[0-9A-Za-z_]", 'W': "[^0-9A-Za-z_]",
	's': "[[:space:]]", 'S': "[^[:space:]]",
}

// escapes finds those of the lex dialect that mean something else in Go and Perl.
func escapes(chars []char, otherCure string) (doubts []string) {
	sawGroup := false
	for i, c := range chars {
		sawGroup = sawGroup || c == char{r: '('}
		digitFollows := i+1 < len(chars) && !chars[i+1].escaped && unicode.IsDigit(chars[i+1].r)
		switch {
		case !c.escaped || !isAlphanumeric(c.r):
		case perlClasses[c.r] != "":
			doubts = append(doubts, fmt.Sprintf(`\%c is the letter %[1]c in the lex dialect; write %s%s`, c.r, perlClasses[c.r], otherCure))
		case c.r == 'b' && !c.enclosed:
			doubts = append(doubts, `\b is a backspace in the lex dialect, not a word boundary; write [\b] for that character`+otherCure)
		case '1' <= c.r && c.r <= '9' && sawGroup && !c.enclosed && !digitFollows:
			doubts = append(doubts, fmt.Sprintf(`\%c is one character, not a back-reference, which no finite automaton has`, c.r))
		case unicode.IsLetter(c.r) && !strings.ContainsRune("abfnrtvxpP", c.r):
			doubts = append(doubts, fmt.Sprintf(`\%c is the letter %[1]c in the lex dialect; leave out the backslash%s`, c.r, otherCure))
		}
	}
	return distinct(doubts)
}

func inLex(bare string) (doubts []string) {
	if strings.Contains(bare, "+?") || strings.Contains(bare, "}?") {
		doubts = append(doubts, "? after a repetition makes it optional in the lex dialect, not lazy; write (a+)? for that, or give --go")
	}
	if hasPlusAsUnion(bare) {
		doubts = append(doubts, `+ is "one or more", not union; write | for union, or give --textbook`)
	}
	return doubts
}

// hasPlusAsUnion looks for (a+b)* or (0+1)* in a pattern that has no operator that textbooks lack.
func hasPlusAsUnion(bare string) bool {
	foreign := func(r rune) bool { return !isAlphanumeric(r) && !strings.ContainsRune("()+* ", r) }
	bare = strings.ReplaceAll(bare, " ", "")
	if strings.ContainsFunc(bare, foreign) || strings.Contains(bare+")", "+)") {
		return false
	}
	for rest := bare; len(rest) >= len("(a+b)*"); rest = rest[1:] {
		if rest[0] == '(' && rest[2] == '+' && rest[4:6] == ")*" && rest[1] != rest[3] {
			return true
		}
	}
	return false
}

// literalBraces finds {id}, {a,b} and {,3}, which Go and Perl take character by character.
func literalBraces(bare string) []string {
	for _, rest := range strings.Split(bare, "{")[1:] {
		inside, _, closed := strings.Cut(rest, "}")
		odd := func(r rune) bool { return !isAlphanumeric(r) && !strings.ContainsRune(",_ ", r) }
		lo, hi, _ := strings.Cut(inside, ",")
		isCount := lo != "" && strings.Trim(lo+hi, "0123456789") == ""
		if closed && inside != "" && !isCount && !strings.ContainsFunc(inside, odd) {
			return []string{fmt.Sprintf(`{%s} stands for these very characters, not for a count, a set or a parameter; write \{ if that is meant`, clip.Text(inside))}
		}
	}
	return nil
}

// inGreek reports whether a pattern has Greek letters that are no notation. Then ε, λ and Σ are just letters too.
func inGreek(bare string) bool {
	return strings.ContainsFunc(bare, func(r rune) bool {
		_, alike := lookAlike(r)
		return unicode.Is(unicode.Greek, r) && !alike && !strings.ContainsRune(notation.Epsilons, r)
	})
}

// symbolsOf returns each character of a pattern that may be notation, once.
func symbolsOf(bare string) (symbols []rune) {
	greek := inGreek(bare)
	seen := map[rune]bool{}
	for _, r := range bare {
		if !seen[r] && (!greek || !unicode.Is(unicode.Greek, r)) {
			symbols = append(symbols, r)
		}
		seen[r] = true
	}
	return symbols
}

// textbookHabits finds a textbook's notation in another dialect, which spells the empty word as given.
func textbookHabits(bare, emptyWord string) (doubts []string) {
	for _, r := range symbolsOf(bare) {
		switch {
		case strings.ContainsRune(notation.Epsilons+"∈", r):
			doubts = append(doubts, fmt.Sprintf("%c is a symbol, not the empty word; write %s for that, or ε with --textbook", r, emptyWord))
		case strings.ContainsRune("∪∅∘⋅∗", r):
			doubts = append(doubts, fmt.Sprintf("%c is a symbol; give --textbook to read it as notation, or write [%[1]c]", r))
		case r == 'Σ':
			doubts = append(doubts, `Σ is a symbol, not "any symbol"; write . for that, and give --alphabet`)
		}
	}
	if strings.Contains(bare, "|…|") || strings.Contains(bare, "|...|") {
		doubts = append(doubts, "an ellipsis does not stand for the choices between its neighbours; write a range, as in [0-9]")
	}
	// Under (?x) blanks are ignored, and a pattern that sets any flag is not a beginner's.
	if strings.Contains(bare, " | ") && !strings.Contains(bare, "(?") {
		doubts = append(doubts, "the blanks around | are symbols; leave them out, or write [ ] for each")
	}
	return doubts
}

// foreignToTextbook are operators of other notations, which the textbook dialect takes as symbols.
var foreignToTextbook = []struct{ symbols, meant string }{
	{"⁺⁰¹²³⁴⁵⁶⁷⁸⁹ⁿⁱᵏᵐ^", "a power; write aa* for a⁺ and aa for a²"},
	{"{", "a set's brace, and so are } and the comma; write (a+b) for {a,b}"},
	{"[", "a set's bracket; write (a+b) for [ab]"},
	{"?", "an operator; write (a+ε) for a?"},
	{".•×", "an operator; concatenation needs none, or is ·"},
	{"⋆★＊﹡", "the star, which is *"},
	{"⋃∨", "union, which is +"},
	{"∩∖¬", "an operator; the commands intersect, minus and complement do that"},
	{"ø", "the empty set, which is ∅"},
}

func inTextbook(bare, text string) (doubts []string) {
	for _, r := range symbolsOf(bare) {
		message, ok := lookAlike(r)
		for _, f := range foreignToTextbook {
			if strings.ContainsRune(f.symbols, r) {
				message = fmt.Sprintf("%c is a symbol, not %s", r, f.meant)
				ok = true
			}
		}
		if ok {
			doubts = append(doubts, fmt.Sprintf(`%s. The symbol is plainly written \%c`, message, r))
		}
	}
	if strings.Contains(bare, " U ") {
		doubts = append(doubts, "U is a symbol, not union, which is + or ∪")
	}
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return !unicode.IsLetter(r) && r != '\\' }) {
		name := strings.TrimPrefix(word, `\`)
		if notation.IsEpsilonName(name) || name != word && slices.Contains([]string{"cup", "cdot", "emptyset", "Sigma"}, name) {
			doubts = append(doubts, fmt.Sprintf("%s is read letter by letter; write ε for the empty word, + for union and ∅ for the empty set", word))
		}
	}
	return doubts
}
