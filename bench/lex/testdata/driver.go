// This program times one Go scanner: driver FILE SCANNER. It prints seconds and a checksum.
package main

import (
	"bytes"
	"fmt"
	"go/scanner"
	"go/token"
	"os"
	"time"
)

func add(sum uint32, kind, length int) uint32 { return sum*31 + uint32(kind*length) }

var scanners = map[string]func(text []byte) (sum uint32){
	"slice":  func(text []byte) uint32 { return drain(NewLexerBytes(text)) },
	"stream": func(text []byte) uint32 { return drain(NewLexer(bytes.NewReader(text))) },
	"computed": func(text []byte) (sum uint32) {
		lexer := NewComputedLexerBytes(text)
		for kind := lexer.Next(); kind != 0; kind = lexer.Next() {
			sum = add(sum, kind, len(lexer.Bytes()))
		}
		return sum
	},
	"go/scanner": standard,
}

func drain(lexer *Lexer) (sum uint32) {
	for kind := lexer.Next(); kind != 0; kind = lexer.Next() {
		sum = add(sum, kind, len(lexer.Bytes()))
	}
	return sum
}

func standard(text []byte) (sum uint32) {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(text)), text, nil, scanner.ScanComments)
	for {
		switch _, t, literal := s.Scan(); {
		case t == token.EOF:
			return sum
		case t == token.IDENT:
			sum = add(sum, NAME, len(literal))
		case t == token.SEMICOLON && literal == "\n":
		case t.IsOperator():
			sum = add(sum, OPERATOR, len(t.String()))
		case t == token.COMMENT:
			sum = add(sum, COMMENT, len(literal))
		case t.IsKeyword():
			sum = add(sum, KEYWORD, len(literal))
		case t == token.STRING || t == token.CHAR:
			sum = add(sum, QUOTED, len(literal))
		default:
			sum = add(sum, NUMBER, len(literal))
		}
	}
}

func main() {
	text, err := os.ReadFile(os.Args[1])
	if err != nil {
		panic(err)
	}
	text = append(text, 0)[:len(text)]
	scan := scanners[os.Args[2]]
	scan(text) // so that no scanner pays for the first touch of the text's pages
	start := time.Now()
	sum := scan(text)
	fmt.Println(time.Since(start).Seconds(), sum)
}
