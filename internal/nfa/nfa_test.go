package nfa

import (
	"bytes"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/scan"
	"github.com/kleene/kleene/internal/testgen"
)

func programOf(t *testing.T, pattern string) (p *Program, slots int) {
	tree, err := syntax.Options{}.Parse(pattern)
	require.NoError(t, err)
	e, err := compile.Thompson(tree.Encoding, tree.Root)
	require.NoError(t, err)
	return NewProgram(e), 2 * len(tree.Groups)
}

func TestBothEnginesAgreeWithRegexp(t *testing.T) {
	g := testgen.New(1)
	matched := 0
	for range testgen.Rounds(5000) {
		pattern := g.GoPattern()
		std, err := regexp.Compile(pattern)
		if err != nil {
			continue
		}
		mode := scan.Mode(g.IntN(2))
		if mode == scan.Longest {
			std.Longest()
		}
		p, slots := programOf(t, pattern)
		pike := p.Pike()
		for _, text := range [][]byte{g.Text(8), g.Text(30), g.Text(90)} {
			want := std.FindSubmatchIndex(text)
			check := func(engine string, fill func(slots []int) bool) {
				got := make([]int, slots)
				if !fill(got) {
					got = nil
				}
				require.Equal(t, want, got, "%s: %q on %q, mode %d", engine, pattern, text, mode)
			}
			in := scan.Whole(text, 0)
			check("Pike", func(slots []int) bool { return pike.Search(&in, mode, slots).Found() })
			check("backtracker", func(slots []int) bool {
				r, _ := p.Backtrack(&in, mode, slots, len(text))
				return r.Found()
			})
			check("reader", func(slots []int) bool {
				r := scan.NewReader(bytes.NewReader(text), syntax.UTF8)
				pike.Reset(mode, len(slots))
				return pike.Finish(&r, r.Read(), 0, syntax.KindEdge, false, slots)
			})
			if want != nil {
				matched++
				check("groups", func(slots []int) bool {
					pike.Groups(text, scan.Span{Start: want[0], End: want[1]}, mode, slots)
					return true
				})
			}
		}
		pike.Release()
	}
	require.Greater(t, matched, testgen.Rounds(3000))
}

func TestTheBacktrackerIsLinear(t *testing.T) {
	for _, pattern := range []string{`(a*)*b`, `(a|aa)+b`, `\w+\s*=`, `(?:a{1,20}){1,20}b`} {
		p, _ := programOf(t, pattern)
		text := bytes.Repeat([]byte("a"), 2000)
		in := scan.Whole(text, 0)
		r, work := p.Backtrack(&in, scan.First, nil, len(text))
		require.Equal(t, scan.NoMatch, r.Status, pattern)
		require.Less(t, work, 3*len(text)*len(p.insts), pattern)
	}
}

func TestTheWindowSlidesOrTheBacktrackerGivesUp(t *testing.T) {
	p, _ := programOf(t, `(a{1,300})b`)
	text := []byte(strings.Repeat("a", 20_000) + "b")
	in := scan.Whole(text, 0)
	slots := make([]int, 4)
	r, _ := p.Backtrack(&in, scan.First, slots, len(text))
	require.True(t, r.Found())
	require.Equal(t, []int{19_700, 20_001, 19_700, 20_000}, slots)

	p, _ = programOf(t, `x(?:a|ab)*c`)
	in = scan.Whole([]byte("--x"+strings.Repeat("a", minMemoBits)+"c"), 0)
	r, _ = p.Backtrack(&in, scan.First, nil, len(in.Text))
	require.Equal(t, scan.GaveUp, r.Status)
	require.Equal(t, 2, r.Start)
}

func TestContinueReadsTheTextOnce(t *testing.T) {
	text := bytes.Repeat([]byte("A"), 5000)
	for _, mode := range []scan.Mode{scan.First, scan.Longest} {
		p, _ := programOf(t, ".*[^A-Z]|(AAA)*x|[A-Z]")
		pike := p.Pike()
		read := 0
		for from := range text {
			in := scan.Whole(text, from)
			r := pike.Continue(&in, mode, nil)
			require.Equal(t, scan.Span{Start: from, End: from + 1}, r.Span)
			read += r.Stop - from
		}
		require.Less(t, read, 10*len(text))
	}
}

func TestAnAssertionThatNeverHoldsHidesNoOther(t *testing.T) {
	boundary := &syntax.Node{Op: syntax.OpLook, Look: syntax.ASCIIWordBoundary}
	never := &syntax.Node{Op: syntax.OpLook}
	for _, branches := range [][]*syntax.Node{{boundary, never}, {never, boundary}} {
		e, err := compile.Thompson(syntax.UTF8, &syntax.Node{Op: syntax.OpAlternate, Sub: branches})
		require.NoError(t, err)
		require.True(t, NewProgram(e).Asserts(e.Start))
	}
}
