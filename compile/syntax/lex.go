package syntax

import "github.com/kleene/kleene/internal/clip"

// This file parses flex's patterns. What only a rule of a scanner can have is in rule.go.

func (p *parser) lexPattern() *Node {
	it := p.lexAlternation()
	if p.more() {
		p.fail(p.pos, causeUnopenedGroup)
	}
	return it.node
}

func (p *parser) lexAlternation() item {
	return p.alternation(p.lexBranch, func() bool { return p.eat("|") })
}

// skipLex passes over comments, the ends of spliced definitions, and under (?x: ) white space.
func (p *parser) skipLex() {
	for {
		switch {
		case p.comment("(?#", ")"):
		case p.extended && (p.span(isSpace) != "" || p.comment("/*", "*/")):
		case p.rule != nil && p.leaveSpliced():
		default:
			return
		}
	}
}

// atLineEnd reports whether the text ends here, or in a rule its line.
func (p *parser) atLineEnd() bool {
	return !p.more() || p.rule != nil && (p.at("\n") || p.at("\r\n"))
}

func (p *parser) lexBranch() item {
	base := len(p.stack)
	for p.skipLex(); p.more() && !p.at("|") && !p.at(")") && !p.atRuleBreak(); p.skipLex() {
		at := p.pos
		if lo, hi, ok := p.lexRepetition(); ok {
			if len(p.stack) == base {
				p.fail(at, `%s has nothing to repeat; write \%c for the character`, p.src[at:p.pos], p.src[at])
			}
			if p.src[at] == '{' && p.rule != nil && p.rule.compat != 0 {
				series := p.concat(base)
				series.repeated = true // so that a chain of counts is held to the limit on nesting
				p.push(series)
			}
			p.repeat(at, lo, hi, false)
		} else if p.at("{-}") || p.at("{+}") {
			p.setOperation(base)
		} else {
			p.lexAtom()
		}
	}
	if p.rule != nil && p.depth == 0 && len(p.stack) == base {
		p.fail(p.pos, `a pattern is missing here; write "" for the empty string`)
	}
	return p.concat(base)
}

func (p *parser) lexRepetition() (lo, hi int, ok bool) {
	at := p.pos
	if p.eat("*") || p.eat("+") || p.eat("?") {
		lo, hi = bounds(p.src[at])
		return lo, hi, true
	}
	if !p.at("{") || at+1 == len(p.src) || !isDigit(p.src[at+1]) {
		return 0, 0, false
	}
	p.pos++
	if lo, hi = p.counts(); !p.eat("}") {
		p.fail(at, "bad repetition; the forms are {n}, {n,} and {n,m}")
	}
	p.checkCounts(at, lo, hi)
	return lo, hi, true
}

// setOperation applies {-} or {+} to the last operand and the next.
func (p *parser) setOperation(base int) {
	at := p.pos
	op := p.src[at : at+3]
	p.pos += len(op)
	isSet := func(it item) bool { return it.node != nil && it.node.Op == OpSet }
	if len(p.stack) == base || !isSet(*p.top()) {
		p.fail(at, "%s needs a set such as [a-z] before it", op)
	}
	left := len(p.stack) - 1
	p.skipLex()
	if at = p.pos; p.at("[") || p.at(`\`) || p.at("{") {
		p.lexAtom()
	}
	if len(p.stack) != left+2 || !isSet(*p.top()) {
		p.fail(min(at, len(p.src)), "%s needs a set such as [a-z] after it", op)
	}
	a, b := p.stack[left].node.Set, p.top().node.Set
	p.stack = p.stack[:left]
	p.spend(min(at, len(p.src)), len(a)+len(b))
	if op == "{-}" {
		p.pushSet(a.Minus(b))
	} else {
		p.pushSet(a.Union(b))
	}
}

func (p *parser) lexAtom() {
	at := p.pos
	switch c := p.src[at]; {
	case c == '[':
		p.pushSet(p.bracket())
	case p.eat("."):
		p.pushDot()
	case p.eat(`"`):
		p.quoted(at)
	case p.eat("("):
		p.lexGroup(at)
	case p.eat("{"):
		p.reference(at)
	case p.eat(`\`):
		if set, ok := p.classEscape(at); ok {
			p.pushSet(set)
		} else {
			p.pushChar(p.lexEscape(at))
		}
	case c == '/' && p.rule == nil:
		p.fail(at, `/ is trailing context, which only a scanner's rule can have; write \/ or "/" for the character`)
	case c == '/':
		p.fail(at, `trailing context cannot stand inside parentheses or a definition; write \/ or "/" for the character`)
	case c == '^' && p.rule == nil:
		p.anchor(BeginText, BeginLine)
	case c == '$' && p.rule == nil:
		p.anchor(EndText, EndLine)
	default:
		p.pushChar(p.next())
	}
}

func (p *parser) lexEscape(at int) rune {
	if p.atLineEnd() {
		p.fail(at, causeLoneBackslash)
	}
	return p.charEscape(at)
}

// quoted parses the rest of "Text", which is one operand.
func (p *parser) quoted(open int) {
	base := len(p.stack)
	for !p.eat(`"`) {
		if at := p.pos; p.atLineEnd() {
			p.fail(open, `" has no closing "; write \" for the character`)
		} else if p.eat(`\`) {
			p.pushChar(p.lexEscape(at))
		} else {
			p.pushChar(p.next())
		}
	}
	p.push(p.concat(base))
}

func (p *parser) lexGroup(at int) {
	inner, plain := p.flags, !p.eat("?")
	if !plain {
		if cause := unsupportedGroup(p.rest()); cause != "" {
			p.fail(at, "%s", cause)
		}
		if inner = p.flagList("isx"); !p.eat(":") {
			p.fail(at, "unknown kind of group; the forms are (?flags:...) and (?#...)")
		}
	}
	src, open := p.src, p.openDefinitions()
	body := func() item {
		p.flags = inner
		it := p.lexAlternation()
		if p.openDefinitions() != open || p.src != src {
			p.fail(p.pos, "parentheses must open and close in the same definition")
		}
		if !p.eat(")") {
			if !p.atLineEnd() {
				p.fail(at, `( has no closing ) before the blank that ends the pattern; write " " to match a blank`)
			}
			p.fail(at, causeUnclosedGroup)
		}
		return it
	}
	if plain && p.rule == nil {
		p.capture(at, "", body)
	} else {
		p.group(at, body)
	}
}

// reference parses the rest of {NAME}.
func (p *parser) reference(at int) {
	name := p.span(func(b byte) bool { return isWord(b) || b == '-' })
	if name == "" || name[0] == '-' || isDigit(name[0]) || !p.eat("}") {
		p.fail(at, `{ opens neither a count such as {2,5} nor a name; write \{ or "{" for the character`)
	}
	if p.rule == nil {
		p.fail(at, `{%s} names a definition, which only a scanner's spec can have; write \{ or "{" for the character`, clip.Text(name))
	}
	p.expand(at, name)
}
