package syntax

import (
	"strings"
	"unicode"
)

// The symbols of the textbook dialect, with the look-alikes that typeset pages have.
const (
	textbookUnion  = "+∪|"
	textbookConcat = "·∘⋅◦"
	textbookStar   = "*∗"
	textbookEmpty  = "ελΛϵ"
)

func (p *parser) textbookPattern() *Node {
	it := p.textbookAlternation()
	if p.more() {
		p.fail(p.pos, causeUnopenedGroup)
	}
	return it.node
}

func (p *parser) textbookAlternation() item {
	return p.alternation(p.textbookBranch, func() bool { return p.eatSymbol(textbookUnion) })
}

// peekSymbol passes over white space and returns the next character, or -1 at the end.
func (p *parser) peekSymbol() rune {
	for p.more() {
		at := p.pos
		if r := p.next(); !unicode.IsSpace(r) || p.Bytes && r > unicode.MaxASCII {
			p.pos = at
			return r
		}
	}
	return -1
}

// atSymbol returns the length of the next symbol if it is one of those given, and otherwise 0.
func (p *parser) atSymbol(symbols string) int {
	p.peekSymbol()
	for symbol := range strings.SplitSeq(symbols, "") {
		if p.at(symbol) {
			return len(symbol)
		}
	}
	return 0
}

func (p *parser) eatSymbol(symbols string) bool {
	length := p.atSymbol(symbols)
	p.pos += length
	return length > 0
}

func (p *parser) textbookBranch() item {
	base := len(p.stack)
	for {
		p.textbookAtom()
		for p.atSymbol(textbookStar) > 0 {
			p.repeat(p.pos, 0, Unbounded, false)
			p.eatSymbol(textbookStar)
		}
		if !p.eatSymbol(textbookConcat) && (!p.more() || p.atSymbol(textbookUnion+")") > 0) {
			return p.concat(base)
		}
	}
}

func (p *parser) textbookAtom() {
	if p.peekSymbol() < 0 || p.atSymbol(textbookUnion+textbookConcat+textbookStar+")") > 0 {
		p.fail(p.pos, "an operand is missing; + is union, and the empty word is written ε")
	}
	switch at := p.pos; {
	case p.eatSymbol(textbookEmpty):
		p.push(item{node: &Node{}})
	case p.eat("∅"):
		p.pushSet(nil)
	case p.eat("("):
		p.group(at, func() item {
			it := p.textbookAlternation()
			if !p.eat(")") {
				p.fail(at, causeUnclosedGroup)
			}
			return it
		})
	case p.eat(`\`) && !p.more():
		p.fail(at, causeLoneBackslash)
	default:
		p.pushChar(p.next())
	}
}
