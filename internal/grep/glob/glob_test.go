package glob

import (
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestMatch(t *testing.T) {
	for _, c := range []struct {
		syntax           Syntax
		pattern, yes, no string
	}{
		{Shell, "*.go", ".go a.go a/b.go", "a.goo go"},
		{Shell, "a*a", "aa a/a", "a"},
		{Shell, "*.{c,h}", "a.{c,h}", "a.c"},
		{Shell, "a?[/]", "a// aé/ a\xff/", "aéé/"},
		{ShellBytes, "a??", "aé abc", "aж1 ab"},
		{Shell, "[]a]", "] a", "[]a]"},
		{Shell, "[!]a]", "b / \xff", "] a"},
		{Shell, "[a-]", "a -", "b"},
		{Shell, "[z-a]", "", "a m z"},
		{Shell, "[[:upper:][:digit:]]", "A Ж 1", "a :"},
		{ShellBytes, "[[:upper:]]*", "Ab", "Ж"},
		{Shell, "[[:nope:]]", "", "n n]"},
		{Shell, "a[b*", "a[b a[bc", "ab"},
		{Shell, `\*\{`, "*{", "a{"},
		{Shell, `a\`, "", `a a\`},
		{Git, "a[b*", "", "a[b ab"},
		{Git, "a*b", "ab axb", "a/b"},
		{Git, "a[!x]b", "ayb", "a/b"},
		{Git, "a**b", "axb", "a/b"},
		{Git, "**/a", "a x/a x/y/a", "xa"},
		{Git, "a/**", "a/b a/b/c", "a"},
		{Git, "a/***/b", "a/b a/x/y/b", "ab a/xb"},
	} {
		g := c.syntax.Compile(c.pattern)
		for _, name := range strings.Fields(c.yes) {
			assert.True(t, g.Match(name), "%q on %q", c.pattern, name)
		}
		for _, name := range strings.Fields(c.no) {
			assert.False(t, g.Match(name), "%q on %q", c.pattern, name)
		}
	}
}

func TestAgreesWithRegexp(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	pieces := [][3]string{ // the glob, and what it means to the shell and to git
		{"a", "a", "a"}, {"b", "b", "b"}, {"{", `\{`, `\{`}, {"?", ".", "[^/]"}, {"*", ".*", "[^/]*"},
		{"[!a]", "[^a]", "[^a/]"}, {`[{\]a]`, `[{\]a]`, `[{\]a]`}, {"?*", ".+", "[^/]+"},
	}
	for range 10000 {
		var spelled [3]string
		for left := r.IntN(4); left >= 0; left-- {
			segment := [3]string{"**/", ".*/", "(.*/)?"}
			if r.IntN(4) > 0 {
				segment = [3]string{}
				for range 1 + r.IntN(3) {
					p := pieces[r.IntN(len(pieces))]
					if p[0] != "*" || !strings.HasSuffix(segment[0], "*") {
						segment = [3]string{segment[0] + p[0], segment[1] + p[1], segment[2] + p[2]}
					}
				}
				for i := range 3 * min(left, 1) {
					segment[i] += "/"
				}
			} else if left == 0 {
				segment = [3]string{"**", ".*", ".+"}
			}
			spelled = [3]string{spelled[0] + segment[0], spelled[1] + segment[1], spelled[2] + segment[2]}
		}
		for i, syntax := range []Syntax{Shell, Git} {
			g, re := syntax.Compile(spelled[0]), regexp.MustCompile("^"+spelled[1+i]+"$")
			for range 10 {
				name := ""
				for range 1 + r.IntN(5) {
					name += "/" + []string{"a", "a", "b", "ab", "ba", "aab", "{"}[r.IntN(7)]
				}
				if name = name[1:]; g.Match(name) != re.MatchString(name) {
					t.Fatalf("syntax %d: %q on %q: got %v", syntax, spelled[0], name, g.Match(name))
				}
			}
		}
	}
}

func TestManyStarsAreNotExponential(t *testing.T) {
	g := Git.Compile(strings.Repeat("**/*a*a*a*/", 20) + "[b]")
	assert.False(t, g.Match(strings.Repeat("aaaaaaaaaaaaaaaa/", 100)+"c"))
}
