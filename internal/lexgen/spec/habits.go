package spec

import (
	"strings"
	"unicode/utf8"
)

// This file warns of patterns that flex reads in one way, and that other notations read in another.

// A patternWalk is a place in a pattern or definition.
type patternWalk struct {
	*parser
	Code
	i int
}

func (w *patternWalk) rest() string { return w.Text[w.i:] }

func (w *patternWalk) warnHere(format string, args ...any) { w.warn(w.Offset+w.i, format, args...) }

// follows reports whether the byte before the place is one of those given.
func (w *patternWalk) follows(bytes string) bool {
	return w.i > 0 && strings.IndexByte(bytes, w.Text[w.i-1]) >= 0
}

// precedes reports whether the byte n after the place is one of those given.
func (w *patternWalk) precedes(n int, bytes string) bool {
	return w.i+n < len(w.Text) && strings.IndexByte(bytes, w.Text[w.i+n]) >= 0
}

// skipPast moves to just after the next end, or to the end of the pattern.
func (w *patternWalk) skipPast(end string) {
	_, after, _ := strings.Cut(w.rest(), end)
	w.i = len(w.Text) - len(after)
}

func (p *parser) checkHabits(pattern Code) {
	if p.layout.suspect {
		return // it has a warning, and is hardly a pattern
	}
	w := &patternWalk{parser: p, Code: pattern}
	if isSingleQuoted(pattern.Text) {
		w.warnHere(`single quotes are characters to match; quote text with "`)
	}
	for w.i < len(w.Text) {
		switch rest := w.rest(); {
		case strings.HasPrefix(rest, "(?#"):
			w.skipPast(")")
		case strings.HasPrefix(rest, "/*"):
			w.skipPast("*/")
		case rest[0] == '"':
			for w.i++; w.i < len(w.Text) && w.Text[w.i] != '"'; {
				w.char()
			}
			w.i++
		case rest[0] == '[':
			w.bracket()
		default:
			w.operator()
			w.char()
		}
	}
}

// isSingleQuoted reports whether a pattern is an operator or a word in single quotes, as in a grammar.
// A pattern for character literals, such as '.', is neither.
func isSingleQuoted(pattern string) bool {
	if len(pattern) < len("'+'") || pattern[0] != '\'' || pattern[len(pattern)-1] != '\'' {
		return false
	}
	inner := pattern[1 : len(pattern)-1]
	isWord := len(inner) > 1 && strings.Trim(inner, letters) == ""
	return isWord || strings.Trim(inner, "+-*=<>!&%,;:") == ""
}

const letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

// operator checks what stands at the place, outside quotes and brackets.
func (w *patternWalk) operator() {
	rest := w.rest()
	char, width := utf8.DecodeRuneInString(strings.TrimPrefix(rest, `\`))
	length := width
	if rest[0] == '\\' {
		length++
	}
	repeated := w.precedes(length, "*+?") || w.precedes(length, "{") && w.precedes(length+1, "0123456789")
	switch {
	case w.i > 0 && char == '\u00A0' && rest[0] != '\\' && !w.follows("(|"):
		w.warnHere(`this no-break space is part of the pattern; end the pattern with a plain blank, or put the character in quotes`)
	case char == '“' && strings.HasSuffix(rest, "”") && !strings.ContainsAny(rest, "[(|.{"):
		w.warnHere(`curly quotes are characters to match; quote text with "`)
	case width > 1 && repeated && !w.Options.Unicode:
		w.warnHere(`only the last byte of %c is repeated; write "%[1]c", or set %%option unicode`, char)
	case strings.HasPrefix(rest, "*?") || strings.HasPrefix(rest, "+?"):
		w.warnHere(`%s is not lazy: the longest match wins; repeat a set that leaves out the end, as in [^"]*`, rest[:2])
	case rest[0] == '^' && w.follows("(|") && len(rest) > 1 && !w.precedes(1, "|)=^"):
		w.warnHere(`^ is an anchor only at the start of a rule; give this choice a rule of its own, or write \^ for the character`)
	case rest[0] == '$' && w.precedes(1, "|)") && w.i > 0 && !w.follows("(|$"):
		w.warnHere(`$ is an anchor only at the end of a rule; give this choice a rule of its own, or write \$ for the character`)
	case w.atBackReference():
		w.warnHere(`%s is a control character, not a back-reference; give each choice of the group a rule of its own`, rest[:2])
	case w.atWordBoundary():
		w.warnHere(`\b is a backspace, not the edge of a word; the longest match already keeps words whole`)
	}
}

// atBackReference reports whether a lone \1, \2 or \3 comes after a group, and is not one of several choices.
func (w *patternWalk) atBackReference() bool {
	isLone := w.precedes(0, `\`) && w.precedes(1, "123") && !w.precedes(2, "01234567")
	return isLone && !w.follows("(|") && strings.HasPrefix(w.Text, "(") && strings.Contains(w.Text[:w.i], ")")
}

// atWordBoundary reports whether a \b stands between a word and an end of the pattern.
func (w *patternWalk) atWordBoundary() bool {
	if !strings.HasPrefix(w.rest(), `\b`) || len(w.Text) < 4 {
		return false
	}
	inWord := func(c byte) bool { return isLetter(c) && c != '_' } // _\b underlines, in a printer's text
	if w.i == 0 {
		return inWord(w.Text[2]) || strings.HasSuffix(w.Text, `\b`) && w.precedes(2, `(["{`)
	}
	return w.i > 1 && w.rest() == `\b` && inWord(w.Text[w.i-1]) && w.Text[w.i-2] != '\\' && !strings.HasPrefix(w.Text, `\b`)
}

func (w *patternWalk) bracket() {
	if name := className(w.rest()); name != "" {
		w.warnHere("%s is a set of these few characters; the class is [%[1]s]", name)
	}
	w.i++
	if w.precedes(0, "^") {
		w.i++
	}
	for first := w.i; w.i < len(w.Text) && (w.Text[w.i] != ']' || w.i == first); {
		if name := className(w.rest()); name != "" {
			w.i += len(name)
			continue
		}
		if strings.HasPrefix(w.rest(), "A-z") {
			w.warnHere("A-z also holds [ \\ ] ^ _ and `; the letters are A-Za-z")
		}
		w.char()
	}
	w.i++
}

// className returns the [:name:] that text starts with, or "".
func className(text string) string {
	if !strings.HasPrefix(text, "[:") {
		return ""
	}
	const shortest = len("[:word:]")
	after := strings.TrimLeft(strings.TrimPrefix(text[2:], "^"), letters)
	length := len(text) - len(after) + len(":]")
	if !strings.HasPrefix(after, ":]") || length < shortest {
		return ""
	}
	return text[:length]
}

// char passes over one character or escape.
func (w *patternWalk) char() {
	if w.Text[w.i] == '\\' && w.i+1 < len(w.Text) {
		w.escape(w.Text[w.i+1])
		w.i++
	}
	char, width := utf8.DecodeRuneInString(w.rest())
	if char == utf8.RuneError && width == 1 {
		w.WarnOfLatin1(w.Offset + w.i)
	}
	w.i += width
}

// perlEscapes gives, for the letter of an escape of Perl's, the way to write it here.
var perlEscapes = map[byte]string{
	'd': "[0-9]", 'D': "[^0-9]",
	's': "[[:space:]]", 'S': "[^[:space:]]",
	'w': "[[:alnum:]_]", 'W': "[^[:alnum:]_]",
	'h': "[[:blank:]]", 'R': `\r?\n`, 'e': `\x1b`,
	'A': "^", 'z': "a rule for <<EOF>>", 'Z': "a rule for <<EOF>>",
}

func (w *patternWalk) escape(letter byte) {
	switch {
	case (letter == 'u' || letter == 'U') && w.Options.Unicode:
		w.warnHere(`\%c is the letter %[1]c; write a code point as \x{e9}, and a backslash as \\`, letter)
	case letter == 'u' || letter == 'U':
		w.warnHere(`\%c is the letter %[1]c; write a byte as \x41, a code point as \x{e9} under %%option unicode, and a backslash as \\`, letter)
	case perlEscapes[letter] != "":
		w.warnHere(`\%c is the letter %[1]c; for what it means in Perl, write %s`, letter, perlEscapes[letter])
	}
}
