package gocode

import (
	"cmp"
	"go/token"
	"go/types"
	"unicode"
	"unicode/utf8"

	"github.com/kleene/kleene/internal/lexgen/spec"
)

// Names are the package-level names of a scanner.
type Names struct {
	Lexer      string   // the exported type
	Private    string   // starts every unexported name
	SymType    string   // goyacc's type of yylval
	Conditions []string // the constant for each start condition

	constants map[string]string // the same, by the spec's name
	parser    string            // the prefix of goyacc's names
}

func newNames(s *spec.Spec) Names {
	prefix := cmp.Or(s.Options.Prefix, "yy")
	n := Names{
		Lexer:     "Lexer",
		Private:   mapFirst(unicode.ToLower, prefix) + "Scan",
		SymType:   cmp.Or(s.Options.GoyaccPrefix, prefix) + "SymType",
		constants: map[string]string{},
		parser:    cmp.Or(s.Options.GoyaccPrefix, prefix),
	}
	if prefix != "yy" {
		n.Lexer = mapFirst(unicode.ToUpper, prefix) + "Lexer"
	}
	for _, c := range s.Conditions {
		constant := c.Name
		if prefix != "yy" || isReserved(c.Name) {
			constant = prefix + "_" + c.Name
		}
		n.Conditions, n.constants[c.Name] = append(n.Conditions, constant), constant
	}
	return n
}

// isReserved reports whether a start condition's name means something else in Go.
func isReserved(name string) bool {
	switch name {
	case "main", "init", "yy", "Lexer":
		return true
	}
	return token.IsKeyword(name) || types.Universe.Lookup(name) != nil
}

func mapFirst(f func(rune) rune, s string) string {
	r, width := utf8.DecodeRuneInString(s)
	return string(f(r)) + s[width:]
}
