package syntax

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// wellFormed checks what the compiler relies on, and reports whether the lex dialect can write n.
func wellFormed(t *testing.T, n *Node, groups int) (writable bool) {
	writable = true
	switch n.Op {
	case OpLiteral:
		require.NotEmpty(t, n.Text)
	case OpSet:
		for i, r := range n.Set {
			require.True(t, r.Lo <= r.Hi && (i == 0 || n.Set[i-1].Hi+1 < r.Lo))
		}
	case OpLook:
		writable = n.Look == BeginText || n.Look == EndText
	case OpRepeat:
		require.True(t, n.Min >= 0 && (n.Max == Unbounded || n.Min <= n.Max) && max(n.Min, n.Max) <= maxPerlRepeat)
	case OpCapture, OpBackReference:
		require.True(t, 0 < n.Group && n.Group < groups)
	}
	for _, sub := range n.Sub {
		writable = wellFormed(t, sub, groups) && writable
	}
	return writable
}

func requirePlaced(t *testing.T, err error) {
	var e *Error
	require.ErrorAs(t, err, &e)
	require.True(t, 0 <= e.Offset && e.Offset <= len(e.Pattern), "%#v", e)
	require.NotContains(t, err.Error(), "\n")
}

func FuzzParse(f *testing.F) {
	for _, pattern := range []string{
		`^(a|b)*c{2,3}$`, `\(a\|b\)\{1,\}`, `[^]a-z[:alpha:][.-.][=e=]]`, `(?i:\p{Lu}\x{416}\101)+?`, `(?<n>\Q.\E)(?#c)`,
		`"a\""[a-z]{-}[b](?x: /* c */ d)`, `(ε+a·b)*∅`, "\xff[\x80-\xfe]", "[b-\n]",
	} {
		for dialect := range uint8(Textbook + 1) {
			f.Add(pattern, dialect, dialect%4)
		}
	}
	f.Fuzz(func(t *testing.T, pattern string, dialect, mode uint8) {
		o := Options{Dialect: Dialect(dialect) % (Textbook + 1), IgnoreCase: mode&1 != 0, Bytes: mode&2 != 0}
		tree, err := o.Parse(pattern)
		if err != nil {
			requirePlaced(t, err)
			return
		}
		if wellFormed(t, tree.Root, len(tree.Groups)) && len(pattern) < 200 {
			again := parse(t, Options{Dialect: Lex}, tree.Root.String())
			if strings.Count(pattern, "{")+strings.Count(pattern, "*")+strings.Count(pattern, "+") < 4 {
				text := pattern[:min(len(pattern), 12)]
				again.Encoding = tree.Encoding
				require.Equal(t, matches(tree, text), matches(again, text))
			}
		}
	})
}

func FuzzParseRule(f *testing.F) {
	f.Add("^{A}+/{B} action", "a|{B}", "[b]{-}[c]")
	f.Add("{A}{B}\n", "^(?x: a\n", "b)$")
	f.Add("[a]{+}{A}", "{B}$", "{A}")
	f.Fuzz(func(t *testing.T, text, a, b string) {
		rule, err := Options{Bytes: len(a)%2 == 0}.ParseRule(text, func(name string) (string, bool) {
			definition, ok := map[string]string{"A": a, "B": b}[name]
			return definition, ok
		})
		if err != nil {
			requirePlaced(t, err)
			return
		}
		require.True(t, rule.Len == len(text) || endsRule(text[rule.Len]))
		wellFormed(t, rule.Head, 0)
		if rule.Trail != nil {
			wellFormed(t, rule.Trail, 0)
		}
	})
}
