package main

import (
	"bytes"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// TestAgreesWithGNUGrep compares output and status on random combinations of flags and files.
func TestAgreesWithGNUGrep(t *testing.T) {
	t.Parallel()
	version, _ := exec.Command("grep", "--version").Output()
	if runtime.GOOS != "linux" || !bytes.Contains(version, []byte("(GNU grep) 3.8\n")) {
		t.Skip("needs GNU grep 3.8 on Linux; other versions differ in the corners")
	}
	flags := strings.Fields(`-i -v -v -w -x -c -l -L -o -o -q -s -b -n -n -H -h --label=in -T -Z -z -A0 -A1 -B2 -1 -a -I
		-m0 -m1 -m3 --group-separator=~ --no-group-separator --color=always --color=always`)
	patterns := []string{"a", "ab", "b+", "a|bb", "[ab]c", "zzz", `(a|b)\1`, `([abc]+)c?\1`}
	colors := []string{"", "sl=1:cx=2", "rv:sl=1:cx=2", "mt=4:ne", "ms=:mc=5:fn=:se="}
	operands := []string{"one", "two", "one", "two", "-", ".", "missing"}

	r, dir, trials := rand.New(rand.NewPCG(5, 6)), t.TempDir(), 200
	if testing.Short() {
		trials = 40
	}
	pick := func(from []string) string { return from[r.IntN(len(from))] }
	text := func() []byte {
		letters := "aabbcA \n\n\n\x00"[:10+r.IntN(5)/4]
		text := make([]byte, r.IntN(120))
		for i := range text {
			text[i] = letters[r.IntN(len(letters))]
		}
		return text
	}
	for range trials {
		one, two, stdin := text(), text(), text()
		require.NoError(t, os.WriteFile(filepath.Join(dir, "one"), one, 0o600))
		require.NoError(t, os.WriteFile(filepath.Join(dir, "two"), two, 0o600))
		args := []string{"-E", pick(patterns)}
		for range r.IntN(6) {
			args = append(args, pick(flags))
		}
		for range r.IntN(3) {
			args = append(args, pick(operands))
		}
		env := []string{"LC_ALL=C", "GREP_COLORS=" + pick(colors), "GORACE=" + noLingering}
		answer := func(program string) (string, int) {
			cmd := exec.Command(program, args...)
			cmd.Dir, cmd.Env, cmd.Stdin = dir, env, bytes.NewReader(stdin)
			out, _ := cmd.Output()
			return string(out), cmd.ProcessState.ExitCode()
		}
		want, wantStatus := answer("grep")
		if got, status := answer("fgrep"); got != want || status != wantStatus {
			t.Fatalf("%q %q on %q, %q, %q:\ngot  %d %q\nwant %d %q", env, args, one, two, stdin, status, got, wantStatus, want)
		}
	}
}
