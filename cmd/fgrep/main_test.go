package main

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/internal/cli"
)

func TestLinesFromAPipeArePrintedAsTheyArrive(t *testing.T) {
	cmd := exec.Command("fgrep", "-n", "x") // TestMain puts this program first on the path
	in, err := cmd.StdinPipe()
	require.NoError(t, err)
	out, err := cmd.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, cmd.Start())
	defer time.AfterFunc(30*time.Second, func() { cmd.Process.Kill() }).Stop()

	lines := bufio.NewReader(out)
	for _, step := range [][2]string{{"x\ny\nhalf", "1:x\n"}, {" x\n", "3:half x\n"}} {
		_, err = io.WriteString(in, step[0])
		require.NoError(t, err)
		line, err := lines.ReadString('\n')
		require.NoError(t, err)
		assert.Equal(t, step[1], line)
	}
	in.Close()
	assert.NoError(t, cmd.Wait())
}

func TestManualNamesEveryFlag(t *testing.T) {
	manual, err := os.ReadFile("../../docs/fgrep.md")
	require.NoError(t, err)
	for _, group := range newConfig().command().Groups {
		for _, f := range group.Flags {
			if f.Long != "" {
				assert.Regexp(t, "`--"+f.Long+"[`=[]", string(manual))
			}
			if f.Short != 0 && f.Short != cli.Digits {
				assert.Regexp(t, "`-"+string(f.Short)+"[` ]", string(manual))
			}
		}
	}
}

func TestPointAt(t *testing.T) {
	assert.Equal(t, "  日本\t(\n      \t^", pointAt("日本\t(", 7))
	assert.Equal(t, "  \uFFFD[\n    ^", pointAt("\x1b[", 2))
	side := strings.Repeat("a", caretReach)
	assert.Equal(t, "  ..."+side+side+"...\n"+strings.Repeat(" ", 5+caretReach)+"^", pointAt(strings.Repeat("a", 1000), 500))
}
