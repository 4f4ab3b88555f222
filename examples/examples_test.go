// Package examples holds programs built on generated scanners.
package examples

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func output(t *testing.T, dir string, command ...string) string {
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Dir, cmd.Env, cmd.Stderr = dir, append(os.Environ(), "GOARCH="), os.Stderr
	out, err := cmd.Output()
	require.NoError(t, err)
	return string(out)
}

func requireCurrent(t *testing.T, path, want string) {
	got, err := os.ReadFile(path)
	require.NoError(t, err)
	require.True(t, string(got) == want, "%s is out of date: run go generate ./examples/...", path)
}

func TestGeneratedFilesAreCurrent(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the compiler")
	}
	specs, err := filepath.Glob("*/*.l")
	require.NoError(t, err)
	require.NotEmpty(t, specs)
	scratch := t.TempDir()
	flex := filepath.Join(scratch, "flex.exe")
	output(t, ".", "go", "build", "-o", flex, "../cmd/flex")
	for _, spec := range specs {
		dir, name := filepath.Split(spec)
		requireCurrent(t, filepath.Join(dir, "lex.yy.go"), output(t, dir, flex, "-t", name))
	}

	require.NoError(t, os.CopyFS(scratch, os.DirFS("calc")))
	require.NoError(t, os.Remove(filepath.Join(scratch, "y.go")))
	goyacc := strings.TrimSpace(output(t, ".", "go", "tool", "-n", "goyacc"))
	output(t, scratch, goyacc, "-l", "-v", "", "calc.y")
	parser, err := os.ReadFile(filepath.Join(scratch, "y.go"))
	require.NoError(t, err)
	requireCurrent(t, "calc/y.go", string(parser))
}
