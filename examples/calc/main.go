// Calc evaluates each line of standard input as it arrives: an expression, or name = expression.
// A name with no value yet is 0.
package main

import (
	"fmt"
	"io"
	"os"
)

//go:generate go tool goyacc -l -v "" calc.y
//go:generate go run ../../cmd/flex calc.l

// A desk travels with the lexer, which is all that the parser's actions are given.
type desk struct {
	out       io.Writer
	variables map[string]float64
}

func deskOf(lexer yyLexer) *desk { return lexer.(*Lexer).Extra }

func (s *desk) print(value float64) { fmt.Fprintln(s.out, value) }

func main() {
	if err := calculate(os.Stdout, os.Stdin); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func calculate(w io.Writer, r io.Reader) error {
	lexer := NewLexer(r)
	lexer.Extra = &desk{w, map[string]float64{}}
	if yyParse(lexer) != 0 {
		return lexer.Err()
	}
	return nil
}
