package rules

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/testgen"
	"github.com/kleene/kleene/matcher"
)

func TestFinderAgreesWithTheAlternation(t *testing.T) {
	ways := map[string]bool{}
	for seed := range uint64(testgen.Rounds(60)) + 30 {
		g := testgen.New(seed)
		options := syntax.Options{Dialect: syntax.Default, IgnoreCase: g.IntN(4) == 0, WholeWord: g.IntN(5) == 0, WholeText: g.IntN(9) == 0}
		gaps := []string{".*", ".{0,9}", `\s*`, `\b`, "-?", `[^b]+`}
		if g.IntN(4) == 0 {
			options.Dialect = syntax.Perl
			gaps = append(gaps, "(?!a)", "(?<=b).", "a*+")
		}
		var patterns []string
		for range minExpressions + g.IntN(20) {
			words := g.Words(2, 1+g.IntN(3))
			patterns = append(patterns, g.Pick("", "", "^")+words[0]+g.Pick(gaps...)+"ж"+words[1]+g.Pick("", "", "$"))
		}
		for range []int{0, 0, 2, 2 * maxUnfiltered}[g.IntN(4)] {
			patterns = append(patterns, g.Pick(`^$`, `\d\W{2}\d`, `^\W{3}$`, `[^a-z]{40}\d\d`))
		}
		tree, err := options.Parse(patterns...)
		require.NoError(t, err)
		list := New(tree)
		require.NotNil(t, list)
		ways[fmt.Sprint(list.triesEveryLine(), list.unfiltered != nil)] = true
		whole, err := matcher.Options{}.CompileTree(tree)
		require.NoError(t, err)

		lines := matcher.LineOptions{CRLF: g.IntN(2) == 0, NullData: g.IntN(5) == 0}
		finder := list.NewFinder(lines)
		for range 3 {
			text := g.Text(1500)
			for range 10 {
				words := g.Words(2, 1)
				text = slices.Insert(text, g.IntN(len(text)+1), []byte(g.Pick("\n", " ")+words[0]+"ж"+words[1]+g.Pick("\n", "\r\n", " "))...)
			}
			if g.IntN(10) == 0 {
				text = slices.Insert(text, g.IntN(len(text)), bytes.Repeat([]byte("~"), lastPiece)...)
			}
			if lines.NullData {
				text = bytes.ReplaceAll(text, []byte(" "), []byte{0})
			}
			want := whole.NewLineSearcher(lines).AppendLines(nil, text)
			require.True(t, slices.Equal(want, finder.AppendLines(nil, text)), "seed %d", seed)
			require.Equal(t, len(want), finder.Count(text))
			first, found := finder.First(text)
			require.Equal(t, len(want) > 0, found)
			require.True(t, !found || first == want[0])
		}
	}
	require.Len(t, ways, 3)
}

func TestWordsAndShortListsStayOnePattern(t *testing.T) {
	for _, patterns := range [][]string{strings.Fields(strings.Repeat("tea milk ", 50)), {"a.*b", "c+d"}, {"a"}, {}} {
		tree, err := syntax.Options{Dialect: syntax.ERE}.Parse(patterns...)
		require.NoError(t, err)
		require.Nil(t, New(tree))
	}
}
