package matcher

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/nfa"
	"github.com/kleene/kleene/internal/scan"
	"github.com/kleene/kleene/internal/testgen"
)

// plainLines tries each line by simulating the ε-NFA.
func plainLines(re *Regexp, o LineOptions, text []byte) (spans []Span) {
	terminator := "\n"
	pike := nfa.NewProgram(compile.ThompsonUnlimited(re.tree.Encoding, false, re.tree.Root)).Pike()
	if o.NullData {
		terminator = "\x00"
	}
	for at := 0; at < len(text); {
		line, rest, ended := bytes.Cut(text[at:], []byte(terminator))
		if ended && o.CRLF && !o.NullData {
			line = bytes.TrimSuffix(line, []byte("\r"))
		}
		if in := scan.Whole(line, 0); pike.Search(&in, scan.First, nil).Found() {
			spans = append(spans, Span{at, len(text) - len(rest)})
		}
		at = len(text) - len(rest)
	}
	return spans
}

func linesAgree(t *testing.T, tree *syntax.Tree, source string, o LineOptions, texts ...[]byte) (found int) {
	re, err := Options{}.CompileTree(tree)
	require.NoError(t, err)
	var wants [][]Span
	for _, text := range texts {
		wants = append(wants, plainLines(re, o, text))
		found += len(wants[len(wants)-1])
	}
	for i := range ways {
		s := re.by(&ways[i]).NewLineSearcher(o)
		for j, text := range texts {
			want, where := wants[j], fmt.Sprintf("%s: %q on %.300q with %+v", ways[i].name, source, text, o)
			require.Equal(t, want, s.AppendLines(nil, text), where)
			require.Equal(t, len(want), s.Count(text), where)
			first, ok := s.First(text)
			require.True(t, ok == (len(want) > 0) && (!ok || first == want[0]), where)
		}
	}
	return found
}

func TestEveryWayFindsTheSameLines(t *testing.T) {
	g, found := testgen.New(7), 0
	for range testgen.Rounds(400) {
		tree, source := g.Tree()
		o := LineOptions{NullData: g.IntN(5) == 0, CRLF: g.IntN(2) == 0}
		texts := [][]byte{g.Text(10), g.Text(100), g.Text(400)}
		if o.NullData {
			texts[2] = bytes.ReplaceAll(texts[2], []byte(" "), []byte{0})
		}
		found += linesAgree(t, tree, source, o, texts...)
	}
	require.Greater(t, found, testgen.Rounds(1000))
}

func TestLinesAcrossPieces(t *testing.T) {
	g := testgen.New(8)
	var text []byte
	for len(text) < 600<<10 {
		text = append(text, bytes.Repeat(g.Text(50), 1+g.IntN(200))...)
	}
	for _, source := range []string{`abk\b`, `^a.*b`, `\w{3} \w`, `k$`}[:min(4, testgen.Rounds(4))] {
		tree, err := syntax.Options{Dialect: syntax.Default}.Parse(source)
		require.NoError(t, err)
		require.NotZero(t, linesAgree(t, tree, source, LineOptions{CRLF: true}, text))
	}
}

func FuzzLines(f *testing.F) {
	f.Add(`\bж+$`, []byte("a ж\r\nжa\n\xd0"), uint8(1))
	f.Add(`^(ab|ks)\w{2,}`, []byte("abcd\nKSéé"), uint8(2))
	f.Fuzz(func(t *testing.T, pattern string, text []byte, flags uint8) {
		on := func(bit int) bool { return flags>>bit&1 != 0 }
		tree, err := syntax.Options{Dialect: syntax.Default, IgnoreCase: on(1), WholeWord: on(2), Bytes: on(3)}.Parse(pattern)
		if err != nil || len(pattern) > 200 || len(text) > 500 {
			t.Skip()
		}
		if size, err := compile.Size(tree.Root); err != nil || size > 500 {
			t.Skip()
		}
		linesAgree(t, tree, pattern, LineOptions{CRLF: on(0), NullData: on(4)}, text, bytes.Repeat(text, 9))
	})
}

func TestAPrefilterThatKeepsFiringIsSuspended(t *testing.T) {
	re, text := MustCompile(`a+b[a-z]*\b[0-9]`), bytes.Repeat([]byte("ab1 ab2 ab3\n"), 2000)
	s := re.NewLineSearcher(LineOptions{})
	require.Zero(t, s.Count(text))
	require.Contains(t, s.Explain(text), "fires too often here, so the DFA reads every byte")
}

func TestExplain(t *testing.T) {
	text := MustCompile(`func \w+Reader\(`).NewLineSearcher(LineOptions{}).Explain(nil)
	for _, want := range []string{"ε-NFA:        15 states", "ε-free NFA:   14 states, 14 edges", "minimal DFA:", `kernel for "Reader("`, "vector search"} {
		require.Contains(t, text, want)
	}
}

func TestLinesOfAReader(t *testing.T) {
	long := strings.Repeat("x", 3*readSize) + "b"
	input := "ab\r\nno\n\n" + long + "\nb\r\r\nlast b"
	want := []string{`1 0 "ab"`, fmt.Sprintf("4 8 %q", long), fmt.Sprintf(`6 %d "last b"`, len(input)-6)}
	collect := func(r io.Reader) (got []string) {
		for line, err := range MustCompile("b$").Lines(r) {
			if err != nil {
				return append(got, err.Error())
			}
			got = append(got, fmt.Sprintf("%d %d %q", line.Number, line.Offset, line.Text))
		}
		return got
	}
	for _, wrap := range []func(io.Reader) io.Reader{iotest.OneByteReader, iotest.HalfReader, iotest.DataErrReader} {
		require.Equal(t, want, collect(wrap(strings.NewReader(input))))
	}
	failing := io.MultiReader(strings.NewReader(input), iotest.ErrReader(errors.New("broken")))
	require.Equal(t, append(want[:2], "broken"), collect(failing))
	require.Equal(t, []string{io.ErrNoProgress.Error()}, collect(stalled{}))
}

type stalled struct{}

func (stalled) Read([]byte) (int, error) { return 0, nil }

// endless repeats a line.
type endless string

func (e endless) Read(b []byte) (n int, _ error) {
	for len(b)-n >= len(e) {
		n += copy(b[n:], e)
	}
	return n, nil
}

func TestLinesTakeBoundedMemory(t *testing.T) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	for line := range MustCompile("needle").Lines(endless("hay hay hay hay hay\nhay needle hay hay hay\n")) {
		if line.Offset > 32<<20 {
			break
		}
	}
	runtime.ReadMemStats(&after)
	require.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(1<<20))
}
