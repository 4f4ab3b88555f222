package syntax

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// The limits on a pattern.
const (
	maxDepth  = 1000    // groups and stacked repetitions inside one another
	maxRepeat = 32767   // a count in braces, as in GNU grep
	maxRanges = 1 << 22 // taken from classes and case folding, over all distinct sets
)

// A parser holds what the dialects share: the place in the text, and the nodes built so far.
// Its methods report a fault by panicking with a failure, which the entry points catch.
type parser struct {
	Options
	flags
	encoding Encoding
	src      string
	pos      int
	depth    int        // open groups
	stack    []item     // the operands of every unfinished concatenation
	rule     *ruleState // nil outside ParseRule

	groups  []string
	scope   groupScope
	namesCR bool
	sawLazy bool
	sawPerl bool
	looks   int // open look-arounds

	brackets map[bracketKey]Set
	ranges   int // spent of maxRanges

	// Nodes and their text are cut from slabs, since a word list has very many.
	nodes []Node
	runes []rune
	slabs int
	run   []rune // scratch for concat
}

// flags are the modes that a group can change.
type flags struct {
	fold      Fold
	dotAll    bool
	multiline bool
	extended  bool // white space and comments are ignored

	// Only the Perl dialect has these.
	extendedSets   bool // blanks in brackets are ignored too
	ungreedy       bool // a ? after a repetition makes it greedy, not lazy
	namedOnly      bool // plain parentheses do not capture
	duplicateNames bool
}

// An item is an operand: a node, or if that is nil one character, which may yet join a literal.
type item struct {
	node     *Node
	char     rune
	height   uint16 // the nesting inside it, as maxDepth counts
	fold     Fold
	repeated bool
}

type failure struct{ err error }

func catch(err *error) {
	switch r := recover().(type) {
	case nil:
	case failure:
		*err = r.err
	default:
		panic(r)
	}
}

func newParser(o Options) *parser {
	p := &parser{Options: o, encoding: UTF8Raw, groups: []string{""}}
	switch {
	case o.Bytes:
		p.encoding = Bytes
	case o.Dialect == Go || o.Dialect == Perl:
		p.encoding = UTF8
	}
	return p
}

func (p *parser) start(pattern string) {
	p.src, p.pos = pattern, 0
	p.scope = groupScope{base: len(p.groups) - 1}
	p.flags = flags{fold: p.folding(p.IgnoreCase), dotAll: p.DotAll}
}

func (p *parser) folding(ignoreCase bool) Fold {
	switch {
	case !ignoreCase:
		return NoFold
	case p.Bytes:
		return FoldASCII
	}
	return FoldUnicode
}

func (p *parser) fail(at int, format string, args ...any) {
	p.throw(&Error{Pattern: p.src, Offset: at, Cause: fmt.Sprintf(format, args...)})
}

// refuse is fail for a construct that is well formed, but that the dialect leaves out.
func (p *parser) refuse(at int, cause string) {
	p.throw(&Error{Pattern: p.src, Offset: at, Cause: cause, unsupported: true})
}

func (p *parser) throw(err *Error) {
	if p.rule != nil && len(p.rule.open) > 0 {
		panic(failure{&DefinitionError{Name: p.rule.innermost().name, Err: err}})
	}
	panic(failure{err})
}

func (p *parser) more() bool       { return p.pos < len(p.src) }
func (p *parser) rest() string     { return p.src[p.pos:] }
func (p *parser) at(s string) bool { return strings.HasPrefix(p.rest(), s) }

func (p *parser) eat(s string) bool {
	found := p.at(s)
	if found {
		p.pos += len(s)
	}
	return found
}

// span consumes and returns the longest run of bytes that satisfy ok.
func (p *parser) span(ok func(byte) bool) string {
	start := p.pos
	for p.more() && ok(p.src[p.pos]) {
		p.pos++
	}
	return p.src[start:p.pos]
}

func (p *parser) next() rune {
	b := p.src[p.pos]
	if b < utf8.RuneSelf || p.Bytes {
		p.pos++
		return rune(b)
	}
	r, width := utf8.DecodeRuneInString(p.rest())
	p.pos += width
	if width == 1 {
		return RawByte + rune(b)
	}
	return r
}

func isDigit(b byte) bool  { return '0' <= b && b <= '9' }
func isLetter(b byte) bool { return 'a' <= b|0x20 && b|0x20 <= 'z' }
func isWord(b byte) bool   { return isLetter(b) || isDigit(b) || b == '_' }
func isSpace(b byte) bool  { return b == ' ' || '\t' <= b && b <= '\r' }

func (p *parser) pushChar(r rune) {
	p.namesCR = p.namesCR || r == '\r'
	p.stack = append(p.stack, item{char: r, fold: p.fold})
}

func (p *parser) push(it item)    { p.stack = append(p.stack, it) }
func (p *parser) pushSet(s Set)   { p.push(item{node: &Node{Op: OpSet, Set: s}}) }
func (p *parser) pushLook(l Look) { p.push(item{node: &Node{Op: OpLook, Look: l}}) }
func (p *parser) top() *item      { return &p.stack[len(p.stack)-1] }

func (p *parser) pushDot() {
	if p.dotAll {
		p.pushSet(anyChar)
	} else {
		p.pushSet(anyButNewline)
	}
}

func (p *parser) literal(text []rune, fold Fold) *Node {
	if len(p.nodes) == 0 {
		p.nodes = make([]Node, 4<<min(p.slabs, 8))
		p.slabs++
	}
	if len(p.runes) < len(text) {
		p.runes = make([]rune, max(len(text), 16<<min(p.slabs, 8)))
	}
	n, size := &p.nodes[0], copy(p.runes, text)
	n.Op, n.Fold, n.Text = OpLiteral, fold, p.runes[:size:size]
	p.nodes, p.runes = p.nodes[1:], p.runes[size:]
	return n
}

// concat pops the operands from base up and returns their concatenation, with adjacent text merged.
func (p *parser) concat(base int) item {
	// Longer literals stay as they are, or each level of nesting would copy them again.
	const longestMerged = 256
	var (
		few    [8]*Node
		parts  = few[:0]
		height uint16
		run    = p.run[:0]
		fold   Fold
	)
	for _, it := range p.stack[base:] {
		height = max(height, it.height)
		n := it.node
		if n != nil && n.Op == OpEmpty {
			continue
		}
		isText := n == nil
		if n != nil && n.Op == OpLiteral && len(n.Text) <= longestMerged {
			isText, it.fold = true, n.Fold
		}
		if len(run) > 0 && (!isText || it.fold != fold) {
			parts, run = append(parts, p.literal(run, fold)), run[:0]
		}
		switch fold = it.fold; {
		case n == nil:
			run = append(run, it.char)
		case isText:
			run = append(run, n.Text...)
		default:
			parts = append(parts, n)
		}
	}
	if len(run) > 0 {
		parts = append(parts, p.literal(run, fold))
	}
	p.stack, p.run = p.stack[:base], run
	switch len(parts) {
	case 0:
		return item{node: &Node{}, height: height}
	case 1:
		return item{node: parts[0], height: height}
	}
	return item{node: &Node{Op: OpConcat, Sub: append([]*Node(nil), parts...)}, height: height}
}

// alternation parses branches for as long as separator consumes one of the dialect's bars.
func (p *parser) alternation(branch func() item, separator func() bool) item {
	first := branch()
	if !separator() {
		return first
	}
	choices, height := []*Node{first.node}, first.height
	for more := true; more; more = separator() {
		it := branch()
		choices, height = append(choices, it.node), max(height, it.height)
	}
	return item{node: alternate(choices), height: height}
}

// group pushes what body parses, as a group that opens at the given offset. Flags end with it.
func (p *parser) group(at int, body func() item) {
	p.depth++
	p.checkDepth(at, p.depth)
	outer := p.flags
	it := body()
	p.flags = outer
	p.checkDepth(at, p.depth+int(it.height))
	p.depth--
	p.push(item{node: it.node, height: it.height + 1})
}

// capture is group for a parenthesis that records what it matches.
func (p *parser) capture(at int, name string, body func() item) {
	number := p.openGroup(at, name)
	p.group(at, body)
	p.scope.close(number)
	top := p.top()
	top.node = &Node{Op: OpCapture, Group: number, Sub: []*Node{top.node}}
}

func (p *parser) checkDepth(at, depth int) {
	if depth > maxDepth {
		p.fail(at, "nesting is deeper than the limit of %d", maxDepth)
	}
}

// repeat applies a repetition operator to the last operand.
func (p *parser) repeat(at, lo, hi int, lazy bool) {
	top := p.top()
	if top.node == nil {
		top.node = p.literal([]rune{top.char}, top.fold)
	}
	if top.repeated {
		top.height++
		p.checkDepth(at, p.depth+int(top.height))
	}
	top.node = &Node{Op: OpRepeat, Min: lo, Max: hi, Lazy: lazy, Sub: []*Node{top.node}}
	top.repeated = true
	p.sawLazy = p.sawLazy || lazy
}

// bounds returns the counts that the operator *, + or ? stands for.
func bounds(op byte) (lo, hi int) {
	switch op {
	case '*':
		return 0, Unbounded
	case '+':
		return 1, Unbounded
	}
	return 0, 1
}

// count consumes a decimal number, and returns -1 if there is none. It saturates above maxRepeat.
func (p *parser) count() int { return p.decimal(maxRepeat) }

func (p *parser) decimal(limit int) int {
	digits := p.span(isDigit)
	if digits == "" {
		return -1
	}
	n := 0
	for i := range len(digits) {
		n = min(n*10+int(digits[i]-'0'), limit+1)
	}
	return n
}

// counts consumes "n", "n,", "n,m", ",m" or ",". Of anything else, lo is -1.
func (p *parser) counts() (lo, hi int) {
	lo = p.count()
	if !p.eat(",") {
		return lo, lo
	}
	return max(lo, 0), p.count()
}

func (p *parser) checkCounts(at, lo, hi int) { p.checkCountsUpTo(at, lo, hi, maxRepeat) }

func (p *parser) checkCountsUpTo(at, lo, hi, limit int) {
	if max(lo, hi) > limit {
		p.fail(at, "repetition count is above the limit of %d", limit)
	}
	if hi != Unbounded && lo > hi {
		p.fail(at, "repetition has its minimum above its maximum")
	}
}

// flagList consumes letters such as "is-x", of those allowed, and returns the flags so changed.
func (p *parser) flagList(allowed string) flags {
	f, on := p.flags, true
	for ; p.more(); p.pos++ {
		switch c := p.src[p.pos]; {
		case c == '-' && on:
			on = false
		case !isLetter(c):
			return f
		case strings.IndexByte(allowed, c) < 0:
			p.fail(p.pos, "unknown flag %c; the flags are %s", c, strings.Join(strings.Split(allowed, ""), ", "))
		case c == 'i':
			f.fold = p.folding(on)
		case c == 's':
			f.dotAll = on
		case c == 'm':
			f.multiline = on
		case c == 'x':
			f.extended = on
		}
	}
	return f
}

// comment consumes text from opener to closer, if it starts here.
func (p *parser) comment(opener, closer string) bool {
	if !p.at(opener) {
		return false
	}
	length := strings.Index(p.src[p.pos+len(opener):], closer)
	if length < 0 {
		p.fail(p.pos, "comment has no closing %s", closer)
	}
	p.pos += len(opener) + length + len(closer)
	return true
}
