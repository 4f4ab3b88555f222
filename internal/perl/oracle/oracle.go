// Package oracle lets tests ask regexp2, a backtracker, for the matches of a generated pattern.
package oracle

import (
	"github.com/dlclark/regexp2"

	"github.com/kleene/kleene/internal/testgen"
)

// An Oracle answers for one pattern.
type Oracle struct {
	re     *regexp2.Regexp
	groups int // with the whole match, and without the one that stands for \K
}

// New returns the oracle for a pattern.
func New(p testgen.PerlPattern) Oracle {
	re := regexp2.MustCompile(p.DotNet, regexp2.None)
	groups := len(re.GetGroupNumbers())
	if re.GroupNumberFromName("keep") >= 0 {
		groups--
	}
	return Oracle{re, groups}
}

// All returns the byte offsets of each match and its groups, by package regexp's rules for empty matches.
func (o Oracle) All(text string) (matches [][]int) {
	chars := []rune(text)
	var offsets []int
	for at := range text {
		offsets = append(offsets, at)
	}
	offsets = append(offsets, len(text))
	lastEnd := -1
	for at := 0; at <= len(chars); {
		m, err := o.re.FindRunesMatchStartingAt(chars, at)
		if err != nil {
			panic(err) // only a time limit can cause one, and none is set
		}
		if m == nil {
			break
		}
		end := m.Index + m.Length
		if end != lastEnd {
			matches = append(matches, o.slots(m, offsets))
		}
		lastEnd = end
		at = max(end, m.Index+1)
	}
	return matches
}

func (o Oracle) slots(m *regexp2.Match, offsets []int) (slots []int) {
	for _, group := range m.Groups()[:o.groups] {
		if len(group.Captures) == 0 {
			slots = append(slots, -1, -1)
		} else {
			slots = append(slots, offsets[group.Index], offsets[group.Index+group.Length])
		}
	}
	if keep := m.GroupByName("keep"); keep != nil {
		slots[0] = offsets[keep.Index]
	}
	return slots
}
