package opening

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/perl/program"
	"github.com/kleene/kleene/internal/perl/sweep"
	"github.com/kleene/kleene/internal/testgen"
)

func compile(t *testing.T, o syntax.Options, pattern string) *program.Program {
	tree, err := o.Parse(pattern)
	require.NoError(t, err)
	p, err := program.Compile(tree)
	require.NoError(t, err)
	return p
}

var perl = syntax.Options{Dialect: syntax.Perl}

func passes(f *Filter, text []byte) (offsets []int) {
	var c Cursor
	c.Reset()
	for from := 0; from <= len(text); {
		at, _ := f.Next(&c, text, from)
		if at <= len(text) {
			offsets = append(offsets, at)
		}
		from = at + 1
	}
	return offsets
}

func requireNoMatchIsMissed(t *testing.T, p *program.Program, pattern string, sample, text []byte) (matches int) {
	f := New(p, sample)
	if f == nil {
		return 0
	}
	passed := passes(f, text)
	s := sweep.New(p, p.Alphabet()).NewSweep(1 << 20)
	s.Open(text)
	for at, found := s.Origin(0); found; at, found = s.Origin(at + 1) {
		_, ok := slices.BinarySearch(passed, at)
		require.True(t, ok, "%#q at %d of %q", pattern, at, text)
		matches++
	}
	return matches
}

func TestNoMatchIsMissed(t *testing.T) {
	g, matches := testgen.New(31), 0
	text := func(pieces int) (text []byte) {
		for range pieces {
			text = append(text, g.PerlText(30)...)
			text = append(text, g.Text(4)...)
		}
		return text
	}
	for range testgen.Rounds(600) {
		pattern := g.PerlPattern(false).Perl
		o := perl
		o.Bytes = g.IntN(6) == 0
		matches += requireNoMatchIsMissed(t, compile(t, o, pattern), pattern, text(g.IntN(30)), text(1+g.IntN(15)))
	}
	require.Greater(t, matches, 1000)
}

func TestCharactersOfEveryWidth(t *testing.T) {
	g := testgen.New(32)
	var text []byte
	for range 3000 {
		text = append(text, g.Pick("k", "K", "\u212A", "Я", "я", "ё", "€", "中", "😀", " ", "\xff", "\xd1", "\x80", "\uFFFD")...)
	}
	for _, pattern := range []string{
		`(?<=[А-Я])[а-яё]+(?= )`, `(?i)(?<=k)k(?!k)`, `(?<=😀)\p{Han}`, `(?<=[^k])[\x{800}-\x{D7FF}]{2}`, `(?<!я)\x{FFFD} `, `(?<=[€😀]\b)\pL`,
	} {
		require.Positive(t, requireNoMatchIsMissed(t, compile(t, perl, pattern), pattern, text, text), pattern)
	}
}

func TestAssertionsThatHoldOnlyAtAnEdge(t *testing.T) {
	inBytes := syntax.Options{Dialect: syntax.Perl, Bytes: true}
	for _, pattern := range []string{`a(?!a)(?![^a])`, `(?<![\s\S])a`, `a\z`, `\Aa`} {
		require.Equal(t, 1, requireNoMatchIsMissed(t, compile(t, inBytes, pattern), pattern, nil, []byte("aba")), pattern)
	}
}

func TestFewOtherOffsetsPass(t *testing.T) {
	padding := strings.Repeat("~", 100)
	text := []byte(padding + "I am Ivan, v1.20 of 30 IN $40" + padding)
	for pattern, want := range map[string][]int{
		`(?<=\s)[A-Z][a-z]+(?=,)`: {105},
		`(?<![\w.])\d+`:           {120, 127},
		`\bI\b(?!,)`:              {100},
		`of \K\d`:                 {117},
		`~$`:                      nil,
	} {
		inner := slices.DeleteFunc(passes(New(compile(t, perl, pattern), text), text), func(at int) bool {
			return at < origin || at > len(text)-len(window{})
		})
		require.ElementsMatch(t, want, inner, pattern)
	}
}
