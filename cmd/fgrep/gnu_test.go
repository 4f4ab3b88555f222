package main

import (
	"bytes"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAgreesWithGNUGrep(t *testing.T) {
	compareWithGNUGrep(t, "fgrep", "C", []string{"-E"}, []string{"a", "ab", "b+", "a|bb", "[ab]c", "zzz", `(a|b)\1`, `([abc]+)c?\1`}, nil)
}

func TestAsGrepTakesBytesAsGNUGrepDoes(t *testing.T) {
	self, err := exec.LookPath("fgrep")
	require.NoError(t, err)
	patterns := []string{"a", `a\|bb`, `b\+$`, "^a", "a.b", "[^a]c", "é", "b+", `a\n`, "^..$"}
	odd := []string{"é", "\xE9", "\r\n", "\r\n", "\uFEFF"}
	for _, locale := range []string{"C", "C.UTF-8"} {
		t.Run(locale, func(t *testing.T) { compareWithGNUGrep(t, self, locale, nil, patterns, odd) })
	}
}

// compareWithGNUGrep compares output and status on random combinations of flags and files.
// The files have some odd pieces among their letters.
func compareWithGNUGrep(t *testing.T, ours, locale string, dialect, patterns, odd []string) {
	t.Parallel()
	version, _ := exec.Command("grep", "--version").Output()
	if runtime.GOOS != "linux" || !bytes.Contains(version, []byte("(GNU grep) 3.8\n")) {
		t.Skip("needs GNU grep 3.8 on Linux; other versions differ in the corners")
	}
	flags := strings.Fields(`-i -v -v -w -x -c -l -L -o -o -q -s -b -n -n -H -h --label=in -T -Z -z -A0 -A1 -B2 -1 -a -I
		-m0 -m1 -m3 --group-separator=~ --no-group-separator --color=always --color=always`)
	colors := []string{"", "sl=1:cx=2", "rv:sl=1:cx=2", "mt=4:ne", "ms=:mc=5:fn=:se="}
	operands := []string{"one", "two", "one", "two", "-", ".", "missing"}

	r, dir, trials := rand.New(rand.NewPCG(5, 6)), t.TempDir(), 150
	if testing.Short() {
		trials = 40
	}
	pick := func(from []string) string { return from[r.IntN(len(from))] }
	text := func() []byte {
		letters := "aabbcA \n\n\n\x00"[:10+r.IntN(5)/4]
		var text []byte
		for range r.IntN(120) {
			if odd != nil && r.IntN(15) == 0 {
				text = append(text, pick(odd)...)
			}
			text = append(text, letters[r.IntN(len(letters))])
		}
		return text
	}
	for range trials {
		one, two, stdin := text(), text(), text()
		require.NoError(t, os.WriteFile(filepath.Join(dir, "one"), one, 0o600))
		require.NoError(t, os.WriteFile(filepath.Join(dir, "two"), two, 0o600))
		args := append([]string{pick(patterns)}, dialect...)
		for range r.IntN(6) {
			args = append(args, pick(flags))
		}
		// GNU grep takes the newline into a match under -w -x, and loses its place in context after a withheld line.
		hasContext := slices.ContainsFunc(args, func(flag string) bool { return slices.Contains([]string{"-A0", "-A1", "-B2", "-1"}, flag) })
		if odd != nil && (slices.Contains(args, "-w") && slices.Contains(args, "-x") || hasContext && locale != "C") {
			continue
		}
		for range r.IntN(3) {
			args = append(args, pick(operands))
		}
		env := []string{"LC_ALL=" + locale, "GREP_COLORS=" + pick(colors), "GORACE=" + noLingering}
		answer := func(program string) (string, int) {
			cmd := exec.Command(program, args...)
			if dialect == nil {
				cmd.Args[0] = "grep"
			}
			cmd.Dir, cmd.Env, cmd.Stdin = dir, env, bytes.NewReader(stdin)
			out, _ := cmd.Output()
			return string(out), cmd.ProcessState.ExitCode()
		}
		want, wantStatus := answer("grep")
		if got, status := answer(ours); got != want || status != wantStatus {
			t.Fatalf("%q %q on %q, %q, %q:\ngot  %d %q\nwant %d %q", env, args, one, two, stdin, status, got, wantStatus, want)
		}
	}
}
