package search

import (
	"bytes"
	"errors"
	"slices"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/matcher"
)

// A spanning is what is known of how a query's matches cross from one line to the next.
type spanning struct {
	encoding syntax.Encoding
	cuttable bool // a match depends only on its own text and the character on each side, and is not empty

	emptyAt syntax.Look // where the empty word is sure to match

	newlines      int        // the most in one match, up to manyNewlines
	before, after syntax.Set // what a match can have next to a newline
	leads         bool       // a match can start with a newline
}

// manyNewlines stands for any number of them that is too large to search around a cut.
const manyNewlines = 64

var errSpanningCondition = errors.New("--and and --not test single lines, but under --multiline a pattern here can span lines")

// spanLines returns the tree to search with under --multiline, and notes in q if its matches can span lines.
// Otherwise that is the tree that was parsed for single lines.
func (o *QueryOptions) spanLines(q *Query, patterns []string, forLines *syntax.Tree) (*syntax.Tree, error) {
	tree := parseWithLineAnchors(o.Syntax, patterns, forLines)
	if !hasNode(tree.Root, func(n *syntax.Node) bool { return takesNewline(n) || seesTextEdge(n) }) {
		return forLines, nil
	}
	if len(o.And) > 0 || len(o.Not) > 0 {
		return nil, errSpanningCondition
	}
	q.span = &spanning{encoding: tree.Encoding, emptyAt: emptyAt(tree.Root, map[*syntax.Node]syntax.Look{})}
	if hasNode(tree.Root, func(n *syntax.Node) bool { return n.Op > syntax.OpCapture || seesTextEdge(n) }) {
		return tree, nil
	}
	whole := q.span.outline(tree.Root, map[*syntax.Node]outline{})
	q.span.cuttable = !whole.empty
	q.span.newlines = whole.newlines
	q.span.leads = whole.first.Contains('\n')
	return tree, nil
}

// parseWithLineAnchors reads the patterns so that ^, $ and -x refer to lines, while \A and \z refer to the text.
func parseWithLineAnchors(o syntax.Options, patterns []string, forLines *syntax.Tree) *syntax.Tree {
	if o.Dialect == syntax.Default || o.Dialect == syntax.Go || o.Dialect == syntax.Perl {
		flagged := make([]string, len(patterns))
		for i, pattern := range patterns {
			flagged[i] = "(?m)" + pattern
		}
		wholeLines := o.WholeText
		o.WholeText = false
		o.WholeWord = o.WholeWord && !wholeLines
		tree, err := o.Parse(flagged...)
		if err == nil && wholeLines {
			tree.Root = &syntax.Node{Op: syntax.OpConcat, Sub: []*syntax.Node{
				{Op: syntax.OpLook, Look: syntax.BeginLine}, tree.Root, {Op: syntax.OpLook, Look: syntax.EndLine},
			}}
		}
		if err == nil {
			return tree
		}
	}
	return withLeaves(forLines, func(n *syntax.Node) { n.Look = newlineAsEdge(n.Look) })
}

// newlineAsEdge returns the assertion that treats a newline as look does an end of the text.
func newlineAsEdge(look syntax.Look) (changed syntax.Look) {
	asEdge := func(k syntax.Kind) syntax.Kind {
		if k == syntax.KindNewline {
			return syntax.KindEdge
		}
		return k
	}
	for before := range syntax.Kind(syntax.NumKinds) {
		for after := range syntax.Kind(syntax.NumKinds) {
			if look.Holds(asEdge(before), asEdge(after)) {
				changed |= 1 << (syntax.NumKinds*before + after) // its place in the truth table
			}
		}
	}
	return changed
}

func takesNewline(n *syntax.Node) bool { return n.Set.Contains('\n') || slices.Contains(n.Text, '\n') }

func seesTextEdge(n *syntax.Node) bool {
	return n.Op == syntax.OpLook && n.Look != newlineAsEdge(n.Look)
}

// emptyAt returns where n matches the empty word, as far as the character on each side decides that.
func emptyAt(n *syntax.Node, known map[*syntax.Node]syntax.Look) syntax.Look {
	const anywhere = syntax.WordBoundary | syntax.NotWordBoundary
	look, ok := known[n]
	if ok {
		return look
	}
	switch n.Op {
	case syntax.OpLook:
		look = n.Look
	case syntax.OpAlternate:
		for _, sub := range n.Sub {
			look |= emptyAt(sub, known)
		}
	case syntax.OpEmpty, syntax.OpKeep, syntax.OpConcat, syntax.OpCapture:
		look = anywhere
		for _, sub := range n.Sub {
			look &= emptyAt(sub, known)
		}
	case syntax.OpRepeat:
		look = anywhere
		if n.Min > 0 {
			look = emptyAt(n.Sub[0], known)
		}
	}
	known[n] = look
	return look
}

// An outline is what a node's matches can be like. It errs towards allowing more.
type outline struct {
	first, last syntax.Set
	empty       bool
	newlines    int
}

// outline returns a node's outline, and notes in s the neighbours of the newlines inside its matches.
func (s *spanning) outline(n *syntax.Node, known map[*syntax.Node]outline) outline {
	o, ok := known[n]
	if ok {
		return o
	}
	o.empty = true
	switch n.Op {
	case syntax.OpLiteral:
		for _, r := range n.Text {
			o = s.join(o, oneOf(n.Fold.Cases(r)))
		}
	case syntax.OpSet:
		o = oneOf(n.Set)
	case syntax.OpConcat, syntax.OpCapture:
		for _, sub := range n.Sub {
			o = s.join(o, s.outline(sub, known))
		}
	case syntax.OpAlternate:
		o.empty = false
		for _, sub := range n.Sub {
			choice := s.outline(sub, known)
			o = outline{o.first.Union(choice.first), o.last.Union(choice.last), o.empty || choice.empty, max(o.newlines, choice.newlines)}
		}
	case syntax.OpRepeat:
		o = s.outline(n.Sub[0], known)
		turns := n.Max
		if turns == syntax.Unbounded {
			turns = manyNewlines
		}
		if turns > 1 {
			s.join(o, o)
		}
		o.empty = o.empty || n.Min == 0
		o.newlines = min(o.newlines*turns, manyNewlines)
	}
	known[n] = o
	return o
}

func oneOf(set syntax.Set) outline {
	o := outline{first: set, last: set}
	if set.Contains('\n') {
		o.newlines = 1
	}
	return o
}

// join returns the outline of a followed by b.
func (s *spanning) join(a, b outline) outline {
	if a.last.Contains('\n') {
		s.after = s.after.Union(b.first)
	}
	if b.first.Contains('\n') {
		s.before = s.before.Union(a.last)
	}
	both := outline{a.first, b.last, a.empty && b.empty, min(a.newlines+b.newlines, manyNewlines)}
	if a.empty {
		both.first = a.first.Union(b.first)
	}
	if b.empty {
		both.last = a.last.Union(b.last)
	}
	return both
}

// A cutter finds the starts of lines at which a text can be cut, because no match crosses them.
// Searching the pieces apart then finds the matches that one search of it all would.
type cutter struct {
	*spanning
	query     *Query
	text      []byte
	least     int  // no cut comes before this offset
	reach     int  // bytes that may be searched on each side of a cut
	wholeRuns bool // no match may touch the line before a cut
}

// These bound the work on a range that has no cut, at a small part of searching it.
const (
	maxLinesForCut    = 64
	maxSearchesForCut = 4
)

// lastCut is input.Slices.LastCut.
func (c *cutter) lastCut(lo, hi int) int {
	if !c.cuttable {
		return 0
	}
	searches := 0
	for range maxLinesForCut {
		at := lo + bytes.LastIndexByte(c.text[lo:hi], '\n') + 1
		if at == lo || at < c.least {
			break
		}
		hi = at - 1
		if !c.wholeRuns && !c.mayCross(at) {
			return at
		}
		if searches == maxSearchesForCut {
			continue
		}
		around, bounded := c.window(at)
		if !bounded {
			continue
		}
		if around.End > 0 && !c.hasMatch(around) {
			return at
		}
		searches++
	}
	return 0
}

// mayCross reports whether the characters around the newline before an offset allow a match to go on past it.
func (c *cutter) mayCross(at int) bool {
	before, after := c.text[:at-1], c.text[at:]
	if c.query.lines.CRLF {
		before = bytes.TrimSuffix(before, []byte{'\r'})
		if bytes.HasPrefix(after, []byte("\r\n")) {
			after = after[1:]
		}
	}
	next, _ := c.encoding.Decode(after)
	if !c.after.Contains(next) {
		return false
	}
	if c.leads || len(before) == 0 {
		return c.leads
	}
	last, _ := c.encoding.DecodeLast(before)
	return c.before.Contains(last)
}

// window returns the lines that hold any match which crosses an offset or touches the line before it.
// The pattern may allow no such bound here. The span is empty if the lines are out of reach.
func (c *cutter) window(at int) (around matcher.Span, bounded bool) {
	lo, hi := max(0, at-c.reach), min(len(c.text), at+c.reach)
	linesBefore, linesAfter := c.newlines+1, c.newlines+1
	if c.newlines == manyNewlines {
		if c.mayCross(at) {
			return around, false
		}
		linesBefore, linesAfter = 1, 1
	}
	around = matcher.Span{Start: at, End: at}
	for ; linesBefore > 0 && around.Start > 0; linesBefore-- {
		around.Start = lo + bytes.LastIndexByte(c.text[lo:around.Start-1], '\n') + 1
		if around.Start == lo && lo > 0 {
			return matcher.Span{}, true
		}
	}
	if c.newlines == manyNewlines && around.Start > 0 && c.mayCross(around.Start) {
		return around, false
	}
	for ; linesAfter > 0 && around.End < len(c.text); linesAfter-- {
		around.End = lineEnd(c.text[:hi], around.End)
		if around.End == hi && hi < len(c.text) {
			return matcher.Span{}, true
		}
	}
	return around, true
}

func (c *cutter) hasMatch(in matcher.Span) bool {
	var plain newlines
	for range c.query.marked.spans(plain.of(c.text[in.Start:in.End], c.query.lines.CRLF)) {
		return true
	}
	return false
}
