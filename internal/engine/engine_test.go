package engine

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/cache"
	"github.com/kleene/kleene/internal/testgen"
)

// The tests of package matcher force each engine and compare its answers. These are about which is chosen.

func patternOf(t *testing.T, expr string, o Options) *Pattern {
	tree, err := syntax.Options{}.Parse(expr)
	require.NoError(t, err)
	return New(tree, o)
}

func countAll(p *Pattern, text []byte) (count int, c *Cursor) {
	c = new(Cursor)
	c.Open(p, text, Candidate{})
	defer c.Close()
	var room Batch
	for spans := c.Spans(&room); len(spans) > 0; spans = c.Spans(&room) {
		count += len(spans)
	}
	return count, c
}

func TestPartsAreBuiltAsUsePaysForThem(t *testing.T) {
	p := patternOf(t, `(\w+) *= *(\d+)`, Options{})
	line := []byte("the size of the buffer = 4096")
	slots := make([]int, p.Slots())
	for range 3 {
		require.True(t, p.FindSlots(line, Candidate{}, slots))
	}
	require.Nil(t, p.filter.Load())
	require.Nil(t, p.automata.Load())

	for range 2000 {
		p.FindSlots(line, Candidate{}, slots)
	}
	require.NotNil(t, p.filter.Load())
	q := query{goal: wantGroups}
	q.Text = line
	require.True(t, p.automata.Load().search(&q, slots, cache.OnCredit).Found(), "the DFA now has every state that it needs")
}

func TestALongLiteralNeedsNoDFA(t *testing.T) {
	p := patternOf(t, strings.Repeat("a", 5000)+"b", Options{})
	require.False(t, p.Match(bytes.Repeat([]byte("a"), 100_000)))
	require.NotNil(t, p.filter.Load())
	require.Zero(t, p.budget.Used())
}

func TestAnEndAnchorDoesNotPreventSkipping(t *testing.T) {
	p := patternOf(t, `#.*$`, Options{})
	for range 100 {
		require.False(t, p.Match(bytes.Repeat([]byte("no comment "), 1000)))
	}
	require.NotNil(t, p.filter.Load().Prefilter)
}

func TestFindingAllMatchesTurnsLinear(t *testing.T) {
	text := bytes.Repeat([]byte("A"), 50_000)
	for expr, want := range map[string]pace{`.*[^A-Z]|[A-Z]`: batchPace, `A{3}.*x|A`: batchPace, `.*[^A-Z]|[A-Z]?`: pikePace} {
		count, c := countAll(patternOf(t, expr, Options{}), text)
		require.Equal(t, len(text), count, expr)
		require.Equal(t, want, c.pace, expr)
	}
}

func TestCloseMatchesPayForTheirBatches(t *testing.T) {
	g := testgen.New(1)
	var text []byte
	for range 20_000 {
		text = fmt.Appendf(text, "%s=%d ", "abcdefghijkl"[g.IntN(12):], g.IntN(100_000))
	}
	p := patternOf(t, `\d+`, Options{})
	for range 2000 {
		p.Find(text[g.IntN(len(text)):]) // which leaves no search to a slow engine, and so earns nothing
	}
	p.budget.Locked(func() { p.budget.Charge(100_000) })
	_, c := countAll(p, text)
	require.True(t, c.scanning)
}

func TestAHotPatternRunsOnItsMinimalDFA(t *testing.T) {
	const expr = `(x[a-c]+\d|y[a-c]+\d|z[a-c]+\d)`
	line := []byte(strings.Repeat("xab yc1 ", 20))
	for name, search := range map[string]func(*Pattern){
		"test":   func(p *Pattern) { p.Match(line) },
		"find":   func(p *Pattern) { p.Find(line) },
		"groups": func(p *Pattern) { p.FindSlots(line, Candidate{}, make([]int, p.Slots())) },
		"all":    func(p *Pattern) { countAll(p, line) },
		"reader": func(p *Pattern) { p.MatchReader(bytes.NewReader(line)) },
		"lines":  func(p *Pattern) { p.NewLineSearcher(Lines{Terminator: '\n'}).Count(line) },
	} {
		tuning := DefaultTuning
		tuning.Filter = Never
		p := patternOf(t, expr, Options{Tuning: &tuning})
		search(p)
		require.False(t, p.Minimal(), name)
		for i := 0; i < 50_000 && !p.Minimal(); i++ {
			search(p)
		}
		require.True(t, p.Minimal(), name)
		require.Contains(t, p.NewLineSearcher(Lines{Terminator: '\n'}).Explain(nil), "states, in use")
	}
}

func TestMinimisingMergesTheRowsThatScansVisit(t *testing.T) {
	d := patternOf(t, `x[a-c]+\d|y[a-c]+\d|z[a-c]+\d`, Options{}).needAutomata().tester()
	after := func(word string) cache.State {
		table, s := d.Start(syntax.KindEdge, false, cache.Insist)
		for _, char := range word {
			edge := d.Miss(table, s, d.Columns.Of(char), 0, cache.Insist)
			table, s = edge.Table, edge.To
		}
		return s
	}
	require.NotEqual(t, after("xa"), after("ya"))
	d.Warm(cache.HotBytes, false)
	require.Equal(t, after("xa"), after("ya"))
}

func TestACacheThatKeepsFillingIsLeftAndTriedAgain(t *testing.T) {
	const limit = 200_000
	g := testgen.New(1)
	tuning := DefaultTuning
	tuning.Filter = Never
	p := patternOf(t, `a[ab]{20}[cd]`, Options{CacheBytes: limit, Tuning: &tuning})
	line := make([]byte, 200)
	bypassed := 0
	for range 3000 {
		for i := range line {
			line[i] = "ab"[g.IntN(2)]
		}
		line[len(line)-1] = 'c'
		require.Equal(t, line[len(line)-22] == 'a', p.Match(line))
		require.LessOrEqual(t, p.budget.Used(), limit)
		if a := p.automata.Load(); a != nil && a.failures.Load() >= bypassFailures {
			bypassed++
		}
	}
	require.Greater(t, bypassed, 1000)

	// The texts change to ones that need few states.
	for range 100_000 {
		require.False(t, p.Match([]byte("bbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbabbbbbbbbbbbbbbbbbbbbbc")))
	}
	require.Zero(t, p.automata.Load().failures.Load())
}

func TestAnUnknownOperatorIsNotPassedOver(t *testing.T) {
	tree := &syntax.Tree{Root: &syntax.Node{Op: syntax.OpAhead, Sub: []*syntax.Node{{}}}}
	require.PanicsWithValue(t, "engine: unknown operator 8", func() { New(tree, Options{Regular: true}) })
}
