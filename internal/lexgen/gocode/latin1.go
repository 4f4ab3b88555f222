package gocode

import (
	"fmt"
	"go/scanner"
	"go/token"
	"strings"
	"unicode/utf8"

	"github.com/kleene/kleene/internal/lexgen/spec"
)

// latin1Repairs returns the edits that make UTF-8 of code that is not. Literals keep their bytes,
// as they do in C, and comments are read as Latin-1.
func (t *translator) latin1Repairs(code spec.Code) (edits []edit) {
	if utf8.ValidString(code.Text) {
		return nil
	}
	var s scanner.Scanner
	file := token.NewFileSet().AddFile("", -1, len(code.Text))
	s.Init(file, []byte(code.Text), nil, scanner.ScanComments)
	for {
		pos, tok, text := s.Scan()
		at := file.Offset(pos)
		if tok == token.EOF {
			return edits
		}
		if utf8.ValidString(text) || !strings.HasPrefix(code.Text[at:], text) {
			continue
		}
		spelling := `\x%02x`
		switch {
		case tok == token.COMMENT:
			spelling = "%c"
		case tok != token.STRING && tok != token.CHAR:
			continue
		case text[0] == '`':
			spelling = "` + \"\\x%02x\" + `"
		}
		var b strings.Builder
		for i, c := range []byte(text) {
			if c < utf8.RuneSelf {
				b.WriteByte(c)
				continue
			}
			fmt.Fprintf(&b, spelling, c)
			if tok != token.COMMENT {
				t.spec.WarnOfLatin1(code.Offset + at + i)
			}
		}
		repaired := b.String()
		if text[0] == '`' {
			repaired = "(" + repaired + ")"
		}
		edits = append(edits, edit{at, at + len(text), repaired})
	}
}
