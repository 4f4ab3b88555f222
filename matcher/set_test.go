package matcher_test

import (
	"fmt"
	"regexp"
	gosyntax "regexp/syntax"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/testgen"
	"github.com/kleene/kleene/matcher"
)

// checkSet holds each way of asking a set to the rules that match.
func checkSet(t *testing.T, g testgen.Gen, set *matcher.Set, text []byte, want []int) {
	t.Helper()
	stream := set.NewStream()
	for piece := range slices.Chunk(text, 1+g.IntN(200)) {
		n, err := stream.Write(piece)
		require.NoError(t, err)
		require.Equal(t, len(piece), n)
	}
	require.Equal(t, want, set.AppendMatches(nil, text), "%q", text)
	require.Equal(t, want, stream.AppendMatches(nil), "%q", text)
	require.Equal(t, append(want, -1)[0], set.First(text), "%q", text)
}

func TestSetAgreesWithRegexp(t *testing.T) {
	g := testgen.New(21)
	for range testgen.Rounds(100) {
		var patterns []string
		var each []*regexp.Regexp
		for range 1 + g.IntN(12) {
			pattern := g.GoPattern()
			if re, err := regexp.Compile(pattern); err == nil {
				patterns = append(patterns, pattern)
				each = append(each, re)
			}
		}
		set, err := matcher.CompileSet(patterns...)
		require.NoError(t, err)
		for _, size := range []int{3, 40, 1000} {
			text := g.Text(size)
			var want []int
			for i, re := range each {
				if re.Match(text) {
					want = append(want, i)
				}
			}
			checkSet(t, g, set, text, want)
		}
	}
}

func TestPerlSetAndItsStreamsAgreeWithTheRules(t *testing.T) {
	g := testgen.New(22)
	options := matcher.Options{Dialect: syntax.Perl}
	for _, patterns := range [][]string{{`ab$`, `(?<=a)b\d`, `k(?=s)`, `\Z`, `^s\Kab`}, {`a(?!.*b)k`, `(?>a+)b`, `^(?=.*k)(?!.*ж)`, `sab`}} {
		set, err := options.CompileSet(patterns...)
		require.NoError(t, err)
		for range 200 {
			text := append(g.Text([]int{5, 300}[g.IntN(2)]), g.Pick("", "ab", "ab\n")...)
			var want []int
			for i := range set.Len() {
				if set.Regexp(i).Match(text) {
					want = append(want, i)
				}
			}
			checkSet(t, g, set, text, want)
		}
	}
}

func TestAStreamThatKeepsItsTextSaysWhenItIsFull(t *testing.T) {
	set, err := matcher.Options{Dialect: syntax.Perl}.CompileSet(`tea`, `a(?!.*b)k`)
	require.NoError(t, err)
	stream := set.NewStream()
	fmt.Fprint(stream, "tea")
	n, err := stream.Write(make([]byte, 16<<20))
	require.Zero(t, n)
	require.ErrorContains(t, err, "pattern 1: ")
	require.Equal(t, []int{0}, stream.AppendMatches(nil))
}

func TestSetErrorWrapsTheRulesOwn(t *testing.T) {
	_, err := matcher.CompileSet("a", "b", "c(")
	require.ErrorContains(t, err, "pattern 2: ")
	var cause *gosyntax.Error
	require.ErrorAs(t, err, &cause)
}

func TestChangingARuleLeavesItsSetAlone(t *testing.T) {
	patterns := []string{`a(b)`}
	set, err := matcher.Options{IgnoreCase: true}.CompileSet(patterns...)
	require.NoError(t, err)
	patterns[0] = "x"
	require.Same(t, set.Regexp(0), set.Regexp(0))
	require.Equal(t, []string{"AB", "B"}, set.Regexp(0).FindStringSubmatch("AB"))
	require.NoError(t, set.Regexp(0).UnmarshalText([]byte("y")))
	require.Equal(t, 0, set.FirstString(strings.Repeat("-", 100_000)+"AB"))
}

func TestWarmSetAllocatesNothing(t *testing.T) {
	set, err := matcher.CompileSet(`(?i)key\w*=.*;`, `\d{3}-\d{4}`, `\bword\b`, `^\w+ `, `[0-9a-f]{32}`, `end$`)
	require.NoError(t, err)
	stream := set.NewStream()
	found := make([]int, 0, set.Len())
	for _, copies := range []int{1, 200} {
		text := []byte(strings.Repeat("a KEY_1=2; and 555-123 words, ", copies))
		search := func() {
			set.AppendMatches(found, text)
			set.First(text)
			stream.Reset()
			_, err = stream.Write(text)
			stream.AppendMatches(found)
		}
		for range 500 {
			search()
		}
		require.Zero(t, testing.AllocsPerRun(50, search))
		require.NoError(t, err)
	}
}

func TestAStreamNeedNotKeepItsTextForALineBreak(t *testing.T) {
	set, err := matcher.Options{Dialect: syntax.Perl}.CompileSet(`a\Rb`)
	require.NoError(t, err)
	stream := set.NewStream()
	_, err = stream.Write(make([]byte, 17<<20))
	require.NoError(t, err)
	fmt.Fprint(stream, "a\r")
	fmt.Fprint(stream, "\nb")
	require.Equal(t, []int{0}, stream.AppendMatches(nil))

	set, err = matcher.Options{Dialect: syntax.Perl}.CompileSet(`a\R\nb`, `a\R\sb`, `a\R{2}b`, `a\R\n?b`)
	require.NoError(t, err)
	checkSet(t, testgen.New(23), set, []byte("a\r\nb"), []int{3})
}
