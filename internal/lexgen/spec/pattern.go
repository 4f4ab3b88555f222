package spec

import (
	"errors"
	"strings"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/clip"
)

// pattern reads the pattern of a rule.
func (p *parser) pattern() *syntax.Rule {
	options := syntax.Options{IgnoreCase: p.Options.IgnoreCase, Bytes: !p.Options.Unicode}
	rule, err := options.ParseCompatRule(p.patterns.slice(p.pos, len(p.text)), p.Options.compat(), p.lookup)
	if err != nil {
		p.failPattern(err)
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
	end := p.patterns.advance(p.pos, rule.Len)
	p.checkHabits(Code{p.text[p.pos:end], p.pos})
	p.pos = end
	return rule
}

// lookup returns the text of a definition, which it checks at its first use.
func (p *parser) lookup(name string) (string, bool) {
	definition, ok := p.definitions[name]
	if ok && !p.used[name] {
		p.used[name] = true
		p.checkHabits(definition)
	}
	return p.patterns.slice(definition.Offset, definition.Offset+len(definition.Text)), ok
}

func (p *parser) failPattern(err error) {
	if p.layout.suspect {
		p.fail(p.pos, causeIndented)
	}
	if inner, ok := errors.AsType[*syntax.DefinitionError](err); ok {
		p.fail(p.patterns.advance(p.definitions[inner.Name].Offset, inner.Err.Offset), "%s (in {%s}, which the rule on line %d uses)",
			inner.Err.Cause, clip.Text(inner.Name), p.Source.Line(p.pos))
	}
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		at := p.patterns.advance(p.pos, fault.Offset)
		p.checkBrace(at)
		p.fail(at, "%s", fault.Cause)
	}
	p.fail(p.pos, "%v", err)
}

// checkBrace names the likely cause where the pattern is at fault because of a brace.
func (p *parser) checkBrace(at int) {
	rest, isBrace := strings.CutPrefix(p.text[at:], "{")
	switch {
	case isBrace && strings.HasSuffix(p.text[:at], `\u`):
		p.fail(at-len(`\u`), `\u is the letter u; write a code point as \x{e9}, under %%option unicode`)
	case isBrace && at == p.pos && len(p.Rules) > 0 && strings.HasPrefix(strings.TrimLeft(rest, " \t"), "\n"):
		p.fail(at, `an action's { must stand on the line of its pattern; write "{" to match the character`)
	}
}
