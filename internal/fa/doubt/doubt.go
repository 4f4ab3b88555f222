// Package doubt finds input that has a documented reading but was probably meant otherwise.
// Each message says how the input was read, and how to write what was meant.
package doubt

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/clip"
	"github.com/kleene/kleene/internal/fa/notation"
)

// lookAlikes are the symbols that pages of a textbook use for something else, in patterns and files alike.
var lookAlikes = []struct{ symbols, meant string }{
	{"∈∊ɛєℇԑ𝜀𝜖𝛆𝜆", "the empty word, which is ε"},
	{"Ø⌀ϕφΦ", "the empty set, which is ∅"},
	{"Σ∑", `"any symbol"; list the symbols`},
	{"…⋯", "the symbols between its neighbours; list them"},
}

func lookAlike(r rune) (message string, ok bool) {
	for _, l := range lookAlikes {
		if strings.ContainsRune(l.symbols, r) {
			return fmt.Sprintf("%c is a symbol, not %s", r, l.meant), true
		}
	}
	return "", false
}

// Label returns the doubts about one symbol, escape or set in a file.
func Label(text string) []string {
	r, width := utf8.DecodeRuneInString(text)
	if width < len(text) {
		return escapes(scan(text, syntax.Lex), "")
	}
	message, ok := lookAlike(r)
	if !ok {
		return nil
	}
	return []string{fmt.Sprintf("%s. The symbol is plainly written [%c]", message, r)}
}

// Alphabet returns the doubts about a list of symbols, of which the operands name those that are used.
func Alphabet(list string, used syntax.Set) (doubts []string) {
	symbols := []rune(list)
	for i := 1; i+1 < len(symbols); i++ {
		lo, hi := symbols[i-1], symbols[i+1]
		// An operand that has the hyphen explains it, unless it has the inside of the range as well.
		if symbols[i] == '-' && isRange(lo, hi) && (!used.Contains('-') || lo+1 < hi && used.Contains(lo+1)) {
			doubts = append(doubts, fmt.Sprintf("in --alphabet, %c-%c is three symbols; a range goes in brackets, as in [%[1]c-%[2]c]", lo, hi))
			break
		}
	}
	unused := func(r rune) bool { return !used.Contains(r) }
	if strings.Contains(list, "...") || len(symbols) > 1 && strings.Contains(list, "…") && unused('…') {
		doubts = append(doubts, "in --alphabet, an ellipsis stands for no other symbols; a range goes in brackets, as in [0-9]")
	}
	var marks []string
	last := len(symbols) - 1
	if last > 1 && unused(symbols[0]) && unused(symbols[last]) && strings.Contains("{} [] ()", string(symbols[0])+string(symbols[last])) {
		marks = append(marks, "brackets")
	}
	if inner := strings.Trim(list, ", "); len(marks) > 0 || !hasNeighbours(inner) {
		if strings.Contains(inner, ",") && unused(',') {
			marks = append(marks, "commas")
		}
		if strings.Contains(inner, " ") && unused(' ') {
			marks = append(marks, "blanks")
		}
	}
	if len(marks) > 0 {
		bare := strings.Map(func(r rune) rune {
			if strings.ContainsRune("{}[](), ", r) && unused(r) {
				return -1
			}
			return r
		}, list)
		doubts = append(doubts, fmt.Sprintf("--alphabet takes each character as a symbol, its %s too; without them it is --alphabet %s",
			strings.Join(marks, " and "), clip.Text(notation.Printable(bare))))
	}
	return doubts
}

func isRange(lo, hi rune) bool {
	both := func(is func(rune) bool) bool { return is(lo) && is(hi) }
	return lo < hi && (both(unicode.IsLower) || both(unicode.IsUpper) || both(unicode.IsDigit))
}

// hasNeighbours reports whether two symbols stand side by side, which shows that the writer needs no separator.
func hasNeighbours(list string) bool {
	for item := range strings.FieldsFuncSeq(list, func(r rune) bool { return r == ',' || r == ' ' }) {
		if r := []rune(item); len(r) > 1 && (len(r) != 3 || r[1] != '-') {
			return true
		}
	}
	return false
}

// Word returns the doubts about a word that is run, where the operand or the alphabet names the known symbols.
func Word(word string, known syntax.Set) []string {
	r, _ := utf8.DecodeRuneInString(word)
	if (notation.IsEpsilon(word) || word == "∈" || word == `""`) && !known.Contains(r) {
		return []string{fmt.Sprintf("the word %s is taken symbol by symbol; the empty word is an empty argument, ''", word)}
	}
	return nil
}
