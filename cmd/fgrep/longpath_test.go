//go:build linux && !purego

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestPathLongerThanTheSystemAllows(t *testing.T) {
	dir, path := t.TempDir(), strings.Repeat(strings.Repeat("d", 200)+"/", 25)
	root, err := os.OpenRoot(dir)
	require.NoError(t, err)
	defer root.Close()
	require.NoError(t, root.MkdirAll(path, 0o700))
	require.NoError(t, root.WriteFile(path+"f", []byte("x\n"), 0o600))
	out, _ := exec.Command("fgrep", "-rl", "x", dir).Output()
	assert.Equal(t, filepath.Join(dir, path, "f")+"\n", string(out))
}
