package syntax

import (
	"slices"
	"strings"
)

// This file parses ERE, BRE and the default dialect, which extends ERE.
// Where POSIX leaves a pattern undefined, it selects the lines that GNU grep 3.8 does.

const (
	causeBackReference = "back-references are not supported: what they match is not a regular language"
	causeLookAround    = `look-around needs the Perl dialect; here the assertions are ^ $ \b \B`
	causeConditional   = "conditional groups are not supported"
	causeRecursion     = "recursion is not supported: what it matches is not a regular language"
	causeUnclosedGroup = "( has no closing )"
	causeUnopenedGroup = `) has no opening (; write \) for the character`
	causeUnclosedSet   = "[ has no closing ]"
	causeLoneBackslash = `backslash at the end of the pattern; write \\ for the character`
)

// operator spells one of | ( ) { } + ? as the dialect does. It is given as BRE writes it.
func (p *parser) operator(bre string) string {
	if p.Dialect == BRE {
		return bre
	}
	return bre[1:]
}

func (p *parser) grepAlternation() item {
	// A branch cannot refer to the groups of the branches beside it.
	before, after := p.scope.closed, p.scope.closed
	it := p.alternation(p.grepBranch, func() bool {
		after |= p.scope.closed
		p.scope.closed = before
		return p.eat(p.operator(`\|`))
	})
	p.scope.closed = after
	return it
}

func (p *parser) grepBranch() item {
	base := len(p.stack)
	for p.skipDefault(); p.more(); p.skipDefault() {
		at, c := p.pos, p.src[p.pos]
		if isWord(c) {
			p.pushChar(p.next())
			continue
		}
		if p.at(p.operator(`\|`)) || p.depth > 0 && p.at(p.operator(`\)`)) {
			break
		}
		switch {
		case p.grepRepetition(base):
		case p.eat(p.operator(`\(`)):
			p.grepGroup(at)
		case p.Dialect == BRE && p.at(`\)`):
			p.fail(at, `\) has no opening \(`)
		case p.eat("."):
			p.pushDot()
		case c == '[':
			p.pushSet(p.bracket())
		case c == '\\':
			p.grepEscape()
		case c == '^' && (p.Dialect != BRE || len(p.stack) == base):
			p.anchor(BeginText, BeginLine)
		case c == '$' && (p.Dialect != BRE || endsBranch(p.src[at+1:])):
			p.anchor(EndText, EndLine)
		default:
			p.pushChar(p.next())
		}
	}
	return p.concat(base)
}

func endsBranch(bre string) bool {
	return bre == "" || strings.HasPrefix(bre, `\)`) || strings.HasPrefix(bre, `\|`)
}

func (p *parser) anchor(text, line Look) {
	p.pos++
	if p.multiline {
		text = line
	}
	p.pushLook(text)
}

// grepRepetition consumes and applies a repetition operator, if one stands here.
func (p *parser) grepRepetition(base int) bool {
	at := p.pos
	if !p.at("*") && !p.at(p.operator(`\+`)) && !p.at(p.operator(`\?`)) && !p.at(p.operator(`\{`)) {
		return false
	}
	// An operator is stray if it has nothing before it, or only an assertion.
	first := len(p.stack) == base
	stray := first || isAssertion(*p.top())
	// In UTF-8, GNU grep never repeats a word assertion: BRE has a character there, and ERE drops the operator.
	afterWord := stray && !first && !p.Bytes && p.top().node.Look != BeginText && p.top().node.Look != EndText
	if p.Dialect == BRE {
		if afterWord || stray && p.onlyAssertions(base) {
			return false
		}
		stray = false
	}
	var lo, hi int
	if p.eat(p.operator(`\{`)) {
		var ok bool
		if lo, hi, ok = p.interval(at, stray); !ok {
			p.pos = at
			return false
		}
	} else {
		p.eat(`\`)
		lo, hi = bounds(byte(p.next()))
	}
	lazy := p.Dialect == Default && p.eat("?")
	if stray && p.depth > 0 && p.at(")") && p.src[at] != '{' {
		p.fail(at, `%c has nothing to repeat; write \%[1]c for the character`, p.src[at])
	}
	if dropped := afterWord && p.Dialect == ERE && p.src[at] != '{'; !first && !dropped {
		p.repeat(at, lo, hi, lazy)
	}
	return true
}

// isAssertion reports whether the operand is an assertion that no group encloses.
func isAssertion(it item) bool { return it.node != nil && it.node.Op == OpLook && it.height == 0 }

func (p *parser) onlyAssertions(base int) bool {
	for _, it := range slices.Backward(p.stack[base:]) {
		if !isAssertion(it) {
			return false
		}
	}
	return true
}

// interval parses counts and the closing brace. In ERE, a brace that opens none is a character.
func (p *parser) interval(at int, stray bool) (lo, hi int, ok bool) {
	lo, hi = p.counts()
	closed := p.eat(p.operator(`\}`))
	switch {
	case stray && hi != Unbounded && lo > hi:
	case closed && lo >= 0:
		p.checkCounts(at, lo, hi)
		return lo, hi, true
	case p.Dialect == BRE:
		p.fail(at, `bad repetition; the forms are \{n\}, \{n,\}, \{,m\} and \{n,m\}`)
	case !stray && (closed || p.at(",")):
		p.fail(at, `bad repetition; the forms are {n}, {n,}, {,m} and {n,m}, and \{ is the character`)
	}
	return 0, 0, false
}

func (p *parser) grepGroup(at int) {
	if p.Dialect == Default && p.eat("?") {
		p.defaultGroup(at)
		return
	}
	p.capture(at, "", func() item { return p.grepGroupBody(at) })
}

func (p *parser) grepGroupBody(at int) item {
	it := p.grepAlternation()
	if !p.eat(p.operator(`\)`)) {
		p.fail(at, "%s has no closing %s", p.operator(`\(`), p.operator(`\)`))
	}
	return it
}

func (p *parser) grepEscape() {
	at := p.pos
	if p.pos++; !p.more() {
		p.fail(at, causeLoneBackslash)
	}
	c := p.src[p.pos]
	if look := escapedLook(c); look != 0 {
		p.pos++
		p.pushLook(look)
		return
	}
	if set, ok := p.classEscape(at); ok {
		p.pushSet(set)
		return
	}
	switch {
	case p.Dialect == Default:
		p.defaultEscape(at)
	case '1' <= c && c <= '9':
		p.digitReference(at)
	default:
		p.pushChar(p.next())
	}
}

// escapedLook returns the assertion that GNU grep writes as a backslash and c, or 0.
func escapedLook(c byte) Look {
	switch c {
	case '<':
		return BeginWord
	case '>':
		return EndWord
	case 'b':
		return WordBoundary
	case 'B':
		return NotWordBoundary
	case '`':
		return BeginText
	case '\'':
		return EndText
	}
	return 0
}
