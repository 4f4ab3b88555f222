package emit

import (
	"slices"

	"github.com/kleene/kleene/dfa"
	"github.com/kleene/kleene/internal/intset"
	"github.com/kleene/kleene/internal/lexgen/analysis"
)

// compressed is a transition table in which each state has a shared row and some exceptions to it.
// The exceptions of all states interlock: that of state s for class c is at offset[s]+c, if s is its owner.
// Free places belong to the dead state, and lead to it.
type compressed struct {
	row, shared              []int32
	offset, owner, exception []int32
}

func compress(d *dfa.DFA) compressed {
	classes := d.Alphabet.Len()
	c := compressed{row: make([]int32, d.Len()), offset: make([]int32, d.Len())}
	c.owner, c.exception = make([]int32, classes), make([]int32, classes)
	var rows intset.Interner
	floor := 0 // no free place below it is worth a try
	for state := range int32(d.Len()) {
		// A keyword's state is much like the identifier's state that most of its edges lead to.
		row := d.Row(state)
		like := d.Row(analysis.Dead)
		if usual := d.Row(commonest(row)); len(differences(row, usual)) < len(differences(row, like)) {
			like = usual
		}
		exceptions := differences(row, like)
		if 2*len(exceptions) > classes {
			like, exceptions = row, nil
		}
		if c.row[state], _ = rows.Intern(like); int(c.row[state])*classes == len(c.shared) {
			c.shared = append(c.shared, like...)
		}
		if len(exceptions) == 0 {
			continue
		}
		floor = max(floor, len(c.owner)-8*classes)
		at := floor
		for slices.ContainsFunc(exceptions, func(class int) bool { return at+class < len(c.owner) && c.owner[at+class] != analysis.Dead }) {
			at++
		}
		for len(c.owner) < at+classes {
			c.owner, c.exception = append(c.owner, analysis.Dead), append(c.exception, analysis.Dead)
		}
		c.offset[state] = int32(at)
		for _, class := range exceptions {
			c.owner[at+class], c.exception[at+class] = state, row[class]
		}
	}
	return c
}

func differences(a, b []int32) (at []int) {
	for i := range a {
		if a[i] != b[i] {
			at = append(at, i)
		}
	}
	return at
}

// commonest returns the live state that has a majority among the row's live states, if one has.
func commonest(row []int32) (leader int32) {
	lead := 0
	for _, to := range row {
		switch {
		case to == analysis.Dead:
		case lead == 0 || to == leader:
			leader, lead = to, lead+1
		default:
			lead--
		}
	}
	return leader
}
