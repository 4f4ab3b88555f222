package cli

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const awkward = `don't "run" $(this) [or] that: \n`

func tool() *Command {
	c := sample(new([]string))
	c.Purpose = "do things"
	c.Footer = "Examples:\n  tool -n 'a\\b' x   numbered\n\n.Dots and ε."
	c.Groups[0].Flags = append(c.Groups[0].Flags,
		Flag{Short: 't', Long: "type", Value: "TYPE", Suggest: Words("go", "rust"), Help: awkward}, GenerateFlag(nil))
	return c
}

func kit() *Command {
	sub := func(name string, f Flag) *Command {
		return &Command{Usage: "kit " + name + " A", Summary: "It's " + name + ".", Groups: []Group{{Flags: []Flag{f}}}}
	}
	return &Command{Usage: "kit COMMAND", Purpose: "do more", Groups: []Group{{Flags: []Flag{GenerateFlag(nil)}}}, Subcommands: []*Command{
		sub("show", Flag{Long: "stage", Value: "STAGE", Choices: []string{"dfa", "nfa"}, Help: "which"}),
		sub("list", Flag{Long: "start", Help: "where"}),
	}}
}

// runIn runs a program in a directory that has both commands' files of one kind, and one other file.
func runIn(t *testing.T, kind, program string, args ...string) string {
	if _, err := exec.LookPath(program); err != nil || runtime.GOOS == "windows" {
		t.Skip("needs " + program)
	}
	dir := t.TempDir()
	for name, text := range map[string]string{"_tool": tool().Generate(kind), "_kit": kit().Generate(kind), "notes": ""} {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir, cmd.Env = dir, []string{"PATH=" + os.Getenv("PATH"), "HOME=" + t.TempDir(), "LC_ALL=C.UTF-8", "TERM=dumb", "MANWIDTH=100"}
	out, err := cmd.CombinedOutput()
	require.NoError(t, err, "%s", out)
	return string(out)
}

// completions has lines, and the only word that each can end in.
var completions = [][2]string{
	{"tool --colu", "--column"},
	{"tool -n x --cou", "--count"},
	{"tool -t r", "rust"},
	{"tool --type g", "go"},
	{"tool --type=r", "--type=rust"},
	{"tool --color=a", "--color=always"},
	{"tool --generate m", "man"},
	{"tool --file no", "notes"},
	{"tool --color no", "notes"},
	{"tool no", "notes"},
	{"kit sh", "show"},
	{"kit --gen", "--generate"},
	{"kit show --sta", "--stage"},
	{"kit list --sta", "--start"},
	{"kit show --stage n", "nfa"},
}

// typing is a zsh program that types each argument and a tab into a real shell, and prints the word that results.
const typing = `zmodload zsh/zpty; zpty shell $1; zpty -w shell $2; shift 2
for line; do
	zpty -w shell "$line"$'\t\C-a'"last "
	zpty -r shell answer '*<<*>>*'
	print -r -- ${${answer##*<<}%%>>*}
done
zpty -d shell`

const defineLast = `last() { for word; do :; done; printf '<%s>\n' "<$word>"; }; `

func checkTyping(t *testing.T, kind, shell, setup string) {
	if _, err := exec.LookPath(strings.Fields(shell)[0]); err != nil {
		t.Skip("needs " + shell)
	}
	args, want := []string{"-f", "-c", typing, "typing", shell, defineLast + setup}, []string(nil)
	for _, c := range completions {
		args, want = append(args, c[0]), append(want, c[1])
	}
	got := strings.Fields(runIn(t, kind, "zsh", args...))
	for i := range got {
		got[i] = strings.TrimSuffix(got[i], "=")
	}
	assert.Equal(t, want, got)
}

func TestBashCompletes(t *testing.T) {
	checkTyping(t, "complete-bash", "bash --norc -i", ". ./_tool; . ./_kit")
}

func TestZshCompletes(t *testing.T) {
	// One is found on the path, and the other sourced.
	checkTyping(t, "complete-zsh", "zsh -f -i", "bindkey -e; mkdir fn; mv _tool fn; fpath+=$PWD/fn; autoload compinit; compinit -u -D; . ./_kit")
}

func TestFishCompletes(t *testing.T) {
	script, want := "function tool; end; function kit; end; source _tool; source _kit\n", ""
	for _, c := range completions {
		script += "complete -C " + quoteFish(c[0]) + " | string split -f1 \\t\n"
		want += c[1] + "\n"
	}
	script += "complete -C 'tool --typ'"
	assert.Equal(t, want+"--type\t"+awkward+"\n", runIn(t, "complete-fish", "fish", "--no-config", "-c", script))
}

func TestManPageRenders(t *testing.T) {
	page := runIn(t, "man", "man", "--warnings", "-l", "_tool", "_kit")
	assert.NotContains(t, page, "warning")
	for _, text := range []string{"tool - do things", "-C, --color, --colour[=WHEN]", awkward, "EXAMPLES", `tool -n 'a\b' x`,
		".Dots and ε.", "kit show A", "--stage=STAGE"} {
		assert.Contains(t, page, text)
	}
	assert.NotContains(t, page, "refuse")
}
