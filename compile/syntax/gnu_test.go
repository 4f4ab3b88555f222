package syntax

import (
	"fmt"
	"math/rand/v2"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// gnuGrep returns the numbered lines that GNU grep selects, and whether it took the pattern.
func gnuGrep(o Options, pattern string, lines []string) (selected string, ok bool) {
	cmd := exec.Command("grep", "-an", map[Dialect]string{ERE: "-E", BRE: "-G", Fixed: "-F"}[o.Dialect], "-e", pattern)
	if o.IgnoreCase {
		cmd.Args = append(cmd.Args, "-i")
	}
	cmd.Env = []string{"LC_ALL=C.UTF-8"}
	if o.Bytes {
		cmd.Env = []string{"LC_ALL=C"}
	}
	cmd.Stdin = strings.NewReader(strings.Join(lines, "\n") + "\n")
	out, _ := cmd.Output()
	return string(out), cmd.ProcessState.ExitCode() < 2
}

// gnuDisagrees finds patterns that GNU grep's two matchers read differently, so that it has no one
// answer: an operator after an assertion, a brace with nothing before it, and BRE's $ before | or ).
var gnuDisagrees = regexp.MustCompile(`(\\[<>bB']|[$^])[*+?]*\\?\{|(\\[<>bB']|\$)\\?[*+?]|\^[*+?]|(^|[(|])[*+?]*\{|\$[|)]`)

func TestAgainstGNUGrep(t *testing.T) {
	version, _ := exec.Command("grep", "--version").Output()
	if !strings.HasPrefix(string(version), "grep (GNU grep) 3.") {
		t.Skip("needs GNU grep")
	}
	if got, _ := gnuGrep(Options{Dialect: ERE}, "^.$", []string{"é"}); got == "" {
		t.Skip("needs the C.UTF-8 locale")
	}
	rng := rand.New(rand.NewPCG(1, 2))
	pick := func(from []string, most int) (s string) {
		for range 1 + rng.IntN(most) {
			s += from[rng.IntN(len(from))]
		}
		return s
	}
	outside := strings.Fields(`a a b b A é . * * + ? | ( ( ) ) { } , 1 {1} {2,1} {,2} {1,} {} ^ $ \( \) \| \+ \? \{ \} \{1,2\}
		\< \> \b \B \w \W \s \' \. [ab] [^a] \\ ]`)
	inside := strings.Fields(`[ ] - - a b z : : ^ \ . = [:alpha:] [:upper:] [:digit:] [.a.] [.-.] [=a=] [: :] [. .] 1`)
	chars := strings.Split(`aaabbAé *+?|(){},1^$-:[]\z_`, "")
	lines := append([]string{""}, chars...)
	for range 100 {
		lines = append(lines, pick(chars, 4))
	}
	rounds := 800
	if testing.Short() {
		rounds = 100
	}
	for round := range rounds {
		o := Options{Dialect: []Dialect{ERE, ERE, ERE, BRE, BRE, Fixed}[rng.IntN(6)], Bytes: rng.IntN(8) == 0}
		pattern := "[" + pick(inside, 4) + "]"
		if round%3 != 0 {
			pattern, o.IgnoreCase = pick(outside, 5), rng.IntN(8) == 0
		}
		if gnuDisagrees.MatchString(pattern) {
			continue
		}
		lines[1] = pattern
		want, ok := gnuGrep(o, pattern, lines)
		tree, err := o.Parse(pattern)
		if !assert.Equal(t, ok, err == nil, "%+v %#q: %v", o, pattern, err) || !ok {
			continue
		}
		var got strings.Builder
		for i, line := range lines {
			if matches(tree, line) {
				fmt.Fprintf(&got, "%d:%s\n", i+1, line)
			}
		}
		assert.True(t, want == got.String(), "%+v %#q read as %v", o, pattern, tree.Root)
	}
}
