package spec

import (
	"cmp"
	"strings"

	"github.com/kleene/kleene/internal/clip"
)

type parser struct {
	*Spec
	text        string // ends in a newline
	pos         int
	definitions map[string]Code
	conditions  map[string]int
	size        int // of the rules so far, in NFA states

	patterns escapedText     // text, as patterns are parsed from it
	used     map[string]bool // the definitions that rules have used
	layout   layout
}

// Parse parses a spec. Once the %option lines are read it calls override, if not nil, so that
// the command line has the last word. The error is a *Diagnostic.
func Parse(source *Source, override func(*Options)) (s *Spec, err error) {
	defer func() {
		switch fault := recover().(type) {
		case nil:
		case *Diagnostic:
			s, err = nil, cmp.Or(source.foreign(), fault)
		default:
			panic(fault)
		}
	}()
	p := &parser{
		Spec:        &Spec{Source: source, Conditions: []Condition{{Name: "INITIAL"}}},
		text:        source.Text,
		definitions: map[string]Code{},
		conditions:  map[string]int{"INITIAL": 0},
		used:        map[string]bool{},
	}
	p.firstSection()
	if override != nil {
		override(&p.Options)
	}
	if p.Options.LexCompat {
		p.Options.Lineno, p.Options.NoLineno = true, false
	}
	p.patterns = escapeLatin1(p.text, p.Options.Unicode)
	p.prologue()
	p.rules()
	p.Epilogue = Code{p.text[p.pos:], p.pos}
	if fault := p.openFunction(); fault != nil {
		return nil, fault
	}
	return p.Spec, nil
}

func (p *parser) fail(at int, format string, args ...any) {
	panic(p.Source.Errorf(at, format, args...))
}

func (p *parser) warn(at int, format string, args ...any) {
	p.Warnings = append(p.Warnings, p.Source.Warnf(at, format, args...))
}

func isBlank(c byte) bool  { return c == ' ' || c == '\t' }
func isSpace(c byte) bool  { return isBlank(c) || c == '\n' }
func isDigit(c byte) bool  { return '0' <= c && c <= '9' }
func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' || c == '_' }

func (p *parser) more() bool       { return p.pos < len(p.text) }
func (p *parser) at(s string) bool { return strings.HasPrefix(p.text[p.pos:], s) }
func (p *parser) skipBlanks()      { p.span(isBlank) }

func (p *parser) eat(s string) bool {
	if !p.at(s) {
		return false
	}
	p.pos += len(s)
	return true
}

func (p *parser) span(ok func(byte) bool) string {
	start := p.pos
	for p.more() && ok(p.text[p.pos]) {
		p.pos++
	}
	return p.text[start:p.pos]
}

// restOfLine reads up to the newline.
func (p *parser) restOfLine() string { return p.span(func(c byte) bool { return c != '\n' }) }

func (p *parser) skipLine() {
	p.restOfLine()
	p.eat("\n")
}

func (p *parser) name() string {
	if !p.more() || !isLetter(p.text[p.pos]) {
		return ""
	}
	return p.span(func(c byte) bool { return isLetter(c) || isDigit(c) || c == '-' })
}

// skipComments passes over blanks and comments, and stops at a newline outside them.
func (p *parser) skipComments() {
	for p.skipBlanks(); p.at("/*") || p.at("//"); p.skipBlanks() {
		p.skipGo()
	}
}

// endLine reads the end of a line on which only comments may be left.
func (p *parser) endLine(after string) {
	if p.skipComments(); !p.eat("\n") {
		p.fail(p.pos, "unexpected text after %s", after)
	}
}

func (p *parser) firstSection() {
	for !p.at("%%") {
		switch at := p.pos; {
		case !p.more():
			p.failNoRules()
		case p.eat("\n"):
		case isBlank(p.text[at]):
			p.Prelude = append(p.Prelude, p.indentedCode())
		case p.at("/*") || p.at("//"):
			p.skipComments()
		case p.at("#line") || p.at("# line"):
			p.skipLine()
		case p.at("%{"):
			p.Prelude = append(p.Prelude, p.codeBlock())
		case p.eat("%"):
			p.directive(at)
		default:
			p.definition()
		}
	}
	p.RulesAt = p.pos
	p.Conditions[0].Offset = p.pos
	p.skipLine()
}

// failNoRules names the cause where a spec was pasted with an indent.
func (p *parser) failNoRules() {
	offset := 0
	for line := range strings.Lines(p.text) {
		if strings.TrimSpace(line) == "%%" {
			p.fail(offset+strings.Index(line, "%%"), "%%%% must start its line; indented lines in the first section are Go code")
		}
		offset += len(line)
	}
	p.fail(p.pos, "the spec has no %%%% line before its rules")
}

func (p *parser) directive(at int) {
	switch word := strings.ToLower(p.span(isLetter)); {
	case word == "option":
		p.options()
	case word == "top":
		p.Top = append(p.Top, p.topBlock(at))
	case word == "pointer" || word == "array" || len(word) == 1 && strings.Contains("aceknopr", word):
		p.skipLine()
	case strings.HasPrefix(word, "s") || strings.HasPrefix(word, "x"):
		p.declareConditions(word[0] == 'x')
	default:
		p.fail(at, "unknown directive; the first section has %%option, %%s, %%x, %%top{ and %%{")
	}
}

func (p *parser) declareConditions(exclusive bool) {
	if p.skipComments(); p.at("\n") {
		p.fail(p.pos, "the name of a start condition is missing")
	}
	for ; !p.eat("\n"); p.skipComments() {
		at := p.pos
		name := p.name()
		if name == "" || name == "_" || strings.Contains(name, "-") {
			p.fail(at, "start conditions are named with letters, digits and _, and parted by blanks")
		}
		if _, ok := p.conditions[name]; ok {
			p.fail(at, "start condition %s is declared twice", name)
		}
		if len(p.Conditions) == maxConditions {
			p.fail(at, "more start conditions than the limit of %d", maxConditions)
		}
		p.conditions[name] = len(p.Conditions)
		p.Conditions = append(p.Conditions, Condition{name, exclusive, at})
	}
}

func (p *parser) definition() {
	at := p.pos
	name := p.name()
	if name == "" {
		p.fail(at, "expected a definition, such as DIGIT [0-9]; rules go after %%%% and code between %%{ and %%}")
	}
	p.skipBlanks()
	start := p.pos
	text := strings.TrimRight(p.restOfLine(), " \t")
	if escapes := len(text) - len(strings.TrimRight(text, `\`)); escapes%2 == 1 && start+len(text) < p.pos {
		text = p.text[start : start+len(text)+1] // the last blank is escaped
	}
	if text == "" {
		p.fail(at, "the definition of %s has no pattern", clip.Text(name))
	}
	looksLikeGo := name == "package" && IsName(text) || name == "import" && (text == "(" || text[0] == '"' && text != `"import"`)
	if looksLikeGo && text != name && !strings.Contains(p.text, "{"+name+"}") {
		p.fail(at, "Go code in the first section goes between %%{ and %%}")
	}
	if first, ok := p.definitions[name]; ok {
		p.fail(at, "%s is already defined on line %d", clip.Text(name), p.Source.Line(first.Offset))
	}
	p.definitions[name] = Code{text, start}
}
