package gocode

import (
	"go/ast"
	"go/token"
	"slices"
)

// A binding is the range in which a local declaration holds.
type binding struct {
	from, to token.Pos
	typ      ast.Expr // of a parameter or receiver
}

// resolve finds the local declarations of the unit. It returns the identifiers
// that are not uses of a name: those being declared, fields and labels.
func (u *unit) resolve() map[*ast.Ident]bool {
	u.bindings = map[string][]binding{}
	inert := map[*ast.Ident]bool{u.file.Name: true}
	declare := func(e ast.Expr, b binding) {
		if id, ok := e.(*ast.Ident); ok {
			inert[id], u.bindings[id.Name] = true, append(u.bindings[id.Name], b)
		}
	}
	ast.PreorderStack(u.file, nil, func(n ast.Node, stack []ast.Node) bool {
		switch n := n.(type) {
		case *ast.AssignStmt:
			for _, e := range n.Lhs {
				if n.Tok == token.DEFINE {
					declare(e, binding{from: n.End(), to: blockEnd(stack)})
				}
			}
		case *ast.RangeStmt:
			if n.Tok == token.DEFINE {
				declare(n.Key, binding{from: n.Body.Pos(), to: n.End()})
				declare(n.Value, binding{from: n.Body.Pos(), to: n.End()})
			}
		case *ast.ValueSpec:
			for _, id := range n.Names {
				declare(id, binding{from: n.End(), to: blockEnd(stack)})
			}
		case *ast.TypeSpec:
			declare(n.Name, binding{from: n.Pos(), to: blockEnd(stack)})
		case *ast.Field:
			owner := stack[len(stack)-2]
			if _, ok := owner.(*ast.FuncType); ok {
				owner = stack[len(stack)-3]
			}
			b := binding{typ: n.Type}
			switch owner.(type) {
			case *ast.FuncDecl, *ast.FuncLit:
				b.from, b.to = n.End(), owner.End()
			}
			for _, id := range n.Names {
				declare(id, b)
			}
		case *ast.CompositeLit:
			_, isMap := n.Type.(*ast.MapType)
			_, isArray := n.Type.(*ast.ArrayType)
			for _, element := range n.Elts {
				if pair, ok := element.(*ast.KeyValueExpr); ok && !isMap && !isArray {
					key, _ := pair.Key.(*ast.Ident)
					inert[key] = true
				}
			}
		case *ast.FuncDecl:
			inert[n.Name] = true
		case *ast.ImportSpec:
			inert[n.Name] = true
		case *ast.SelectorExpr:
			inert[n.Sel] = true
		case *ast.LabeledStmt:
			inert[n.Label] = true
		case *ast.BranchStmt:
			inert[n.Label] = true
		}
		return true
	})
	return inert
}

// blockEnd returns the end of the innermost block, explicit or implied, or NoPos outside functions.
func blockEnd(stack []ast.Node) token.Pos {
	for _, n := range slices.Backward(stack) {
		switch n.(type) {
		case *ast.BlockStmt, *ast.CaseClause, *ast.CommClause, *ast.IfStmt, *ast.ForStmt, *ast.SwitchStmt, *ast.TypeSwitchStmt:
			return n.End()
		}
	}
	return token.NoPos
}

// lookup returns the innermost local declaration of a name that holds at pos.
func (u *unit) lookup(name string, pos token.Pos) (binding, bool) {
	for _, b := range slices.Backward(u.bindings[name]) {
		if b.from <= pos && pos < b.to {
			return b, true
		}
	}
	return binding{}, false
}

func isIdent(e ast.Node, name string) bool {
	id, ok := e.(*ast.Ident)
	return ok && id.Name == name
}

func isLiteral(e ast.Expr, text string) bool {
	literal, ok := e.(*ast.BasicLit)
	return ok && literal.Value == text
}
