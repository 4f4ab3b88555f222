package spec

import (
	"go/ast"
	goparser "go/parser"
	"go/token"
	"slices"
	"strings"
)

// This file warns of lines among the rules that are not what they look like.

const causeIndented = "this indented line is read as a rule, not as more of the action above; " +
	"put an action of several lines in braces that open on its rule's line"

// A layout is what the last rule of the current scope looked like.
type layout struct {
	seen    bool
	indent  int
	suspect bool // the current rule looks like Go
}

// checkIndent warns of a rule that is indented further than the one before, and looks like Go.
func (p *parser) checkIndent(at int) {
	before := p.text[strings.LastIndexByte(p.text[:at], '\n')+1 : at]
	indent := 0
	for _, c := range []byte(before[:len(before)-len(strings.TrimLeft(before, " \t"))]) {
		const tabStop = 8
		indent++
		if c == '\t' {
			indent = (indent + tabStop - 1) / tabStop * tabStop
		}
	}
	line, _, _ := strings.Cut(p.text[at:], "\n")
	p.layout.suspect = p.layout.seen && indent > p.layout.indent && looksLikeGo(line)
	if p.layout.suspect {
		p.warn(at, causeIndented)
	} else {
		p.layout = layout{seen: true, indent: indent}
	}
}

// looksLikeGo reports whether a line is the start of a statement that does something.
func looksLikeGo(line string) bool {
	const longest = 1000
	if len(line) > longest {
		return false
	}
	if name, ok := strings.CutPrefix(line, "BEGIN "); ok && IsName(strings.Trim(name, " \t;")) {
		return true
	}
	for _, closing := range []string{"\n}", "\n}}", "\n)}"} {
		file, err := goparser.ParseFile(token.NewFileSet(), "", "package p;func _(){"+line+closing, goparser.SkipObjectResolution)
		if err == nil && len(file.Decls) == 1 {
			list := file.Decls[0].(*ast.FuncDecl).Body.List
			return len(list) > 0 && acts(list[0], line)
		}
	}
	return false
}

// acts tells a statement from a rule that Go's grammar happens to allow, such as `for {return FOR}`.
func acts(stmt ast.Stmt, line string) bool {
	switch stmt := stmt.(type) {
	case *ast.AssignStmt, *ast.IncDecStmt, *ast.DeclStmt, *ast.IfStmt, *ast.RangeStmt:
		return true
	case *ast.ReturnStmt:
		if len(stmt.Results) != 1 {
			return false
		}
		_, isCall := stmt.Results[0].(*ast.CallExpr) // return emit(RETURN) is a rule
		return !isCall || strings.Contains(line, "int(")
	case *ast.BlockStmt:
		return len(line) == 1 || isBlank(line[1]) || strings.HasPrefix(line, "{return ")
	case *ast.ExprStmt:
		if id, ok := stmt.X.(*ast.Ident); ok {
			return slices.Contains([]string{"ECHO", "REJECT"}, id.Name)
		}
		_, isCall := stmt.X.(*ast.CallExpr)
		return isCall && isLetter(line[0])
	}
	return false
}

// checkCommentedRule warns of a rule for // comments whose slashes are not quoted, and so make it a comment.
func (p *parser) checkCommentedRule() {
	p.skipBlanks()
	if p.at("//.*") || p.at(`//[^\n]`) || p.at(`//[^\r\n]`) {
		p.warn(p.pos, `this line is a comment, not a rule; write "//" to match the slashes`)
	}
}
