package spec

import (
	"slices"
	"strings"

	"github.com/kleene/kleene/internal/clip"
)

const (
	maxConditions = 1 << 10
	maxRules      = 1 << 15
	maxSize       = 1 << 20 // NFA states, over all rules
)

// A scope is an open <A,B>{ line.
type scope struct {
	at         int
	conditions []int // with those of the scopes around it
}

func (p *parser) rules() {
	scopes := []scope{{}}
	hasEOF := make([]bool, len(p.Conditions))
	for p.more() && !p.at("%%") {
		p.checkCommentedRule()
		p.skipComments()
		outer := scopes[len(scopes)-1].conditions
		switch at := p.pos; {
		case p.eat("\n"):
		case p.at("%{"):
			p.Locals = append(p.Locals, p.codeBlock())
			p.layout = layout{}
		case len(scopes) > 1 && p.eat("}"):
			scopes = scopes[:len(scopes)-1]
			p.layout = layout{}
			p.endLine(`the } that closes a scope; write "}" to match the character`)
		case p.at("<") && !p.atEOFRule():
			if conditions := p.conditionList(outer); p.opensScope() {
				scopes = append(scopes, scope{at, conditions})
				p.layout = layout{}
			} else {
				p.checkIndent(at)
				p.rule(conditions, hasEOF)
			}
		default:
			p.checkIndent(at)
			p.rule(outer, hasEOF)
		}
	}
	if len(scopes) > 1 {
		p.fail(scopes[len(scopes)-1].at, "the scope has no closing }")
	}
	if n := len(p.Rules); n > 0 && p.Rules[n-1].Action == len(p.Actions) {
		p.fail(p.Rules[n-1].Offset, "the action | needs a rule after it")
	}
	p.skipLine()
}

// conditionList reads <A,B> or <*>, and returns its union with outer.
func (p *parser) conditionList(outer []int) []int {
	list := slices.Clone(outer)
	for p.eat("<"); ; {
		p.skipBlanks()
		at := p.pos
		if p.eat("*") {
			for c := range p.Conditions {
				list = append(list, c)
			}
		} else if name := p.name(); name == "" {
			p.fail(at, `expected the name of a start condition; write "<" to match the character`)
		} else if c, ok := p.conditions[name]; ok {
			list = append(list, c)
		} else {
			p.fail(at, "start condition %s is not declared; add it to a %%s or %%x line", clip.Text(name))
		}
		slices.Sort(list)
		list = slices.Compact(list)
		if p.skipBlanks(); p.eat(">") {
			return list
		}
		if !p.eat(",") {
			p.fail(p.pos, "expected , or > in the list of start conditions")
		}
	}
}

// opensScope reads a { that begins neither a name nor a count. It may stand on a later line.
func (p *parser) opensScope() bool {
	at := p.pos
	if p.span(isSpace); p.eat("{") && (isSpace(p.text[p.pos]) || p.at("/*") || p.at("//")) {
		return true
	}
	p.pos = at
	return false
}

const eofPattern = "<<EOF>>"

// atEOFRule takes that pattern in any letter case, as flex does.
func (p *parser) atEOFRule() bool {
	rest := p.text[p.pos:]
	return len(rest) >= len(eofPattern) && strings.EqualFold(rest[:len(eofPattern)], eofPattern)
}

func (p *parser) rule(conditions []int, hasEOF []bool) {
	at := p.pos
	if len(p.Rules) == maxRules {
		p.fail(at, "more rules than the limit of %d", maxRules)
	}
	r := Rule{Action: len(p.Actions)}
	isEOF := p.atEOFRule()
	if isEOF {
		p.pos += len(eofPattern)
	} else {
		r.Pattern = p.pattern()
	}
	r.Code = Code{p.text[at:p.pos], at}
	for c, condition := range p.Conditions {
		if conditions == nil && (isEOF && !hasEOF[c] || !isEOF && !condition.Exclusive) {
			r.Conditions = append(r.Conditions, c)
		}
	}
	for _, c := range conditions {
		if isEOF && hasEOF[c] {
			r.Taken = append(r.Taken, c)
		} else {
			r.Conditions = append(r.Conditions, c)
		}
	}
	for _, c := range r.Conditions {
		hasEOF[c] = hasEOF[c] || isEOF
	}
	p.Rules = append(p.Rules, r)
	if p.skipBlanks(); p.eat("|") {
		p.afterBar()
	} else {
		p.Actions = append(p.Actions, p.action())
	}
}

// afterBar passes over the rest of the line after the action |, as flex does.
func (p *parser) afterBar() {
	p.skipComments()
	if !p.at("\n") {
		p.warn(p.pos, "the text after the action | is passed over; for a choice inside a pattern, write | with no blank before it")
	}
	p.skipLine()
}
