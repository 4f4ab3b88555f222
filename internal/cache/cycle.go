package cache

import (
	"slices"
	"unicode/utf8"
)

// The loop of .*? in `.*? \{` is left at every space, and nearly always entered again at the next byte.
// The state after the space is a detour: on most columns it does just what the loop's own state does.
// A cycle is a set of columns that lead only to the loop's state and its detours, and on which all those
// agree. Over a run of them, only the last character matters, so a scan can skip to that one.

// maxDetours bounds the transitions that looking for a cycle makes.
const maxDetours = 4

// findCycle fills in the cycle set of a state with a loop, and reports whether it has a detour.
// The caller holds the lock. The table may grow.
func (d *DFA) findCycle(s State) bool {
	var members []int32
	var detours []State
	for column := range d.Columns.End {
		edge := d.edge(s, column)
		known := edge.To == s || slices.Contains(detours, edge.To)
		if !d.writesAsLoop(s, edge) || !known && (len(detours) == maxDetours || !d.isDetour(s, edge.To)) {
			continue
		}
		members = append(members, column)
		if !known {
			detours = append(detours, edge.To)
		}
	}
	members = slices.DeleteFunc(members, func(column int32) bool { return !d.detoursAgree(s, detours, column) })
	t := d.Table()
	if t.Unchecked().loop(s)&highLoop != 0 && !slices.Contains(members, d.Columns.Class(utf8.RuneSelf)) {
		return false
	}
	hasDetour := false
	for b := range byte(utf8.RuneSelf) {
		if column := d.Columns.Narrow(b); slices.Contains(members, column) {
			t.cycleSet(s).Add(b)
			hasDetour = hasDetour || t.Next(s, column) != s
		}
	}
	return hasDetour
}

// writesAsLoop reports whether skipping a transition loses no more than skipping one of a state's loop does.
func (d *DFA) writesAsLoop(s State, edge Edge) bool {
	t := edge.Table
	switch {
	case edge.To < MinRow:
		return false
	case d.actions:
		return edge.Action-1 == t.At(int(s-loopRegisterCell))
	}
	return edge.To&FlagBits == s&FlagBits &&
		slices.Equal(d.rules.AppendOutput(nil, t.Key(s)), d.rules.AppendOutput(nil, t.Key(edge.To)))
}

// isDetour reports whether a state has been seen to lead back to s.
func (d *DFA) isDetour(s, other State) bool {
	for column := range d.Columns.End {
		if d.Table().Next(other, column) == s {
			return true
		}
	}
	return false
}

func (d *DFA) detoursAgree(s State, detours []State, column int32) bool {
	want := d.edge(s, column)
	for _, detour := range detours {
		got := d.Extend(d.Table(), detour, column, Overdraft)
		if got.To != want.To || got.Action != want.Action {
			return false
		}
	}
	return true
}
