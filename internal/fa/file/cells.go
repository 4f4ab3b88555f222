package file

import (
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kleene/kleene/internal/clip"
	"github.com/kleene/kleene/internal/fa/notation"
)

// This file cuts the lines of a table into fields, at its separator, and those into words, at blanks.

// A field is the words between two separators.
type field []string

// A separator is a bar, a tab, a comma or a semicolon.
type separator rune

// separatorOf tells the separator from the header. A table with only blanks is read as one with bars.
func separatorOf(header string) separator {
	fields, _ := separator('|').fields(header, true)
	if len(fields) > 1 {
		return '|'
	}
	if strings.Contains(header, "\t") {
		return '\t'
	}
	for _, sep := range []separator{';', ','} {
		corner, _, _ := strings.Cut(header, string(sep))
		fields, err := sep.fields(header, true)
		if err == nil && !strings.ContainsAny(corner, "[{") && len(fields) > 1 && !slices.ContainsFunc(fields[1:], func(f field) bool { return len(f) > 1 }) &&
			(len(fields[0]) == 0 || isCornerWord(fields[0][len(fields[0])-1])) {
			return sep
		}
	}
	return '|'
}

func (sep separator) fields(line string, header bool) ([]field, error) {
	const maxLine = 1 << 21
	if len(line) > maxLine {
		return nil, fmt.Errorf("the line is longer than the limit of %d bytes", maxLine)
	}
	if sep == '|' || sep == '\t' {
		return split(line, sep, header)
	}
	reader := csv.NewReader(strings.NewReader(line))
	reader.Comma, reader.TrimLeadingSpace = rune(sep), true
	record, err := reader.Read()
	if fault, ok := errors.AsType[*csv.ParseError](err); ok {
		return nil, fault.Err
	}
	var fields []field
	for i := 0; i < len(record); i++ {
		cell := record[i]
		for strings.Count(cell, "{") > strings.Count(cell, "}") && i+1 < len(record) && !header && len(cell) < 1<<12 {
			i++
			cell += "," + record[i]
		}
		parts, err := split(cell, sep, header)
		if err != nil {
			return nil, err
		}
		fields = append(fields, parts[0])
	}
	return fields, err
}

func split(line string, sep separator, header bool) ([]field, error) {
	fields := []field{nil}
	for line != "" {
		r, width := utf8.DecodeRuneInString(line)
		switch {
		case sep.is(r):
			fields = append(fields, nil)
		case r == '#' && !header:
			return fields, nil
		case !unicode.IsSpace(r):
			var err error
			if width, err = wordLength(line, sep, header); err != nil {
				return nil, err
			}
			fields[len(fields)-1] = append(fields[len(fields)-1], line[:width])
		}
		line = line[width:]
	}
	return fields, nil
}

func (sep separator) is(r rune) bool {
	return sep == '\t' && r == '\t' || sep == '|' && (r == '|' || r > unicode.MaxASCII && strings.ContainsRune(notation.Bars, r))
}

// wordLength measures the word that text starts with. Blanks and separators do not end it
// inside quotes or brackets, and in a row neither do blanks after a comma.
func wordLength(text string, sep separator, header bool) (int, error) {
	for at, afterComma := 0, false; at < len(text); {
		r, width := utf8.DecodeRuneInString(text[at:])
		space := unicode.IsSpace(r)
		switch {
		case '0' <= r && r <= '9' || 'a' <= r && r <= 'z':
		case sep.is(r) || space && !afterComma:
			return at, nil
		case header && r == '\\' && at+1 < len(text) && text[at+1] != ' ' && text[at+1] != '\t':
			width++
		case header && r == '[':
			width = max(width, notation.SetLength(text[at:]))
		case header && (r == '"' || r == '{'):
			if n, err := groupLength(text[at:]); err == nil && !strings.HasPrefix(text[at:], "{ ") {
				width = n
			}
		case !header && strings.ContainsRune(`"{[(`, r):
			var err error
			if width, err = groupLength(text[at:]); err != nil {
				return 0, err
			}
		}
		at, afterComma = at+width, !header && (r == ',' || space)
	}
	return len(text), nil
}

// groupLength measures the quoted string or the bracketed group that text starts with.
func groupLength(text string) (int, error) {
	depth := 0
	for at := 0; at < len(text); at++ {
		switch text[at] {
		case '"':
			quoted, err := strconv.QuotedPrefix(text[at:])
			if err != nil {
				return 0, fmt.Errorf("%#q is not a complete Go-quoted string", clip.Text(text[at:]))
			}
			at += len(quoted) - 1
		case '{', '[', '(':
			depth++
		case '}', ']', ')':
			depth--
		}
		if depth == 0 {
			return at + 1, nil
		}
	}
	return 0, fmt.Errorf("%c is never closed", text[0])
}

// splitList cuts text at the commas and blanks that are outside quotes and brackets.
func splitList(text string) (items []string) {
	start := 0
	for at := 0; at <= len(text); {
		r, width := utf8.DecodeRuneInString(text[at:])
		if at == len(text) || r == ',' || r == ';' || unicode.IsSpace(r) {
			if width = max(width, 1); at > start {
				items = append(items, text[start:at])
			}
			start = at + width
		} else if strings.ContainsRune(`"{[(`, r) {
			if width, _ = groupLength(text[at:]); width == 0 {
				width = len(text) - at
			}
		}
		at += width
	}
	return items
}

// isRule reports whether a line only draws the table. Above the header, + and - may be symbols.
func isRule(line string, aboveHeader bool) bool {
	drawing := func(r rune) bool {
		return strings.ContainsRune("-=+|:_~,;—–", r) || '─' <= r && r <= '╿' || unicode.IsSpace(r)
	}
	if strings.TrimFunc(line, drawing) != "" {
		return false
	}
	return !aboveHeader || strings.Trim(line, ",;| \t") == "" ||
		slices.ContainsFunc([]string{"--", "==", "__", "─", "━", "═", "—"}, func(run string) bool { return strings.Contains(line, run) })
}
