package file

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kleene/kleene/internal/fa/notation"
)

// This file cuts the lines of a list of transitions into terms.

// A term is a word, a sign, a quoted string, a set of characters, or a group in parentheses or braces.
type term struct {
	text  string // as written
	line  int
	parts []term // of a group, with its commas
}

const (
	maxGroupDepth = 16      // a set of transitions between sets of pairs has five levels
	maxStatement  = 1 << 21 // bytes, since all the terms of one are held at once
)

var listArrows = append([]string{"↦", ":="}, arrows...)

func (t term) isGroup() bool { return t.text[0] == '(' || t.text[0] == '{' }
func (t term) isSet() bool   { return t.text[0] == '{' }

func (t term) isWord() bool {
	r, _ := utf8.DecodeRuneInString(t.text)
	return isNameChar(r)
}

func (t term) isArrow() bool { return t.text == "=" || slices.Contains(listArrows, t.text) }

// isName reports whether the term can name a state.
func (t term) isName() bool {
	return t.isWord() || t.isGroup() || len(t.text) > 2 && strings.Contains(`"[`, t.text[:1]) || t.text == "∅"
}

// name returns the state that the term names. A subscript may be typed in any way: q₀ and q_0 are q0.
func (t term) name() string {
	if !t.isWord() {
		return nameOf(t.text)
	}
	stem, index, found := strings.Cut(t.text, "_")
	if !found || stem == "" || index == "" || strings.Trim(index, "0123456789") != "" {
		stem, index = t.text, ""
	}
	return strings.Map(func(r rune) rune {
		if '₀' <= r && r <= '₉' {
			return r - '₀' + '0'
		}
		return r
	}, stem+index)
}

// items returns the parts of a group between its commas. A comma where an item is due is that item.
func (t term) items() (items [][]term) {
	var item []term
	for _, part := range t.parts {
		if part.text == "," && len(item) > 0 {
			items = append(items, item)
			item = nil
		} else {
			item = append(item, part)
		}
	}
	if len(item) > 0 {
		items = append(items, item)
	}
	return items
}

// spelled joins terms as they might have been written: with a blank only between two words.
func spelled(terms []term) string {
	var text strings.Builder
	for i, t := range terms {
		if i > 0 && t.isWord() && terms[i-1].isWord() {
			text.WriteByte(' ')
		}
		text.WriteString(t.text)
	}
	return text.String()
}

// A termScanner reads terms from a text whose lines end in \n.
type termScanner struct {
	rest  string
	line  int
	floor int // the length that rest may shrink to within this statement
}

// statements yields the terms of each line that has any. A group may go on over several lines.
func statements(text string) iter.Seq2[[]term, *Error] {
	return func(yield func([]term, *Error) bool) {
		s := &termScanner{rest: text, line: 1}
		for s.rest != "" {
			s.floor = len(s.rest) - maxStatement
			terms, err := s.terms('\n', 0)
			if (len(terms) > 0 || err != nil) && (!yield(terms, err) || err != nil) {
				return
			}
		}
	}
}

// terms reads up to and including the end of a line or a group.
func (s *termScanner) terms(end byte, depth int) (terms []term, _ *Error) {
	first := s.line
	lineStart := depth == 0
	for s.rest != "" {
		r, width := utf8.DecodeRuneInString(s.rest)
		switch {
		case len(s.rest) < s.floor:
			return nil, errorAt(first, "the statement is longer than the limit of %d bytes", maxStatement)
		case unicode.IsSpace(r) || r == rune(end):
			s.rest = s.rest[width:]
			if r == '\n' {
				s.line++
				lineStart = true
			}
			if r == rune(end) {
				return terms, nil
			}
			continue
		case s.atComment(lineStart, depth, terms):
			line, _, _ := strings.Cut(s.rest, "\n")
			s.rest = s.rest[len(line):]
			continue
		}
		t, err := s.term(depth)
		if err != nil {
			return nil, err
		}
		terms = append(terms, t)
		lineStart = false
	}
	if depth > 0 {
		return nil, errorAt(first, `the bracket is never closed with %c; a bracket that is a symbol goes in quotes, as in "("`, end)
	}
	return terms, nil
}

// atComment tells a comment from the symbol #, which stands in a group, in an arrow, or after a comma or a state alone.
func (s *termScanner) atComment(lineStart bool, depth int, before []term) bool {
	if strings.HasPrefix(s.rest, "//") || lineStart && strings.HasPrefix(s.rest, "```") {
		return true
	}
	if s.rest[0] != '#' {
		return false
	}
	if lineStart {
		return true
	}
	if depth > 0 || len(before) < 2 {
		return false
	}
	last := before[len(before)-1].text
	after := strings.TrimLeft(s.rest[1:], " \t-")
	inArrow := last == "-" && (strings.HasPrefix(after, ">") || strings.HasPrefix(after, "→"))
	return last != "," && !inArrow
}

func (s *termScanner) term(depth int) (term, *Error) {
	t := term{line: s.line}
	start := s.rest
	if group := strings.IndexByte("({", s.rest[0]); group >= 0 {
		if depth == maxGroupDepth {
			return t, errorAt(s.line, "brackets are nested deeper than the limit of %d", maxGroupDepth)
		}
		s.rest = s.rest[1:]
		var err *Error
		t.parts, err = s.terms(")}"[group], depth+1)
		t.text = start[:len(start)-len(s.rest)]
		return t, err
	}
	length, err := atomLength(s.rest)
	t.text = s.rest[:length]
	s.rest = s.rest[length:]
	return t, at(s.line, err)
}

// atomLength measures a term that is no group. It ends within its line.
func atomLength(text string) (int, error) {
	r, length := utf8.DecodeRuneInString(text)
	switch {
	case r == '"' || r == '\'':
		quoted, err := strconv.QuotedPrefix(text)
		if err != nil {
			return 0, fmt.Errorf("%c is never closed, or what it quotes is not a Go string or character", r)
		}
		return len(quoted), nil
	case r == '[':
		length = notation.SetLength(text)
	case r == '\\' && len(text) > 1:
		length = max(escapeLength(text), 1+len(leadingName(text[1:]))) // the second for \delta
	case r == ')' || r == '}':
		return 0, fmt.Errorf(`%c closes nothing; a bracket that is a symbol goes in quotes, as in ")"`, r)
	case isNameChar(r):
		length = len(leadingName(text))
	}
	for _, arrow := range listArrows {
		if strings.HasPrefix(text, arrow) {
			return len(arrow), nil
		}
	}
	if length == 0 || length > len(text) || strings.Contains(text[:length], "\n") {
		return 0, errors.New(`a set or an escape is never finished; a bracket or a backslash that is a symbol goes in quotes, as in "["`)
	}
	return length, nil
}
