package gocode

import (
	"go/ast"
	"slices"
	"strings"
)

// A macro is a name of flex's, and the Go that stands for it.
type macro struct {
	text   string
	called bool // the name is the macro only before an argument list
	uses   Uses
}

var macros = map[string]macro{
	"yytext":        {text: "yy.Text()"},
	"yyleng":        {text: "yy.yyscanner.length()"},
	"yylineno":      {text: "yy.yyscanner.lines().number"},
	"yyextra":       {text: "yy.Extra"},
	"yyout":         {text: "yy.yyscanner.out"},
	"yylval":        {text: "yy.yylval"},
	"YY_START":      {text: "yy.Condition()"},
	"YYSTATE":       {text: "yy.Condition()"},
	"ECHO":          {text: "yy.yyscanner.echo()"},
	"REJECT":        {text: "if yy.yyscanner.reject() { continue yyscan }", uses: Reject | Rewinds},
	"yyterminate":   {text: "return 0", called: true, uses: Returns | Terminates},
	"BEGIN":         {text: "yy.Begin", called: true, uses: Switches},
	"yyless":        {text: "yy.yyscanner.less", called: true, uses: Rewinds},
	"yymore":        {text: "yy.yyscanner.more", called: true, uses: Rewinds},
	"input":         {text: "yy.yyscanner.input", called: true, uses: Input},
	"yyinput":       {text: "yy.yyscanner.input", called: true, uses: Input},
	"unput":         {called: true, uses: Unput},
	"yyrestart":     {text: "yy.yyscanner.restart", called: true, uses: Switches},
	"yy_push_state": {text: "yy.yyscanner.pushState", called: true, uses: Switches},
	"yy_pop_state":  {text: "yy.yyscanner.popState", called: true, uses: Switches},
	"yy_top_state":  {text: "yy.yyscanner.topState", called: true},
	"yy_set_bol":    {text: "yy.yyscanner.setLineStart", called: true, uses: Switches},
	"YY_AT_BOL":     {text: "yy.yyscanner.atLineStart", called: true},
}

// expand writes out the macros that no declaration hides: all over code that runs inside Next,
// and elsewhere in the functions that have the lexer as a parameter or receiver named yy.
func (t *translator) expand(u *unit, inNext bool) (err error) {
	inert := u.resolve()
	ast.PreorderStack(u.file, nil, func(n ast.Node, stack []ast.Node) bool {
		if stmt, ok := n.(*ast.ReturnStmt); ok && inNext && !inClosure(stack) {
			t.noteReturn(u, stmt)
		}
		id, ok := n.(*ast.Ident)
		if !ok || inert[id] || err != nil {
			return err == nil
		}
		if id.Name == "yy" || t.locals[id.Name] {
			u.uses |= Helpers
		}
		if _, hidden := u.lookup(id.Name, id.Pos()); hidden || inNext && t.locals[id.Name] {
			return true
		}
		if constant, ok := t.Names.constants[id.Name]; ok && !isReserved(id.Name) {
			u.replace(id.Pos(), id.End(), constant)
			if !namesCondition(stack) {
				t.mention(&t.conditionUses, u, id)
			}
			if len(u.results) > 0 && bare(u.results[len(u.results)-1]) == id {
				t.mention(&t.returnedConditions, u, id)
			}
			return true
		}
		if yy, declared := u.lookup("yy", id.Pos()); inNext || declared && t.isLexer(yy.typ) {
			err = t.expandMacro(u, id, stack, inNext)
		}
		return true
	})
	t.Uses |= u.uses
	return err
}

func inClosure(stack []ast.Node) bool {
	return slices.ContainsFunc(stack, func(n ast.Node) bool { _, ok := n.(*ast.FuncLit); return ok })
}

func (t *translator) expandMacro(u *unit, id *ast.Ident, stack []ast.Node, inNext bool) error {
	m, ok := macros[id.Name]
	options := &t.spec.Options
	parent := stack[len(stack)-1]
	call, _ := parent.(*ast.CallExpr)
	called := call != nil && call.Fun == id
	if !ok || m.called && !called || id.Name == "input" && options.NoInput || id.Name == "unput" && options.NoUnput {
		return nil
	}
	end := id.End()
	switch id.Name {
	case "yylval":
		if !options.Goyacc {
			return nil // the user's own variable, as with yacc
		}
	case "yyextra":
		if options.ExtraType.Text == "" {
			return u.errorf(id.Pos(), "yyextra needs %%option extra-type")
		}
	case "yytext":
		if index, ok := parent.(*ast.IndexExpr); ok && index.X == id {
			m = macro{text: "yy.yyscanner.at", called: true}
			u.replace(index.Lbrack, index.Lbrack+1, "("+t.Names.Private+"Int(")
			u.replace(index.Rbrack, index.Rbrack+1, "))")
		}
	case "BEGIN":
		if len(call.Args) == 1 && t.isCondition(u, call.Args[0]) {
			m.text = "yy.yyscanner.enter"
		}
	case "yylineno":
		m.uses = linesUse(id, parent)
		t.Methods["lines"] = true
	case "unput":
		m.text = t.Names.Private + "Unput"
		u.replace(call.Lparen, call.Lparen+1, "(&yy.yyscanner, ")
	case "ECHO", "REJECT", "yyterminate":
		if called {
			if len(call.Args) > 0 {
				return u.errorf(id.Pos(), "%s takes no arguments", id.Name)
			}
			end, stack = call.End(), stack[:len(stack)-1]
		}
		if id.Name == "ECHO" {
			break
		}
		if inClosure(stack) || !inNext {
			return u.errorf(id.Pos(), "%s leaves the action, so it cannot stand inside another function", id.Name)
		}
		if !isStatement(stack) {
			return u.errorf(id.Pos(), "%s must be a statement of its own%s", id.Name, t.hidden(id.Name))
		}
	}
	if method, ok := strings.CutPrefix(m.text, "yy.yyscanner."); ok && m.called {
		t.Methods[method] = true
	}
	t.mention(&t.macroUses, u, id)
	u.uses |= m.uses
	u.replace(id.Pos(), end, m.text)
	return nil
}

// isCondition reports whether an expression is the name of a start condition.
func (t *translator) isCondition(u *unit, e ast.Expr) bool {
	id, ok := e.(*ast.Ident)
	if !ok || t.locals[id.Name] {
		return false
	}
	_, hidden := u.lookup(id.Name, id.Pos())
	return !hidden && (t.Names.constants[id.Name] != "" || slices.Contains(t.Names.Conditions, id.Name))
}

// hidden ends a message about a macro with the place of the user's name that it hides, if there is one.
func (t *translator) hidden(name string) string {
	d, ok := t.declared[name]
	if !ok {
		return ""
	}
	return "; it is not the name declared at " + d.place + ", which needs another"
}

// isStatement reports whether the stack ends in an expression statement that any statement could replace.
func isStatement(stack []ast.Node) bool {
	stmt, ok := stack[len(stack)-1].(*ast.ExprStmt)
	switch outer := stack[len(stack)-2].(type) {
	case *ast.BlockStmt, *ast.CaseClause, *ast.LabeledStmt:
		return ok
	case *ast.CommClause:
		return ok && outer.Comm != stmt
	}
	return false
}
