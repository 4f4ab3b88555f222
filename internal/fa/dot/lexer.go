package dot

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind uint8

const (
	endOfText   tokenKind = iota
	punctuation           // or an edge operator
	bareID                // a name, a number or a keyword
	quotedID
	htmlID
)

type token struct {
	kind tokenKind
	text string // without the outer quotes or angle brackets
	line int
}

func (t token) isID() bool { return t.kind >= bareID }

func (t token) is(text string) bool {
	return t.kind == punctuation && t.text == text || t.kind == bareID && strings.EqualFold(t.text, text)
}

// A lexer holds one token. After a fault it is at the end of the text, which stops the parser's loops.
type lexer struct {
	rest  string
	line  int
	token token
	err   *Error
}

func newLexer(text string) *lexer {
	l := &lexer{rest: text, line: 1}
	l.advance()
	return l
}

func (l *lexer) fail(line int, format string, args ...any) {
	if l.err == nil {
		l.err = &Error{line, fmt.Errorf(format, args...)}
	}
	l.rest = ""
	l.token = token{line: line}
}

func (l *lexer) take(length int) string {
	text := l.rest[:length]
	l.rest = l.rest[length:]
	l.line += strings.Count(text, "\n")
	return text
}

func (l *lexer) skipBlanks() {
	for {
		l.take(len(l.rest) - len(strings.TrimLeftFunc(l.rest, unicode.IsSpace)))
		switch {
		case strings.HasPrefix(l.rest, "/*"):
			end := strings.Index(l.rest[2:], "*/")
			if end < 0 {
				l.fail(l.line, "the comment is never closed")
				return
			}
			l.take(end + len("/**/"))
		case strings.HasPrefix(l.rest, "//"), strings.HasPrefix(l.rest, "#"), strings.HasPrefix(l.rest, "```"):
			line, _, _ := strings.Cut(l.rest, "\n")
			l.take(len(line))
		default:
			return
		}
	}
}

// advance returns the token in hand, and reads the next.
func (l *lexer) advance() token {
	old := l.token
	l.skipBlanks()
	next := token{kind: punctuation, line: l.line}
	r, width := utf8.DecodeRuneInString(l.rest)
	switch number := numberLength(l.rest); {
	case l.rest == "":
		next = token{line: max(old.line, 1)}
	case strings.HasPrefix(l.rest, "->"), strings.HasPrefix(l.rest, "--"):
		next.text = l.take(2)
	case r == '"':
		next.kind = quotedID
		next.text = l.quoted()
	case r == '<':
		next.kind = htmlID
		next.text = l.html()
	case number > 0:
		next.kind = bareID
		next.text = l.take(number)
		if after, _ := utf8.DecodeRuneInString(l.rest); l.rest != "" && isNameChar(after) {
			l.fail(next.line, "a name that starts with a digit goes in quotes; Graphviz would take %s%c as two", next.text, after)
		}
	case isNameChar(r):
		next.kind = bareID
		next.text = l.take(len(l.rest) - len(strings.TrimLeftFunc(l.rest, isNameChar)))
	default:
		next.text = l.take(width)
	}
	if l.err == nil {
		l.token = next
	}
	return old
}

func isNameChar(r rune) bool {
	return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) || r > unicode.MaxASCII && !unicode.IsSpace(r)
}

func numberLength(text string) int {
	const digits = "0123456789"
	unsigned := strings.TrimPrefix(text, "-")
	rest := strings.TrimLeft(strings.TrimPrefix(strings.TrimLeft(unsigned, digits), "."), digits)
	if !strings.ContainsAny(unsigned[:len(unsigned)-len(rest)], digits) {
		return 0
	}
	return len(text) - len(rest)
}

// quoted reads a string, or several joined by +. Of the escapes only \" and a backslash
// before a line end are the language's own; the rest are a label's.
func (l *lexer) quoted() string {
	var text strings.Builder
	for {
		at := 1
		for ; at < len(l.rest) && l.rest[at] != '"'; at++ {
			if l.rest[at] != '\\' || at+1 == len(l.rest) {
				text.WriteByte(l.rest[at])
				continue
			}
			at++
			switch l.rest[at] {
			case '\n':
			case '"':
				text.WriteByte('"')
			default:
				text.WriteString(l.rest[at-1 : at+1])
			}
		}
		if at == len(l.rest) {
			l.fail(l.line, "the string is never closed")
			return ""
		}
		l.take(at + 1)
		l.skipBlanks()
		if !strings.HasPrefix(l.rest, "+") {
			return text.String()
		}
		l.take(1)
		l.skipBlanks()
		if !strings.HasPrefix(l.rest, `"`) {
			l.fail(l.line, "+ joins strings in quotes")
			return ""
		}
	}
}

func (l *lexer) html() string {
	depth := 0
	for at := range len(l.rest) {
		switch l.rest[at] {
		case '<':
			depth++
		case '>':
			depth--
		}
		if depth == 0 {
			return l.take(at + 1)[1:at]
		}
	}
	l.fail(l.line, "the < of an HTML string is never closed")
	return ""
}
