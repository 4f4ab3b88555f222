// Package testgen makes random patterns and texts for differential tests.
package testgen

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/kleene/kleene/compile/syntax"
)

// A Gen is a seeded source of patterns, and of texts that they are likely to match.
type Gen struct{ *rand.Rand }

// New returns the generator for a seed.
func New(seed uint64) Gen { return Gen{rand.New(rand.NewPCG(seed, 0))} }

// Rounds returns n, or a tenth of it under -short.
func Rounds(n int) int {
	if testing.Short() {
		return n/10 + 1
	}
	return n
}

// Pick returns one of the choices.
func (g Gen) Pick(choices ...string) string { return choices[g.IntN(len(choices))] }

var (
	sharedAtoms = []string{
		"a", "a", "b", "k", "s", "ab", "abk", "bka", "abab", "é", "ж", "€", "😀", " ", "-", ".", `\n`, "[ab]", "[^a]", "[a-kж]", "[é-ж]",
		`\w`, `\W`, `\s`, `\d`, `\p{L}`, `\p{Han}`, `\x{FFFD}`, "^", "$", `\b`, `\B`, "(?i:k)", "(?i:sab)", "(?i:жb)", "()",
	}
	goAtoms   = slices.Concat(sharedAtoms, []string{"(?s:.)", "(?m:^)", "(?m:$)", `\A`, `\z`, `[^\x00-\x{10FFFF}]`})
	grepAtoms = slices.Concat(sharedAtoms, []string{`\<`, `\>`, "[[:upper:]]", `\r`, "\xa9"})
	repeats   = []string{"*", "+", "?", "{2}", "{0,3}", "{2,}", "{1}", "{4,5}", "{0}", "{0,1}"}
	pieces    = []string{
		"a", "a", "a", "a", "b", "b", "b", "k", "s", "ab", "abk", "bka", "sab", "A", "K", "S", "\u212a", "ſ", " ", " ", "-", "1", "\n", "\r\n", "\r",
		"é", "ж", "Ж", "€", "字", "😀", "\ufffd", "\xff", "\xc3", "\xe2\x84", "\xa9", "\xed\xa0\x80", "\xf0\x9f\x98",
	}
)

// GoPattern returns a pattern in Go's syntax.
func (g Gen) GoPattern() string { return g.expression(goAtoms, g.IntN(3), true) }

// Tree returns a pattern of the Go or the default dialect, under random options, and its source.
func (g Gen) Tree() (*syntax.Tree, string) {
	for {
		options, source := syntax.Options{}, g.GoPattern()
		if g.IntN(2) == 0 {
			options = syntax.Options{Dialect: syntax.Default, Bytes: g.IntN(6) == 0, WholeWord: g.IntN(8) == 0, WholeText: g.IntN(12) == 0}
			source = g.expression(grepAtoms, g.IntN(3), g.IntN(4) == 0)
		}
		options.IgnoreCase = g.IntN(8) == 0
		if tree, err := options.Parse(source); err == nil {
			return tree, source
		}
	}
}

func (g Gen) expression(atoms []string, depth int, lazy bool) string {
	var b strings.Builder
	for range 1 + g.IntN(4) {
		switch roll := g.IntN(30); {
		case roll == 0:
			b.WriteString("(" + strings.Join(g.Words(8+g.IntN(12), 1+g.IntN(4)), "|") + ")")
		case roll < 11 && depth > 0:
			b.WriteString(g.Pick("(", "(?:"))
			for i := range 1 + g.IntN(3) {
				if i > 0 {
					b.WriteByte('|')
				}
				if g.IntN(10) > 0 {
					b.WriteString(g.expression(atoms, depth-1, lazy))
				}
			}
			b.WriteByte(')')
		default:
			b.WriteString(g.Pick(atoms...))
		}
		if g.IntN(5) < 2 {
			if b.WriteString(repeats[g.IntN(1+g.IntN(len(repeats)))]); lazy && g.IntN(3) == 0 {
				b.WriteByte('?')
			}
		}
	}
	return b.String()
}

// Words returns n words of at least so many letters, from few letters, so that many share prefixes.
func (g Gen) Words(n, shortest int) []string {
	words := make([]string, n)
	for i := range words {
		for range shortest + g.IntN(3) {
			words[i] += g.Pick("a", "a", "b", "b", "k", "s", "ж")
		}
	}
	return words
}

// Text returns up to n pieces of text: letters, line ends, long characters and bytes that are not UTF-8.
// Some texts have only a few kinds of piece, and some have stretches that few patterns match.
func (g Gen) Text(n int) []byte {
	text, kinds, padded := []byte{}, len(pieces), g.IntN(3) == 0
	if g.IntN(3) == 0 {
		kinds = 4 + g.IntN(len(pieces)-4)
	}
	for range g.IntN(n + 1) {
		if text = append(text, pieces[g.IntN(kinds)]...); padded && g.IntN(12) == 0 {
			text = append(text, strings.Repeat("~", g.IntN(90))...)
		}
	}
	return text
}

// Boundary returns a random offset at which a character of text starts, or its end.
func (g Gen) Boundary(encoding syntax.Encoding, text []byte) int {
	at := 0
	for goal := g.IntN(len(text)+1) * g.IntN(2); at < goal; {
		_, width := encoding.Decode(text[at:])
		at += width
	}
	return at
}
