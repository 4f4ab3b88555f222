package syntax

import (
	"strings"
	"unicode"

	"github.com/kleene/kleene/internal/clip"
)

// The control characters that have a letter, and those letters.
const (
	controlChars   = "\a\b\f\n\r\t\v"
	controlLetters = "abfnrtv"
)

// charEscape parses an escape of the default or lex dialect that stands for one character.
// The backslash, at the given offset, has been consumed.
func (p *parser) charEscape(at int) rune {
	if !p.more() {
		p.fail(at, causeLoneBackslash)
	}
	c := p.src[p.pos]
	if i := strings.IndexByte(controlLetters, c); i >= 0 {
		p.pos++
		return rune(controlChars[i])
	}
	switch {
	case digitValue(c) < 8:
		r, _ := p.number(8, 3)
		return p.checkCode(at, r)
	case p.eat("x{"):
		r, digits := p.number(16, 8)
		if digits == 0 || !p.eat("}") {
			p.fail(at, `\x{ needs hexadecimal digits and a closing }`)
		}
		return p.checkCode(at, r)
	case p.eat("x"):
		r, digits := p.number(16, 2)
		if digits == 0 {
			p.fail(at, `\x needs hexadecimal digits, as in \x41 or \x{416}`)
		}
		return r
	case p.Dialect == Lex:
	case p.eat("e"):
		return 0x1B
	case c == 'u' || c == 'U':
		p.fail(at, `unknown escape \%c; write a code point as \x{416}`, c)
	case isLetter(c) || isDigit(c):
		p.fail(at, `unknown escape \%c; write \\ for a backslash`, c)
	}
	return p.next()
}

// number consumes at most limit digits. Its value saturates above the last code point.
func (p *parser) number(base rune, limit int) (value rune, digits int) {
	for ; digits < limit && p.more() && digitValue(p.src[p.pos]) < base; digits++ {
		value = min(value*base+digitValue(p.src[p.pos]), unicode.MaxRune+1)
		p.pos++
	}
	return value, digits
}

// digitValue returns the value of a hexadecimal digit, and 16 for any other byte.
func digitValue(b byte) rune {
	switch {
	case isDigit(b):
		return rune(b - '0')
	case 'a' <= b|0x20 && b|0x20 <= 'f':
		return rune(b|0x20-'a') + 10
	}
	return 16
}

func (p *parser) checkCode(at int, r rune) rune {
	switch {
	case p.Bytes && r > 0xFF:
		p.needUnicode(at, p.src[at:p.pos])
	case r > unicode.MaxRune:
		p.fail(at, "%s is above the last code point, 10FFFF", p.src[at:p.pos])
	}
	return r
}

// classEscape parses an escape that stands for a set, if one follows the backslash at the given offset.
func (p *parser) classEscape(at int) (set Set, ok bool) {
	if !p.more() {
		return nil, false
	}
	c := p.src[p.pos]
	name := ""
	switch letter := c | 0x20; {
	case letter == 'p' && (p.Dialect == Default || p.Dialect == Lex):
		return p.property(at), true
	case p.Dialect == Lex:
	case letter == 'w':
		name = "word"
	case letter == 's':
		name = "space"
	case letter == 'd' && p.Dialect == Default:
		name = "digit"
	}
	if name == "" {
		return nil, false
	}
	p.pos++
	return class{name: name, ascii: p.Bytes, negated: c < 'a'}.set()
}

// property parses pL, p{Name} or p{^Name}, or their negations with P.
func (p *parser) property(at int) Set {
	if p.Bytes {
		p.needUnicode(at, p.src[at:at+2])
	}
	name, negated := p.propertyName(at)
	return p.propertyClass(at, name, class{name: looseName(name), property: true, fold: p.fold, negated: negated})
}

func (p *parser) propertyName(at int) (name string, negated bool) {
	negated = p.next() == 'P'
	if p.eat("{") {
		negated = negated != p.eat("^")
		name = p.span(func(b byte) bool { return isWord(b) || strings.IndexByte(" -=&:", b) >= 0 })
		if !p.eat("}") {
			name = ""
		}
	} else if p.more() && isLetter(p.src[p.pos]) {
		name = string(p.next())
	}
	if name == "" {
		p.fail(at, `%s needs a name, as in %[1]sL or %[1]s{Greek}`, p.src[at:at+2])
	}
	return name, negated
}

func (p *parser) propertyClass(at int, name string, c class) Set {
	set, ok := c.set()
	if !ok {
		p.fail(at, "unknown Unicode category, script or property %q", clip.Text(name))
	}
	return set
}

func (p *parser) needUnicode(at int, what string) {
	if p.Dialect == Lex {
		p.fail(at, "%s needs %%option unicode: without it, patterns match bytes", what)
	}
	p.fail(at, "%s needs UTF-8, but the pattern matches bytes, as under LC_ALL=C", what)
}
