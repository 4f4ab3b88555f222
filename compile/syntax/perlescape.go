package syntax

import (
	"math"
	"strings"
	"unicode"
	"unicode/utf16"
)

// This file parses the escapes of the Perl dialect.

var (
	horizontalSpace = Set{
		{'\t', '\t'}, {' ', ' '}, {0xA0, 0xA0}, {0x1680, 0x1680}, {0x180E, 0x180E},
		{0x2000, 0x200A}, {0x202F, 0x202F}, {0x205F, 0x205F}, {0x3000, 0x3000},
	}
	verticalSpace = Set{{'\n', '\r'}, {0x85, 0x85}, {0x2028, 0x2029}}

	// lineBreak is \R, which never gives back the \n of \r\n.
	lineBreak = &Node{Op: OpAtomic, Sub: []*Node{{Op: OpAlternate, Sub: []*Node{
		{Op: OpLiteral, Text: []rune{'\r', '\n'}},
		{Op: OpSet, Set: verticalSpace},
	}}}}
)

// perlEscape parses, outside brackets, what follows the backslash at the given offset.
func (p *parser) perlEscape(at int) (repeatable bool) {
	if p.perlAssertion(at) {
		return false
	}
	set, ok := p.perlClassEscape(at)
	switch {
	case ok:
		p.pushSet(set)
	case p.eat("Q"):
		before := len(p.stack)
		for p.more() && !p.eat(`\E`) {
			p.pushChar(p.next())
		}
		return len(p.stack) > before
	case p.eat("R"):
		p.push(item{node: lineBreak})
	case !p.at("N{U+") && p.eat("N"):
		p.notNewline(at)
	case p.at("k") || p.at("g"):
		p.letterReference(at)
	case p.atNumberedReference():
		p.needBackReferences(at)
		p.numberedReference(at, "")
	case p.at("G"):
		p.refuse(at, `\G is not supported; \A is the start of the text`)
	case p.at("X"):
		p.refuse(at, `\X, a grapheme cluster, is not supported`)
	case p.at("C"):
		p.refuse(at, `\C, one byte of a character, is not supported`)
	default:
		p.pushChar(p.perlCharEscape(at))
	}
	return true
}

// perlAssertion parses an escape that reads no text, if one follows the backslash at the given offset.
func (p *parser) perlAssertion(at int) bool {
	switch {
	case p.eat("A"):
		p.pushLook(BeginText)
	case p.eat("z"):
		p.pushLook(EndText)
	case p.eat("Z"):
		p.push(item{node: endOrFinalNewline})
	case p.eat("b"):
		p.pushLook(ASCIIWordBoundary)
	case p.eat("B"):
		p.pushLook(NotASCIIWordBoundary)
	case p.at("K") && p.looks > 0:
		p.fail(at, `\K cannot stand inside look-around`)
	case p.eat("K"):
		p.push(item{node: &Node{Op: OpKeep}})
	default:
		return false
	}
	return true
}

// notNewline pushes \N. A brace after it must open a count.
func (p *parser) notNewline(at int) {
	after := p.pos
	if p.at("{") {
		if _, _, ok := p.perlCounts(); !ok {
			p.fail(at, `characters cannot be given by name; write \N{U+416} or \x{416}`)
		}
	}
	p.pos = after
	p.pushSet(anyButNewline)
}

// atNumberedReference reports whether the digits after a backslash are a group's number, and not octal.
func (p *parser) atNumberedReference() bool {
	if !p.more() || !isDigit(p.src[p.pos]) || p.at("0") {
		return false
	}
	if p.PreferGo && !isBackReference(p.rest()) {
		return false
	}
	start := p.pos
	number := p.count()
	p.pos = start
	return number <= maxDigitReference || p.at("8") || p.at("9") || number <= p.scope.opened
}

// perlClassEscape parses an escape that stands for a set, if one follows the backslash at the
// given offset. Ignoring case changes none of them.
func (p *parser) perlClassEscape(at int) (set Set, ok bool) {
	if !p.more() {
		p.fail(at, causeLoneBackslash)
	}
	c := p.src[p.pos]
	switch c | 0x20 {
	case 'd':
		set = asciiClass("digit")
	case 's':
		set = asciiClass("space")
	case 'w':
		set = asciiClass("word")
	case 'h':
		set = horizontalSpace
	case 'v':
		set = verticalSpace
	case 'p':
		return p.perlProperty(at), true
	default:
		return nil, false
	}
	p.pos++
	if c < 'a' {
		set = set.Complement()
	}
	return set, true
}

func (p *parser) perlProperty(at int) Set {
	name, negated := p.propertyName(at)
	loose := strings.Replace(looseName(name), ":", "=", 1)
	var set Set
	switch loose {
	case "xan":
		set = tableSet(unicode.L, unicode.N)
	case "xwd":
		set = tableSet(unicode.L, unicode.N).Union(Set{{'_', '_'}})
	case "xsp", "xps":
		set = tableSet(unicode.Z).Union(horizontalSpace).Union(verticalSpace)
	case "xuc":
		set = Set{{'$', '$'}, {'@', '@'}, {'`', '`'}, {0xA0, unicode.MaxRune}}
	default:
		return p.propertyClass(at, name, class{name: loose, property: true, negated: negated})
	}
	p.spend(at, len(set))
	if negated {
		return set.Complement()
	}
	return set
}

// perlCharEscape parses an escape that stands for one character, after the backslash at the given offset.
func (p *parser) perlCharEscape(at int) rune {
	const letters, chars = "abefnrt", "\a\b\x1b\f\n\r\t"
	c := p.src[p.pos]
	if i := strings.IndexByte(letters, c); i >= 0 {
		p.pos++
		return rune(chars[i])
	}
	switch {
	case digitValue(c) < 8:
		r, _ := p.number(8, 3)
		return p.checkCode(at, r)
	case p.eat("o{"):
		return p.bracedCode(at, 8)
	case p.eat("x{") || p.eat("N{U+"):
		return p.bracedCode(at, 16)
	case p.eat("x"):
		r, _ := p.number(16, 2)
		return r
	case p.eat("c"):
		if !p.more() || p.src[p.pos] < ' ' || p.src[p.pos] > '~' {
			p.fail(at, `\c needs a printable ASCII character, as in \cA`)
		}
		return unicode.ToUpper(p.next()) ^ 0x40
	case c == 'o':
		p.fail(at, `\o needs octal digits in braces, as in \o{101}`)
	case c == 'u' || c == 'U':
		p.fail(at, `unknown escape \%c; write a code point as \x{416}`, c)
	case isLetter(c):
		p.fail(at, `unknown escape \%c; write \\ for a backslash`, c)
	}
	return p.next()
}

// bracedCode parses a character's number and the closing brace.
func (p *parser) bracedCode(at int, base rune) rune {
	opener := p.src[at:p.pos]
	r, digits := p.number(base, math.MaxInt)
	if digits == 0 || !p.eat("}") {
		p.fail(at, "%s needs digits of base %d and a closing }", opener, base)
	}
	if utf16.IsSurrogate(r) {
		p.fail(at, "%X is a surrogate, not a character", r)
	}
	return p.checkCode(at, r)
}
