package syntax

import (
	gosyntax "regexp/syntax"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kleene/kleene/internal/clip"
)

// This file parses the branches, repetitions and groups of the Perl dialect, as PCRE2 10.42 does.

const (
	maxPerlRepeat = 65535

	// Unlike Go's, Perl's (?m)^ does not hold after a newline that ends the text.
	perlBeginLine = BeginText | BeginLine&^EndText
)

// endOrFinalNewline is Perl's $ and \Z.
var endOrFinalNewline = &Node{Op: OpAhead, Sub: []*Node{{Op: OpConcat, Sub: []*Node{
	{Op: OpRepeat, Max: 1, Sub: []*Node{{Op: OpLiteral, Text: []rune{'\n'}}}},
	{Op: OpLook, Look: EndText},
}}}}

func (p *parser) perlPattern() *Node {
	if p.PreferGo {
		text, mode := p.goInput()
		re, err := gosyntax.Parse(text, mode)
		if err == nil {
			return p.goTree(re, text)
		}
	}
	p.sawPerl = true
	p.checkUTF8()
	root := p.perlAlternation().node
	if p.more() {
		p.fail(p.pos, causeUnopenedGroup)
	}
	for _, r := range p.scope.later {
		p.resolve(r)
	}
	return root
}

func (p *parser) checkUTF8() {
	if p.Bytes {
		return
	}
	for at, r := range p.src {
		if r == utf8.RuneError && !strings.HasPrefix(p.src[at:], string(utf8.RuneError)) {
			p.fail(at, "invalid UTF-8")
		}
	}
}

func (p *parser) perlAlternation() item {
	return p.alternation(p.perlBranch, func() bool { return p.eat("|") })
}

// resetAlternation parses the branches of (?| ), each of which numbers its groups from the same start.
func (p *parser) resetAlternation() item {
	first, highest := p.scope.opened, p.scope.opened
	it := p.alternation(p.perlBranch, func() bool {
		highest = max(highest, p.scope.opened)
		p.scope.opened = first
		return p.eat("|")
	})
	p.scope.opened = highest
	return it
}

func (p *parser) perlBranch() item {
	base := len(p.stack)
	repeatable := false
	for p.skipPerl(); p.more() && !p.at("|") && !p.at(")"); p.skipPerl() {
		at := p.pos
		lo, hi, ok := p.perlCounts()
		switch {
		case !ok:
			repeatable = p.perlOperand()
		case !repeatable:
			p.fail(at, `%c has nothing to repeat; write \%[1]c for the character`, p.src[at])
		default:
			p.perlRepeat(at, lo, hi)
			repeatable = false
		}
	}
	return p.concat(base)
}

// skipPerl passes over comments and empty quotes, and under (?x) white space.
func (p *parser) skipPerl() {
	for p.more() {
		switch {
		case p.comment("(?#", ")"), p.eat(`\E`), p.eat(`\Q\E`):
		case !p.extended:
			return
		case p.at("#"):
			p.span(func(b byte) bool { return b != '\n' })
		default:
			at := p.pos
			if !unicode.Is(unicode.Pattern_White_Space, p.next()) {
				p.pos = at
				return
			}
		}
	}
}

// perlCounts consumes a repetition operator, if one stands here. Any other brace is a character.
func (p *parser) perlCounts() (lo, hi int, ok bool) {
	at := p.pos
	if p.eat("*") || p.eat("+") || p.eat("?") {
		lo, hi = bounds(p.src[at])
		return lo, hi, true
	}
	if !p.eat("{") {
		return 0, 0, false
	}
	lo = p.decimal(maxPerlRepeat)
	hi = lo
	if p.eat(",") {
		hi = p.decimal(maxPerlRepeat)
	}
	if lo < 0 || !p.eat("}") {
		p.pos = at
		return 0, 0, false
	}
	p.checkCountsUpTo(at, lo, hi, maxPerlRepeat)
	return lo, hi, true
}

// perlRepeat applies the counts to the last operand, as the ? or + after them says.
func (p *parser) perlRepeat(at, lo, hi int) {
	p.skipPerl()
	if !p.eat("+") {
		p.repeat(at, lo, hi, p.eat("?") != p.ungreedy)
		return
	}
	p.repeat(at, lo, hi, false)
	p.wrap(OpAtomic)
}

// wrap makes the last operand that of a new operator.
func (p *parser) wrap(op Op) {
	top := p.top()
	top.node = &Node{Op: op, Sub: []*Node{top.node}}
}

// perlOperand parses what stands here, and reports whether a repetition may follow it.
func (p *parser) perlOperand() (repeatable bool) {
	at := p.pos
	switch {
	case p.eat("("):
		return p.perlGroup(at)
	case p.eat(`\`):
		return p.perlEscape(at)
	case p.at("^"):
		p.anchor(BeginText, perlBeginLine)
		return false
	case p.at("$") && (p.multiline || p.PreferGo || p.DollarEndOnly):
		p.anchor(EndText, EndLine)
		return false
	case p.eat("$"):
		p.push(item{node: endOrFinalNewline})
		return false
	case p.eat("."):
		p.pushDot()
	case p.eat("[[:<:]]"):
		p.pushLook(asciiWordAfter &^ asciiWordBefore)
	case p.eat("[[:>:]]"):
		p.pushLook(asciiWordBefore &^ asciiWordAfter)
	case p.at("["):
		p.pushSet(p.perlBracket())
	default:
		p.pushChar(p.next())
	}
	return true
}

// perlOperators are the groups that are operators, by what follows their parenthesis.
var perlOperators = [...]struct {
	op      Op
	openers []string
}{
	{OpAhead, []string{"?=", "*pla:", "*positive_lookahead:"}},
	{OpNotAhead, []string{"?!", "*nla:", "*negative_lookahead:"}},
	{OpBehind, []string{"?<=", "*plb:", "*positive_lookbehind:"}},
	{OpNotBehind, []string{"?<!", "*nlb:", "*negative_lookbehind:"}},
	{OpAtomic, []string{"?>", "*atomic:"}},
}

// perlGroup parses what follows the parenthesis at the given offset.
func (p *parser) perlGroup(at int) (repeatable bool) {
	body := func() item { return p.closeGroup(at, p.perlAlternation()) }
	for _, operator := range perlOperators {
		for _, opener := range operator.openers {
			if p.eat(opener) {
				p.operatorGroup(at, operator.op, body)
				return true
			}
		}
	}
	p.refuseGroup(at)
	switch {
	case p.eat("?|"):
		p.group(at, func() item { return p.closeGroup(at, p.resetAlternation()) })
	case p.eat("?<") || p.eat("?P<"):
		p.capture(at, p.perlName(">"), body)
	case p.eat("?'"):
		p.capture(at, p.perlName("'"), body)
	case p.eat("?P="):
		p.namedReference(at, ")")
	case p.eat("?"):
		return p.flagGroup(at, body)
	case p.namedOnly:
		p.group(at, body)
	default:
		p.capture(at, "", body)
	}
	return true
}

func (p *parser) closeGroup(at int, body item) item {
	if !p.eat(")") {
		p.fail(at, causeUnclosedGroup)
	}
	return body
}

func (p *parser) operatorGroup(at int, op Op, body func() item) {
	outer := p.looks
	if op != OpAtomic {
		p.looks++
	}
	p.group(at, body)
	p.wrap(op)
	p.looks = outer
}

// refuseGroup fails if what follows the parenthesis at the given offset needs backtracking.
func (p *parser) refuseGroup(at int) {
	rest := p.rest()
	switch {
	case p.at("?("):
		p.refuse(at, causeConditional)
	case p.at("?") && isRecursion(rest[1:]):
		p.refuse(at, causeRecursion)
	case p.at("?C"):
		p.refuse(at, "callouts are not supported")
	case p.at("?*"), p.at("?<*"), p.at("*napla:"), p.at("*naplb:"), p.at("*non_atomic_positive_look"):
		p.refuse(at, "non-atomic look-around is not supported")
	case p.at("*sr:"), p.at("*asr:"), p.at("*script_run:"), p.at("*atomic_script_run:"):
		p.refuse(at, "script runs are not supported")
	case len(rest) > 1 && rest[0] == '*' && (isLetter(rest[1]) || rest[1] == ':'):
		p.pos++
		p.refuse(at, "verbs such as (*"+clip.Text(p.span(isWord))+") are not supported")
	}
}

// flagGroup parses what follows the "(?" of (?flags) and (?flags: ).
func (p *parser) flagGroup(at int, body func() item) (repeatable bool) {
	inner := p.perlFlags()
	switch {
	case p.eat(":"):
		p.group(at, func() item {
			p.flags = inner
			return body()
		})
		return true
	case p.eat(")"):
		p.flags = inner
	case !p.more():
		p.fail(at, causeUnclosedGroup)
	default:
		p.fail(at, "unknown kind of group")
	}
	return false
}

// perlFlags consumes letters such as "is-x" or "^i", and returns the flags so changed.
func (p *parser) perlFlags() flags {
	f, on := p.flags, true
	reset := p.eat("^")
	if reset {
		f = flags{ungreedy: f.ungreedy, duplicateNames: f.duplicateNames}
	}
	for {
		switch {
		case on && !reset && p.eat("-"):
			on = false
		case p.eat("i"):
			f.fold = p.folding(on)
		case p.eat("m"):
			f.multiline = on
		case p.eat("n"):
			f.namedOnly = on
		case p.eat("s"):
			f.dotAll = on
		case p.eat("x"):
			f.extended = on
			f.extendedSets = p.eat("x") && on
		case p.eat("J"):
			f.duplicateNames = on
		case p.eat("U"):
			f.ungreedy = on
		case p.more() && isLetter(p.src[p.pos]):
			p.fail(p.pos, "unknown flag %c; the flags are i, m, n, s, x, xx, J, U", p.src[p.pos])
		default:
			return f
		}
	}
}

// perlName consumes a group's name and the closer.
func (p *parser) perlName(closer string) string {
	at := p.pos
	name := p.span(func(b byte) bool { return isWord(b) || b >= utf8.RuneSelf && !p.Bytes })
	first, _ := utf8.DecodeRuneInString(name)
	foreign := func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	if name == "" || unicode.IsDigit(first) || strings.ContainsFunc(name, foreign) || !p.eat(closer) {
		p.fail(at, "a group's name is letters, digits and _, does not start with a digit, and ends at %s", closer)
	}
	return name
}
