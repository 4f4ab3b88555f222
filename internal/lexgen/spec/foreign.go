package spec

import (
	"go/scanner"
	"go/token"
	"slices"
	"strings"
)

// This file recognises the input of other generators, so that an error names the real cause.

const causeGolex = "this looks like a spec for golex, which scans inside a function of yours; " +
	"flex writes the whole lexer, so drop that function and the %yy lines, and call NewLexer and Next"

// signs are the first words of lines that only another generator reads.
var signs = []struct {
	words []string
	cause string
}{
	{[]string{"%yyb", "%yyc", "%yym", "%yyn", "%yyt"}, causeGolex},
	{[]string{"%token", "%union", "%left", "%right"}, "this looks like a grammar for goyacc, not a spec for flex"},
	{[]string{"%class", "%cup", "%unicode"}, "this looks like a spec for JFlex; flex has other directives, such as %option unicode, and its actions are Go"},
	{[]string{"/*!re2c"}, "this looks like input for re2c, not a spec for flex"},
	{[]string{"%%{"}, "this looks like input for Ragel, not a spec for flex"},
}

// foreign returns the error for a text that was written for another generator, or nil.
// It is asked only about one that does not parse.
func (s *Source) foreign() *Diagnostic {
	offset, nexRule := 0, -1
	for line := range strings.Lines(s.Text) {
		words := strings.Fields(line)
		for _, sign := range signs {
			if len(words) > 0 && slices.Contains(sign.words, words[0]) {
				return s.Errorf(offset, "%s", sign.cause)
			}
		}
		if strings.HasPrefix(line, "%%") {
			return nil
		}
		if nexRule < 0 && isNexRule(strings.TrimSpace(line)) {
			nexRule = offset
		}
		offset += len(line)
	}
	if nexRule < 0 {
		return nil
	}
	return s.Errorf(nexRule, "this looks like a spec for nex; flex wants a %%%% line before the rules, patterns with no slashes around them, and %%%% before the code")
}

// isNexRule reports whether a line has the form /pattern/ { or /pattern/ <.
func isNexRule(line string) bool {
	if !strings.HasPrefix(line, "/") || strings.HasPrefix(line, "//") || strings.HasPrefix(line, "/*") {
		return false
	}
	return slices.ContainsFunc(strings.Split(line, "/")[2:], func(after string) bool {
		after = strings.TrimLeft(after, " \t")
		return strings.HasPrefix(after, "{") || strings.HasPrefix(after, "<")
	})
}

// openFunction returns the error for a spec that opens a brace in its first section and closes it in its last, or nil.
func (p *parser) openFunction() *Diagnostic {
	for _, code := range p.Prelude {
		if openBraces(code.Text) > 0 && openBraces(p.Epilogue.Text) < 0 {
			return p.Source.Errorf(code.Offset+max(strings.LastIndex(code.Text, "func "), 0), "%s", causeGolex)
		}
	}
	return nil
}

func openBraces(code string) (depth int) {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(code)), []byte(code), nil, 0)
	for {
		switch _, tok, _ := s.Scan(); tok {
		case token.LBRACE:
			depth++
		case token.RBRACE:
			depth--
		case token.EOF:
			return depth
		}
	}
}
