package ignore

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// FuzzIgnoreFile checks that any text can be read, and that rules added after it have the last word.
func FuzzIgnoreFile(f *testing.F) {
	f.Add("*.o\n!keep.o\n/build/\n**/a/**/b\n\\#x\\ \n[[:alpha:]-z]?\r\n[!", "a/keep.o", false)
	f.Add("a/**\n{a,b}\n[]-\\]\xff]*", "a/\xffé", true)
	f.Fuzz(func(t *testing.T, text, path string, isDir bool) {
		ignored, decided := Parse(text, false).decide(path, isDir)
		require.True(t, decided || !ignored)
		Parse(text, true).decide(lower(path), isDir)
		if !strings.Contains(text, "\r") {
			again, _ := Parse(strings.ReplaceAll(text, "\n", "\r\n#\n"), false).decide(path, isDir)
			require.Equal(t, ignored, again, "with CRLF and comments")
		}
		if strings.ContainsAny(path, "\x00\r\n") || strings.Contains("/"+path+"/", "//") {
			return
		}
		exact := "/"
		for _, b := range []byte(path) {
			exact += `\` + string([]byte{b})
		}
		for rule, want := range map[string]bool{exact: true, "!" + exact: false, "**": true, "!*": false} {
			ignored, decided = Parse(text+"\n"+rule, false).decide(path, isDir)
			require.True(t, decided && ignored == want, rule)
		}
	})
}

func FuzzConfig(f *testing.F) {
	f.Add("[core] excludesFile = \"a b\" ; c\n[x \"Y\"]\nz\\\n=")
	f.Fuzz(func(t *testing.T, text string) {
		last := ""
		parseConfig(text+"\n\n[a]b=c", func(key, value string) { last = key + "=" + value })
		require.Equal(t, "a.b=c", last)
	})
}

// Each answer is git's.
func TestCorners(t *testing.T) {
	for _, c := range []struct {
		text, path     string
		foldCase, want bool
	}{
		{"[[:upper:]]*", "Up", true, true},
		{"[![:upper:]]*", "up", true, false},
		{`a/**\/f`, "a/b/c/f", false, true},
		{`a/**\/f`, "a/b/f", false, true},
		{`a/**\/f`, "a/f", false, false},
		{"*.log\r*.tmp\r", "x.log", false, false},
		{"*\x00.\x00o\x00\n\x00", "x.c", false, true},
	} {
		s := Scope{layer: &layer{List: Parse(c.text, c.foldCase)}, foldCase: c.foldCase}
		assert.Equal(t, c.want, s.Ignores(c.path, false), "%q on %q", c.text, c.path)
	}
}

func TestParseConfig(t *testing.T) {
	var got []string
	parseConfig("# x\r\n[Core] ExcludesFile = \" a;\" b\\\\c  # d\n\tbare\n[includeIf \"gitdir:~/W]/\"]\npath=one\\\ntwo",
		func(key, value string) { got = append(got, key+"="+value) })
	assert.Equal(t, []string{`core.excludesfile= a; b\c`, "core.bare=true", "includeif.gitdir:~/W]/.path=onetwo"}, got)
}

func TestConfigFollowsIncludesAndSurvivesTheirLoops(t *testing.T) {
	home := t.TempDir()
	t.Setenv("HOME", home)
	t.Setenv("GIT_CONFIG_NOSYSTEM", "1")
	t.Setenv("GIT_CONFIG_GLOBAL", filepath.Join(home, "main"))
	for name, text := range map[string]string{
		"main": "[core]excludesfile=first\n[includeIf \"gitdir:work/\"]path=more",
		"more": "[include]path=more\n[core]excludesfile=~/second\nignorecase",
	} {
		require.NoError(t, os.WriteFile(filepath.Join(home, name), []byte(text), 0o600))
	}
	assert.Equal(t, "first", readConfig(filepath.Join(home, "play", ".git")).excludesFile)
	c := readConfig(filepath.Join(home, "work", "shop", ".git"))
	assert.Equal(t, home+"/second", c.excludesFile)
	assert.True(t, c.ignoreCase)
}
