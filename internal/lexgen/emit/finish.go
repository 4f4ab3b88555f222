package emit

import (
	"bytes"
	"fmt"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"strings"
	"unicode"

	"github.com/kleene/kleene/internal/lexgen/gocode"
)

// finish formats the file and adds //line directives. Formatting splits and joins the user's lines,
// so the directives come after it: wherever a statement is no longer on the line that they imply.
func (g *generator) finish(target Target) ([]byte, error) {
	files := token.NewFileSet()
	tree, err := parser.ParseFile(files, "", g.out.Bytes(), parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		return nil, fmt.Errorf("the scanner is not valid Go: %w", err)
	}
	g.noteNames(files, tree)
	specLine := map[landmark]int{}
	for mark, pos := range landmarks(tree) {
		specLine[mark] = g.specLines[files.PositionFor(pos, false).Line-1]
	}
	code, err := format.Source(g.out.Bytes())
	if err != nil || g.spec.Options.NoLines {
		return settle(code, err)
	}
	if tree, err = parser.ParseFile(files, "", code, parser.SkipObjectResolution); err != nil {
		return nil, err
	}
	starts := map[int]int{} // the spec's line for each landmark, by its offset
	for mark, pos := range landmarks(tree) {
		starts[int(pos-tree.FileStart)] = specLine[mark]
	}

	back := "//line " + printable(target.File) + ":"
	var marked bytes.Buffer
	offset, implied := 0, 0
	for line := range bytes.Lines(code) {
		if want, ok := starts[offset+len(line)-len(bytes.TrimLeft(line, " \t"))]; ok && want != implied {
			if implied = want; want == 0 {
				marked.WriteString(back + placeholder)
			} else {
				fmt.Fprintf(&marked, "//line %s:%d\n", printable(target.SpecPath), want)
			}
		}
		marked.Write(line)
		offset, implied = offset+len(line), implied+min(implied, 1)
	}
	if code, err = settle(marked.Bytes(), nil); err != nil {
		return nil, err
	}
	lines := strings.SplitAfter(string(code), "\n")
	for i, line := range lines {
		if line == back+placeholder {
			lines[i] = fmt.Sprintf("%s%d\n", back, i+2)
		}
	}
	return []byte(strings.Join(lines, "")), nil
}

// noteNames lists what the scanner's own code declares.
func (g *generator) noteNames(files *token.FileSet, tree *ast.File) {
	gocode.TopLevel(tree, func(name string, _ token.Token, pos token.Pos) {
		if g.specLines[files.PositionFor(pos, false).Line-1] == 0 {
			g.stats.Names = append(g.stats.Names, name)
		}
	})
	if g.program.ExtraType.Text != "" {
		g.stats.Names = append(g.stats.Names, g.program.Names.Lexer+".Extra")
	}
}

// placeholder ends a directive that leads back to the file's own lines, until those are final.
const placeholder = "999999999\n"

// settle formats code until that changes nothing; comments can take gofmt more than one pass.
func settle(code []byte, err error) ([]byte, error) {
	for pass := 0; pass < 4 && err == nil; pass++ {
		last := code
		if code, err = format.Source(last); bytes.Equal(code, last) {
			break
		}
	}
	return code, err
}

// A landmark identifies a node before and after formatting: an import, which may be moved,
// by its text, and any other by its number.
type landmark struct {
	number int
	text   string
}

func landmarks(file *ast.File) map[landmark]token.Pos {
	marks, count := map[landmark]token.Pos{}, 0
	ast.Inspect(file, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.EmptyStmt:
		case *ast.ImportSpec:
			marks[landmark{text: n.Name.String() + n.Path.Value}] = n.Pos()
		case ast.Stmt, ast.Decl, ast.Spec, *ast.Field, *ast.KeyValueExpr:
			count++
			marks[landmark{number: count}] = n.Pos()
		}
		return true
	})
	return marks
}

// printable makes a file's name fit to stand in a comment.
func printable(name string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) || r == '«' {
			return '_'
		}
		return r
	}, name)
}
