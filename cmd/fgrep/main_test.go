package main

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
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
	pages, err := filepath.Glob("../../docs/fgrep*.md")
	require.NoError(t, err)
	var manual []byte
	for _, page := range pages {
		text, err := os.ReadFile(page)
		require.NoError(t, err)
		manual = append(manual, text...)
	}
	for _, group := range newConfig("fgrep").command().Groups {
		for _, f := range group.Flags {
			if f.Long != "" {
				assert.True(t, regexp.MustCompile("`--"+f.Long+"[`=[]").Match(manual), f.Long)
			}
			if f.Short != 0 && f.Short != cli.Digits {
				assert.True(t, regexp.MustCompile("`-"+string(f.Short)+"[` ]").Match(manual), string(f.Short))
			}
		}
	}
}

// gnuFlags is the long options of GNU grep 3.8.
const gnuFlags = `after-context basic-regexp before-context binary binary-files byte-offset color colour context count
	dereference-recursive devices directories exclude exclude-dir exclude-from extended-regexp file files-with-matches
	files-without-match fixed-regexp fixed-strings group-separator help ignore-case include initial-tab invert-match label
	line-buffered line-number line-regexp max-count no-filename no-group-separator no-ignore-case no-messages null
	null-data only-matching perl-regexp quiet recursive regexp silent text unix-byte-offsets version with-filename word-regexp`

func TestGNUGrepsAbbreviationsKeepTheirMeaning(t *testing.T) {
	command, meant := newConfig("fgrep").command(), ""
	for _, group := range command.Groups {
		for i := range group.Flags {
			f := &group.Flags[i]
			f.Value, f.Choices = "", nil
			f.Set = func(string) error { meant = f.Long + " " + f.Alias; return nil }
		}
	}
	names := strings.Fields(gnuFlags)
	synonyms := map[string]string{"colour": "color", "fixed-regexp": "fixed-strings"}
	for _, name := range names {
		for n := 1; n <= len(name); n++ {
			if n < len(name) && slices.ContainsFunc(names, func(other string) bool {
				return other == name[:n] || strings.HasPrefix(other, name[:n]) && other != name && synonyms[other] != name && synonyms[name] != other
			}) {
				continue
			}
			if name[:n] == "no-ignore" {
				continue // it is settled after parsing; see project.txtar
			}
			_, err := command.Parse([]string{"--" + name[:n]})
			require.NoError(t, err)
			assert.Contains(t, strings.Fields(meant), name, name[:n])
		}
	}
}

func TestPointAt(t *testing.T) {
	assert.Equal(t, "  日本\t(\n      \t^", pointAt("日本\t(", 7))
	assert.Equal(t, "  \uFFFD[\n    ^", pointAt("\x1b[", 2))
	side := strings.Repeat("a", caretReach)
	assert.Equal(t, "  ..."+side+side+"...\n"+strings.Repeat(" ", 5+caretReach)+"^", pointAt(strings.Repeat("a", 1000), 500))
}
