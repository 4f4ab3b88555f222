// This program times one Go scanner: driver FILE SCANNER. It prints seconds and a checksum.
package main

import (
	"bytes"
	"fmt"
	"go/scanner"
	"go/token"
	"os"
	"strings"
	"time"
)

// An input is a text, whole and in lines. A NUL follows each piece, for re2go's scanners to stop at.
type input struct {
	text       []byte
	lines      []string
	endedLines []string // with their NULs
}

// values is where the actions of the query and configuration scanners leave what they compute.
type values struct {
	number int
	text   string
	quoted []byte
}

func add(sum uint32, kind, value int) uint32 { return sum*31 + uint32(kind*value) }

func (v *values) digest() int { return v.number + len(v.text) + len(v.quoted) }

// The loops are written out, since one that is shared would call Next through an interface.
var scanners = map[string]func(in input) (sum uint32){
	"go":        func(in input) uint32 { return drainGo(NewGoLexerBytes(in.text)) },
	"go-stream": func(in input) uint32 { return drainGo(NewGoLexer(bytes.NewReader(in.text))) },
	"go-lines": func(in input) (sum uint32) {
		for _, line := range in.lines {
			lexer := NewGoLexerString(line)
			for kind := lexer.Next(); kind != 0; kind = lexer.Next() {
				sum = add(sum, kind, len(lexer.Bytes()))
			}
		}
		return sum
	},
	"computed": func(in input) (sum uint32) {
		lexer := NewComputedLexerBytes(in.text)
		for kind := lexer.Next(); kind != 0; kind = lexer.Next() {
			sum = add(sum, kind, len(lexer.Bytes()))
		}
		return sum
	},
	"query": func(in input) (sum uint32) {
		for _, line := range in.lines {
			lexer := NewQueryLexerString(line)
			for kind := lexer.Next(); kind != 0; kind = lexer.Next() {
				sum = add(sum, kind, lexer.Extra.digest())
			}
		}
		return sum
	},
	"config":        func(in input) uint32 { return drainConfig(NewConfigLexerBytes(in.text)) },
	"config-stream": func(in input) uint32 { return drainConfig(NewConfigLexer(bytes.NewReader(in.text))) },
	"reject": func(in input) (sum uint32) {
		lexer := NewRejectLexerBytes(in.text)
		for kind := lexer.Next(); kind != 0; kind = lexer.Next() {
			sum = add(sum, kind, len(lexer.Bytes()))
		}
		return sum + tally
	},
	"prefixes": func(in input) (sum uint32) {
		lexer := NewPrefixesLexerBytes(in.text)
		for kind := lexer.Next(); kind != 0; kind = lexer.Next() {
			sum = add(sum, kind, len(lexer.Bytes()))
		}
		return sum + tally
	},
	"go/scanner": standard,
}

// tally is what the rules that REJECT have counted.
var tally uint32

func drainGo(lexer *GoLexer) (sum uint32) {
	for kind := lexer.Next(); kind != 0; kind = lexer.Next() {
		sum = add(sum, kind, len(lexer.Bytes()))
	}
	return sum
}

func drainConfig(lexer *ConfigLexer) (sum uint32) {
	for kind := lexer.Next(); kind != 0; kind = lexer.Next() {
		sum = add(sum, kind, lexer.Extra.digest())
	}
	return sum
}

// decimal is the value of some digits.
func decimal(digits []byte) (n int) {
	for _, c := range digits {
		n = 10*n + int(c-'0')
	}
	return n
}

func standard(in input) (sum uint32) {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(in.text)), in.text, nil, scanner.ScanComments)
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
	in := input{text: append(text, 0)[:len(text)]}
	ended := strings.ReplaceAll(string(text), "\n", "\x00") + "\x00"
	for line := range strings.SplitAfterSeq(ended, "\x00") {
		if line != "" {
			in.lines = append(in.lines, line[:len(line)-1])
			in.endedLines = append(in.endedLines, line)
		}
	}
	scan := scanners[os.Args[2]]
	scan(in) // so that no scanner pays for the first touch of the text's pages
	tally = 0
	start := time.Now()
	sum := scan(in)
	fmt.Println(time.Since(start).Seconds(), sum)
}
