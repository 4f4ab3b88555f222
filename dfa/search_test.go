package dfa

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/cache"
	"github.com/kleene/kleene/internal/nfa"
	"github.com/kleene/kleene/internal/scan"
	"github.com/kleene/kleene/internal/testgen"
)

// A subject is a pattern with its oracle, which runs the ε-NFA and shares no code with this package.
type subject struct {
	source            string
	forward, reversed *compile.ENFA
	alphabet          *compile.Alphabet
	pike              *nfa.Pike
}

func newSubject(tree *syntax.Tree, source string) *subject {
	forward, _ := compile.Thompson(tree.Encoding, tree.Root)
	reversed := compile.ThompsonUnlimited(tree.Encoding, true, tree.Root)
	return &subject{source, forward, reversed, compile.NewAlphabet(forward), nfa.NewProgram(forward).Pike()}
}

func subjectOf(t *testing.T, pattern string) *subject {
	tree, err := syntax.Options{Dialect: syntax.Default}.Parse(pattern)
	require.NoError(t, err)
	return newSubject(tree, pattern)
}

func (s *subject) want(text []byte, from int, mode Mode, anchored bool) (start, end int) {
	span := []int{-1, -1}
	if mode == Earliest {
		mode = First
	}
	s.pike.Search(&scan.Input{Text: text, From: from, PauseAfter: len(text), Anchored: anchored}, scan.Mode(mode), span)
	return span[0], span[1]
}

func index(b bool) int {
	if b {
		return 1
	}
	return 0
}

type searchFunc func(text []byte, from, pause int, anchored bool) (start, end, stop int)

func (s *subject) engines(mode Mode) map[string]searchFunc {
	minimal := NewLazy(s.forward, s.alphabet, mode, 1<<20)
	minimal.Minimize(100)
	return map[string]searchFunc{
		"lazy":         NewLazy(s.forward, s.alphabet, mode, 1<<20).Search,
		"small cache":  NewLazy(s.forward, s.alphabet, mode, 600).Search,
		"no cache":     NewLazy(s.forward, s.alphabet, mode, 1).Search,
		"minimal":      minimal.Search,
		"simulation":   (&Simulation{pike: nfa.NewProgram(s.forward).Pike(), mode: scan.Mode(mode)}).Search,
		"bit-parallel": NewLazy(s.forward, s.alphabet, mode, 1).Simulation().Search,
	}
}

func TestEveryEngineFindsTheSameMatch(t *testing.T) {
	g, found, reversals := testgen.New(1), 0, 0
	for range testgen.Rounds(1200) {
		s, mode := newSubject(g.Tree()), Mode(g.IntN(3))
		engines, reverse := s.engines(mode), NewReverse(s.reversed, s.alphabet, 1+g.IntN(3000))
		for range 8 {
			text, anchored := g.Text(40), g.IntN(5) == 0
			first, pausing := g.Boundary(s.forward.Encoding, text), g.IntN(2) == 0 && !anchored
			wantStart, wantEnd := s.want(text, first, mode, anchored)
			for name, search := range engines {
				start, end := 0, -1
				for from, pause := first, 0; end < 0 && pause < len(text) || pause == 0; {
					if pause = len(text) + 1; pausing {
						pause = from + 1
					}
					start, end, from = search(text, from, pause, anchored)
				}
				if end >= 0 && start < 0 && mode != Earliest {
					start, _ = reverse.Start(text, ^start, end)
					reversals++
				}
				if (end < 0) != (wantEnd < 0) || end >= 0 && mode != Earliest && (start != wantStart || end != wantEnd) {
					t.Fatalf("%s, mode %d, anchored %v: %q in %q from %d: got %d-%d, want %d-%d",
						name, mode, anchored, s.source, text, first, start, end, wantStart, wantEnd)
				}
			}
			found += index(wantEnd >= 0)
		}
	}
	require.Greater(t, found, testgen.Rounds(2000))
	require.Greater(t, reversals, testgen.Rounds(40))
}

func TestContinueFindsEveryMatch(t *testing.T) {
	g := testgen.New(2)
	for range testgen.Rounds(4000) {
		s, mode, text := newSubject(g.Tree()), Mode(g.IntN(2)), g.Text(30)
		m := NewLazy(s.forward, s.alphabet, mode, 1).Simulation()
		start, end, _ := m.Search(text, 0, len(text), false)
		for from := 0; ; start, end = m.Continue(text, from) {
			require.Equal(t, fmt.Sprint(s.want(text, from, mode, false)), fmt.Sprint(max(start, -1)|min(end, 0), end), "%q in %q from %d", s.source, text, from)
			if from = end; end < 0 || end == len(text) && start == end {
				break
			} else if start == end {
				_, width := s.forward.Encoding.Decode(text[end:])
				from += width
			}
		}
	}
}

func TestThrashingHandsOverAndComesBack(t *testing.T) {
	g, s := testgen.New(3), subjectOf(t, "a[ab]{90}b$")
	d := NewLazy(s.forward, s.alphabet, Earliest, 20_000)
	frozen := 0
	tables := map[*cache.Table]bool{}
	for range 1000 {
		line := make([]byte, 100)
		for i := range line {
			line[i] = "ab"[g.IntN(2)]
		}
		_, end, _ := d.Search(line, 0, len(line), false)
		require.Equal(t, line[8] == 'a' && line[99] == 'b', end >= 0)
		require.LessOrEqual(t, d.source.Budget.Used(), 20_000)
		frozen += index(d.source.Budget.Frozen())
		tables[d.dfa.Table()] = true
	}
	require.Greater(t, frozen, 900)
	require.Greater(t, len(tables), 2, "the cache is emptied and tried again")
	require.NotNil(t, d.Simulation().bits)
}

func TestMinimizeMergesStates(t *testing.T) {
	s := subjectOf(t, "xa+b|ya+b|za+b")
	before, after := NewLazy(s.forward, s.alphabet, Earliest, 1<<20).Minimize(100)
	require.Less(t, after, before)
	require.Equal(t, 7, after, "searching: idle, letter, a, b; anchored: start, letter, a; and b shared")
	_, after = NewLazy(s.forward, s.alphabet, Earliest, 1<<20).Minimize(3)
	require.Zero(t, after)
}

func TestPatternsOfASet(t *testing.T) {
	g := testgen.New(4)
	for range testgen.Rounds(60) {
		var roots []*syntax.Node
		var subjects []*subject
		for range g.IntN(50) {
			source := g.GoPattern()
			if tree, err := (syntax.Options{}).Parse(source); err == nil {
				roots, subjects = append(roots, tree.Root), append(subjects, newSubject(tree, source))
			}
		}
		e, err := compile.Thompson(syntax.UTF8, roots...)
		require.NoError(t, err)
		d := NewLazy(e, compile.NewAlphabet(e), All, 1<<g.IntN(22))
		for range 10 {
			text := g.Text(30)
			var want []int
			for i, s := range subjects {
				if _, end := s.want(text, 0, First, false); end >= 0 {
					want = append(want, i)
				}
			}
			require.Equal(t, want, slices.Sorted(slices.Values(d.AppendPatterns(nil, text))), "%q", text)
		}
	}
}

func TestLanesFindTheSameLines(t *testing.T) {
	g, found, refused := testgen.New(5), 0, 0
	for range testgen.Rounds(700) {
		s, crlf, terminator := newSubject(g.Tree()), g.IntN(2) == 0, "\n\nb"[g.IntN(3)]
		anchored := g.IntN(6) == 0
		d := NewLazy(s.forward, s.alphabet, Earliest, []int{1 << 22, 1 << 22, 30_000}[g.IntN(3)])
		lanes := NewLanes(d, terminator, crlf, anchored)
		if lanes == nil {
			require.True(t, strings.Contains(s.source, "\xa9"), "%q", s.source)
			continue
		}
		for round := range 6 {
			if round == 4 {
				d.Minimize(100)
			}
			text := g.Text([]int{5, 60, 400}[g.IntN(3)])
			want := []int{-1}
			for at := 0; bytes.IndexByte(text[at:], terminator) >= 0; at++ {
				line := text[at:][:bytes.IndexByte(text[at:], terminator)]
				if at += len(line); crlf {
					line = bytes.TrimSuffix(line, []byte("\r"))
				}
				if _, end := s.want(line, 0, First, anchored); end >= 0 {
					want = append(want, at)
				}
			}
			got, ok := lanes.AppendEnds([]int{-1}, text)
			if !ok {
				want, refused = want[:1], refused+1
			}
			require.Equal(t, want, got, "%q in %q, crlf %v", s.source, text, crlf)
			found += len(got) - 1
		}
	}
	require.Greater(t, found, testgen.Rounds(3000))
	require.NotZero(t, refused)
}

func TestLanesCarryALineAcrossParts(t *testing.T) {
	s, g := subjectOf(t, "^é[aж]*b$"), testgen.New(6)
	lanes := NewLanes(NewLazy(s.forward, s.alphabet, Earliest, 1<<20), '\n', true, false)
	var text []byte
	var want []int
	for len(text) < 2<<20 {
		last := g.Pick("b", "c")
		text = fmt.Appendf(text, "é%s%s\r\n", strings.Repeat("aж", g.IntN(1<<g.IntN(19))), last)
		if last == "b" {
			want = append(want, len(text)-1)
		}
	}
	got, ok := lanes.AppendEnds(nil, text)
	require.True(t, ok)
	require.Equal(t, want, got)
	require.Zero(t, testing.AllocsPerRun(2, func() { got, _ = lanes.AppendEnds(got[:0], text) }))
}

// Every character must keep its class through the columns and shared rows of the byte table.
func TestByteTableDecodesAllOfUnicode(t *testing.T) {
	for _, pattern := range []string{`^\w$`, `^[^\p{Han}\p{Lu}]$`, `^[\x{801}-\x{D7FE}\x{E041}-\x{10FFFE}]$`, `^[\x{D000}-\x{F0FF}\x{10000}-\x{3FFFF}]$`} {
		s := subjectOf(t, pattern)
		var text []byte
		var want []int
		for r := rune(0x80); r <= 0x10FFFF; r += 1 + 36*rune(index(testing.Short())) {
			if r>>11 == 0xD800>>11 {
				continue
			}
			if text = append(append(text, string(r)...), '\n'); s.forward.Sets[0].Contains(r) {
				want = append(want, len(text)-1)
			}
		}
		lanes := NewLanes(NewLazy(s.forward, s.alphabet, Earliest, 1<<22), '\n', false, true)
		got, ok := lanes.AppendEnds(nil, text)
		require.True(t, ok && slices.Equal(want, got), pattern)
		require.Less(t, lanes.budget.Used(), 1<<21)
	}
}
