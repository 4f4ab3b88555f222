package gocode

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// This file looks at what actions return.

// noteReturn converts the result of a return statement of Next, so that it may have any integer type.
func (t *translator) noteReturn(u *unit, stmt *ast.ReturnStmt) {
	u.uses |= Returns
	if len(stmt.Results) != 1 {
		return
	}
	result := stmt.Results[0]
	u.results = append(u.results, result)
	_, isLiteral := result.(*ast.BasicLit)
	if call, isCall := result.(*ast.CallExpr); isLiteral || isCall && isIdent(call.Fun, "int") {
		return
	}
	u.replace(result.Pos(), result.Pos(), t.Names.Private+"Int(")
	u.replace(result.End(), result.End(), ")")
}

// soleResult returns the result of statements that do nothing but return, or nil.
func soleResult(list []ast.Stmt) ast.Expr {
	if len(list) == 0 || !isEmpty(list[1:]) {
		return nil
	}
	if stmt, ok := list[0].(*ast.ReturnStmt); ok && len(stmt.Results) == 1 {
		return stmt.Results[0]
	}
	return nil
}

// bare returns an expression without the parentheses and conversions to int around it.
func bare(e ast.Expr) ast.Expr {
	e = ast.Unparen(e)
	if call, ok := e.(*ast.CallExpr); ok && isIdent(call.Fun, "int") && len(call.Args) == 1 {
		return bare(call.Args[0])
	}
	return e
}

// isGlobal reports whether an identifier in an action stands for a top-level name of the user's.
func (t *translator) isGlobal(id *ast.Ident) bool {
	m, isMacro := macros[id.Name]
	return (!isMacro || m.called) && id.Name != "yy" && !t.locals[id.Name] && t.Names.constants[id.Name] == ""
}

// constantResult returns Action.Result for an action that only returns e.
func (t *translator) constantResult(e ast.Expr) string {
	converted := fmt.Sprintf("%sInt(%s)", t.Names.Private, types.ExprString(e))
	switch inner := bare(e).(type) {
	case *ast.BasicLit:
		if inner.Kind == token.INT || inner.Kind == token.CHAR {
			return inner.Value
		}
	case *ast.Ident:
		d := t.declared[inner.Name]
		if t.isGlobal(inner) && d.kind == token.CONST && d.file == nil {
			return converted
		}
		if t.isGlobal(inner) {
			return fmt.Sprintf("%sIfConstant(%s, %[2]s+0.0, %s)", t.Names.Private, inner.Name, converted)
		}
	}
	return ""
}

// isSteady reports whether e is a constant, or a name that comes from elsewhere and is taken for one.
func (t *translator) isSteady(e ast.Expr) bool {
	switch e := bare(e).(type) {
	case *ast.BasicLit:
		return true
	case *ast.UnaryExpr:
		return e.Op == token.SUB && t.isSteady(e.X)
	case *ast.Ident:
		return t.isGlobal(e) && t.declared[e.Name].kind != token.VAR
	case *ast.SelectorExpr:
		id, ok := e.X.(*ast.Ident)
		return ok && t.isGlobal(id) && t.declared[id.Name].kind == token.IMPORT
	}
	return false
}

// A constantInfo is what is known of an integer constant of the package.
type constantInfo struct{ isZero, fromIota bool }

// constants evaluates the package's constants, as far as they need no import.
func (t *translator) constants() map[string]constantInfo {
	var files []*ast.File
	fromIota := map[string]bool{}
	for _, tree := range t.trees {
		file := &ast.File{Package: tree.Package, Name: ast.NewIdent("p"), FileStart: tree.FileStart, FileEnd: tree.FileEnd}
		for _, decl := range tree.Decls {
			if group, ok := decl.(*ast.GenDecl); ok && isArithmetic(group) {
				file.Decls = append(file.Decls, group)
				noteIota(group, fromIota)
			}
		}
		files = append(files, file)
	}
	config := types.Config{Error: func(error) {}}
	pkg, _ := config.Check("p", t.files, files, nil)
	known := map[string]constantInfo{}
	for _, name := range pkg.Scope().Names() {
		if c, ok := pkg.Scope().Lookup(name).(*types.Const); ok && c.Val().Kind() == constant.Int {
			known[name] = constantInfo{isZero: constant.Sign(c.Val()) == 0, fromIota: fromIota[name]}
		}
	}
	return known
}

// isArithmetic reports whether a declaration is of constants or types that are cheap to evaluate.
func isArithmetic(group *ast.GenDecl) bool {
	if group.Tok != token.CONST && group.Tok != token.TYPE {
		return false
	}
	for n := range ast.Preorder(group) {
		switch n := n.(type) {
		case *ast.FieldList, *ast.ArrayType, *ast.MapType, *ast.CompositeLit:
			return false
		case *ast.BasicLit:
			if n.Kind == token.STRING {
				return false
			}
		}
	}
	return true
}

func noteIota(group *ast.GenDecl, fromIota map[string]bool) {
	counted := false // a line with no values repeats those of the last
	for _, s := range group.Specs {
		values, ok := s.(*ast.ValueSpec)
		if !ok {
			return
		}
		if len(values.Values) > 0 {
			counted = mentions(values, "iota")
		}
		for _, id := range values.Names {
			fromIota[id.Name] = counted
		}
	}
}

func mentions(root ast.Node, name string) bool {
	for n := range ast.Preorder(root) {
		if isIdent(n, name) {
			return true
		}
	}
	return false
}

// checkResults warns of results that end the scan too soon, and of <<EOF>> rules that never let it end.
func (t *translator) checkResults() {
	known := t.constants()
	excused := map[string]bool{}
	for _, r := range t.spec.Rules {
		if r.Pattern != nil {
			continue
		}
		u := t.units[r.Action]
		for _, e := range u.results {
			excused[lastName(bare(e))] = true
		}
		if t.callsTokens && !t.Actions[r.Action].Final && isEndless(u, known) {
			t.warn(t.spec, r.Offset, "this rule never returns 0, so Tokens never ends by itself; call yyterminate() once its tokens are given")
		}
	}
	for _, u := range t.units {
		for _, e := range u.results {
			id, ok := bare(e).(*ast.Ident)
			if !ok || !t.isGlobal(id) || known[id.Name] != (constantInfo{isZero: true, fromIota: true}) {
				continue
			}
			if _, local := u.lookup(id.Name, id.Pos()); local || excused[id.Name] || strings.Contains(strings.ToUpper(id.Name), "EOF") {
				continue
			}
			excused[id.Name] = true
			t.warn(t.spec, u.specOffset(id.Pos()), "%s is 0 (%s), which ends the scan; start the constants at iota + 1", id.Name, t.declared[id.Name].place)
		}
	}
}

// isEndless reports whether an action always returns a token, and leaves the scanner as it is.
func isEndless(u *unit, known map[string]constantInfo) bool {
	if len(u.body) == 0 || u.uses&(Switches|Helpers|Unput|Terminates) != 0 {
		return false
	}
	_, returns := u.body[len(u.body)-1].(*ast.ReturnStmt)
	return returns && !slices.ContainsFunc(u.results, func(e ast.Expr) bool {
		if literal, ok := bare(e).(*ast.BasicLit); ok {
			return constant.Compare(constant.MakeInt64(0), token.EQL, constant.ToInt(constant.MakeFromLiteral(literal.Value, literal.Kind, 0)))
		}
		info, ok := known[types.ExprString(bare(e))]
		return !ok || info.isZero
	})
}
