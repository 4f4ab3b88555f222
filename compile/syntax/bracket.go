package syntax

import (
	"strings"
	"unicode/utf8"

	"github.com/kleene/kleene/internal/clip"
)

// A member is one element of a bracket expression.
type member struct {
	kind memberKind
	char rune
	set  Set // of a classMember, with case already folded
}

type memberKind uint8

const (
	plainMember      memberKind = iota // a character that stands for itself
	quotedMember                       // \c or [.c.]
	equivalentMember                   // [=c=], which cannot be the end of a range
	classMember
)

func (m member) canBoundRange() bool { return m.kind <= quotedMember }

// bracket parses a bracket expression. Case is folded before negation, so [^a] excludes A as well.
func (p *parser) bracket() Set {
	open := p.pos
	p.pos++
	negated := p.eat("^")
	first := p.pos
	var parts bracketParts
	allPlain := true
	for p.pos == first || !p.eat("]") {
		at := p.pos
		m := p.member(open)
		allPlain = allPlain && m.kind == plainMember
		switch {
		case m.kind == plainMember && m.char == '-' && at != first && p.more() && !p.at("]") && p.Dialect != Default:
			p.fail(at, "- follows a range or a class; put it first or last to match it")
		case m.canBoundRange() && p.at("-") && !p.at("-]"):
			p.pos++
			allPlain = false
			r := p.rangeFrom(m.char, at, open)
			if p.rule != nil && isAmbiguous(r) {
				parts.exact = append(parts.exact, r)
			} else {
				parts.toFold = appendRange(parts.toFold, r)
			}
		case m.kind == classMember:
			parts.classes = append(parts.classes, m.set)
		default:
			parts.toFold = append(parts.toFold, Range{m.char, m.char})
		}
	}
	if body := p.src[first : p.pos-1]; allPlain && p.Dialect != Lex && looksLikeClass(body) {
		p.fail(open, "a class goes inside brackets: write [[:space:]], not [:space:]")
	}
	key := bracketKey{p.src[open:p.pos], p.fold}
	set, seen := p.brackets[key]
	if seen {
		return set
	}
	if set = p.merge(open, parts); negated {
		set = set.Complement()
	}
	if p.brackets == nil {
		p.brackets = map[bracketKey]Set{}
	}
	p.brackets[key] = set
	return set
}

// A bracketKey finds the set of a bracket expression that has been parsed before.
type bracketKey struct {
	text string
	fold Fold
}

type bracketParts struct {
	toFold, exact []Range
	classes       []Set
}

func (p *parser) merge(open int, parts bracketParts) Set {
	set := NewSet(parts.toFold...)
	p.spend(open, p.fold.cost(set))
	set = p.fold.close(set)
	ranges := parts.exact
	for _, class := range parts.classes {
		p.spend(open, len(class))
		ranges = append(ranges, class...)
	}
	if len(ranges) == 0 {
		return set
	}
	return set.Union(ranges)
}

// spend accounts for the ranges that building a set takes, since a short pattern can name very many.
func (p *parser) spend(at, ranges int) {
	if p.ranges += ranges; p.ranges > maxRanges {
		p.fail(at, "the character sets are larger in all than the limit of %d ranges", maxRanges)
	}
}

func looksLikeClass(body string) bool {
	return body[0] == ':' && body[len(body)-1] == ':' && strings.Trim(body, ":") != ""
}

// isAmbiguous reports whether flex takes the range as written even when it ignores case.
func isAmbiguous(r Range) bool {
	return r.Hi < utf8.RuneSelf && !(isLetter(byte(r.Lo)) && isLetter(byte(r.Hi)) && r.Lo&0x20 == r.Hi&0x20)
}

// appendRange leaves the surrogates, which stand for stray bytes, out of a range of real characters.
func appendRange(ranges []Range, r Range) []Range {
	if r.Lo < 0xD800 && r.Hi > 0xDFFF {
		return append(ranges, Range{r.Lo, 0xD7FF}, Range{0xE000, r.Hi})
	}
	return append(ranges, r)
}

func (p *parser) rangeFrom(lo rune, at, open int) Range {
	hi := p.member(open)
	if !hi.canBoundRange() {
		p.fail(at, "a range cannot end in a class")
	}
	if hi.char < lo {
		p.fail(at, "range %#q runs backwards", p.src[at:p.pos])
	}
	return Range{lo, hi.char}
}

// member parses one element of the bracket expression that opens at the given offset.
func (p *parser) member(open int) (m member) {
	at := p.pos
	switch {
	case p.atLineEnd():
		p.fail(open, causeUnclosedSet)
	case p.Dialect == Lex && p.atLexClass(), p.Dialect != Lex && p.at("[:"):
		return member{kind: classMember, set: p.namedClass(open)}
	case p.Dialect != Lex && p.at("[."):
		m = member{kind: quotedMember, char: p.collatingElement(open, ".]")}
	case p.Dialect != Lex && p.at("[="):
		m = member{kind: equivalentMember, char: p.collatingElement(open, "=]")}
	case (p.Dialect == Lex || p.Dialect == Default) && p.eat(`\`):
		if set, ok := p.classEscape(at); ok {
			return member{kind: classMember, set: set}
		}
		if p.atLineEnd() {
			p.fail(open, causeUnclosedSet)
		}
		m = member{kind: quotedMember, char: p.charEscape(at)}
	default:
		m.char = p.next()
	}
	if p.Dialect == Lex && p.Bytes && p.src[p.pos-1] >= utf8.RuneSelf {
		p.needUnicode(at, "a non-ASCII character in brackets")
	}
	p.namesCR = p.namesCR || m.char == '\r'
	return m
}

// atLexClass reports whether [:name:] stands here. To flex, any other [: is two characters.
func (p *parser) atLexClass() bool {
	start := p.pos
	defer func() { p.pos = start }()
	return (p.eat("[:^") || p.eat("[:")) && p.span(isLetter) != "" && p.at(":]")
}

// enclosed consumes a two-byte opener, a name and the closer, and returns the name.
func (p *parser) enclosed(open int, closer string) string {
	name, _, found := strings.Cut(p.src[p.pos+2:], closer)
	if !found {
		p.fail(open, "%s has no closing %s", p.src[p.pos:p.pos+2], closer)
	}
	p.pos += 2 + len(name) + len(closer)
	return name
}

func (p *parser) namedClass(open int) Set {
	at := p.pos
	c := class{name: p.enclosed(open, ":]"), ascii: p.Bytes}
	posix := p.Dialect == ERE || p.Dialect == BRE
	if !posix {
		c.name, c.negated = strings.CutPrefix(c.name, "^")
	}
	if p.Dialect == Lex {
		c.name = strings.ToLower(c.name)
	}
	// Every other class holds both cases of a letter or neither.
	if p.fold != NoFold && (c.name == "upper" || c.name == "lower") {
		c.name = "alpha"
	}
	set, ok := c.set()
	if !ok || p.Dialect != Default && (c.name == "word" || c.name == "ascii") {
		p.fail(at, "unknown class %#q", clip.Text(p.src[at:p.pos]))
	}
	return set
}

// collatingElement parses [.c.] or [=c=]. In code point order, each is the character alone.
func (p *parser) collatingElement(open int, closer string) rune {
	at := p.pos
	name := p.enclosed(open, closer)
	if name != "" {
		if r, width := p.encoding.Decode([]byte(name)); width == len(name) {
			return r
		}
	}
	p.fail(at, "%#q must hold exactly one character", clip.Text(p.src[at:p.pos]))
	return 0
}
