package intset

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestSetSurvivesItsClockWrapping(t *testing.T) {
	s := New(3)
	require.True(t, s.Add(1))
	require.False(t, s.Add(1))
	s.now = math.MaxUint32
	s.Clear()
	require.True(t, s.Add(0))
	require.True(t, s.Add(1))
}

func TestInternerAgreesWithAMap(t *testing.T) {
	r, table := rand.New(rand.NewPCG(1, 1)), Interner{}
	for range 2 {
		numbers := map[string]int32{}
		for range 5000 {
			list := make([]int32, r.IntN(5))
			for i := range list {
				list[i] = r.Int32N(8) - 2
			}
			want, known := numbers[fmt.Sprint(list)]
			if !known {
				want = int32(len(numbers))
				numbers[fmt.Sprint(list)] = want
			}
			got, added := table.Intern(list)
			require.Equal(t, want, got)
			require.Equal(t, !known, added)
			require.Equal(t, list, table.List(got))
		}
		table.Reset()
	}
}
