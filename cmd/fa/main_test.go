package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var update = flag.Bool("update", false, "rewrite the expected output of scripts, and the drawings in docs/images")

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"fa": main}) }

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:           "testdata/script",
		UpdateScripts: *update,
		Setup: func(env *testscript.Env) error {
			env.Setenv("GORACE", "atexit_sleep_ms=0") // or each command lingers for a second under -race
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": status},
	})
}

// status N COMMAND... runs the command and checks that its exit status is N.
func status(ts *testscript.TestScript, _ bool, args []string) {
	if err := ts.Exec(args[1], args[2:]...); err == nil || err.Error() != "exit status "+args[0] {
		ts.Fatalf("ended with %v, want exit status %s", err, args[0])
	}
}

func call(args ...string) (stdout, stderr string, status int) {
	var out, complaints strings.Builder
	status = run(args, strings.NewReader(""), &out, &complaints)
	return out.String(), complaints.String(), status
}

func output(t *testing.T, args ...string) string {
	out, complaint, status := call(args...)
	require.Equal(t, exitYes, status, complaint)
	return out
}

func TestClassCounts(t *testing.T) {
	for _, c := range []struct {
		alphabet, pattern string
		classes           int
	}{
		{"01", "(0|1)*1101(0|1)*", 5},
		{"ab", "(a|b)*ab(a|b)*", 3},
		{"ab", "(a|b)*b(a|b)", 4},
		{"ab", "a*b", 3},
		{"ab", "(a|b)*a(a|b){9}", 1024},
		{"ab", ".*", 1},
		{"abc", "(a|b)*", 2},
		{"[a-z]", "[a-z]+", 2},
		{"[()]", `[][()]*`, 1},
		{"", "(a|b)*ab(a|b)*", 4},
		{"", `[\x00-\x{10ffff}]*`, 1}, // no class for the surrogates
		{"", `\x{d800}`, 1},
	} {
		args := []string{"classes", c.pattern}
		if c.alphabet != "" {
			args = append(args, "--alphabet", c.alphabet)
		}
		assert.Equal(t, c.classes, strings.Count(output(t, args...), "\n"), c)
	}
}

func TestPatternsAreShort(t *testing.T) {
	for pattern, want := range map[string]string{
		"(a|b)*abb": "[ab]*abb", "aa*": "a+", `""|a|aa|aaa*`: "a*", "(a*b*)*": "[ab]*", "a*(ba*)*": "[ab]*", "ab(ab)*": "(ab)+",
		"abc|abd": "ab[cd]", "(a|b)*a(a|b){40}": "[ab]*a[ab]{40}", "x{0,30000}": "x{0,30000}", "(a?)?": "a?", "a{2}|a{3,5}": "a{2,5}",
		"[a]{-}[a]": "[a]{-}[a]", "([a]{-}[a])*": `""`, "[@]a": `\@a`, "[-]-go": `\--go`, "^a$": "a", "a^b": "[a]{-}[a]",
	} {
		assert.Equal(t, want+"\n", output(t, "regex", pattern), pattern)
	}
}

func TestMultiplesOfThree(t *testing.T) {
	if testing.Short() {
		t.Skip("builds fgrep")
	}
	pattern := strings.TrimSpace(output(t, "regex", "@../../testdata/fa/div3.txt"))
	assert.Less(t, len(pattern), 120)
	var numbers, multiples strings.Builder
	for n := range 10000 {
		if fmt.Fprintln(&numbers, n); n%3 == 0 {
			fmt.Fprintln(&multiples, n)
		}
	}
	fgrep := exec.Command("go", "run", "../fgrep", "--lex", "-x", pattern)
	fgrep.Stdin, fgrep.Stderr = strings.NewReader(numbers.String()), os.Stderr
	picked, err := fgrep.Output()
	require.NoError(t, err)
	assert.Equal(t, multiples.String(), string(picked))
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space left") }

func TestLostOutputIsAnError(t *testing.T) {
	var complaint strings.Builder
	assert.Equal(t, exitTrouble, run([]string{"words", "-n", "2000000000", "[a-z]*"}, nil, fullDisk{}, &complaint))
	assert.Equal(t, "fa: write error: no space left\n", complaint.String())
}

func TestWalkthroughDrawingsAreCurrent(t *testing.T) {
	const pattern = "(a|b)*ab(a|b)*"
	page, err := os.ReadFile("../../docs/architecture.md")
	require.NoError(t, err)
	require.Contains(t, string(page), "`"+pattern+"`")
	for _, stage := range []string{"tree", "enfa", "nfa", "dfa", "min"} {
		source := output(t, "show", "--alphabet", "ab", "--stage", stage, "--format", "dot", pattern)
		name := filepath.Join("..", "..", "docs", "images", stage)
		if *update {
			require.NoError(t, os.WriteFile(name+".dot", []byte(source), 0o644))
			require.NoError(t, exec.Command("dot", "-Tpng", "-o", name+".png", name+".dot").Run())
		}
		committed, err := os.ReadFile(name + ".dot")
		require.NoError(t, err)
		assert.Equal(t, source, strings.ReplaceAll(string(committed), "\r\n", "\n"), "run go test ./cmd/fa -update")
		assert.FileExists(t, name+".png")
		assert.Contains(t, string(page), "images/"+stage+".png")
	}
}

// TestManualExamples runs each "$ fa" line of the manual in the repository's root, and compares what follows it.
func TestManualExamples(t *testing.T) {
	t.Chdir("../..")
	page, err := os.ReadFile("docs/fa.md")
	require.NoError(t, err)
	files, err := os.ReadFile("docs/fa-files.md")
	require.NoError(t, err)
	examples := strings.Split(strings.ReplaceAll(string(page)+string(files), "\r\n", "\n"), "$ fa ")[1:]
	require.NotEmpty(t, examples)
	for _, example := range examples {
		example, _, _ = strings.Cut(example, "```")
		line, want, _ := strings.Cut(example, "\n")
		args := strings.Fields(strings.ReplaceAll(line, "'", ""))
		out, complaint, _ := call(args...)
		assert.Equal(t, want, complaint+out, line)
	}
}

func TestSVGWithoutGraphviz(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	out, complaint, status := call("show", "--format", "svg", "a")
	assert.Equal(t, exitTrouble, status)
	assert.Empty(t, out)
	assert.Contains(t, complaint, "SVG needs Graphviz")
}
