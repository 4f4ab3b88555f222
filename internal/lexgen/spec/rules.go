package spec

import (
	"errors"
	"slices"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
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
		p.skipComments()
		outer := scopes[len(scopes)-1].conditions
		switch at := p.pos; {
		case p.eat("\n"):
		case p.at("%{"):
			p.Locals = append(p.Locals, p.codeBlock())
		case len(scopes) > 1 && p.eat("}"):
			scopes = scopes[:len(scopes)-1]
			p.endLine(`the } that closes a scope; write "}" to match the character`)
		case p.at("<") && !p.at("<<EOF>>"):
			if conditions := p.conditionList(outer); p.opensScope() {
				scopes = append(scopes, scope{at, conditions})
			} else {
				p.rule(conditions, hasEOF)
			}
		default:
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

func (p *parser) rule(conditions []int, hasEOF []bool) {
	at := p.pos
	if len(p.Rules) == maxRules {
		p.fail(at, "more rules than the limit of %d", maxRules)
	}
	r := Rule{Action: len(p.Actions)}
	isEOF := p.eat("<<EOF>>")
	if !isEOF {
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
		p.endLine("the action |")
	} else {
		p.Actions = append(p.Actions, p.action())
	}
}

func (p *parser) pattern() *syntax.Rule {
	options := syntax.Options{IgnoreCase: p.Options.IgnoreCase, Bytes: !p.Options.Unicode}
	rule, err := options.ParseRule(p.text[p.pos:], func(name string) (string, bool) {
		definition, ok := p.definitions[name]
		return definition.Text, ok
	})
	if inner, ok := errors.AsType[*syntax.DefinitionError](err); ok {
		p.fail(p.definitions[inner.Name].Offset+inner.Err.Offset, "%s (in {%s}, which the rule on line %d uses)",
			inner.Err.Cause, clip.Text(inner.Name), p.Source.Line(p.pos))
	} else if fault, ok := errors.AsType[*syntax.Error](err); ok {
		p.fail(p.pos+fault.Offset, "%s", fault.Cause)
	}
	parts := []*syntax.Node{rule.Head}
	if rule.Trail != nil {
		parts = append(parts, rule.Trail)
	}
	size, err := compile.Size(parts...)
	if err != nil {
		p.fail(p.pos, "%v", err)
	}
	if p.size += size; p.size > maxSize {
		p.fail(p.pos, "with this rule written out, the patterns pass the limit of %d NFA states", maxSize)
	}
	p.pos += rule.Len
	return rule
}
