// Package gocode checks the Go code of a spec and writes flex's macros out as Go.
package gocode

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/kleene/kleene/internal/lexgen/spec"
)

// A Fragment is translated code. It has the same lines as in the spec.
type Fragment struct {
	Text string
	Line int // of the spec, where Text starts
}

// An Action is the translated code of a rule.
type Action struct {
	Fragment
	Empty bool // it has no statement
	Uses  Uses
	// Result is "" unless the action only returns a constant, or a name that may be one.
	// It is then an expression for the constant's value, which is 0 for a variable.
	Result string
	// Final says that the action only returns, and the same token each time.
	Final bool
	// Stalls says that the action gives its whole token back, and changes nothing that would let the scan go on.
	Stalls bool
}

// Uses is a set of things that code does.
type Uses uint16

// The members of Uses.
const (
	Reject       Uses = 1 << iota
	Rewinds           // calls yyless or yymore, or rejects
	Input             // calls input
	Unput             // calls unput
	CountsLines       // adds to yylineno
	ChangesLines      // lets other code change yylineno, which may add to it
	Switches          // changes the start condition, the input or whether a line starts
	Terminates        // calls yyterminate
	Helpers           // mentions yy or a local of Next, and so may run other code of the spec
	Returns           // returns from Next
)

// Advances are the uses by which an action may get the scan past an empty token.
const Advances = Reject | Input | Unput | Switches | Terminates | Helpers

// A Program is all the code of a spec, sorted by where it goes in the scanner's file.
type Program struct {
	Names     Names
	Package   string     // of the options, a package clause or the folder
	Header    []Fragment // comments that go before the package clause
	Imports   []Fragment
	Decls     []Fragment
	ExtraType Fragment
	Prologue  []Fragment // the start of Next
	PreAction Action
	Actions   []Action
	Epilogue  Fragment

	Uses    Uses
	Methods map[string]bool // of the scanner's state, that macros call
	// HasPrologue says that Next starts with statements of the user's.
	HasPrologue bool
	// HidesBuiltins says that they declare a name such as len or int, which other code in Next then cannot use.
	HidesBuiltins bool
	// FallsThrough says that some action ends in a fallthrough to the next.
	FallsThrough bool
	// RewindsInput says that what input has read may be wanted again.
	RewindsInput bool
	// OwnLines says that the scanner leaves it to the actions to count yylineno.
	OwnLines bool
	// HasMain and HasError say that the spec declares func main, and the lexer's Error method.
	HasMain, HasError bool

	Warnings []*spec.Diagnostic

	declared map[string]declaration
}

type translator struct {
	*Program
	spec   *spec.Spec
	locals map[string]bool // declared at the start of Next

	files       *token.FileSet
	trees       []*ast.File // the top-level code of the package
	units       []*unit     // of the actions
	callsTokens bool

	macroUses, conditionUses, returnedConditions []mention
}

// Translate returns the code of a spec. The error is a *spec.Diagnostic.
func Translate(s *spec.Spec, folder Folder) (*Program, error) {
	for names := newNames(s); ; names.Private += "_" {
		t := &translator{
			Program:     &Program{Names: names, Methods: map[string]bool{}, declared: map[string]declaration{}},
			spec:        s,
			locals:      map[string]bool{},
			files:       token.NewFileSet(),
			callsTokens: strings.Contains(s.Source.Text, ".Tokens()"),
		}
		if err := t.translate(folder); err != nil {
			return nil, err
		}
		if !t.takesPrivateName() {
			t.checkLines()
			t.checkHiding()
			t.checkParser()
			t.checkResults()
			return t.Program, nil
		}
	}
}

func (t *translator) translate(folder Folder) error {
	s := t.spec
	for i, code := range append(s.Top[:len(s.Top):len(s.Top)], s.Prelude...) {
		decls, err := t.declarations(code, i < len(s.Top))
		if err != nil {
			return err
		}
		t.Decls = append(t.Decls, decls)
	}
	var err error
	if t.Epilogue, err = t.declarations(s.Epilogue, false); err != nil {
		return err
	}
	t.Package = cmp.Or(s.Options.Package, t.Package, folder.Package)
	t.readFolder(folder.Files)
	if code := s.Options.ExtraType; code.Text != "" {
		if u, err := t.parse(code, "package p;type _ struct{_ ", "\n}"); err != nil || len(u.file.Decls) != 1 {
			return s.Source.Errorf(code.Offset, "extra-type must be a Go type, such as *state")
		}
		t.ExtraType = Fragment{code.Text, s.Source.Line(code.Offset)}
	}
	if err := t.startOfNext(); err != nil {
		return err
	}
	if t.PreAction, err = t.action(s.Options.PreAction); err != nil {
		return err
	}
	t.units = nil // the pre-action's
	helpers := t.Uses
	for _, code := range s.Actions {
		action, err := t.action(code)
		if err != nil {
			return err
		}
		t.Actions = append(t.Actions, action)
		uses := action.Uses | t.PreAction.Uses
		if uses&Helpers != 0 {
			uses |= helpers
		}
		t.RewindsInput = t.RewindsInput || uses&(Input|Rewinds) == Input|Rewinds
	}
	for _, r := range s.Rules {
		if r.Pattern == nil && t.Actions[r.Action].Uses&Reject != 0 {
			return s.Source.Errorf(r.Offset, "an <<EOF>> action has no match to REJECT")
		}
	}
	return nil
}

// declarations files the package clause and imports of top-level code, and returns the rest.
func (t *translator) declarations(code spec.Code, top bool) (Fragment, error) {
	opening := "package p;"
	hasClause := firstToken(code.Text) == token.PACKAGE
	if hasClause {
		opening = ""
	}
	u, err := t.parse(code, opening, "\n")
	if err != nil {
		return Fragment{}, err
	}
	from := u.start
	switch {
	case hasClause && cmp.Or(t.Package, u.file.Name.Name) != u.file.Name.Name:
		return Fragment{}, u.errorf(u.file.Package, "the spec already has the clause package %s", t.Package)
	case hasClause:
		t.Package = u.file.Name.Name
		t.Header = append(t.Header, u.fragment(from, u.offset(u.file.Package)))
		from = u.afterSemicolon(u.file.Name.End())
	case top && len(u.file.Decls) == 0:
		t.Header = append(t.Header, Fragment{Text: code.Text + "\n\n"})
		return Fragment{}, nil
	}
	for _, decl := range u.file.Decls {
		switch decl := decl.(type) {
		case *ast.GenDecl:
			if decl.Tok == token.IMPORT {
				end := u.afterSemicolon(decl.End())
				t.Imports, from = append(t.Imports, u.fragment(from, end)), end
			}
		case *ast.FuncDecl:
			t.HasMain = t.HasMain || decl.Recv == nil && decl.Name.Name == "main"
			if decl.Name.Name == "yywrap" && decl.Body != nil && !returnsOne(decl.Body) && !callsWrap(t.spec.Source.Text) {
				t.warn(t.spec, u.specOffset(decl.Name.Pos()), "yywrap is never called; go on to the next input with yyrestart in an <<EOF>> rule")
			}
			t.HasError = t.HasError || decl.Name.Name == "Error" && decl.Recv.NumFields() == 1 && t.isLexer(decl.Recv.List[0].Type)
		}
	}
	t.trees = append(t.trees, u.file)
	TopLevel(u.file, func(name string, kind token.Token, pos token.Pos) {
		at := u.specOffset(pos)
		t.declare(name, declaration{kind: kind, place: t.spec.Source.Place(at), offset: at})
	})
	if err := t.expand(u, false); err != nil {
		return Fragment{}, err
	}
	return u.fragment(from, u.end), nil
}

func returnsOne(body *ast.BlockStmt) bool { return isLiteral(soleResult(body.List), "1") }

// callsWrap reports whether a spec that declares yywrap also has a call of it.
func callsWrap(text string) bool { return strings.Count(text, "yywrap(") > 1 }

func (t *translator) isLexer(typ ast.Expr) bool {
	star, ok := typ.(*ast.StarExpr)
	return ok && isIdent(star.X, t.Names.Lexer)
}

// statements translates code that runs inside Next.
func (t *translator) statements(code spec.Code) (*unit, []ast.Stmt, error) {
	u, err := t.parse(code, "package p;func _(){", "\n}")
	if err != nil {
		return nil, nil, err
	}
	if len(u.file.Decls) > 1 {
		return nil, nil, u.errorf(u.file.Decls[0].End()-1, "} closes nothing")
	}
	return u, u.file.Decls[0].(*ast.FuncDecl).Body.List, t.expand(u, true)
}

func (t *translator) startOfNext() error {
	for i, code := range append([]spec.Code{t.spec.Prologue}, t.spec.Locals...) {
		u, list, err := t.statements(code)
		if err != nil {
			return err
		}
		if u.uses&Reject != 0 {
			return u.errorf(list[0].Pos(), "REJECT can only stand in an action")
		}
		for _, stmt := range list {
			if _, ok := stmt.(*ast.DeclStmt); !ok && i > 0 {
				return u.errorf(stmt.Pos(), "a statement between rules would never run; move it into an action or before the first rule")
			}
		}
		for name, bindings := range u.bindings {
			for _, b := range bindings {
				t.locals[name] = t.locals[name] || u.offset(b.to) > u.end
			}
			t.HidesBuiltins = t.HidesBuiltins || t.locals[name] && types.Universe.Lookup(name) != nil
		}
		t.HasPrologue = t.HasPrologue || !isEmpty(list)
		t.Prologue = append(t.Prologue, u.fragment(u.start, u.end))
	}
	return nil
}

func (t *translator) action(code spec.Code) (Action, error) {
	u, list, err := t.statements(code)
	if err != nil {
		return Action{}, err
	}
	if len(list) == 1 && t.PreAction.Empty { // a case clause is a block already, unless a pre-action shares it
		if block, ok := list[0].(*ast.BlockStmt); ok {
			u.replace(block.Lbrace, block.Lbrace+1, "")
			u.replace(block.Rbrace, block.Rbrace+1, "")
			list = block.List
		}
	}
	f := u.fragment(u.start, u.end)
	f.Text = strings.TrimRight(f.Text, " \t\n")
	u.body = list
	t.FallsThrough = t.FallsThrough || len(list) > 0 && isFallthrough(list[len(list)-1])
	t.units = append(t.units, u)
	action := Action{Fragment: f, Empty: isEmpty(list), Uses: u.uses}
	if result := soleResult(list); result != nil {
		action.Result = t.constantResult(result)
		action.Final = t.isSteady(result)
	}
	action.Stalls = slices.ContainsFunc(list, givesAllBack) && (u.uses|t.PreAction.Uses)&(Advances|Returns) == 0
	return action, nil
}

func isFallthrough(stmt ast.Stmt) bool {
	if labelled, ok := stmt.(*ast.LabeledStmt); ok {
		return isFallthrough(labelled.Stmt)
	}
	branch, ok := stmt.(*ast.BranchStmt)
	return ok && branch.Tok == token.FALLTHROUGH
}

// givesAllBack reports whether a statement is yyless(0).
func givesAllBack(stmt ast.Stmt) bool {
	expression, ok := stmt.(*ast.ExprStmt)
	if !ok {
		return false
	}
	call, ok := expression.X.(*ast.CallExpr)
	return ok && isIdent(call.Fun, "yyless") && len(call.Args) == 1 && isLiteral(call.Args[0], "0")
}

func isEmpty(list []ast.Stmt) bool {
	for _, stmt := range list {
		_, empty := stmt.(*ast.EmptyStmt)
		if block, ok := stmt.(*ast.BlockStmt); !empty && (!ok || !isEmpty(block.List)) {
			return false
		}
	}
	return true
}
