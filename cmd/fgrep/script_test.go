package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// noLingering is the GORACE option that spares each command a second's sleep at exit under -race.
const noLingering = "atexit_sleep_ms=0"

func TestMain(m *testing.M) {
	// These names are not registered, or they would hide the real programs.
	if name := filepath.Base(os.Args[0]); name == "grep" || name == "egrep" {
		main()
	}
	os.Setenv("GORACE", strings.TrimSpace(os.Getenv("GORACE")+" "+noLingering))
	testscript.Main(m, map[string]func(){"fgrep": main})
}

func TestScripts(t *testing.T) {
	t.Parallel()
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("GORACE", noLingering)
			self, err := exec.LookPath("fgrep")
			env.Setenv("FGREP", self)
			return err
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"put": put, "prints": prints, "status": status, "untimed": untimed, "as-git": asGit,
		},
	})
}

// unescape reads text with Go's backslash escapes.
func unescape(ts *testscript.TestScript, text string) string {
	text, err := strconv.Unquote(`"` + text + `"`)
	ts.Check(err)
	return text
}

// put FILE [COUNT TEXT]... writes each escaped TEXT to FILE, COUNT times.
func put(ts *testscript.TestScript, _ bool, args []string) {
	var data []byte
	for i := 1; i < len(args); i += 2 {
		count, err := strconv.Atoi(args[i])
		ts.Check(err)
		data = append(data, strings.Repeat(unescape(ts, args[i+1]), count)...)
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), data, 0o600))
}

// prints TEXT checks that the last command's standard output is exactly the escaped TEXT.
func prints(ts *testscript.TestScript, _ bool, args []string) {
	if got, want := ts.ReadFile("stdout"), unescape(ts, args[0]); got != want {
		ts.Fatalf("printed %q, want %q", got, want)
	}
}

// untimed FILE checks that the last command's standard output, with 0 for each time, is FILE.
func untimed(ts *testscript.TestScript, _ bool, args []string) {
	times := regexp.MustCompile(`("secs"|"nanos"):\d+|("human"):"\d+\.\d{6}s"`)
	if got, want := times.ReplaceAllString(ts.ReadFile("stdout"), "$1$2:0"), ts.ReadFile(args[0]); got != want {
		ts.Fatalf("printed\n%s\nwant\n%s", got, want)
	}
}

// status N COMMAND... runs the command and checks that its exit status is N.
func status(ts *testscript.TestScript, _ bool, args []string) {
	if err := ts.Exec(args[1], args[2:]...); err == nil || err.Error() != "exit status "+args[0] {
		ts.Fatalf("ended with %v, want exit status %s", err, args[0])
	}
}

// as-git TEXT checks that git and --gitignore both list the files in the escaped TEXT.
func asGit(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(ts.Exec("git", "ls-files", "-co", "--exclude-standard"))
	prints(ts, false, args)
	ts.Exec("fgrep", "--gitignore", "--files") // its status is 1 for an empty list
	prints(ts, false, args)
	if said := ts.ReadFile("stderr"); said != "" {
		ts.Fatalf("said %q", said)
	}
}
