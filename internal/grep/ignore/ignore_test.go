package ignore

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/internal/grep/glob"
)

// FuzzIgnoreFile checks that any text can be read, and that rules added after it have the last word.
func FuzzIgnoreFile(f *testing.F) {
	f.Add("*.o\n!keep.o\n/build/\n**/a/**/b\n\\#x\\ \n[[:alpha:]-z]?\r\n[!", "a/keep.o", false)
	f.Add("a/**\n{a,b}\n[]-\\]\xff]*", "a/\xffé", true)
	f.Fuzz(func(t *testing.T, text, path string, isDir bool) {
		if path == "" || strings.HasSuffix(path, "/") {
			return
		}
		verdict := judge(Parse(text, false), path, isDir)
		judge(Parse(text, true), path, isDir)
		if list, err := parseWithBraces(text, "file"); !strings.ContainsAny(text, "{}") && err == nil {
			require.Equal(t, verdict, judge(list, path, isDir), "as an .ignore file")
		}
		if !strings.Contains(text, "\r") {
			again := judge(Parse(strings.ReplaceAll(text, "\n", "\r\n#\n"), false), path, isDir)
			require.Equal(t, verdict, again, "with CRLF and comments")
		}
		if strings.ContainsAny(path, "\x00\r\n") || strings.Contains("/"+path+"/", "//") {
			return
		}
		exact := "/"
		for _, b := range []byte(path) {
			exact += `\` + string([]byte{b})
		}
		for rule, want := range map[string]Verdict{exact: Ignored, "!" + exact: Included, "**": Ignored, "!*": Included} {
			require.Equal(t, want, judge(Parse(text+"\n"+rule, false), path, isDir), rule)
		}
	})
}

func judge(l *List, path string, isDir bool) Verdict {
	name := strings.LastIndexByte(path, '/') + 1
	return l.decide(path[:name], path[name:], isDir)
}

func TestChainsAgreeWithTryingEachRule(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	join := func(n int, pieces ...string) (text string) {
		for range 1 + r.IntN(n) {
			text += pieces[r.IntN(len(pieces))]
		}
		return text
	}
	decided := 0
	for range 200 {
		var lines []string
		for range r.IntN(3 * chainedRules) {
			line := join(5, "a", "b", "B", ".c", "a/", "b/", "ab", "ba")
			if r.IntN(8) == 0 {
				line = join(4, "a", "B", ".c", "/", "*", "**/", "/**", "?", "[ab]")
			}
			lines = append(lines, join(1, "", "!")+line)
		}
		foldCase := r.IntN(3) == 0
		list := Parse(strings.Join(lines, "\n"), foldCase)
		for range 20 {
			path, isDir := join(2, "", "a/", "b/", "B/")+join(2, "a", "b", "B", ".c"), r.IntN(2) == 0
			want := Unmentioned
			for _, line := range lines {
				rule, pattern, _ := parseRule(line, foldCase)
				subject := path
				if !rule.anchored {
					subject = filepath.Base(path)
				}
				if foldCase {
					subject = lower(subject)
				}
				g := glob.Git.Compile(strings.TrimPrefix(pattern, "/"))
				if g.Match(subject) && (isDir || !rule.dirOnly) {
					want = map[bool]Verdict{false: Ignored, true: Included}[rule.negated]
					decided++
				}
			}
			require.Equal(t, want, judge(list, path, isDir), "%q with %q", path, lines)
		}
	}
	require.Greater(t, decided, 1000)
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
		assert.Equal(t, c.want, judge(Parse(c.text, c.foldCase), c.path, false) == Ignored, "%q on %q", c.text, c.path)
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
	assert.Equal(t, "first", readConfig(openRepository(home, filepath.Join(home, "play", ".git"))).excludesFile)
	c := readConfig(openRepository(home, filepath.Join(home, "work", "shop", ".git")))
	assert.Equal(t, home+"/second", c.excludesFile)
	assert.True(t, c.ignoreCase)
}
