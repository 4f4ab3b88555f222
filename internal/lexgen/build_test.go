package lexgen

import (
	"go/format"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/internal/lexgen/emit"
	"github.com/kleene/kleene/internal/lexgen/gocode"
	"github.com/kleene/kleene/internal/lexgen/spec"
)

func generate(name, text string, neighbours ...gocode.File) (*Result, error) {
	s, err := spec.Parse(spec.NewSource(name, []byte(text)), nil)
	if err != nil {
		return nil, err
	}
	return Generate(s, emit.Target{Package: "main", File: name + ".go", SpecPath: name}, neighbours...)
}

// A module is a folder in which scanners share one package, so that they are built together.
type module struct {
	*testing.T
	dir string
}

func newModule(t *testing.T, from string) module {
	if testing.Short() {
		t.Skip("runs the compiler")
	}
	t.Parallel()
	m := module{t, t.TempDir()}
	if from != "" {
		require.NoError(t, os.CopyFS(m.dir, os.DirFS(from)))
	}
	m.write("go.mod", "module scanners\n\ngo 1.23\n")
	return m
}

func (m module) write(name, text string) {
	require.NoError(m, os.WriteFile(filepath.Join(m.dir, name), []byte(text), 0o600))
}

// contested finds calls of the built-in functions whose names programs often give to their own.
var contested = regexp.MustCompile(`[^.\w](clear|close|copy|max|min|print)\(`)

func (m module) add(name, text string, neighbours ...gocode.File) *Result {
	result, err := generate(name, text, neighbours...)
	require.NoError(m, err, text)
	formatted, err := format.Source(result.Code)
	require.NoError(m, err)
	require.True(m, string(formatted) == string(result.Code), "%s is not gofmt-clean", name)
	require.Empty(m, contested.FindString(string(result.Code)), name)
	m.write(name+".go", string(result.Code))
	return result
}

// run runs the go command for this machine, whatever the tests themselves are built for.
func (m module) run(args ...string) (string, error) {
	cmd := exec.Command("go", args...)
	cmd.Dir, cmd.Env = m.dir, append(os.Environ(), "GOARCH=", "GOFLAGS=", "GOWORK=off")
	out, err := cmd.CombinedOutput()
	return string(out), err
}

func (m module) must(args ...string) {
	out, err := m.run(args...)
	require.NoError(m, err, out)
}

// TestSuite runs the tests in testdata/suite against the scanners of the specs there.
func TestSuite(t *testing.T) {
	m := newModule(t, "testdata/suite")
	specs, err := filepath.Glob(filepath.Join(m.dir, "*.l"))
	require.NoError(t, err)
	neighbour, err := os.ReadFile(filepath.Join(m.dir, "taken.go"))
	require.NoError(t, err)
	for _, path := range specs {
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		m.add(filepath.Base(path), string(text), gocode.File{Path: "taken.go", Text: string(neighbour)})
	}
	m.must("test", "-vet=all", "-count=1", "-timeout=2m")
}

func TestCompilerErrorsPointAtTheSpec(t *testing.T) {
	m := newModule(t, "")
	m.add("bad.l", `%option extra-type="*line1"
%{
import ("strings"; "fmt")

// A comment.
var _ = line6; var _ = strings.Cut



var _ = []int{1,
	line11}
%}
%%
	_ = line14
a { fmt.Println(); BEGIN INITIAL; ECHO; line15() }
b |
c {


	if yyleng > 0 { yyless(0); line20() } else { line20b() }


	line23(yytext,
		line24)
}
d if yyleng > 1 { REJECT }; line26()
%%
func main() { _ = 0; line28() }
`)
	out, err := m.run("build", "-gcflags=-e")
	require.Error(t, err)
	for _, line := range []string{"1", "6", "11", "14", "15", "20", "23", "24", "26", "28"} {
		assert.Contains(t, out, "bad.l:"+line+": undefined: line"+line+"\n")
	}
	assert.Contains(t, out, "bad.l:20: undefined: line20b\n")
	assert.NotContains(t, out, "bad.l.go")
}
