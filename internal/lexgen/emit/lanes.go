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
)

// maxLaneStates bounds the table that a lexer unpacks for its lanes, at 1 KiB a state.
const maxLaneStates = 1 << 10

// lanes describes the matcher that works ahead on long inputs.
type lanes struct {
	First        int32
	States, Rows int // Rows is a power of two
	MinInput     int // the least that repays unpacking the table
}

// lanes returns nil if the scanner can have none, or would not gain by them: they beat
// the direct code only by sparing it the choice of an action as well.
func (g *generator) lanes() *lanes {
	if !g.hasDirect() || g.Len() > maxLaneStates || g.Starts[0] != g.Starts[1] || doubtMark+g.defaultRule() > 0xFF {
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

// takeToken returns the code that moves on to the token at the head of the lanes l, which ends at end in their block.
func (g *generator) takeToken() string {
	return "start, p := l.origin-s.base+l.starts.at(l.head), l.origin-s.base+end\n" +
		"l.head, l.from = l.head+2, l.origin+end\n" + g.commit("s.buf")
}

// quickNext writes a Next that returns constants by table, where a switch would be
// mispredicted. It leaves every other token to the method yyact.
func (g *generator) quickNext() {
	g.printf("func (yy *«Lexer») Next() int {\ns := &yy.yyscanner\n")
	g.printf("if l := s.lanes; l != nil && s.base+s.pos == l.from && s.condition == 0 && len(s.window) != 0 {\n")
	g.printf("end := l.ends.at(l.head)\nif result := l.results[l.marks[end&«p»Wrap]]; result != 0 {\n")
	g.printf("%s\nreturn result\n}\n}\nreturn yy.yyact()\n}\n\n", g.takeToken())
	g.printf("func «p»Results() [256]int {\nreturn [256]int{\n")
	for _, rule := range g.results() {
		action := g.program.Actions[g.spec.Rules[rule-1].Action]
		g.write(fmt.Sprintf("%d: %s,\n", doubtMark+rule, action.Result), action.Line)
	}
	g.printf("}\n}\n\n")
}

// popToken is the start of match: it takes the next token from the lanes, if they have it.
func (c *coder) popToken() {
	c.code("if l := s.lanes; l != nil && s.condition == 0 {")
	c.code("at := s.base + p\nif at-l.from > 0 {\nl.catchUp(at, buf[p:])\n}")
	c.code("end := l.ends.at(l.head)\nif rule := int(l.marks[end&«p»Wrap]) - «p»Doubt; at == l.from && rule != 0 {")
	c.code("%s\nreturn rule\n}\n}", c.takeToken())
}

// laneTables writes what a lexer needs to unpack the lanes' table.
func (c *coder) laneTables() {
	marks, wide := make([]int32, c.Len()), make([]int32, c.Len())
	for state := range int32(c.Len()) {
		switch rule := c.rule(state); {
		case rule == 0 || c.trail(rule).Kind != analysis.NoTrail:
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
