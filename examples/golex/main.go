// Golex lists the tokens of the Go source on standard input, as package go/scanner finds them.
package main

import (
	"fmt"
	"go/token"
	"os"
	"strings"
)

//go:generate go run ../../cmd/flex go.l

func main() {
	lexer := NewLexer(os.Stdin)
	for offset, t, literal := lexer.scan(); t != token.EOF; offset, t, literal = lexer.scan() {
		fmt.Printf("%d %s %q\n", offset, t, literal)
	}
	if err := lexer.Err(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// scan returns what go/scanner's Scan does in mode ScanComments, for source with no errors.
func (yy *Lexer) scan() (offset int, t token.Token, literal string) {
	if offset = yy.Extra.semicolon; offset != 0 {
		yy.Extra.semicolon = 0
		return offset, token.SEMICOLON, "\n"
	}
	t = token.Token(yy.Next())
	offset, _, _ = yy.Pos()
	switch {
	case t == 0:
		t = token.EOF
	case t == token.SEMICOLON && yy.Text() != ";":
		literal = "\n"
	case t == token.COMMENT || t == token.STRING && yy.Bytes()[0] == '`':
		literal = strings.ReplaceAll(yy.Text(), "\r", "")
	case t.IsLiteral() || t.IsKeyword() || t == token.SEMICOLON:
		literal = yy.Text()
	}
	return offset, t, literal
}
