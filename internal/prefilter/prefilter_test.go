package prefilter

import (
	"bytes"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/nfa"
	"github.com/kleene/kleene/internal/scan"
	"github.com/kleene/kleene/internal/simd"
	"github.com/kleene/kleene/internal/testgen"
)

func parse(t *testing.T, pattern string) *syntax.Tree {
	tree, err := syntax.Options{Dialect: syntax.Default}.Parse(pattern)
	require.NoError(t, err)
	return tree
}

func TestNoMatchIsSkipped(t *testing.T) {
	g, skipped := testgen.New(1), map[Kernel]int{}
	for round := range testgen.Rounds(3000) {
		tree, source := g.Tree()
		if round%10 == 0 {
			source = strings.Join(append(g.Words(1+g.IntN(1<<g.IntN(10)), 1+g.IntN(20)), g.Words(g.IntN(9), 1+g.IntN(20))...), "|")
			tree = parse(t, g.Pick("", "(?i)")+g.Pick("", `\b`)+"("+source+g.Pick("", "|рыба")+")"+g.Pick("", `\>`))
		}
		e, err := compile.Thompson(tree.Encoding, tree.Root)
		require.NoError(t, err)
		pike, span := nfa.NewProgram(e).Pike(), make([]int, 2)
		for kernel := Any; kernel <= Run; kernel++ {
			p := New(tree, bytes.Repeat(g.Text(20), 1000*g.IntN(2)), kernel)
			for i := 0; p != nil && i < 4; i++ {
				text := g.Text(60)
				if round%10 == 0 {
					text = append(append(text, g.Pick(strings.Split(source, "|")...)...), g.Text(40)...)
				}
				from, work := g.Boundary(tree.Encoding, text), 0
				in := scan.Whole(text, from)
				matches := pike.Search(&in, scan.First, span).Found()
				hit := p.Next(text, from, &work)
				at, length := hit.At, int(hit.Length)
				if at < 0 {
					require.False(t, matches, "%v skips %q in %q", p, source, text)
					continue
				}
				begin, boundary := p.Rewind(text, from, at), from
				for boundary < begin {
					_, width := tree.Encoding.Decode(text[boundary:])
					boundary += width
				}
				require.Equal(t, boundary, begin, "%v stops inside a character of %q", p, text)
				require.True(t, !matches || begin <= span[0], "%v skips %q in %q", p, source, text)
				if hit.Only {
					require.Equal(t, []int{at, at + length}, span, "%v is sure of %q in %q", p, source, text)
				}
				if length > 0 {
					require.True(t, pike.Search(&in, scan.Longest, span).Found())
					require.Equal(t, []int{at, at + length}, span, "%v is sure of %q in %q", p, source, text)
				}
				if matches && begin > from {
					skipped[p.kernel]++
				}
			}
		}
	}
	for kernel := Probes; kernel <= Run; kernel++ {
		require.Greater(t, skipped[kernel], testgen.Rounds(200), "kernel %d", kernel)
	}
}

func TestChoiceOfFactor(t *testing.T) {
	for pattern, want := range map[string]string{
		`needle`:                  `literal kernel for "needle"`,
		`(?i)zebra`:               `literal kernel for "[Zz][Ee][Bb][Rr][Aa]"`,
		`\w+@example\.org`:        `literal kernel for "@example.org", inside the match`,
		`north|south|east|west`:   `literal-set kernel for "north", "south", "east", "west"`,
		`\w+ERROR\w+|\d+%%\s*WAR`: `inside the match`,
		`[0-9]{12}`:               `bytes`,
	} {
		p := New(parse(t, pattern), nil, Any)
		require.NotNil(t, p, pattern)
		require.Contains(t, p.String(), want)
		require.True(t, strings.HasPrefix(p.String(), simd.Active().String()))
	}
	for _, pattern := range []string{`a*`, `\w+`, `abc|`, `.`} {
		require.Nil(t, New(parse(t, pattern), nil, Any), pattern)
	}
	list := strings.Join(testgen.New(1).Words(3000, 12), "|")
	require.Equal(t, Hashed, New(parse(t, list), []byte(list), Any).kernel)
}

func TestSampleSteersTheChoice(t *testing.T) {
	tree := parse(t, `QQ\w+ee`)
	require.Contains(t, New(tree, nil, Any).String(), `"QQ`)
	require.Contains(t, New(tree, bytes.Repeat([]byte("Q"), 1<<16), Any).String(), `"ee"`)
}

func TestFalseAlarmsAreHandedBack(t *testing.T) {
	text, work := bytes.Repeat([]byte("a"), 1<<20), 0
	hit := New(parse(t, strings.Repeat("a", 100)+"b"), nil, Any).Next(text, 0, &work)
	at, length := hit.At, hit.Length
	require.Zero(t, length)
	require.True(t, at >= 0 && work < 2*workAllowance, "gave up at %d after %d", at, work)
}
