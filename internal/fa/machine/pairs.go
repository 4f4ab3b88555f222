package machine

import (
	"cmp"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
)

// Pairs returns the product of two complete DFAs as a textbook draws it: a state for each pair that a
// word reaches, named by the function given. Whether a pair is final follows from its two states.
func Pairs(a, b *Machine, name func(p, q string) string, final func(inA, inB bool) bool, maxStates int) (*Machine, error) {
	m := &Machine{}
	var pairs [][2]int32
	numbers := map[[2]int32]int32{}
	number := func(p, q int32) int32 {
		s, known := numbers[[2]int32{p, q}]
		if !known {
			s = m.Add(name(a.Names[p], b.Names[q]))
			m.Final[s] = final(a.Final[p], b.Final[q])
			numbers[[2]int32{p, q}] = s
			pairs = append(pairs, [2]int32{p, q})
		}
		return s
	}
	m.Starts = []int32{number(a.Starts[0], b.Starts[0])}
	budget := NewBudget(maxStates)
	common := map[[2]SetKey]syntax.Set{}
	var edges, bytes int64
	for s := 0; s < len(pairs); s++ {
		for _, e := range a.Edges[pairs[s][0]] {
			for _, f := range b.Edges[pairs[s][1]] {
				key := [2]SetKey{KeyOf(e.On), KeyOf(f.On)}
				on, known := common[key]
				if !known {
					const entryBytes, rangeBytes = 64, 8
					on = e.On.Minus(f.On.Complement())
					common[key] = on
					budget.Spend(len(e.On) + len(f.On))
					bytes += int64(entryBytes + rangeBytes*len(on))
				}
				if len(on) > 0 {
					to := number(e.To, f.To)
					m.Edges[s] = append(m.Edges[s], compile.Edge{On: on, To: to})
					edges++
				}
			}
			budget.Spend(len(b.Edges[pairs[s][1]]))
			if err := cmp.Or(budget.Check(len(pairs), bytes), CheckEdges(edges, maxStates)); err != nil {
				return nil, err
			}
		}
	}
	return m, nil
}
