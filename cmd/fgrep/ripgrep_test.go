//go:build linux

package main

import (
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func needRipgrep(t *testing.T) {
	if _, err := exec.LookPath("rg"); err != nil {
		t.Skip(err)
	}
	t.Parallel()
}

// projectGlob returns a glob that git, ripgrep 13 and ripgrep 15 all read alike.
func projectGlob(r *rand.Rand, braces bool) string {
	names := []string{"a", "b", "ab", "a.c", "A.c", ".h", "é", "a b", "*", "*", "*.c", "a*", "*b*", "[ab]", "[a-b].?", ".*", `\[a\]`, `\#a`}
	if braces {
		names = append(names, "{a,b}", "*.{c,h}", "{a,A}.c")
	}
	glob := []string{"", "", "", "/", "**/"}[r.IntN(5)] + names[r.IntN(len(names))]
	for r.IntN(3) == 0 {
		glob += []string{"/", "/", "/**/"}[r.IntN(3)] + names[r.IntN(len(names))]
	}
	return []string{"", "", "!"}[r.IntN(3)] + glob + []string{"", "", "", "", "/", "/**"}[r.IntN(6)]
}

func TestProjectsAgreeWithRipgrep(t *testing.T) {
	needRipgrep(t)
	r := rand.New(rand.NewPCG(11, 12))
	flags := [][]string{{"--hidden", "-g", "!.git"}, {"--no-ignore"}, {"-t", "c"}, {"--type-not", "c"}, {"--max-depth=2"}, {"--type-add", "x:{a,b}*", "-tx"}}
	for range treeTrials() {
		dir, home := t.TempDir(), t.TempDir()
		env := []string{"HOME=" + home, "GIT_CONFIG_NOSYSTEM=1"}
		dirs := append(slices.DeleteFunc(grow(t, r, dir, "", 3), func(p string) bool { return !strings.HasSuffix(p, "/") }), "")
		written := map[string]string{}
		write := func(name, text string) {
			require.NoError(t, os.MkdirAll(filepath.Dir(name), 0o700))
			require.NoError(t, os.WriteFile(name, []byte(text), 0o600))
			written[name] = text
		}
		write(dir+"/binary", "x\n\x00")
		rules := []string{home + "/.config/git/ignore"}
		if r.IntN(4) > 0 {
			rules = append(rules, dir+"/.git/info/exclude")
		}
		for range 6 {
			rules = append(rules, dir+"/"+dirs[r.IntN(len(dirs))]+[]string{".gitignore", ".ignore", ".rgignore"}[r.IntN(3)])
		}
		for range 10 {
			for _, name := range rules {
				text := ""
				for range r.IntN(3) {
					text += projectGlob(r, !strings.Contains(name, "git")) + "\n"
				}
				write(name, text)
			}
			args := [][]string{{"--files"}, {"-l", "x"}, {"-c", "x"}, {"--vimgrep", "x|y"}}[r.IntN(4)]
			for range r.IntN(3) {
				args = append(args, []string{"-g", "-g", "--iglob"}[r.IntN(3)], projectGlob(r, true))
			}
			// Ripgrep puts every --iglob after every -g.
			if i := slices.Index(args, "--iglob"); i >= 0 && slices.Contains(args[i:], "-g") {
				continue
			}
			if r.IntN(2) == 0 {
				args = slices.Concat(flags[r.IntN(len(flags))], args)
			}
			args = append(args, "--no-messages", ".")
			want, wantStatus := sortedLines(dir, env, "rg", args...)
			got, status := sortedLines(dir, env, "fgrep", append(args, "--project")...)
			require.Equal(t, want, got, "%q with %q", args, written)
			require.Equal(t, wantStatus, status, "%q with %q", args, written)
		}
	}
}

func TestMultilineAgreesWithRipgrep(t *testing.T) {
	needRipgrep(t)
	r, dir := rand.New(rand.NewPCG(13, 14)), t.TempDir()
	patterns := []string{`a\nb`, `a\s+b`, `(b)\n+(a)`, `(?s)a.{1,4}b`, `^a+\n.*b$`, `b[^a]+a`}
	flags := []string{"-n", "-no", "-l", "-c", "-nC1", "-nb", "--vimgrep", "--json", "-n --column"}
	if version, _ := exec.Command("rg", "--version").Output(); string(version) >= "ripgrep 15" {
		flags = append(flags, "-n --replace=<$1>") // in 13 it prints lines that no match touches
	}
	ending := regexp.MustCompile(`(?m)^.*"type":"(end|summary)".*\n`) // these have times
	for range 10 * treeTrials() {
		text := make([]byte, r.IntN(60))
		for i := range text {
			text[i] = "aabb \n\n"[r.IntN(7)]
		}
		require.NoError(t, os.WriteFile(dir+"/text", append(text, '\n'), 0o600))
		args := append(strings.Fields(flags[r.IntN(len(flags))]), "--no-config", "--multiline", "-H", patterns[r.IntN(len(patterns))], "text")
		answer := func(program string, own ...string) string {
			cmd := exec.Command(program, append(own, args...)...)
			cmd.Dir = dir
			out, _ := cmd.Output()
			return ending.ReplaceAllString(string(out), "")
		}
		require.Equal(t, answer("rg"), answer("fgrep", "--project"), "%q on %q", args, text)
	}
}
