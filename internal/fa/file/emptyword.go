package file

import (
	"slices"
	"strings"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/fa/machine"
)

// This file warns of what people type where their keyboard has no ε, or for a run of symbols.

// A standIn is a symbol that stands alone on an edge, and may be meant as the empty word.
type standIn struct {
	symbol rune
	line   int
}

// noteStandIn takes all that is written for one edge, column or alternative.
func (b *builder) noteStandIn(line int, text string) {
	if slices.Contains([]string{"null", "nil", "empty"}, strings.ToLower(text)) {
		b.warn(line, "%s is read letter by letter; write ε for the empty word, or put it in quotes", text)
	}
	if strings.HasPrefix(text, "...") {
		b.warn(line, "... is three dots, not the symbols between its neighbours; write a range, as in [0-9], or put the dots in quotes")
	}
	if b.standIn == nil && len(text) == 1 && strings.Contains("eE^", text) {
		b.standIn = &standIn{rune(text[0]), line}
	}
}

// checkStandIn warns if the stand-in is the odd one out: all other symbols are of a textbook's alphabet.
func (b *builder) checkStandIn() {
	if b.standIn == nil {
		return
	}
	others := machine.Symbols(&b.Graph).Minus(syntax.NoFold.Cases(b.standIn.symbol))
	for _, alphabet := range []syntax.Set{{{Lo: 'a', Hi: 'b'}}, {{Lo: '0', Hi: '1'}}} {
		if len(others) > 0 && len(others.Minus(alphabet)) == 0 {
			b.warn(b.standIn.line, `%c is a symbol, not the empty word, which is ε. The symbol is plainly written "%[1]c"`, b.standIn.symbol)
		}
	}
}

// done returns the file, after the checks that need all of it.
func (b *builder) done() *File {
	b.checkStandIn()
	return b.File
}
