package spec

import "strings"

// This file finds where Go code ends. It knows Go's comments and literals, and no more.

// skipGo passes over one comment, literal or other byte.
func (p *parser) skipGo() {
	at := p.pos
	until := func(end, what string) {
		n := strings.Index(p.text[p.pos:], end)
		if n < 0 {
			p.fail(at, "%s has no closing %s", what, end)
		}
		p.pos += n + len(end)
	}
	switch {
	case p.eat("//"):
		p.restOfLine()
	case p.eat("/*"):
		until("*/", "the comment")
	case p.eat("`"):
		until("`", "the raw string")
	case p.eat(`"`) || p.eat("'"):
		for quote := p.text[at : at+1]; !p.eat(quote); p.pos++ {
			if p.eat(`\`); p.at("\n") {
				p.fail(at, "the literal has no closing %s", quote)
			}
		}
	default:
		p.pos++
	}
}

// percentBraces reads the code between %{ and %}.
func (p *parser) percentBraces() Code {
	open := p.pos
	p.pos += len("%{")
	start := p.pos
	for !p.eat("%}") {
		if !p.more() || p.at("\n%%") {
			p.fail(open, "%%{ has no closing %%}")
		}
		p.skipGo()
	}
	return Code{p.text[start : p.pos-len("%}")], start}
}

func (p *parser) codeBlock() Code {
	code := p.percentBraces()
	p.endLine("%}")
	return code
}

// indentedCode reads a run of indented and empty lines.
func (p *parser) indentedCode() Code {
	start := p.pos
	for p.more() && isSpace(p.text[p.pos]) {
		for !p.eat("\n") {
			p.skipGo()
		}
	}
	return Code{p.text[start:p.pos], start}
}

func (p *parser) topBlock(at int) Code {
	if p.skipBlanks(); !p.at("{") {
		p.fail(at, "%%top needs a { on its line")
	}
	start := p.pos + 1
	p.brackets()
	code := Code{p.text[start : p.pos-1], start}
	p.endLine("the %top block")
	return code
}

// brackets passes from an opening bracket of any kind to just after its partner.
func (p *parser) brackets() {
	const openers, closers = "{([", "})]"
	var open []int
	for {
		if !p.more() || p.at("\n%%") {
			at := open[len(open)-1]
			p.fail(at, "%c is never closed", p.text[at])
		}
		if c := p.text[p.pos]; strings.IndexByte(openers, c) >= 0 {
			open = append(open, p.pos)
		} else if kind := strings.IndexByte(closers, c); kind >= 0 {
			at := open[len(open)-1]
			if p.text[at] != openers[kind] {
				p.fail(at, "%c is closed by %c on line %d", p.text[at], c, p.Source.Line(p.pos))
			}
			open = open[:len(open)-1]
		}
		if p.skipGo(); len(open) == 0 {
			return
		}
	}
}

// action reads to the first newline outside brackets, comments and raw strings.
func (p *parser) action() Code {
	if p.at("%{") {
		return p.codeBlock()
	}
	start := p.pos
	for !p.eat("\n") {
		switch c := p.text[p.pos]; c {
		case '{', '(', '[':
			p.brackets()
		case '}', ')', ']':
			p.fail(p.pos, "%c closes nothing in this action", c)
		default:
			p.skipGo()
		}
	}
	return Code{p.text[start : p.pos-1], start}
}

// prologue reads the code before the first rule as one piece, with blanks for each %{ and %}.
func (p *parser) prologue() {
	p.Prologue.Offset = p.pos
	var text strings.Builder
	for p.more() {
		at := p.pos
		p.skipBlanks()
		indent := p.text[at:p.pos]
		if p.at("%{") {
			text.WriteString(indent + "  " + p.percentBraces().Text + "  ")
			at = p.pos
			p.endLine("%}")
		} else if indent != "" || p.at("\n") || p.at("/*") || p.at("//") {
			for !p.eat("\n") {
				p.skipGo()
			}
		} else {
			break
		}
		text.WriteString(p.text[at:p.pos])
	}
	p.Prologue.Text = text.String()
}
