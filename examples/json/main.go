// Json lists the tokens of the JSON on standard input, with their places.
package main

import (
	"fmt"
	"io"
	"os"
)

//go:generate go run ../../cmd/flex json.l

var names = map[int]string{String: "string", Number: "number", True: "true", False: "false", Null: "null"}

func main() {
	if err := list(os.Stdout, os.Stdin); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func list(w io.Writer, r io.Reader) error {
	lexer := NewLexer(r)
	for token := range lexer.Tokens() {
		name, ok := names[token]
		if !ok {
			name = "mark"
		}
		_, line, column := lexer.Pos()
		if _, err := fmt.Fprintf(w, "%d:%d %s %s\n", line, column, name, lexer.Bytes()); err != nil {
			return err
		}
	}
	return lexer.Err()
}
