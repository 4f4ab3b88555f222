package syntax

import "strings"

// This file parses what the default dialect adds to ERE.

// skipDefault passes over comments, and under (?x) white space.
func (p *parser) skipDefault() {
	for p.Dialect == Default && p.more() {
		switch c := p.src[p.pos]; {
		case c == '(' && p.comment("(?#", ")"):
		case p.extended && isSpace(c):
			p.pos++
		case p.extended && c == '#':
			p.span(func(b byte) bool { return b != '\n' })
		default:
			return
		}
	}
}

// unsupportedGroup explains a group of Perl's that automata cannot match, given the text after "(?".
func unsupportedGroup(s string) string {
	has := func(prefix string) bool { return strings.HasPrefix(s, prefix) }
	switch {
	case has("=") || has("!") || has("<=") || has("<!"):
		return causeLookAround
	case has("P="):
		return causeBackReference
	case has(">"):
		return "atomic groups are not supported; matching never backtracks, so (?: ) is as fast"
	case has("("):
		return "conditional groups are not supported"
	case has("R") || has("&") || has("P>") || s != "" && isDigit(s[0]):
		return "recursion is not supported: what it matches is not a regular language"
	}
	return ""
}

// defaultGroup parses what follows "(?".
func (p *parser) defaultGroup(at int) {
	if cause := unsupportedGroup(p.rest()); cause != "" {
		p.fail(at, "%s", cause)
	}
	if p.eat("P<") || p.eat("<") {
		p.capture(at, p.groupName(), func() item { return p.grepGroupBody(at) })
		return
	}
	inner := p.flagList("imsx")
	switch {
	case p.eat(":"):
		p.group(at, func() item {
			p.flags = inner
			return p.grepGroupBody(at)
		})
	case isLetter(p.src[p.pos-1]) && p.eat(")"):
		p.flags = inner
		if p.at("*") || p.at("+") || p.at("?") {
			p.fail(p.pos, "flags cannot be repeated")
		}
	case !p.more():
		p.fail(at, causeUnclosedGroup)
	default:
		p.fail(at, "unknown kind of group; the forms are (?:...), (?flags), (?flags:...) and (?<name>...)")
	}
}

func (p *parser) groupName() string {
	at := p.pos
	name := p.span(isWord)
	if name == "" || isDigit(name[0]) || !p.eat(">") {
		p.fail(at, "a group's name is letters, digits and _, does not start with a digit, and ends at >")
	}
	if p.named[name] {
		p.fail(at, "two groups are named %s", name)
	}
	if p.named == nil {
		p.named = map[string]bool{}
	}
	p.named[name] = true
	return name
}

// defaultEscape parses, outside brackets, what follows the backslash at the given offset.
func (p *parser) defaultEscape(at int) {
	switch {
	case isBackReference(p.rest()):
		p.fail(at, causeBackReference)
	case p.eat("A"):
		p.pushLook(BeginText)
	case p.eat("z"):
		p.pushLook(EndText)
	case p.eat("Q"):
		for p.more() && !p.eat(`\E`) {
			p.pushChar(p.next())
		}
	default:
		p.pushChar(p.charEscape(at))
	}
}

// isBackReference looks at the text after a backslash. Two octal digits make a character instead.
func isBackReference(s string) bool {
	switch {
	case s == "" || s[0] == '0':
		return false
	case isDigit(s[0]):
		return len(s) == 1 || digitValue(s[0]) > 7 || digitValue(s[1]) > 7
	}
	return s[0] == 'k' || s[0] == 'g'
}
