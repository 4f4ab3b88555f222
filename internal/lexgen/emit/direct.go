package emit

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/kleene/kleene/internal/lexgen/analysis"
)

// maxDirect bounds the blocks of the direct code, since the compiler's time grows faster than a function.
const maxDirect = 400

const (
	again = "Again"        // the label at which a token starts
	slow  = "goto «p»Slow" // gives the token to walk
)

// found returns the code that leaves the matcher with a rule.
func found(rule string) string { return "«p»Rule = " + rule + "\ngoto «p»Found" }

// A coder writes the direct code: one labelled block for each state, nearest the start first.
// It reads buf at p, and gives the token to walk from its start whenever it is in doubt.
type coder struct {
	*generator
	body, decls strings.Builder
	labelled    map[string]bool
	queue       []func() // blocks that are jumped to and not yet written
	backups     []backup
	narrow      int               // bytes below this are whole characters
	wide        []int32           // classes of the other characters
	constants   map[string]string // the name for each string of data
	edges       map[string]string // the label for each way to end a token at the end of the input
}

// match returns the statements that find the next match and leave its rule in «p»Rule, and the tables that they use.
// Their last label needs a statement after it.
func (g *generator) match() (code, tables string) {
	c := &coder{generator: g, labelled: map[string]bool{}, constants: map[string]string{}, edges: map[string]string{}}
	c.code("var «p»Rule int\n{\ns := &yy.yyscanner")
	if g.rejects() {
		c.code("if s.rejecting {\n%s\n}", found("s.rechoose()"))
	}
	if g.hasDirect() {
		c.code("if s.detour {\n%s\n}", found("s.walk()"))
		if g.lanes != nil {
			c.popToken()
		}
		c.direct()
	}
	c.code("«p»Rule = s.walk()\n}")
	if g.rejects() || g.hasDirect() {
		c.code("«p»Found:")
	}
	return c.body.String(), c.decls.String()
}

// direct writes the direct code, which ends where walk is to take over.
func (c *coder) direct() {
	c.findWide()
	c.findBackups()
	if c.lanes != nil {
		c.laneTables()
	}
	c.code("buf, p := s.buf, s.pos")
	head := c.body.String()
	c.body.Reset()
	c.code("start := p")
	c.dispatch()
	for i := 0; i < len(c.queue); i++ {
		c.queue[i]()
	}
	// Without a use of p here, staticcheck reports each step that leads only to walk.
	c.code("«p»Slow:\n_ = p\ns.pos = start")
	if c.labelled[again] { // Go allows no label that is not used
		head += "«p»" + again + ":\n"
	}
	blocks := c.body.String()
	c.body.Reset()
	c.body.WriteString(head + blocks)
}

func (c *coder) findWide() {
	if !c.spec.Options.Unicode {
		c.narrow = 256
		return
	}
	c.narrow = utf8.RuneSelf
	for class, set := range c.Alphabet.Sets() {
		if set[len(set)-1].Hi >= utf8.RuneSelf {
			c.wide = append(c.wide, int32(class))
		}
	}
}

func (c *coder) code(format string, args ...any) { fmt.Fprintf(&c.body, format+"\n", args...) }

// jump returns a goto to a block, and sees that the block is written.
func (c *coder) jump(label string, write func()) string {
	if !c.labelled[label] {
		c.labelled[label] = true
		c.queue = append(c.queue, func() { c.code("«p»%s:", label); write() })
	}
	return "goto «p»" + label
}

// jumpWithin is jump for the blocks that count against maxDirect.
func (c *coder) jumpWithin(label string, write func()) string {
	if !c.labelled[label] {
		if c.stats.DirectStates == maxDirect {
			return slow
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
		firsts = append(firsts, c.jumpWithin(fmt.Sprint("First", state), func() { c.first(state) }))
	}
	if c.anchors() {
		c.choose("2*s.condition + int(s.lineStart)", firsts, "%d")
		return
	}
	for i := range len(firsts) / 2 {
		firsts[i] = firsts[2*i]
	}
	c.choose("s.condition", firsts[:len(firsts)/2], "%d")
}

// step returns the state after a byte that is a whole character.
func (c *coder) step(state int32, b int) int32 { return c.Row(state)[c.Alphabet.Class(rune(b))] }

// enter returns the code that goes on in a live state.
func (c *coder) enter(state int32) string {
	if state < c.Open {
		return c.accept(c.rule(state))
	}
	return c.jumpWithin(fmt.Sprint("State", state), func() { c.state(state) })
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
			arms[b] = c.jump(fmt.Sprint("Wide", state), func() { c.decode(state, targets) })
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
	c.code("if len(buf)-p < %d && !s.whole {\n%s\n}", utf8.UTFMax, slow)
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

// checkEnd writes the test for the end of buf. If the input ends there too, atEnd runs.
func (c *coder) checkEnd(atEnd string) {
	jump := slow
	if atEnd != slow {
		if c.edges[atEnd] == "" {
			c.edges[atEnd] = fmt.Sprint("Edge", len(c.edges))
		}
		jump = c.jump(c.edges[atEnd], func() { c.code("if !s.whole {\n%s\n}\n%s", slow, atEnd) })
	}
	c.code("if uint(p) >= uint(len(buf)) {\n%s\n}", jump)
}

// first writes the block that reads the first character of a token.
func (c *coder) first(state int32) {
	if c.skipsBlank(state) { // most gaps are one space, which then costs neither a branch by table nor a run
		c.code("if uint(p) < uint(len(buf)) && buf[p] == ' ' {\np++\nstart = p\n}")
	}
	c.checkEnd(c.atEnd())
	words := c.words(state)
	arms := c.arms(state, words)
	// Names are the commonest tokens, and a test is mispredicted at less cost than a jump table.
	name, ok := words['e']
	if to := c.step(state, 'e'); !ok && to >= c.Open && c.loopOf(to)['e'] {
		name, ok = arms['e'], true
	}
	if ok {
		var starts byteSet
		for b, arm := range arms {
			starts[b] = arm == name
		}
		c.code("if %s[buf[p]] != 0 {\n%s\n}", c.declare("Set", starts.flags()), name)
	}
	c.branch(arms)
}

// skipsBlank reports whether a space at the start of a token can be passed over by itself:
// it starts a match that is skipped, and so does all that this match can go on with.
func (c *coder) skipsBlank(first int32) bool {
	blank := c.step(first, ' ')
	rule := c.rule(blank)
	if rule == 0 || !c.skips(rule) || c.trail(rule).Kind != analysis.NoTrail || c.anchors() || c.spec.Options.MaxToken != 0 {
		return false
	}
	for class, to := range c.Row(blank) {
		if to != analysis.Dead && (to != blank || c.Row(first)[class] != blank) {
			return false
		}
	}
	return true
}

func (c *coder) state(state int32) {
	loop, stop := c.loopOf(state), c.stop(state)
	if loop == (byteSet{}) {
		c.checkEnd(stop)
		c.branch(c.arms(state, nil))
		return
	}
	c.run(loop)
	// No byte of the loop can come now, so they all share the arm that most others have.
	taken := map[int]string{}
	for b, in := range loop {
		if in {
			taken[b] = ""
		}
	}
	arms := c.arms(state, taken)
	others := slices.DeleteFunc(slices.Clone(arms), func(arm string) bool { return arm == "" })
	if !slices.ContainsFunc(others, func(arm string) bool { return arm != stop }) {
		c.code("%s", stop)
		return
	}
	usual := commonestArm(others)
	for b := range taken {
		arms[b] = usual
	}
	c.checkEnd(stop)
	c.branch(arms)
}
