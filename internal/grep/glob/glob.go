// Package glob matches names against the wildcards of fnmatch and of gitignore.
//
// Both are rewritten for package doublestar, which has braces, lacks named classes, and reads
// brackets and stars a little differently from either.
package glob

import (
	"strings"
	"unicode/utf8"

	"github.com/bmatcuk/doublestar/v4"
)

// A Syntax is a way to read wildcards.
type Syntax uint8

// The syntaxes.
const (
	Shell      Syntax = iota // fnmatch with no flags: a slash is like any other character
	ShellBytes               // the same, with each byte a character
	Git                      // each byte is a character, and only ** matches a slash
)

// A Glob is a compiled pattern.
type Glob struct {
	syntax Syntax
	form   form
	head   string // that every match starts with
	tail   string // that every match ends with
	inner  string // that every match holds
	full   string // for doublestar
}

type form uint8

const (
	never   form = iota
	literal      // head
	oneStar      // head*tail
	general
)

// Characters that doublestar cannot take as they are get stand-ins from a private-use plane.
const (
	slashStandIn = 0x10FF00 + '/'
	byteStandIn  = 0x10FF00 // plus a byte that is not UTF-8
)

// Compile compiles a pattern. One that is malformed matches nothing.
func (s Syntax) Compile(pattern string) Glob {
	g := Glob{syntax: s, form: general}
	first := strings.IndexAny(pattern, `*?[\`)
	if first < 0 {
		return Glob{form: literal, head: pattern, tail: pattern}
	}
	last := strings.LastIndexAny(pattern, `*?[]\`)
	g.head, g.tail = pattern[:first], pattern[last+1:]
	if first == last && pattern[first] == '*' {
		g.form = oneStar
		return g
	}
	if s == Git {
		g.tail = strings.TrimPrefix(g.tail, "/") // **/ may match nothing at all
	}
	if !strings.ContainsAny(pattern, `[\`) {
		for part := range strings.FieldsFuncSeq(pattern[first:last], func(r rune) bool { return strings.ContainsRune("*?/", r) }) {
			if len(part) > len(g.inner) {
				g.inner = part
			}
		}
	}
	var ok bool
	g.full, ok = s.rewrite(s.characters(pattern))
	if !ok {
		g.form = never
	}
	return g
}

// Ends returns text that every match starts with, and text that every match ends with. The two may overlap.
func (g *Glob) Ends() (head, tail string) { return g.head, g.tail }

// Literal reports whether the pattern has no wildcard.
func (g *Glob) Literal() bool { return g.form == literal }

// Impossible reports whether the pattern is malformed, or has a set that is empty.
func (g *Glob) Impossible() bool { return g.form == never }

// Match reports whether the pattern matches all of name.
func (g *Glob) Match(name string) bool {
	if g.form == literal {
		return name == g.head
	}
	if g.form == never || !strings.HasSuffix(name, g.tail) || !strings.HasPrefix(name, g.head) {
		return false
	}
	if g.form == oneStar {
		end := len(name) - len(g.tail)
		return len(g.head) <= end && (g.syntax != Git || !strings.Contains(name[len(g.head):end], "/"))
	}
	if !strings.Contains(name, g.inner) {
		return false
	}
	for i := range len(name) {
		if name[i] >= utf8.RuneSelf || name[i] == '/' && g.syntax != Git {
			var b strings.Builder
			for _, r := range g.syntax.characters(name) {
				b.WriteRune(g.syntax.standIn(r))
			}
			name = b.String()
			break
		}
	}
	return doublestar.MatchUnvalidated(g.full, name)
}

func (s Syntax) characters(text string) []rune {
	runes := make([]rune, 0, len(text))
	for len(text) > 0 {
		r, width := utf8.DecodeRuneInString(text)
		if r >= utf8.RuneSelf && (width == 1 || s != Shell) {
			r, width = byteStandIn+rune(text[0]), 1
		}
		runes, text = append(runes, r), text[width:]
	}
	return runes
}

func (s Syntax) standIn(r rune) rune {
	if r == '/' && s != Git {
		return slashStandIn
	}
	return r
}
