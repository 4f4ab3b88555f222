package emit

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/kleene/kleene/internal/lexgen/analysis"
)

// These agree with skeleton/lanes.tmpl.
const (
	skipMark  = 1
	doubtMark = 128
	laneBytes = 1<<10 - 64
)

// maxLaneStates bounds the table that a lexer unpacks for its lanes, at 1 KiB a state.
const maxLaneStates = 1 << 10

// lanes describes the matcher that works ahead on long inputs.
type lanes struct {
	First        int32
	States, Rows int // Rows is a power of two
	MinInput     int // the least that repays unpacking the table
}

// planLanes returns nil if the scanner can have none, or would not gain by them: they beat
// the direct code only by sparing it the choice of an action as well.
func (g *generator) planLanes() *lanes {
	if !g.hasDirect() || g.Len() > maxLaneStates || g.Starts[0] != g.Starts[1] || doubtMark+g.defaultRule() > 0xFF {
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
	return &lanes{g.Starts[0], g.Len(), 1 << bits.Len(uint(g.Len()-1)), max(g.Len()<<11, 32<<10)}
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
	take := "start, p := l.origin+l.starts.at(head), l.origin+end\nl.head, l.from = head+2, p\n" + c.commit("s.buf")
	c.code("if l := s.lanes; %s {\nif s.pos == l.from {", test)
	c.code("head := l.head & (2*«p»Wrap + 1)\nend := l.ends.at(head) & «p»Wrap\nmark := l.marks[end]")
	c.code("if result := l.results[mark]; result != 0 {\n%s\nreturn result\n}", take)
	c.code("if mark != «p»Doubt {\n%s\n%s\n}", take, found("int(mark) - «p»Doubt"))
	c.code("} else if s.pos > l.from {\nl.catchUp(s.pos, s.buf[s.pos:])\ncontinue\n}\n}")
}

// laneResults writes the table of those constants.
func (g *generator) laneResults() {
	g.printf("func «p»Results() [256]int {\nreturn [256]int{\n")
	for _, rule := range g.results() {
		action := g.action(rule)
		g.write(fmt.Sprintf("%d: %s,\n", doubtMark+rule, action.Result), action.Line)
	}
	g.printf("}\n}\n\n")
}

// laneTables writes what a lexer needs to unpack the lanes' table.
func (c *coder) laneTables() {
	marks, wide := make([]int32, c.Len()), make([]int32, c.Len())
	for state := range int32(c.Len()) {
		switch rule := c.rule(state); {
		case rule == 0 || c.trail(rule).Kind != analysis.NoTrail || c.mayReject(rule):
			marks[state] = doubtMark
		case c.skips(rule):
			marks[state] = skipMark
		default:
			marks[state] = int32(rule + doubtMark)
		}
		// A byte can stand for its character if neither the character nor its length matters.
		wide[state] = int32(c.Len())
		if to := c.wideTargets(state); len(to) == 1 && slices.Equal(c.wideTargets(to[0]), to) {
			wide[state] = to[0]
		}
	}
	c.decls.WriteString(c.table("Mark", "the mark of a token that ends in a state", marks))
	if c.spec.Options.Unicode {
		c.decls.WriteString(c.table("Wide", "the state after any byte beyond ASCII, or the number of states if in doubt", wide))
	}
}
