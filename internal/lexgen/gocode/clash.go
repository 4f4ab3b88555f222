package gocode

import (
	"fmt"
	"go/ast"
	"go/token"
	"maps"
	"slices"
	"strings"

	"github.com/kleene/kleene/internal/lexgen/spec"
)

// This file finds the names that mean one thing to the scanner and another to the user or the parser.

// Takes reports whether the user has given a meaning to this top-level name, or method written Type.Name.
// A name that scanners gained after their first release then stays the user's.
func (p *Program) Takes(name string) bool {
	d, ok := p.declared[name]
	return ok && !d.ofScanner() || slices.Contains(p.Names.Conditions, name)
}

// CheckNames compares the names that the scanner declares with the user's. A clash inside the spec is an error.
// One with another file is a warning, since that file may be built apart, or be about to change.
func (p *Program) CheckNames(s *spec.Spec, own []string) error {
	scanners := map[*File]bool{}
	for _, name := range own {
		d, ok := p.declared[name]
		if !ok || !d.built() || name == "_" || name == "main" || scanners[d.file] {
			continue
		}
		what, cure, at := p.describe(s, name)
		switch {
		case d.file == nil:
			return s.Source.Errorf(d.offset, "%s is declared here, and is also %s (%s); %s", name, what, s.Source.Place(at), cure)
		case d.ofScanner() && d.kind != token.IMPORT:
			scanners[d.file] = true
			p.warn(s, at, "%s is also declared at %s, by another scanner; delete that file, or give each scanner its own prefix", name, d.place)
		case !d.ofScanner():
			p.warn(s, at, "%s is %s, and is also declared at %s; %s", name, what, d.place, cure)
		}
	}
	return nil
}

func (p *Program) warn(s *spec.Spec, at int, format string, args ...any) {
	p.Warnings = append(p.Warnings, s.Source.Warnf(at, format, args...))
}

// describe says what one of the scanner's names is, how to be rid of a clash with it, and where it comes from.
func (p *Program) describe(s *spec.Spec, name string) (what, cure string, at int) {
	if i := slices.Index(p.Names.Conditions, name); i >= 0 {
		return "a start condition", "rename one of them", s.Conditions[i].Offset
	}
	switch {
	case strings.Contains(name, "."):
		return "a member of the scanner's type", "rename yours", s.RulesAt
	case name == p.Names.Lexer && s.Options.Goyacc && name == p.Names.parser+"Lexer":
		return "the scanner's type", p.Names.parserCure(), s.RulesAt
	}
	return "a name of the scanner's", "rename yours, or give the scanner another prefix", s.RulesAt
}

func (n Names) parserCure() string {
	return fmt.Sprintf(`give the scanner another prefix, and write %%option goyacc="%s"`, n.parser)
}

// A mention is the first place where code uses a name in some way.
type mention struct {
	name   string
	offset int
}

func (t *translator) mention(list *[]mention, u *unit, id *ast.Ident) {
	if !slices.ContainsFunc(*list, func(m mention) bool { return m.name == id.Name }) {
		*list = append(*list, mention{id.Name, u.specOffset(id.Pos())})
	}
}

// checkHiding warns of the user's names that a macro or a start condition hides in the spec's code.
func (t *translator) checkHiding() {
	for _, m := range t.macroUses {
		d, ok := t.declared[m.name]
		if ok && d.built() && d.kind != token.IMPORT && (d.kind == token.FUNC || !macros[m.name].called) {
			t.warn(t.spec, m.offset, "%s here is the scanner's own, not the one declared at %s; %s", m.name, d.place, macroCure(m.name))
		}
	}
	for _, m := range t.conditionUses {
		d, ok := t.declared[m.name]
		if ok && d.built() && t.Names.constants[m.name] != m.name {
			t.warn(t.spec, m.offset, "%s here is the start condition, not the name declared at %s; rename one of them", m.name, d.place)
		}
	}
	for _, m := range t.returnedConditions {
		if _, ok := t.declared[m.name]; !ok && t.spec.Options.Goyacc {
			t.warn(t.spec, m.offset, "%s is a start condition, not a token of the parser's; rename the condition", m.name)
		}
	}
}

func macroCure(name string) string {
	if name == "input" || name == "unput" {
		return "set %option no" + name + " to call yours"
	}
	return "rename yours, or drop it and give other functions a parameter yy, the lexer"
}

// checkParser warns where the scanner cannot be built together with the parser that it is for.
func (t *translator) checkParser() {
	n := t.Names
	if !t.spec.Options.Goyacc {
		return
	}
	if _, ok := t.declared[n.SymType]; ok {
		return
	}
	for _, name := range slices.Sorted(maps.Keys(t.declared)) {
		prefix, isSymType := strings.CutSuffix(name, "SymType")
		if _, isParser := t.declared[prefix+"Parse"]; isSymType && isParser && !t.serves(prefix) {
			t.warn(t.spec, t.spec.RulesAt, `the scanner needs %s, but the parser declares %s at %s; write %%option goyacc="%s"`,
				n.SymType, name, t.declared[name].place, prefix)
			return
		}
	}
	if n.Lexer == n.parser+"Lexer" {
		t.warn(t.spec, t.spec.RulesAt, "%s is the scanner's type, and goyacc -p %s declares it too; %s", n.Lexer, n.parser, n.parserCure())
	}
}

// serves reports whether another scanner of the folder is for the parser with this prefix.
func (t *translator) serves(prefix string) bool {
	for _, d := range t.declared {
		if d.kind == token.TYPE && d.ofScanner() && strings.Contains(d.file.Text, "*"+prefix+"SymType") {
			return true
		}
	}
	return false
}

// namesCondition reports whether the identifier at the top of the stack can only mean a start condition.
func namesCondition(stack []ast.Node) bool {
	switch parent := stack[len(stack)-1].(type) {
	case *ast.CallExpr:
		return slices.Contains([]string{"BEGIN", "yy_push_state", "Begin"}, lastName(parent.Fun))
	case *ast.BinaryExpr:
		return givesCondition(parent.X) || givesCondition(parent.Y)
	case *ast.CaseClause:
		choice, ok := stack[len(stack)-3].(*ast.SwitchStmt)
		return ok && givesCondition(choice.Tag)
	}
	return false
}

func givesCondition(e ast.Expr) bool {
	if call, ok := e.(*ast.CallExpr); ok {
		e = call.Fun
	}
	return slices.Contains([]string{"YY_START", "YYSTATE", "yy_top_state", "Condition"}, lastName(e))
}

// lastName returns b for b and for a.b.
func lastName(e ast.Expr) string {
	switch e := e.(type) {
	case *ast.Ident:
		return e.Name
	case *ast.SelectorExpr:
		return e.Sel.Name
	}
	return ""
}

// takesPrivateName reports whether a name of the user's starts as the scanner's private ones do.
func (t *translator) takesPrivateName() bool {
	isPrivate := func(name string) bool {
		rest, ok := strings.CutPrefix(name, t.Names.Private)
		return ok && token.IsExported(rest)
	}
	for name, d := range t.declared {
		if isPrivate(name) && !d.ofScanner() && !strings.Contains(name, ".") {
			return true
		}
	}
	return slices.ContainsFunc(slices.Collect(maps.Keys(t.locals)), isPrivate)
}
