package emit

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/kleene/kleene/internal/lexgen/analysis"
)

// laneBytes is the length of a lane. Its list must fit the mask in skeleton/lanes.tmpl, and its
// start is kept off multiples of 2 KiB from the others', which would compete for the processor's cache.
const laneBytes = 2<<10 - 64

// maxLaneStates bounds the table that a lexer unpacks for its lanes, at 1 KiB a state.
const maxLaneStates = 1 << 10

// lanes describes the matcher that works ahead on long inputs.
type lanes struct {
	First        int32
	States, Rows int // Rows is a power of two
	MinInput     int // the least that repays unpacking the table
	Bytes        int
}

// cellBits is the width of state<<8 | byte.
func (l *lanes) cellBits() int { return bits.Len(uint(l.Rows-1)) + 8 }

// RowShift puts a cell's number at the very top of 32 bits, so that the compiler sees it to be in range.
func (l *lanes) RowShift() int { return 32 - l.cellBits() }

// PlaceShift leaves room for a cell's number, and a place in two bytes of its own if it can.
func (l *lanes) PlaceShift() int { return max(16, l.cellBits()) }

// planLanes returns nil if the scanner can have none, or would not gain by them: they beat
// the direct code only by sparing it the choice of an action as well.
func (g *generator) planLanes() *lanes {
	if !g.hasDirect() || g.Len() > maxLaneStates || g.Starts[0] != g.Starts[1] {
		return nil
	}
	if limit := g.spec.Options.MaxToken; limit != 0 && limit < laneBytes { // the lanes do not measure their tokens
		return nil
	}
	seen := 0
	for i, r := range g.spec.Rules {
		if r.Pattern != nil && slices.Contains(r.Conditions, 0) && !g.skips(i+1) {
			seen++
		}
	}
	if 2*len(g.results()) <= seen {
		return nil
	}
	return &lanes{
		First:    g.Starts[0],
		States:   g.Len(),
		Rows:     1 << bits.Len(uint(g.Len()-1)),
		MinInput: max(g.Len()<<11, 32<<10),
		Bytes:    laneBytes,
	}
}

// results returns the rules of INITIAL whose actions only return a constant, if nothing else runs with them.
func (g *generator) results() (rules []int) {
	for i, r := range g.spec.Rules {
		if r.Pattern != nil && slices.Contains(r.Conditions, 0) && g.program.Actions[r.Action].Result != "" &&
			g.program.PreAction.Empty && !g.program.HasPrologue {
			rules = append(rules, i+1)
		}
	}
	return rules
}

// popToken writes the code that takes the next token from the lanes, if they have it.
// It returns constants by table, where the choice of an action would be mispredicted.
func (c *coder) popToken() {
	test := "l != nil"
	if len(c.spec.Conditions) > 1 {
		test += " && s.condition == 0"
	}
	const place = "l.origin + int(uint16(q[%d])|uint16(q[%d])<<8)>>(«p»PlaceShift-16)"
	take := fmt.Sprintf("start, p := "+place+", "+place+"\nl.head += 8\nl.from = p\n", 2, 3, 6, 7) + c.commit("s.buf")
	c.code("if l := s.lanes; %s {\nif s.pos == l.from {", test)
	c.code("q := l.lists[int(l.head) : int(l.head)+8]")
	if c.lanes.Rows <= 1<<8 {
		c.code("state := q[5] & %d", c.lanes.Rows-1)
	} else {
		c.code("state := (uint16(q[5]) | uint16(q[6])<<8) & %d", c.lanes.Rows-1)
	}
	c.code("if result := l.results[state]; result != 0 {\n%s\nreturn result\n}", take)
	c.code("if rule := «p»LaneRule(int(state)); rule != 0 {\n%s\n%s\n}", take, found("rule"))
	c.code("} else if s.pos > l.from {\nl.catchUp(s.pos, s.buf[s.pos:])\ncontinue\n}\n}")
}

// laneResults writes the table of those constants.
func (g *generator) laneResults() {
	g.printf("func «p»Results() [%d]int {\nreturn [%[1]d]int{\n", g.defaultRule()+1)
	for _, rule := range g.results() {
		action := g.action(rule)
		g.write(fmt.Sprintf("%d: %s,\n", rule, action.Result), action.Line)
	}
	g.printf("}\n}\n\n")
}

// laneTables writes what a lexer needs to unpack the lanes' table.
func (c *coder) laneTables() {
	rules, wide := make([]int32, c.Len()), make([]int32, c.Len())
	for state := range int32(c.Len()) {
		if rule := c.rule(state); rule != 0 && c.trail(rule).Kind == analysis.NoTrail && !c.mayReject(rule) {
			rules[state] = int32(rule)
		}
		// A byte can stand for its character if neither the character nor its length matters.
		wide[state] = int32(c.Len())
		if to := c.wideTargets(state); len(to) == 1 && slices.Equal(c.wideTargets(to[0]), to) {
			wide[state] = to[0]
		}
	}
	c.decls.WriteString(c.table("LaneRule", "the rule of a token that ends in a state, or 0 if the lanes cannot decide", rules))
	c.decls.WriteString(c.table("Slot", "the offset of the slot that a state writes to: 0 in text that is passed over, else 4", c.slots(rules)))
	if c.spec.Options.Unicode {
		c.decls.WriteString(c.table("Wide", "the state after any byte beyond ASCII, or the number of states if in doubt", wide))
	}
}

// slots gives a state the start's slot only if its token is passed over however it goes on, since the start is then lost.
func (c *coder) slots(rules []int32) []int32 {
	const startSlot, endSlot = 0, 4
	slots := slices.Repeat([]int32{endSlot}, c.Len())
	for state, rule := range rules {
		if rule != 0 && c.skips(int(rule)) {
			slots[state] = startSlot
		}
	}
	needsStart := func(to int32) bool { return to != analysis.Dead && slots[to] == endSlot }
	for changed := true; changed; {
		changed = false
		for state, slot := range slots {
			if slot == startSlot && slices.ContainsFunc(c.Row(int32(state)), needsStart) {
				slots[state] = endSlot
				changed = true
			}
		}
	}
	return slots
}
