package matcher_test

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"sync"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/perl/oracle"
	"github.com/kleene/kleene/internal/testgen"
	"github.com/kleene/kleene/matcher"
)

var perlDialect = matcher.Options{Dialect: syntax.Perl}

func compilePerl(t testing.TB, pattern string) *matcher.Regexp {
	re, err := perlDialect.Compile(pattern)
	require.NoError(t, err)
	return re
}

func TestPerlFindsWhatRegexp2Does(t *testing.T) {
	g, matches := testgen.New(151), 0
	for range testgen.Rounds(500) {
		pattern := g.PerlPattern(false)
		theirs, re := oracle.New(pattern), compilePerl(t, pattern.Perl)
		for _, text := range []string{g.PerlText(6), g.PerlText(20), strings.Repeat("-", 55) + g.PerlText(20) + strings.Repeat("=", 70)} {
			want := theirs.All(text)
			requirePerlMatches(t, re, text, want)
			matches += len(want)
		}
	}
	require.Greater(t, matches, 100)
}

func requirePerlMatches(t *testing.T, re *matcher.Regexp, text string, want [][]int) {
	where := []any{"%#q on %q", re, text}
	var spans, yielded [][]int
	for _, match := range want {
		spans = append(spans, match[:2])
	}
	for start, end := range re.AllStringIndex(text) {
		yielded = append(yielded, []int{start, end})
	}
	require.Equal(t, want, re.FindAllStringSubmatchIndex(text, -1), where...)
	require.Equal(t, spans, re.FindAllStringIndex(text, -1), where...)
	require.Equal(t, spans[:min(len(spans), 2)], re.FindAllStringIndex(text, 2), where...)
	require.Equal(t, spans, yielded, where...)
	require.Equal(t, want != nil, re.MatchString(text), where...)
	require.Equal(t, want != nil, re.MatchReader(strings.NewReader(text)), where...)

	var first, firstSpan []int
	if want != nil {
		first = want[0]
		firstSpan = spans[0]
	}
	require.Equal(t, first, re.FindStringSubmatchIndex(text), where...)
	require.Equal(t, first, re.FindReaderSubmatchIndex(strings.NewReader(text)), where...)
	require.Equal(t, firstSpan, re.FindStringIndex(text), where...)
	require.Equal(t, firstSpan, re.FindReaderIndex(strings.NewReader(text)), where...)
	prefix, _ := re.LiteralPrefix()
	for _, span := range spans {
		require.True(t, strings.HasPrefix(text[span[0]:span[1]], prefix), where...)
	}
}

func TestPerlLinesAreThoseThatMatch(t *testing.T) {
	g, found := testgen.New(152), 0
	for range testgen.Rounds(150) {
		re := compilePerl(t, g.PerlPattern(false).Perl)
		for ending, options := range map[string]matcher.LineOptions{"\n": {}, "\r\n": {CRLF: true}, "\x00": {NullData: true}} {
			var text []byte
			var want []matcher.Span
			for range 60 {
				line := g.PerlText(14)
				if !options.NullData {
					line = strings.ReplaceAll(line, "\n", "")
				}
				start := len(text)
				text = append(text, line+ending...)
				if re.MatchString(line) {
					want = append(want, matcher.Span{Start: start, End: len(text)})
				}
			}
			s := re.NewLineSearcher(options)
			require.Equal(t, want, append([]matcher.Span(nil), s.AppendLines(nil, text)...), "%#q on %q", re, text)
			require.Equal(t, len(want), s.Count(text), re)
			first, ok := s.First(text)
			require.Equal(t, want != nil, ok, re)
			if ok {
				require.Equal(t, want[0], first, re)
			}
			found += len(want)
		}
	}
	require.Greater(t, found, 100)
}

func TestPerlSetAgreesWithItsMembers(t *testing.T) {
	g, found := testgen.New(153), 0
	for range testgen.Rounds(60) {
		var patterns []string
		var members []*matcher.Regexp
		for i := range 6 {
			patterns = append(patterns, g.PerlPattern(false).Perl)
			members = append(members, compilePerl(t, patterns[i]))
		}
		set, err := perlDialect.CompileSet(patterns...)
		require.NoError(t, err)
		for range 8 {
			text := g.PerlText(20)
			want := []int{-1}
			for i, re := range members {
				if re.MatchString(text) {
					want = append(want, i)
					found++
				}
			}
			require.Equal(t, want, set.AppendStringMatches([]int{-1}, text), "%#q on %q", patterns, text)
		}
	}
	require.Greater(t, found, 100)
}

func TestPerlMethodsBuiltOnMatches(t *testing.T) {
	thousands := compilePerl(t, `(?<=\d)(?=(?:\d{3})+(?!\d))`)
	assert.Equal(t, "1,234,567 and 890", thousands.ReplaceAllString("1234567 and 890", ","))
	assert.Equal(t, []string{"parse", "HTTP", "Header"}, compilePerl(t, `(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])`).Split("parseHTTPHeader", -1))

	pair := compilePerl(t, `(?'key'\w+)=\K(?<value>\d+)`)
	assert.Equal(t, []string{"12", "a", "12"}, pair.FindStringSubmatch("a=12"))
	assert.Nil(t, pair.FindSubmatch([]byte("a=")))
	assert.Equal(t, "a=<a:1> b=<b:2>", pair.ReplaceAllString("a=1 b=2", "<$key:$value>"))
	assert.Equal(t, 2, pair.SubexpIndex("value"))

	prefix, complete := compilePerl(t, `foo(?!bar)`).LiteralPrefix()
	assert.Equal(t, "foo", prefix)
	assert.False(t, complete)
}

func TestPerlLongest(t *testing.T) {
	for pattern, want := range map[string][2]string{`(?<=x)(a|ab)`: {"a", "ab"}, `(?>a|ab)`: {"a", "a"}} {
		first := compilePerl(t, pattern)
		longest := compilePerl(t, pattern)
		longest.Longest()
		assert.Equal(t, want, [2]string{first.FindString("xab"), longest.FindString("xab")}, pattern)
	}
}

func TestPerlRefusalsCanBeToldApart(t *testing.T) {
	for pattern, unsupported := range map[string]bool{`(a)\1`: true, `a(?R)`: true, `(a)(?(1)b)`: true, `a(*SKIP)`: true, `(?<=a`: false} {
		_, err := perlDialect.Compile(pattern)
		require.Error(t, err)
		assert.Equal(t, unsupported, errors.Is(err, errors.ErrUnsupported), pattern)
		_, err = perlDialect.CompileSet("a", pattern)
		assert.ErrorContains(t, err, "pattern 1")
		assert.Equal(t, unsupported, errors.Is(err, errors.ErrUnsupported), pattern)
	}
	tree, err := syntax.Options{Dialect: syntax.ERE, BackReferences: true}.Parse(`(a)\1`)
	require.NoError(t, err)
	_, err = matcher.Options{}.CompileTree(tree)
	assert.ErrorContains(t, err, "back-reference")
}

// A utf16Reader gives each character its width in UTF-16. After its text come spaces, up to a limit.
type utf16Reader struct {
	text   []rune
	spaces int
}

func (r *utf16Reader) ReadRune() (char rune, width int, err error) {
	switch {
	case len(r.text) > 0:
		char = r.text[0]
		r.text = r.text[1:]
		return char, 2 * utf16.RuneLen(char), nil
	case r.spaces > 0:
		r.spaces--
		return ' ', 2, nil
	}
	return 0, 0, io.EOF
}

func TestPerlReadersCountOffsetsAndStopEarly(t *testing.T) {
	re := compilePerl(t, `(?<=€)(\d+)(?=(.))`)
	r := &utf16Reader{text: []rune("😀 €12😀"), spaces: 10_000}
	assert.Equal(t, []int{8, 12, 8, 12, 12, 16}, re.FindReaderSubmatchIndex(r))
	assert.Greater(t, r.spaces, 9_000)
	assert.Equal(t, []int{5, 6}, re.FindReaderIndex(bytes.NewReader([]byte("\xff\xe2€7\x80"))))
}

func TestPerlOnManyGoroutines(t *testing.T) {
	re := compilePerl(t, `(?<![\d.])(\d+)(?=( ms))`)
	text := strings.Repeat("took 15 ms, then 1.5 ms; ", 200)
	var group sync.WaitGroup
	for range 8 {
		group.Go(func() {
			for range 10 {
				assert.Len(t, re.FindAllStringSubmatch(text, -1), 200)
			}
		})
	}
	group.Wait()
}

// Much text, in one piece or in many, makes a pattern choose a filter.
func TestPerlAfterMuchText(t *testing.T) {
	g, matches := testgen.New(154), 0
	piece := func() string {
		return g.PerlText(30) + strings.Repeat("-", g.IntN(20)) + g.PerlText(10) + strings.Repeat("=\n", g.IntN(60))
	}
	var much []string
	for range 4000 {
		much = append(much, piece())
	}
	for round := range testgen.Rounds(60) {
		pattern := g.PerlPattern(false)
		theirs, re := oracle.New(pattern), compilePerl(t, pattern.Perl)
		texts := much
		if round%2 == 0 {
			texts = []string{strings.Join(much, "")}
		}
		for _, text := range texts {
			re.MatchString(text)
		}
		for range 10 {
			text := piece() + piece()
			want := theirs.All(text)
			requirePerlMatches(t, re, text, want)
			matches += len(want)
		}
	}
	require.Greater(t, matches, 100)
}

// An engine changes with use, so each pattern is asked many times.
func TestPerlAssertionThatNeverHolds(t *testing.T) {
	text := strings.Repeat("~", 62) + "a b\nc = d"
	for _, never := range []string{`(?!)`, `(?<!)`, `(?!\w|\W|\z)`, `(?<!\b|\B)`} {
		for pattern, want := range map[string][][]int{
			`(?m:$)\b|\W` + never: {{65, 65}, {71, 71}},
			never + `~|\b(?m:$)`:  {{65, 65}, {71, 71}},
			`(?m:^)\w|` + never:   {{66, 67}},
			`(?:` + never + `)*d`: {{70, 71}},
		} {
			re := compilePerl(t, pattern)
			for range 60 {
				requirePerlMatches(t, re, text, want)
			}
		}
	}
}

func TestPerlGroupsInWordsAreRefusedByName(t *testing.T) {
	for name, openers := range map[string][]string{
		"non-atomic look-around": {"napla", "naplb", "non_atomic_positive_lookahead", "non_atomic_positive_lookbehind"},
		"script runs":            {"sr", "asr", "script_run", "atomic_script_run"},
		"verbs":                  {"MARK", "PRUNE"},
	} {
		for _, opener := range openers {
			_, err := perlDialect.Compile("(*" + opener + ":a)")
			assert.ErrorIs(t, err, errors.ErrUnsupported)
			assert.ErrorContains(t, err, name)
		}
	}
}
