package syntax

import (
	"strings"

	"github.com/kleene/kleene/internal/clip"
)

// A perlBracket reads a bracket expression of the Perl dialect.
type perlBracket struct {
	*parser
	open    int
	quoting bool // inside \Q and \E
}

func (p *parser) perlBracket() Set {
	b := perlBracket{parser: p, open: p.pos}
	if p.posixLength() > 0 {
		p.fail(p.pos, "a class goes inside brackets: write [[:space:]], not [:space:]")
	}
	p.pos++
	negated := b.operator("^")
	var parts bracketParts
	for first := true; first || !b.operator("]"); first = false {
		b.element(&parts)
	}
	set := p.merge(b.open, parts)
	if negated {
		return set.Complement()
	}
	return set
}

// skip passes over the marks of quotes, and under (?xx) blanks.
func (b *perlBracket) skip() {
	for {
		switch {
		case b.eat(`\E`):
			b.quoting = false
		case b.quoting:
			return
		case b.eat(`\Q`):
			b.quoting = true
		case b.extendedSets && (b.eat(" ") || b.eat("\t")):
		default:
			return
		}
	}
}

// operator consumes s if it comes next and is not quoted.
func (b *perlBracket) operator(s string) bool {
	b.skip()
	return !b.quoting && b.eat(s)
}

// element parses a character, a range or a class.
func (b *perlBracket) element(parts *bracketParts) {
	b.skip()
	at := b.pos
	lo := b.member()
	if lo.kind == classMember {
		if b.at("-") && !b.at("-]") && b.rest() != "-" {
			b.fail(b.pos, "- follows a class; put it first or last to match it")
		}
		parts.classes = append(parts.classes, lo.set)
		return
	}
	hi := lo
	if b.operator("-") {
		b.skip()
		if !b.quoting && b.at("]") {
			parts.toFold = append(parts.toFold, Range{'-', '-'})
		} else {
			hi = b.member()
		}
	}
	switch {
	case hi.kind == classMember:
		b.fail(at, "a range cannot end in a class")
	case hi.char < lo.char:
		b.fail(at, "range %#q runs backwards", clip.Text(b.src[at:b.pos]))
	}
	b.namesCR = b.namesCR || lo.char == '\r' || hi.char == '\r'
	parts.toFold = append(parts.toFold, Range{lo.char, hi.char})
}

func (b *perlBracket) member() member {
	at := b.pos
	switch {
	case !b.more():
		b.fail(b.open, causeUnclosedSet)
	case b.quoting:
	case b.posixLength() > 0:
		return member{kind: classMember, set: b.posixClass()}
	case b.eat(`\g`):
		return member{char: 'g'}
	case b.eat(`\`):
		if set, ok := b.perlClassEscape(at); ok {
			return member{kind: classMember, set: set}
		}
		return member{char: b.perlCharEscape(at)}
	}
	return member{char: b.next()}
}

// posixLength returns the length of the [:name:], [.c.] or [=c=] that stands here, or 0.
func (p *parser) posixLength() int {
	s := p.rest()
	if len(s) < 2 || s[0] != '[' || !strings.Contains(":.=", s[1:2]) {
		return 0
	}
	mark := s[1]
	for i := 2; i+1 < len(s); i++ {
		switch {
		case s[i] == '\\' && (s[i+1] == ']' || s[i+1] == '\\'):
			i++
		case s[i] == '[' && s[i+1] == mark, s[i] == ']':
			return 0
		case s[i] == mark && s[i+1] == ']':
			return i + 2
		}
	}
	return 0
}

func (b *perlBracket) posixClass() Set {
	at := b.pos
	b.pos += b.posixLength()
	written := b.src[at:b.pos]
	c := class{ascii: true}
	c.name, c.negated = strings.CutPrefix(written[2:len(written)-2], "^")
	if b.fold != NoFold && (c.name == "upper" || c.name == "lower") {
		c.name = "alpha"
	}
	set, ok := c.set()
	if !ok || written[1] != ':' {
		b.fail(at, "unknown class %#q", clip.Text(written))
	}
	return set
}
