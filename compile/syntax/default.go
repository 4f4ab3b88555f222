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

// unsupportedGroup explains a group of Perl's that the other dialects lack, given the text after "(?".
func unsupportedGroup(s string) string {
	has := func(prefix string) bool { return strings.HasPrefix(s, prefix) }
	switch {
	case has("=") || has("!") || has("<=") || has("<!"):
		return causeLookAround
	case has("P="):
		return causeBackReference
	case has(">"):
		return "atomic groups are not supported in this dialect; matching never backtracks, so (?: ) is as fast"
	case has("("):
		return causeConditional
	case isRecursion(s):
		return causeRecursion
	}
	return ""
}

// isRecursion looks at the text after "(?".
func isRecursion(s string) bool {
	if len(s) > 1 && (s[0] == '+' || s[0] == '-') {
		return isDigit(s[1])
	}
	return s != "" && (s[0] == 'R' || s[0] == '&' || isDigit(s[0])) || strings.HasPrefix(s, "P>")
}

// defaultGroup parses what follows "(?".
func (p *parser) defaultGroup(at int) {
	if p.eat("P=") {
		p.namedReference(at, ")")
		return
	}
	if cause := unsupportedGroup(p.rest()); cause != "" {
		p.refuse(at, cause)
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
	if len(p.scope.named[name]) > 0 {
		p.fail(at, "two groups are named %s", name)
	}
	return name
}

// defaultEscape parses, outside brackets, what follows the backslash at the given offset.
func (p *parser) defaultEscape(at int) {
	switch {
	case p.at("k") || p.at("g"):
		p.letterReference(at)
	case isBackReference(p.rest()):
		p.digitReference(at)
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
