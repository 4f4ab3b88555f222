package gocode

import (
	"go/ast"
	"go/token"
	"slices"

	"github.com/kleene/kleene/compile/syntax"
)

// This file decides who counts lines: the scanner, or the spec's own code.

// addsToLines reports whether a statement adds to the yylineno in it.
func addsToLines(id *ast.Ident, parent ast.Node) bool {
	switch stmt := parent.(type) {
	case *ast.IncDecStmt:
		return stmt.Tok == token.INC
	case *ast.AssignStmt:
		i := slices.Index(stmt.Lhs, ast.Expr(id))
		if i < 0 || len(stmt.Rhs) != len(stmt.Lhs) {
			return false
		}
		sum, _ := ast.Unparen(stmt.Rhs[i]).(*ast.BinaryExpr)
		return stmt.Tok == token.ADD_ASSIGN || stmt.Tok == token.ASSIGN && sum != nil && hasAddition(sum) && mentions(sum, id.Name)
	}
	return false
}

func hasAddition(sum *ast.BinaryExpr) bool {
	left, ok := ast.Unparen(sum.X).(*ast.BinaryExpr)
	return sum.Op == token.ADD || ok && hasAddition(left)
}

// checkLines sets OwnLines, and warns where lines may be counted twice.
func (t *translator) checkLines() {
	o := &t.spec.Options
	t.OwnLines = o.NoLineno || !o.Lineno && t.Uses&CountsLines != 0
	if t.OwnLines {
		return
	}
	for _, r := range t.spec.Rules {
		if r.Pattern == nil || !hasNewline(r.Pattern.Head) {
			continue
		}
		uses := t.Actions[r.Action].Uses
		switch {
		case uses&CountsLines != 0:
			t.warn(t.spec, r.Offset, "the scanner counts this rule's lines in yylineno, and its action adds them again; drop the addition, or %%option yylineno")
			return
		case uses&ChangesLines != 0 && !o.Lineno:
			t.warn(t.spec, r.Offset, "the scanner counts this rule's lines in yylineno; set %%option noyylineno if the action counts them, or %%option yylineno if not")
			return
		}
	}
}

// hasNewline reports whether a newline is part of some word of n.
func hasNewline(n *syntax.Node) bool {
	return slices.Contains(n.Text, '\n') || n.Op == syntax.OpSet && n.Set.Contains('\n') || slices.ContainsFunc(n.Sub, hasNewline)
}

// linesUse returns what a mention of yylineno does to the count.
func linesUse(id *ast.Ident, parent ast.Node) Uses {
	if addsToLines(id, parent) {
		return CountsLines
	}
	switch n := parent.(type) {
	case *ast.UnaryExpr:
		if n.Op == token.AND {
			return ChangesLines
		}
	case *ast.AssignStmt:
		if slices.Contains(n.Lhs, ast.Expr(id)) && n.Tok == token.ASSIGN {
			if call, ok := n.Rhs[0].(*ast.CallExpr); ok && mentions(call, id.Name) {
				return ChangesLines
			}
		}
	}
	return 0
}
