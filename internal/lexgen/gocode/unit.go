package gocode

import (
	"cmp"
	"errors"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"slices"
	"strings"

	"github.com/kleene/kleene/internal/lexgen/spec"
)

// maxDepth limits the syntax tree of code, whose formatted size grows with the square of its depth.
const maxDepth = 1000

// A unit is a piece of the spec's code, wrapped and parsed as a Go file.
type unit struct {
	source     *spec.Source
	code       spec.Code
	repairs    []edit // turned code.Text into Go's syntax
	text       string
	start, end int // of the code in text
	file       *ast.File

	bindings map[string][]binding
	edits    []edit // to text
	uses     Uses
	body     []ast.Stmt // of an action
	results  []ast.Expr // that it returns from Next
}

// An edit replaces a range of a text, and keeps its number of lines.
type edit struct {
	from, to int
	text     string
}

func apply(text string, from, to int, edits []edit) string {
	slices.SortStableFunc(edits, func(a, b edit) int { return cmp.Compare(a.from, b.from) })
	var b strings.Builder
	for _, e := range edits {
		if from <= e.from && e.to <= to {
			b.WriteString(text[from:e.from] + e.text)
			from = e.to
		}
	}
	return b.String() + text[from:to]
}

func (t *translator) parse(code spec.Code, opening, closing string) (*unit, error) {
	u := &unit{source: t.spec.Source, code: code, repairs: append(t.repairs(code.Text), t.latin1Repairs(code)...), start: len(opening)}
	u.text = opening + apply(code.Text, 0, len(code.Text), u.repairs) + closing
	u.end = len(u.text) - len(closing)
	var err error
	u.file, err = parser.ParseFile(t.files, "", u.text, parser.SkipObjectResolution)
	if list, ok := errors.AsType[scanner.ErrorList](err); ok {
		return nil, u.errorf(u.file.FileStart+token.Pos(list[0].Pos.Offset), "this is not Go: %s", list[0].Msg)
	}
	if err != nil {
		return nil, err
	}
	ast.PreorderStack(u.file, nil, func(n ast.Node, stack []ast.Node) bool {
		if len(stack) > maxDepth && err == nil {
			err = u.errorf(n.Pos(), "the code nests deeper than the limit of %d", maxDepth)
		}
		return err == nil
	})
	return u, err
}

// repairs returns the edits that put parentheses in BEGIN X, and that rename
// a start condition such as string or import where it can mean nothing else.
func (t *translator) repairs(text string) (edits []edit) {
	var s scanner.Scanner
	file := token.NewFileSet().AddFile("", -1, len(text))
	s.Init(file, []byte(text), nil, 0)
	for third, second, last := "", "", ""; ; {
		pos, tok, word := s.Scan()
		if tok == token.EOF {
			return edits
		}
		word = cmp.Or(word, tok.String())
		name := word
		if constant, ok := t.Names.constants[word]; ok && isReserved(word) {
			name = constant
		}
		at := file.Offset(pos)
		switch {
		case last == "BEGIN" && !slices.Contains([]string{"const", "var", "type", "goto"}, second) &&
			(word == "0" || word == "YY_START" || t.Names.constants[word] != "" || tok == token.IDENT && endsStatement(text[at+len(word):])):
			edits = append(edits, edit{at, at + len(word), "(" + name + ")"})
		case last == "BEGIN" && tok == token.INT:
			edits = append(edits, edit{at, at + len(word), "(" + word + ")"})
		case name != word && third != "." && (last == "(" && (second == "BEGIN" || second == "yy_push_state") ||
			(last == "==" || last == "!=") && (second == "YY_START" || second == "YYSTATE")):
			edits = append(edits, edit{at, at + len(word), name})
		}
		third, second, last = second, last, word
	}
}

// firstToken passes over errors, so that parse reports each at its own place.
func firstToken(text string) token.Token {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(text)), []byte(text), nil, 0)
	_, tok, _ := s.Scan()
	return tok
}

func endsStatement(rest string) bool {
	rest = strings.TrimLeft(rest, " \t")
	return rest == "" || strings.ContainsAny(rest[:1], ";}\n/")
}

func (u *unit) offset(pos token.Pos) int { return int(pos - u.file.FileStart) }

// afterSemicolon returns the offset of pos, or of what follows a semicolon there.
func (u *unit) afterSemicolon(pos token.Pos) int {
	at := u.offset(pos)
	if rest, ok := strings.CutPrefix(strings.TrimLeft(u.text[at:u.end], " \t"), ";"); ok {
		return u.end - len(rest)
	}
	return at
}

func (u *unit) errorf(pos token.Pos, format string, args ...any) error {
	return u.source.Errorf(u.specOffset(pos), format, args...)
}

// specOffset returns where pos is in the spec.
func (u *unit) specOffset(pos token.Pos) int {
	at := u.offset(pos) - u.start
	for _, e := range u.repairs {
		if at > e.from {
			at = max(e.from, at-len(e.text)+e.to-e.from)
		}
	}
	return u.code.Offset + min(max(at, 0), len(u.code.Text))
}

func (u *unit) replace(from, to token.Pos, text string) {
	text += strings.Repeat("\n", strings.Count(u.text[u.offset(from):u.offset(to)], "\n"))
	u.edits = append(u.edits, edit{u.offset(from), u.offset(to), text})
}

func (u *unit) fragment(from, to int) Fragment {
	line := u.source.Line(u.code.Offset) + strings.Count(u.text[:from], "\n")
	return Fragment{apply(u.text, from, to, u.edits), line}
}
