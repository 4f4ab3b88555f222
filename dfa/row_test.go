package dfa

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/internal/testgen"
)

func TestRowsAgreeWithSingleSteps(t *testing.T) {
	g, shared := testgen.New(1), 0
	for range testgen.Rounds(500) {
		s := newSubject(g.Tree())
		d, err := Build(s.forward, s.alphabet, 300)
		if err != nil {
			continue
		}
		rows, plain := newRowStepper(s.forward, s.alphabet), newWordStepper(s.forward, s.alphabet)
		states := map[int32]subset{d.Starts[0]: plain.start(s.forward.Start)}
		for state := range int32(d.Len()) {
			rows.enter(states[state])
			for class, to := range d.Row(state) {
				want := slices.Clone(plain.read(states[state], int32(class)))
				if states[to] == nil {
					states[to] = want
				}
				require.True(t, slices.Equal(want, states[to]) && slices.Equal(want[1:], d.Subsets[to]), "%q: state %d, class %d", s.source, state, class)
				shared += index(slices.Index(rows.groups, rows.groups[class]) < class)
			}
		}
	}
	require.Greater(t, shared, testgen.Rounds(500))
}
