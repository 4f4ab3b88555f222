//go:build linux

package main

import (
	"bytes"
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

var treeNames = []string{"a", "b", "ab", "a.c", "b.c", "A.c", ".h", "é", "{a,b}", "a b", "[a]", "#a", "!b", "a "}

// grow makes a random tree in dir, and returns its paths, those of directories with a slash.
func grow(t *testing.T, r *rand.Rand, dir, prefix string, depth int) (paths []string) {
	for _, i := range r.Perm(len(treeNames))[:3+r.IntN(4)] {
		path := prefix + treeNames[i]
		if depth > 0 && r.IntN(3) == 0 {
			require.NoError(t, os.Mkdir(filepath.Join(dir, path), 0o700))
			paths = append(append(paths, path+"/"), grow(t, r, dir, path+"/", depth-1)...)
		} else {
			require.NoError(t, os.WriteFile(filepath.Join(dir, path), []byte([]string{"x\n", "y\nx\n", "y\n", ""}[r.IntN(4)]), 0o600))
			paths = append(paths, path)
		}
	}
	return paths
}

func randomGlob(r *rand.Rand) (glob string) {
	pieces := []string{"*", "*", "*", "?", "**", "/", "/", "**/", "/**", ".c", "[ab]", "[!a]", "[^a-b]", "[[:upper:]]", "[]a]", "[", `\[`, `\ `, " "}
	for range 1 + r.IntN(3) {
		if r.IntN(3) == 0 {
			glob += treeNames[r.IntN(len(treeNames))]
		} else {
			glob += pieces[r.IntN(len(pieces))]
		}
	}
	return glob
}

var globWarning = regexp.MustCompile(`(?m)^grep: .*' matched nothing: .*\n`)

// sortedLines runs a program and returns the lines of its output and messages, less the warnings about globs, and its status.
func sortedLines(dir string, env []string, program string, args ...string) ([]string, int) {
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Env = dir, append(env, "LC_ALL=C.UTF-8", "GORACE="+noLingering)
	out, _ := cmd.CombinedOutput()
	text := strings.NewReplacer("fgrep: ", "grep: ", "\x00", "\n").Replace(string(out))
	return slices.Sorted(strings.Lines(globWarning.ReplaceAllString(text, ""))), cmd.ProcessState.ExitCode()
}

func treeTrials() int {
	if testing.Short() {
		return 3
	}
	return 10
}

func TestTreesAgreeWithGNUGrep(t *testing.T) {
	t.Parallel()
	if version, _ := exec.Command("grep", "--version").Output(); !bytes.Contains(version, []byte("(GNU grep) 3.8\n")) {
		t.Skip("needs GNU grep 3.8")
	}
	r := rand.New(rand.NewPCG(7, 8))
	flags := strings.Fields("-r -r -r -R -R -drecurse -dskip -dread -Dskip -c -l -L -h -H -s -v")
	for range treeTrials() {
		dir := t.TempDir()
		paths := grow(t, r, dir, "", 2)
		for _, target := range []string{".", "nowhere", filepath.Join(dir, paths[r.IntN(len(paths))]), "/dev/null"} {
			link := filepath.Join(filepath.Dir(paths[r.IntN(len(paths))]), "link"+filepath.Base(target))
			require.NoError(t, os.Symlink(target, filepath.Join(dir, link)))
			paths = append(paths, link)
		}
		for range 10 {
			args := []string{"x", flags[r.IntN(5)]}
			for range r.IntN(3) {
				args = append(args, flags[r.IntN(len(flags))])
			}
			for range r.IntN(3) {
				args = append(args, []string{"--include=", "--exclude=", "--exclude-dir="}[r.IntN(3)]+randomGlob(r))
			}
			for range r.IntN(3) {
				path := paths[r.IntN(len(paths))]
				args = append(args, []string{".", "./", path, "./" + path, strings.TrimSuffix(path, "/"), dir + "/" + path}[r.IntN(6)])
			}
			want, wantStatus := sortedLines(dir, nil, "grep", args...)
			got, status := sortedLines(dir, nil, "fgrep", args...)
			require.Equal(t, want, got, "%q in %q", args, paths)
			require.Equal(t, wantStatus, status, "%q in %q", args, paths)
		}
	}
}

func TestGitignoreAgreesWithGit(t *testing.T) {
	t.Parallel()
	if _, err := exec.LookPath("git"); err != nil {
		t.Skip(err)
	}
	r := rand.New(rand.NewPCG(9, 10))
	for range treeTrials() {
		dir, home := t.TempDir(), t.TempDir()
		env := []string{"HOME=" + home, "GIT_CONFIG_NOSYSTEM=1"}
		dirs := append(slices.DeleteFunc(grow(t, r, dir, "", 3), func(p string) bool { return !strings.HasSuffix(p, "/") }), "", "")
		_, status := sortedLines(dir, env, "git", "init", "-q")
		require.Zero(t, status)
		write := func(name, text string) {
			require.NoError(t, os.MkdirAll(filepath.Dir(name), 0o700))
			require.NoError(t, os.WriteFile(name, []byte(text), 0o600))
		}
		global := home + "/.config/git/ignore"
		if r.IntN(2) == 0 {
			global = home + "/my rules"
			write(home+"/.gitconfig", "[core]\n\texcludesFile = \"~/my rules\"\n")
		}
		written := map[string]string{}
		for range 6 {
			for _, name := range []string{global, dir + "/.git/info/exclude", dir + "/.gitignore", dir + "/" + dirs[r.IntN(len(dirs))] + ".gitignore"} {
				text := []string{"", "", "\xEF\xBB\xBF"}[r.IntN(3)]
				for range r.IntN(4) {
					text += []string{"", "", "!"}[r.IntN(3)] + randomGlob(r) + []string{"\n", "\n", "\r\n"}[r.IntN(3)]
				}
				write(name, text)
				written[name] = text
			}
			// Starting inside an ignored directory is asking to search it, so those are left out.
			from := dirs[r.IntN(len(dirs))]
			want, _ := sortedLines(dir+"/"+from, env, "git", "ls-files", "-z", "-o", "--exclude-standard")
			if got, _ := sortedLines(dir+"/"+from, env, "fgrep", "--files", "--gitignore"); want != nil || from == "" {
				require.Equal(t, want, got, "from %q with %q", from, written)
			}
		}
	}
}
