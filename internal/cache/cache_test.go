package cache

import (
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/testgen"
)

func columnsOf(t *testing.T, pattern string) *Columns {
	tree, err := syntax.Options{}.Parse(pattern)
	require.NoError(t, err)
	e, err := compile.Thompson(tree.Encoding, tree.Root)
	require.NoError(t, err)
	return NewColumns(compile.NewAlphabet(e), e.Encoding)
}

// echo are the rules of a DFA whose state is the column of its last character.
type echo struct{ key [1]int32 }

func (e *echo) Start(syntax.Kind, bool) []int32 { return []int32{-1} }

func (e *echo) Step(_ []int32, column int32, _ Funding) ([]int32, int32) {
	e.key[0] = column
	return e.key[:], column%4 + 1
}

func (*echo) Flags(key []int32) State { return State(key[0]+1) & FlagBits }

func (*echo) AppendOutput(dst, key []int32) []int32 { return append(dst, key...) }

// echoing returns a complete DFA of those rules.
func echoing(t *testing.T, columns *Columns, actions bool, o Options) *DFA {
	budget := new(Budget)
	budget.SetLimit(1 << 20)
	d := new(DFA)
	d.Init(new(echo), columns, budget, actions, o)
	require.NotZero(t, d.Minimize(1000, false).Minimal)
	return d
}

func TestEveryCharacterKeepsItsColumn(t *testing.T) {
	for _, pattern := range []string{`a`, `\pL\p{Han}ж`, `[\x{80}-\x{7FE}\x{801}-\x{D7FE}\x{E041}-\x{FFFE}]`} {
		columns := columnsOf(t, pattern)
		for _, portable := range []bool{false, true} {
			d := echoing(t, columns, false, Options{Eager: true, Portable: portable})
			table, start := d.Start(syntax.KindEdge, false, Insist)
			check := func(text ...byte) {
				var registers [FlagBits + 1]int
				s, at := d.Glide(table, text, 0, start, MinRow, registers[:])
				char, width := utf8.DecodeRune(text)
				if width == 1 && at != 0 || width == len(text) && (at != width || table.Key(s)[0] != columns.Class(char)) {
					t.Fatalf("%s on %q, portable %v: stopped at %d in %v", pattern, text, portable, at, table.Key(s))
				}
			}
			for pair := 0x8000; pair <= 0xFFFF; pair++ {
				check(byte(pair>>8), byte(pair))
				for _, last := range []byte{0x7F, 0x80, 0xA5, 0xBF, 0xC0} {
					check(byte(pair>>8), byte(pair), last)
				}
			}
		}
	}
}

func TestGlidingAgreesWithSingleSteps(t *testing.T) {
	g := testgen.New(1)
	page := testgen.Guarded(t)
	for _, pattern := range []string{`ab\n`, `[^a]`, `[a-z]ж\pL`} {
		columns := columnsOf(t, pattern)
		for round := range 8 {
			actions := round&1 != 0
			d := echoing(t, columns, actions, Options{Eager: round&2 != 0, Portable: round&4 != 0})
			table, start := d.Start(syntax.KindEdge, false, Insist)
			for range 300 {
				var runs []byte
				for range g.IntN(6) {
					for run := g.Pick("a", "b", "xy-", "ж", "世", " é"); g.IntN(20) > 0; {
						runs = append(runs, run...)
					}
				}
				text := page[len(page)-min(len(runs), len(page)):] // a read beyond it is a fault
				copy(text, runs)

				var want, got [FlagBits + 1]int
				s, stop := d.Glide(table, text, 0, start, MinRow, got[:])
				state := start
				for at := 0; at < stop; {
					column, width := columns.At(text, at)
					edge := d.edge(state, column)
					state = edge.To
					if actions {
						want[edge.Action-1] = at
					} else {
						want[state&FlagBits] = at
					}
					at += width
				}
				require.Equal(t, state, s)
				require.Equal(t, want, got, "%s, round %d, on %q", pattern, round, text)
				require.True(t, stop == len(text) || round&2 == 0 || !utf8.Valid(text), "stopped at %d of %q", stop, text)
			}
		}
	}
}

func TestAShortLoopFailsItsTrial(t *testing.T) {
	d := echoing(t, columnsOf(t, `ab`), false, Options{})
	table, start := d.Start(syntax.KindEdge, false, Insist)
	var text []byte
	for range trialSamples {
		text = append(text, "aabbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbb"...)
	}
	var registers [FlagBits + 1]int
	d.Glide(table, text, 0, start, MinRow, registers[:])
	require.Equal(t, shortLoop, table.Unchecked().loop(table.Next(start, d.Columns.Of('a'))))
	require.Equal(t, asciiLoop|paysAlone, table.Unchecked().loop(table.Next(start, d.Columns.Of('b'))))
}

// afterSpace are the rules of a DFA for `.* x`: its state is 1 after a space, 2 after " x", and otherwise 0.
type afterSpace struct {
	echo
	columns *Columns
}

func (*afterSpace) Start(syntax.Kind, bool) []int32 { return []int32{0} }

func (*afterSpace) Flags([]int32) State { return 0 }

func (a *afterSpace) Step(from []int32, column int32, _ Funding) ([]int32, int32) {
	switch {
	case column == a.columns.Of(' '):
		return []int32{1}, 1
	case column == a.columns.Of('x') && from[0] == 1:
		return []int32{2}, 2
	}
	return []int32{0}, 1
}

func TestALoopThatEverySpaceLeavesIsSkippedAsACycle(t *testing.T) {
	g := testgen.New(1)
	columns := columnsOf(t, ` x`)
	budget := new(Budget)
	budget.SetLimit(1 << 20)
	d := new(DFA)
	d.Init(&afterSpace{columns: columns}, columns, budget, true, Options{})
	d.Minimize(1000, false)
	table, start := d.Start(syntax.KindEdge, false, Insist)
	for range 10 * trialSamples {
		text := []byte("a")
		for g.IntN(40) > 0 {
			text = append(text, g.Pick("ab ", "cde ", "f", " ", "ghij ", "klm ")...)
		}
		text = append(text, g.Pick("", "x", "xa", "x ")...)
		var want, got [2]int
		state := start
		for at, b := range text {
			edge := d.edge(state, columns.Narrow(b))
			state = edge.To
			want[edge.Action-1] = at
		}
		s, stop := d.Glide(table, text, 0, start, MinRow, got[:])
		require.Equal(t, []int{int(state), len(text), want[0], want[1]}, []int{int(s), stop, got[0], got[1]}, "%q", text)
	}
	require.Equal(t, cycleLoop, table.Unchecked().loop(start)&(cycleLoop|onTrial))
}

func TestAFullBudgetFreezesUntilItIsRepaid(t *testing.T) {
	const limit = 10_000
	var budget Budget
	budget.SetLimit(limit)
	var c Cache
	c.Init(&budget, 0, 10)
	require.False(t, budget.Lock(OnCredit), "nothing has been earned")

	require.True(t, budget.Lock(Overdraft))
	first := c.Intern([]int32{0}, 3, Overdraft)
	for key := int32(1); c.Intern([]int32{key}, 0, Overdraft) != Unknown; key++ {
		require.LessOrEqual(t, budget.Used(), limit)
	}
	require.Equal(t, first, c.Intern([]int32{0}, 3, Overdraft))
	require.Equal(t, State(3), first&FlagBits)
	spent := budget.spent
	budget.Unlock()

	old := c.Table()
	require.Greater(t, budget.Used(), limit/2)
	budget.Deposit(repayments * spent)
	require.False(t, budget.Lock(Overdraft))
	budget.Deposit(1)
	require.True(t, budget.Lock(OnCredit))
	budget.Unlock()
	require.Zero(t, budget.Used())
	require.Equal(t, []int32{0}, old.Key(first), "a search that is under way can still read its state")
}
