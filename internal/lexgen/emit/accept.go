package emit

import (
	"fmt"
	"slices"

	"github.com/kleene/kleene/internal/lexgen/analysis"
	"github.com/kleene/kleene/internal/lexgen/gocode"
)

// This file writes the ends of the direct code's tokens.

// maxTrail is the longest match whose trailing context may be read again without the memo's knowledge.
const maxTrail = 64

// A backup says how to end a token from a state: by this rule, so many bytes back.
type backup struct{ rule, distance int }

// varies is the backup of a state that the ways to it do not agree on.
var varies = backup{rule: -1}

func (c *coder) findBackups() {
	c.backups = make([]backup, c.Len())
	var work []int32
	for state := range int32(c.Len()) {
		if rule := c.rule(state); rule != 0 {
			c.backups[state] = backup{rule: rule}
			work = append(work, state)
		}
	}
	for ; len(work) > 0; work = work[1:] {
		from := c.backups[work[0]]
		for class, to := range c.Row(work[0]) {
			old := c.backups[to]
			if to == analysis.Dead || c.rule(to) != 0 || old == varies {
				continue
			}
			b := backup{from.rule, from.distance + 1}
			if _, wide := slices.BinarySearch(c.wide, int32(class)); wide || from == varies || old.rule != 0 && old != b {
				b = varies
			}
			if b != old {
				c.backups[to] = b
				work = append(work, to)
			}
		}
	}
}

// stop returns the code for a character that has no transition.
func (c *coder) stop(state int32) string {
	switch b := c.backups[state]; {
	case b == varies || c.mayReject(b.rule):
		return slow
	case b.distance > 0:
		return fmt.Sprintf("%sp -= %d\n%s", c.checkLength(), b.distance, c.accept(b.rule))
	default:
		return c.accept(b.rule)
	}
}

// accept returns the code that ends a match of a rule at p.
func (c *coder) accept(rule int) string {
	if c.mayReject(rule) { // only walk lists the other matches
		return slow
	}
	return c.jump(fmt.Sprint("Rule", rule), func() {
		c.body.WriteString(c.checkLength())
		switch t := c.trail(rule); {
		case t.Kind != analysis.NoTrail:
			if t.Kind != analysis.FixedTail {
				c.code("if p-start > %d {\n%s\n}", maxTrail, slow)
			}
			c.code("s.start, s.pos = start, start\ns.take(%d, p-start)\n%s", rule, c.act(rule))
		case c.skips(rule):
			c.labelled[again] = true
			c.code("%sgoto «p»%s", c.noteLineStart("buf"), again)
		default:
			c.code("%s\n%s", c.commit("buf"), c.act(rule))
		}
	})
}

// act returns the code that goes on to a rule's action.
func (c *coder) act(rule int) string {
	if !c.jumpsToActions() || rule == c.defaultRule() {
		return found(fmt.Sprint(rule))
	}
	action := c.spec.Rules[rule-1].Action
	c.jumpedTo[action] = true
	return fmt.Sprint("goto «p»Action", action)
}

// atEnd returns the code for the end of the input, between tokens.
func (c *coder) atEnd() string {
	code := "s.start, s.end, s.pos = p, p, p\n"
	if !c.hasEndAction(func(gocode.Action) bool { return true }) {
		code += "if s.aside == nil {\nreturn 0\n}\n" // no input is suspended
	}
	return code + found("«p»AtEnd(s.condition)")
}

// checkLength returns the code that leaves a match past max-token for walk to report.
func (c *coder) checkLength() string {
	if c.spec.Options.MaxToken == 0 {
		return ""
	}
	return "if p-start > «p»MaxToken {\n" + slow + "\n}\n"
}

// commit returns the code that makes the text from start to p the token.
func (c *coder) commit(buf string) string {
	return c.noteLineStart(buf) + "s.start, s.end, s.pos = start, p, p"
}

func (c *coder) noteLineStart(buf string) string {
	if !c.anchors() {
		return ""
	}
	return "s.setLineStart(" + buf + "[p-1] == '\\n')\n"
}
