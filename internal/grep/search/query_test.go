package search

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/grep/input"
	"github.com/kleene/kleene/internal/testgen"
)

// collector is a Sink that keeps the selected lines.
type collector struct{ strings.Builder }

func (c *collector) Pending() bool { return false }

func (c *collector) Print(b *Block) error {
	for _, span := range b.Selected {
		c.Write(b.Text[span.Start:span.End])
	}
	return nil
}

// eachWay searches text as a file and as a pipe, with several sizes of chunk.
func eachWay(t *testing.T, q *Query, goal Goal, text string, check func(Result, string)) {
	for i, size := range []int{1, 5, 40, 300, 0} {
		source := &input.Source{Reader: strings.NewReader(text), At: strings.NewReader(text), Size: int64(len(text))}
		if i%2 == 1 {
			source.At, source.Size, source.Live = nil, -1, true
		}
		var lines collector
		result, err := New(q, Options{Goal: goal, MaxCount: -1, Threads: 3, ChunkSize: size, HeadSize: 1}).Search(source, &lines)
		require.NoError(t, err)
		check(result, lines.String())
	}
}

func TestConditionsAgreeWithTryingEachLine(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	patterns := []string{"a", "b", "abc", "^c", "b$", "", "^$", "c.*a", "cc|bb"}
	pick := func(n int) (some []string) {
		for range n {
			some = append(some, patterns[r.IntN(len(patterns))])
		}
		return some
	}
	for range 400 {
		first, o := pick(1+r.IntN(2)), QueryOptions{Invert: r.IntN(3) == 0, Not: pick(r.IntN(3))}
		for range r.IntN(3) {
			o.And = append(o.And, pick(1+r.IntN(2)))
		}
		var text, want string
		for range r.IntN(300) {
			text += []string{"a", "b", "c", "c", "\n", "\r\n"}[r.IntN(6)]
		}
		required := []*regexp.Regexp{regexp.MustCompile(strings.Join(first, "|"))}
		for _, term := range o.And {
			required = append(required, regexp.MustCompile(strings.Join(term, "|")))
		}
		excluded, count := regexp.MustCompile(strings.Join(o.Not, "|")), int64(0)
		for line := range strings.Lines(text) {
			content := strings.TrimRight(line, "\r\n")
			matches := o.Not == nil || !excluded.MatchString(content)
			for _, re := range required {
				matches = matches && re.MatchString(content)
			}
			if matches != o.Invert {
				want, count = want+line, count+1
			}
		}
		q, err := o.Compile(first)
		require.NoError(t, err)
		eachWay(t, q, Lines, text, func(_ Result, got string) { require.Equal(t, want, got, "%q %+v on %q", first, o, text) })
		eachWay(t, q, Count, text, func(got Result, _ string) { require.Equal(t, count, got.Selected) })
		eachWay(t, q, Any, text, func(got Result, _ string) { require.Equal(t, min(count, 1), got.Selected) })
	}
}

func TestMisreadDoesNotDependOnChunks(t *testing.T) {
	plain := strings.Repeat("tea\n", 700)
	late := plain + "caf\xe9\n" + plain
	for _, c := range []struct {
		pattern, text string
		options       QueryOptions
		want          bool
	}{
		{"café", late, QueryOptions{}, true},
		{`caf\x{e9}`, late, QueryOptions{}, true},
		{`\p{Cyrillic}`, late, QueryOptions{}, true},
		{"café", late, QueryOptions{Invert: true}, true},
		{"caf", late, QueryOptions{Not: []string{"é"}}, true},
		{"café", late, QueryOptions{ExactBytes: true}, false},
		{"café", late + "café\n", QueryOptions{}, false},
		{"café", "thé\n" + late, QueryOptions{}, false},
		{"café", late + "\x00", QueryOptions{}, false},
		{"café", plain, QueryOptions{}, false},
		{`x\w\W[^a]`, late, QueryOptions{}, false},
	} {
		c.options.Syntax.Dialect = syntax.Default
		q, err := c.options.Compile([]string{c.pattern})
		require.NoError(t, err)
		eachWay(t, q, Count, c.text, func(got Result, _ string) { assert.Equal(t, c.want, got.Misread, "%q %+v", c.pattern, c.options) })
	}
}

func TestMatchesDoesNotAllocate(t *testing.T) {
	q, err := QueryOptions{}.Compile([]string{"a+"})
	require.NoError(t, err)
	line, found := []byte("aa b a\n"), 0
	// Under the race detector pools drop some of what they are given, hence the average.
	assert.Less(t, testing.AllocsPerRun(1000, func() {
		for range q.Matches(line) {
			found++
		}
	}), 1.0)
	assert.Equal(t, 2002, found)
}

func TestSmartCase(t *testing.T) {
	for _, pattern := range []string{"a", "ж", `a\W\S\B`, `\p{Lu}\PLa`, "(?P<Name>a)", `\x61`, `a\xAB`, "[a-z]"} {
		assert.True(t, allLowerCase(syntax.Default, []string{pattern}), pattern)
	}
	for _, pattern := range []string{"aB", "aЖ", "[A-Z]a", `\w`, "[[:lower:]]", `a\x41`, `a\x{416}`, `a\\W`, `\`, `\p`, `\x{`} {
		assert.False(t, allLowerCase(syntax.Default, []string{pattern}), pattern)
	}
	assert.False(t, allLowerCase(syntax.Fixed, []string{`a\W`}))
}

func TestCountingSparselyAgreesWithSplittingAtEveryNUL(t *testing.T) {
	g, sparse := testgen.New(1), 0
	for range testgen.Rounds(3000) {
		_, pattern := g.Tree()
		q, err := QueryOptions{Syntax: syntax.Options{Dialect: syntax.Default, WholeWord: g.IntN(4) == 0}}.Compile([]string{pattern})
		if err != nil {
			continue
		}
		text := bytes.ReplaceAll(g.Text(40), []byte(g.Pick("-", "b", "1")), []byte{0})
		w := New(q, Options{Goal: Count, MaxCount: -1}).worker(0)
		w.lines = q.newFinder()
		var f finding
		if w.countSparse(text, &f) {
			require.Equal(t, w.lines.Count(bytes.ReplaceAll(text, []byte{0}, []byte{'\n'})), f.selected, "%q in %q", pattern, text)
			sparse += bytes.Count(text, []byte{0})
		}
	}
	require.Greater(t, sparse, 100)
}

func TestLocatingEverywhereAgreesWithSelectingFirst(t *testing.T) {
	g, matches := testgen.New(1), 0
	for range testgen.Rounds(3000) {
		_, pattern := g.Tree()
		o := QueryOptions{Syntax: syntax.Options{Dialect: syntax.Default, WholeWord: g.IntN(4) == 0}, NullData: g.IntN(4) == 0}
		q, err := o.Compile([]string{pattern})
		if err != nil {
			continue
		}
		text := bytes.ReplaceAll(g.Text(60), []byte(g.Pick("-", "b", "1")), []byte(g.Pick("\r\n", "\n", "\x00")))
		w := New(q, Options{Matches: true, LineNumbers: true}).worker(0)
		w.lines = q.newFinder()
		var got [2]string
		for i := range got {
			b := Block{Text: text}
			w.solid = i == 1
			got[i] = fmt.Sprint(w.selectLines(&b, w.countLines(text)), b.Selected, b.Numbers, b.Matches)
			matches += len(b.Matches)
		}
		require.Equal(t, got[0], got[1], "%q in %q", pattern, text)
	}
	require.Greater(t, matches, 100)
}
