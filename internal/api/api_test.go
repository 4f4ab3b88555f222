// Package api has one test, which holds the exported packages to exported.txt.
package api

import (
	"flag"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const (
	module = "github.com/kleene/kleene/"
	record = "exported.txt"
)

var update = flag.Bool("update", false, "add new exports to "+record)

// A line may be added to the record, and never changed or removed: programs rely on it.
func TestExportsAreKept(t *testing.T) {
	text, err := os.ReadFile(record)
	require.NoError(t, err)
	promised, current := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' }), exports(t)
	if *update {
		promised = slices.Compact(slices.Sorted(slices.Values(append(promised, current...))))
		require.NoError(t, os.WriteFile(record, []byte(strings.Join(promised, "\n")+"\n"), 0o666))
	}
	assert.Empty(t, without(promised, current), "these exports were removed or changed, which breaks programs")
	assert.Empty(t, without(current, promised), "these exports are new; if they are to be kept for good, run this test with -update")
}

func without(lines, others []string) []string {
	return slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return slices.Contains(others, line) })
}

// exports describes every package that another module can import.
func exports(t *testing.T) (lines []string) {
	list := func(args ...string) []string {
		output, err := exec.Command("go", append([]string{"list"}, args...)...).Output()
		require.NoError(t, err)
		return strings.Split(strings.TrimSpace(string(output)), "\n")
	}
	public := slices.DeleteFunc(list("-f", `{{if and .GoFiles (ne .Name "main")}}{{.ImportPath}}{{end}}`, module+"..."), func(path string) bool {
		return path == "" || strings.Contains(path, "/internal/")
	})
	files := map[string]string{}
	for _, line := range list(append([]string{"-export", "-deps", "-f", "{{.ImportPath}} {{.Export}}"}, public...)...) {
		path, file, _ := strings.Cut(line, " ")
		files[path] = file
	}
	compiled := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(files[path]) })
	for _, path := range public {
		pkg, err := compiled.Import(path)
		require.NoError(t, err)
		for _, name := range pkg.Scope().Names() {
			if object := pkg.Scope().Lookup(name); object.Exported() {
				lines = append(lines, describe(object)...)
			}
		}
	}
	return lines
}

func typeName(t types.Type) string {
	if f, ok := t.(*types.Signature); ok { // without the parameters' names, which may change
		unnamed := func(tuple *types.Tuple) *types.Tuple {
			var vars []*types.Var
			for v := range tuple.Variables() {
				vars = append(vars, types.NewParam(token.NoPos, nil, "", v.Type()))
			}
			return types.NewTuple(vars...)
		}
		t = types.NewSignatureType(nil, nil, nil, unnamed(f.Params()), unnamed(f.Results()), f.Variadic())
	}
	return types.TypeString(t, func(p *types.Package) string { return strings.TrimPrefix(p.Path(), module) })
}

// describe returns a line for each thing that a program can rely on.
func describe(object types.Object) (lines []string) {
	name := strings.TrimPrefix(object.Pkg().Path(), module) + "." + object.Name()
	switch object := object.(type) {
	case *types.Const:
		return []string{fmt.Sprintf("%s const %s = %v", name, typeName(object.Type()), object.Val())}
	case *types.Var, *types.Func:
		return []string{name + " " + typeName(object.Type())}
	}
	t := object.Type()
	if fields, ok := t.Underlying().(*types.Struct); ok {
		lines = append(lines, name+" type struct")
		for field := range fields.Fields() {
			if field.Exported() {
				lines = append(lines, name+"."+field.Name()+" field "+typeName(field.Type()))
			}
		}
		if types.Comparable(t) {
			lines = append(lines, name+" comparable")
		}
	} else {
		lines = append(lines, name+" type "+typeName(t.Underlying()))
	}
	for method := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		if m, receiver := method.Obj(), "pointer"; m.Exported() {
			if types.NewMethodSet(t).Lookup(m.Pkg(), m.Name()) != nil {
				receiver = "value"
			}
			lines = append(lines, name+"."+m.Name()+" "+receiver+" method "+typeName(m.Type()))
		}
	}
	return lines
}
