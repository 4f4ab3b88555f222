package syntax

import (
	"fmt"
	"strings"

	"github.com/kleene/kleene/internal/clip"
)

// maxExpansion limits the bytes of definitions that one rule may expand.
const maxExpansion = 1 << 20

// A Rule is the pattern of one rule of a scanner. Its nodes hold no assertion and no capture.
type Rule struct {
	Head      *Node // what the token matches
	Trail     *Node // what must follow it: s in r/s, a newline in r$, and otherwise nil
	BeginLine bool  // the pattern starts with ^
	Len       int   // bytes of the text that the pattern takes up
}

// A DefinitionError is a fault inside a definition that a rule uses.
type DefinitionError struct {
	Name string // the innermost definition
	Err  *Error // its Pattern is that definition's text
}

// Error returns one line.
func (e *DefinitionError) Error() string { return fmt.Sprintf("in {%s}: %v", e.Name, e.Err) }

// Unwrap returns e.Err.
func (e *DefinitionError) Unwrap() error { return e.Err }

// ParseRule parses the flex pattern at the front of text, up to the first white space that is not
// quoted, in brackets or inside (?x: ). Start conditions and <<EOF>> are for the caller to take off.
// Of the options it uses IgnoreCase, DotAll and Bytes; without Bytes the encoding is UTF8Raw.
//
// lookup returns the text of a definition, without the white space around it; nil defines nothing.
// The error is an *Error whose Pattern is text, or a *DefinitionError.
func (o Options) ParseRule(text string, lookup func(name string) (string, bool)) (*Rule, error) {
	return o.ParseCompatRule(text, 0, lookup)
}

// A Compat selects an older lex's reading of a rule. The zero value is flex's own.
type Compat uint8

// The readings of flex's options posix-compat and lex-compat.
const (
	POSIXCompat Compat = iota + 1 // a count repeats all that is before it: ab{2} is (ab){2}
	LexCompat                     // that, and a definition gets no parentheses
)

// ParseCompatRule is ParseRule with the given reading.
func (o Options) ParseCompatRule(text string, compat Compat, lookup func(name string) (string, bool)) (rule *Rule, err error) {
	defer catch(&err)
	o.Dialect = Lex
	p := newParser(o)
	p.start(text)
	p.rule = &ruleState{compat: compat, lookup: lookup, isOpen: map[string]bool{}}

	p.rule.beginLine = p.eat("^")
	head := p.lexAlternation().node
	var trail *Node
	if p.eat("/") {
		trail = p.lexAlternation().node
	} else if p.eat("$") {
		trail = p.literal([]rune{'\n'}, NoFold)
	}
	switch p.skipLex(); {
	case p.at("/") || p.at("$"):
		p.fail(p.pos, `a rule can have only one trailing context, / or $; write \%c for the character`, p.src[p.pos])
	case len(p.rule.open) > 0 || p.at(")"):
		p.failLeftover()
	}
	return &Rule{Head: head, Trail: trail, BeginLine: p.rule.beginLine, Len: p.pos}, nil
}

type ruleState struct {
	compat    Compat
	lookup    func(name string) (string, bool)
	open      []expansion // the definitions being read, outermost first
	isOpen    map[string]bool
	expanded  int
	beginLine bool
}

// An expansion is a definition being read, and the place to go back to.
type expansion struct {
	name    string
	spliced bool // read as if it were written in place, with no parentheses around it
	src     string
	at, end int // of the reference in src
}

func (r *ruleState) innermost() expansion { return r.open[len(r.open)-1] }

func (p *parser) openDefinitions() int {
	if p.rule == nil {
		return 0
	}
	return len(p.rule.open)
}

// atRuleBreak reports whether the head or the trailing context of a rule ends here.
func (p *parser) atRuleBreak() bool {
	if p.rule == nil {
		return false
	}
	c := p.src[p.pos]
	return endsRule(c) || p.depth == 0 && (c == '/' || c == '$' && p.lastInRule())
}

func endsRule(c byte) bool { return c == ' ' || c == '\t' || c == '\n' || c == '\r' }

// lastInRule reports whether the pattern ends after the next byte.
func (p *parser) lastInRule() bool {
	after := p.src[p.pos+1:]
	for i := len(p.rule.open) - 1; after == "" && i >= 0; i-- {
		after = p.rule.open[i].src[p.rule.open[i].end:]
	}
	return after == "" || endsRule(after[0])
}

// expand reads the definition that the reference at the given offset names. As in flex, it is a
// group, unless it starts with ^ or ends with $: then it is spliced in, so that the anchor works.
// Under LexCompat every definition is.
func (p *parser) expand(at int, name string) {
	r := p.rule
	text := p.definition(at, name)
	caret := strings.HasPrefix(text, "^")
	if caret && (r.beginLine || !p.firstInRule(at)) {
		p.fail(at, "{%s} starts with ^, so it can only stand at the start of a rule", name)
	}
	spliced := caret || strings.HasSuffix(text, "$") || r.compat == LexCompat
	e := expansion{name: name, spliced: spliced, src: p.src, at: at, end: p.pos}
	enter := func() {
		r.open, r.isOpen[name] = append(r.open, e), true
		p.src, p.pos = text, 0
	}
	if e.spliced {
		enter()
		r.beginLine = p.eat("^") || r.beginLine
		return
	}
	p.group(at, func() item {
		enter()
		open := len(r.open)
		it := p.lexAlternation()
		if p.more() || len(r.open) != open {
			p.failLeftover()
		}
		p.leave()
		return it
	})
}

// firstInRule reports whether nothing of the rule comes before the given offset.
func (p *parser) firstInRule(at int) bool {
	for _, e := range p.rule.open {
		at += e.at
	}
	return at == 0 && p.depth == 0
}

func (p *parser) definition(at int, name string) string {
	r := p.rule
	text, found := "", false
	if r.lookup != nil {
		text, found = r.lookup(name)
	}
	if !found {
		p.fail(at, "{%s} is not defined", clip.Text(name))
	}
	if r.isOpen[name] {
		p.fail(at, "the definition of {%s} is circular", name)
	}
	p.checkDepth(at, len(r.open)+1)
	if r.expanded += len(text) + 1; r.expanded > maxExpansion {
		if len(r.open) > 0 { // no one definition is at fault, so blame the rule
			outer := r.open[0]
			r.open, p.src, at, name = nil, outer.src, outer.at, outer.name
		}
		p.fail(at, "{%s} takes the rule's definitions past the limit of %d bytes when expanded", name, maxExpansion)
	}
	return text
}

func (p *parser) leave() {
	e := p.rule.innermost()
	p.rule.isOpen[e.name] = false
	p.rule.open, p.src, p.pos = p.rule.open[:len(p.rule.open)-1], e.src, e.end
}

// leaveSpliced goes back to the enclosing text if a spliced definition ends here.
func (p *parser) leaveSpliced() bool {
	if p.more() || len(p.rule.open) == 0 || !p.rule.innermost().spliced {
		return false
	}
	p.leave()
	return true
}

// failLeftover reports what stopped the parser before the end of a definition or a rule.
func (p *parser) failLeftover() {
	if p.at(")") {
		p.fail(p.pos, causeUnopenedGroup)
	}
	p.fail(p.pos, `a definition cannot hold a bare blank, or a comment after its pattern; write " " to match a blank`)
}
