package syntax

import (
	"errors"
	"fmt"
	"strconv"
	"unicode/utf8"
)

// A Dialect is a notation for patterns.
type Dialect uint8

// The dialects.
const (
	Go       Dialect = iota // as package regexp
	Default                 // ERE with escapes, flags and lazy repetition
	ERE                     // as grep -E
	BRE                     // as grep -G
	Fixed                   // as grep -F
	Lex                     // as flex
	Textbook                // + is union, ε the empty word and ∅ the empty language
	Perl                    // as PCRE2, without what needs backtracking
)

// String returns the dialect's name.
func (d Dialect) String() string {
	names := [...]string{"Go", "default", "ERE", "BRE", "fixed", "lex", "textbook", "Perl"}
	if int(d) < len(names) {
		return names[d]
	}
	return "Dialect(" + strconv.Itoa(int(d)) + ")"
}

// Options say how to read a pattern.
type Options struct {
	Dialect    Dialect
	IgnoreCase bool
	Bytes      bool // pattern and text are bytes, with ASCII classes and case folding
	WholeWord  bool // no word character may stand before or after a match
	WholeText  bool // a match is the whole text; wins over WholeWord
	DotAll     bool // '.' also matches \n

	// BackReferences lets the default, ERE, BRE and Perl dialects write OpBackReference.
	// No automaton can match that, so packages compile and matcher refuse such a tree.
	BackReferences bool

	// PreferGo makes the Perl dialect an extension of Go's, as in fgrep -P: a pattern that
	// Go accepts has Go's meaning, $ is the very end, and \10 to \77 are always octal.
	PreferGo bool

	// DollarEndOnly makes the Perl dialect's $ the very end, not also the place before a final newline.
	DollarEndOnly bool
}

// An Error is a fault in a pattern.
type Error struct {
	Pattern string
	Offset  int // of the fault in Pattern, in bytes
	Cause   string

	unsupported bool
}

// Is makes errors.Is(err, [errors.ErrUnsupported]) report whether the fault is a construct
// of Perl's that the dialect leaves out, such as a back-reference. A backtracking engine
// may then accept the pattern.
func (e *Error) Is(target error) bool { return e.unsupported && target == errors.ErrUnsupported }

// Error returns one line, which quotes the pattern around the fault.
func (e *Error) Error() string {
	const reach = 40
	at := min(max(e.Offset, 0), len(e.Pattern))
	lo, hi := max(at-reach, 0), min(at+reach, len(e.Pattern))
	for lo > 0 && lo < at && !utf8.RuneStart(e.Pattern[lo]) {
		lo++
	}
	for hi < len(e.Pattern) && hi > at && !utf8.RuneStart(e.Pattern[hi]) {
		hi--
	}
	excerpt := e.Pattern[lo:hi]
	if lo > 0 {
		excerpt = "..." + excerpt
	}
	if hi < len(e.Pattern) {
		excerpt += "..."
	}
	return fmt.Sprintf("%s, at offset %d of %#q", e.Cause, e.Offset, excerpt)
}

// Parse returns the alternation of the patterns, in order; of none, the empty language.
// Groups are numbered across the patterns. The error is an *Error.
func (o Options) Parse(patterns ...string) (tree *Tree, err error) {
	if o.Dialect > Perl {
		return nil, &Error{Cause: "unknown " + o.Dialect.String()}
	}
	defer catch(&err)
	p := newParser(o)
	choices := make([]*Node, 0, len(patterns))
	for _, pattern := range patterns {
		if n := p.parse(pattern); n.Op == OpAlternate {
			choices = append(choices, n.Sub...)
		} else {
			choices = append(choices, n)
		}
	}
	root := alternate(choices)
	switch {
	case o.WholeText:
		root = between(BeginText, root, EndText)
	case o.WholeWord && o.Dialect == Perl:
		root = between(always^asciiWordBefore, root, always^asciiWordAfter)
	case o.WholeWord:
		root = between(NoWordBefore, root, NoWordAfter)
	}
	return &Tree{
		Root:     root,
		Encoding: p.encoding,
		Longest:  o.Dialect != Go && o.Dialect != Perl && !p.sawLazy,
		Groups:   p.groups,
		NamesCR:  p.namesCR,
		Perl:     p.sawPerl,
	}, nil
}

func (p *parser) parse(pattern string) *Node {
	p.start(pattern)
	switch p.Dialect {
	case Go:
		return p.goPattern()
	case Fixed:
		for p.more() {
			p.pushChar(p.next())
		}
		return p.concat(0).node
	case Lex:
		return p.lexPattern()
	case Textbook:
		return p.textbookPattern()
	case Perl:
		return p.perlPattern()
	}
	return p.grepAlternation().node
}

func alternate(choices []*Node) *Node {
	switch len(choices) {
	case 0:
		return &Node{Op: OpSet}
	case 1:
		return choices[0]
	}
	return &Node{Op: OpAlternate, Sub: choices}
}

func between(before Look, n *Node, after Look) *Node {
	return &Node{Op: OpConcat, Sub: []*Node{{Op: OpLook, Look: before}, n, {Op: OpLook, Look: after}}}
}
