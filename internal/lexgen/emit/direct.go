package emit

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/kleene/kleene/internal/lexgen/analysis"
)

const (
	// maxDirect bounds the blocks of match, since the compiler's time grows faster than a function.
	maxDirect = 400
	// maxTrail is the longest match whose trailing context may be read again without the memo's knowledge.
	maxTrail = 64
)

// A coder writes the method match: one labelled block for each state, nearest the start first.
// It works inside s.window, and gives the token to walk from its start whenever it is in doubt.
type coder struct {
	*generator
	body, decls strings.Builder
	labelled    map[string]bool
	queue       []func() // blocks that are jumped to and not yet written
	backups     []backup
	narrow      int     // bytes below this are whole characters
	wide        []int32 // classes of the other characters
	constants   map[string]string
}

func (g *generator) hasDirect() bool { return !g.rejects() && !g.spec.Options.Debug }

func (g *generator) direct() string {
	if !g.hasDirect() {
		return ""
	}
	c := &coder{generator: g, labelled: map[string]bool{}, constants: map[string]string{}, narrow: 256}
	if g.spec.Options.Unicode {
		c.narrow = utf8.RuneSelf
		for class, set := range g.Alphabet.Sets() {
			if set[len(set)-1].Hi >= utf8.RuneSelf {
				c.wide = append(c.wide, int32(class))
			}
		}
	}
	c.findBackups()
	var head string
	if g.lanes() != nil {
		c.popToken()
		c.laneTables()
		head = c.body.String()
		c.body.Reset()
	}
	c.dispatch()
	for i := 0; i < len(c.queue); i++ {
		c.queue[i]()
	}
	again := ""
	if c.labelled["again"] {
		again = "again:\n"
	}
	return "// match is walk written out as code, for tokens that end well inside the window.\n" +
		"func (s *«p»State) match() int {\nbuf, p := s.window, s.pos\nif len(buf) == 0 {\nreturn s.walk()\n}\n" +
		head + again + "start := p\n" + c.body.String() + "slow:\ns.pos = start\nreturn s.walk()\n}\n\n" + c.decls.String()
}

func (c *coder) code(format string, args ...any) { fmt.Fprintf(&c.body, format+"\n", args...) }

// jump returns a goto to a block, and sees that the block is written.
func (c *coder) jump(label string, write func()) string {
	if !c.labelled[label] {
		c.labelled[label] = true
		c.queue = append(c.queue, func() { c.code("%s:", label); write() })
	}
	return "goto " + label
}

// jumpWithin is jump for the blocks that count against maxDirect.
func (c *coder) jumpWithin(label string, write func()) string {
	if !c.labelled[label] {
		if c.stats.DirectStates == maxDirect {
			return "goto slow"
		}
		c.stats.DirectStates++
	}
	return c.jump(label, write)
}

// declare returns the name of a string constant with these bytes.
func (c *coder) declare(kind string, data []byte) string {
	name, ok := c.constants[string(data)]
	if !ok {
		name = fmt.Sprintf("«p»%s%d", kind, len(c.constants))
		c.constants[string(data)] = name
		fmt.Fprintf(&c.decls, "const %s = %s\n\n", name, c.constant(data))
	}
	return name
}

func (c *coder) dispatch() {
	var firsts []string
	for _, state := range c.Starts {
		firsts = append(firsts, c.jumpWithin(fmt.Sprint("first", state), func() { c.first(state) }))
	}
	if c.anchors() {
		c.choose("2*s.condition + s.lineStart", firsts, "%d")
		return
	}
	for i := range len(firsts) / 2 {
		firsts[i] = firsts[2*i]
	}
	c.choose("s.condition", firsts[:len(firsts)/2], "%d")
}

// choose writes a switch that runs arms[i] when the expression is i. The commonest arm is the default.
func (c *coder) choose(expression string, arms []string, spelling string) {
	order, values := group(arms)
	if len(order) == 1 {
		c.code("%s", order[0])
		return
	}
	usual := slices.MaxFunc(order, func(a, b string) int { return len(values[a]) - len(values[b]) })
	c.code("switch %s {", expression)
	for _, arm := range order {
		if arm != usual {
			var list []string
			for _, v := range values[arm] {
				list = append(list, fmt.Sprintf(spelling, v))
			}
			c.code("case %s:\n%s", strings.Join(list, ", "), arm)
		}
	}
	c.code("default:\n%s\n}", usual)
}

// group returns the distinct arms in order, and where each stands.
func group(arms []string) (order []string, at map[string][]int) {
	at = map[string][]int{}
	for i, arm := range arms {
		if at[arm] = append(at[arm], i); len(at[arm]) == 1 {
			order = append(order, arm)
		}
	}
	return order, at
}

// branch writes the choice among arms by the byte at p: by comparison if that is quick, else by table.
func (c *coder) branch(arms []string) {
	if len(slices.Compact(slices.Clone(arms))) <= 7 {
		c.choose("buf[p]", arms, "%+q")
		return
	}
	order, at := group(arms)
	numbers := make([]byte, len(arms))
	for i, arm := range order {
		for _, b := range at[arm] {
			numbers[b] = byte(i)
		}
	}
	c.code("switch %s[buf[p]] {", c.declare("Branch", numbers))
	for i, arm := range order[1:] {
		c.code("case %d:\n%s", i+1, arm)
	}
	c.code("default:\n%s\n}", order[0])
}

// step returns the state after a byte that is a whole character.
func (c *coder) step(state int32, b int) int32 { return c.Row(state)[c.Alphabet.Class(rune(b))] }

// enter returns the code that goes on in a live state.
func (c *coder) enter(state int32) string {
	if state < c.Open {
		return c.accept(c.rule(state))
	}
	return c.jumpWithin(fmt.Sprint("state", state), func() { c.state(state) })
}

// arms returns the code for each byte in a state. Bytes for which taken has code get that.
func (c *coder) arms(state int32, taken map[int]string) []string {
	arms := make([]string, 256)
	for b := range c.narrow {
		if arm, ok := taken[b]; ok {
			arms[b] = arm
		} else if to := c.step(state, b); to != analysis.Dead {
			arms[b] = "p++\n" + c.enter(to)
		} else {
			arms[b] = c.stop(state)
		}
	}
	for b := c.narrow; b < len(arms); b++ {
		if arm, ok := taken[b]; ok {
			arms[b] = arm
		} else if b > c.narrow {
			arms[b] = arms[b-1]
		} else if targets := c.wideTargets(state); len(targets) == 1 && targets[0] == analysis.Dead {
			arms[b] = c.stop(state)
		} else {
			arms[b] = c.jump(fmt.Sprint("wide", state), func() { c.decode(state, targets) })
		}
	}
	return arms
}

// wideTargets returns the states that characters beyond ASCII lead to.
func (c *coder) wideTargets(state int32) (targets []int32) {
	for _, class := range c.wide {
		targets = append(targets, c.Row(state)[class])
	}
	slices.Sort(targets)
	return slices.Compact(targets)
}

// decode writes the step over a character beyond ASCII.
func (c *coder) decode(state int32, targets []int32) {
	c.code("if len(buf)-p < %d {\ngoto slow\n}", utf8.UTFMax)
	if len(targets) == 1 {
		c.code("{\n_, width := «p»Decode(buf[p:])\np += width\n}\n%s", c.enter(targets[0]))
		return
	}
	c.code("switch class, width := «p»Decode(buf[p:]); «p»Step(%d, class) {", state)
	for _, to := range targets[1:] {
		c.code("case %d:\np += width\n%s", to, c.enter(to))
	}
	if targets[0] == analysis.Dead {
		c.code("default:\n%s\n}", c.stop(state))
	} else {
		c.code("default:\np += width\n%s\n}", c.enter(targets[0]))
	}
}

const checkEnd = "if uint(p) >= uint(len(buf)) {\ngoto slow\n}"

// first writes the block that reads the first character of a token.
func (c *coder) first(state int32) {
	c.code(checkEnd)
	if c.SkipsMark {
		c.code("if s.base+p == 0 {\ngoto slow\n}")
	}
	words := c.words(state)
	arms := c.arms(state, words)
	// Names are the commonest tokens, and a test is mispredicted at less cost than a jump table.
	if name, ok := words['e']; ok {
		var starts byteSet
		for b, arm := range arms {
			starts[b] = arm == name
		}
		c.code("if %s[buf[p]] != 0 {\n%s\n}", c.declare("Set", starts.flags()), name)
	}
	c.branch(arms)
}

func (c *coder) state(state int32) {
	loop := c.loopOf(state)
	if loop == (byteSet{}) {
		c.code(checkEnd)
		c.branch(c.arms(state, nil))
		return
	}
	c.run(loop)
	// No byte of the loop can come now, so each may share the arm of a neighbour.
	taken := map[int]string{}
	for b, in := range loop {
		if in {
			taken[b] = ""
		}
	}
	arms := c.arms(state, taken)
	last := "goto slow"
	if i := slices.IndexFunc(arms, func(arm string) bool { return arm != "" }); i >= 0 {
		last = arms[i]
	}
	for b, arm := range arms {
		if arm == "" {
			arms[b] = last
		}
		last = arms[b]
	}
	c.branch(arms)
}

// A backup says how to end a token from a state: by this rule, so many bytes back.
type backup struct{ rule, distance int }

// varies is the backup of a state that the ways to it do not agree on.
var varies = backup{rule: -1}

func (c *coder) findBackups() {
	c.backups = make([]backup, c.Len())
	var work []int32
	for state := range int32(c.Len()) {
		if rule := c.rule(state); rule != 0 {
			c.backups[state], work = backup{rule: rule}, append(work, state)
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
				c.backups[to], work = b, append(work, to)
			}
		}
	}
}

// stop returns the code for a character that has no transition.
func (c *coder) stop(state int32) string {
	switch b := c.backups[state]; {
	case b == varies:
		return "goto slow"
	case b.distance > 0:
		return fmt.Sprintf("p -= %d\n%s", b.distance, c.accept(b.rule))
	default:
		return c.accept(b.rule)
	}
}

// skips reports whether a rule's matches can be passed over unseen.
func (g *generator) skips(rule int) bool {
	return rule != g.defaultRule() && g.program.PreAction.Empty && g.program.Actions[g.spec.Rules[rule-1].Action].Empty
}

// accept returns the code that ends a match of a rule at p.
func (c *coder) accept(rule int) string {
	return c.jump(fmt.Sprint("rule", rule), func() {
		switch t := c.trail(rule); {
		case t.Kind != analysis.NoTrail:
			if t.Kind != analysis.FixedTail {
				c.code("if p-start > %d {\ngoto slow\n}", maxTrail)
			}
			c.code("s.start, s.pos = start, start\ns.take(%d, p-start)\nreturn %[1]d", rule)
		case c.skips(rule):
			c.labelled["again"] = true
			c.code("%sgoto again", c.noteLineStart("buf"))
		default:
			c.code("%s\nreturn %d", c.commit("buf"), rule)
		}
	})
}

// commit returns the code that makes the text from start to p the token.
func (g *generator) commit(buf string) string {
	return g.noteLineStart(buf) + "s.start, s.end, s.pos = start, p, p"
}

func (g *generator) noteLineStart(buf string) string {
	if !g.anchors() {
		return ""
	}
	return "s.setLineStart(" + buf + "[p-1] == '\\n')\n"
}
