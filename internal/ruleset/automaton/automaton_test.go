package automaton

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/testgen"
)

type reports []bool

func (r reports) Report(pattern int32) bool {
	r[pattern] = true
	return true
}

// scanAll returns the patterns that match, and the threads before the end of the text.
func scanAll(t *testing.T, a *Automaton, text []byte, pause int) (reports, []int32) {
	found := make(reports, len(a.patterns))
	c := Cursor{Text: text, End: len(text), Pause: pause, Reporter: found}
	stop := a.Scan(&c)
	if stop == Idle {
		c.Threads = nil
	}
	require.Equal(t, len(text), c.At)
	threads := slices.Clone(c.Threads)
	c.Final = true
	require.Equal(t, Ended, a.Scan(&c))
	return found, append([]int32{}, threads...)
}

// Long texts with few matches take the DFA through its lanes, right and wrong guesses, and skipped loops.
func TestLanesAndSkipsAgreeWithTheNFA(t *testing.T) {
	pool := []string{
		`(?s)a.*ks\d`, `ab.*ж\d`, `k[^s]{40}s`, `\bsab\b`, `~{70}1`, `ж€`, `\x{FFFD}{3}`, `(?m)^ka$`, `1[^é]*é1`, `b\s+b`, `-$`, `[^a]{100}`,
	}
	for seed := range uint64(testgen.Rounds(300)) {
		g := testgen.New(seed)
		var patterns []*syntax.Node
		for range 2 + g.IntN(4) {
			tree, err := syntax.Options{}.Parse(g.Pick(pool...))
			require.NoError(t, err)
			patterns = append(patterns, tree.Root)
		}
		plainBudget := NewBudget(0)
		plainBudget.NoDFA = true
		plain := New(plainBudget, syntax.UTF8, patterns, false)
		fast := New(NewBudget([]int{1 << 20, 1}[seed%8/7]), syntax.UTF8, patterns, false)
		for range 4 {
			var text []byte
			for size := minLanesBytes + g.IntN(3000); len(text) < size; {
				filler := []byte(g.Pick("~", "~", "x y ", "line\n", "я"))
				text = slices.Concat(text, g.Text(8), bytes.Repeat(filler, g.IntN(1+g.IntN(150))))
			}
			want, wantThreads := scanAll(t, plain, text, math.MaxInt)
			for _, pause := range []int{math.MaxInt, len(text)} { // with lanes, and without
				got, threads := scanAll(t, fast, text, pause)
				require.Equal(t, want, got, "seed %d", seed)
				require.Equal(t, wantThreads, threads, "seed %d", seed)
			}
		}
	}
}
