package syntax

import (
	"errors"
	"fmt"
	gosyntax "regexp/syntax"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/kleene/kleene/internal/clip"
)

// goInput returns what the standard library is to parse. Under Bytes the pattern is read as Latin-1.
func (p *parser) goInput() (text string, mode gosyntax.Flags) {
	text = p.src
	if p.Bytes {
		text = fromLatin1(text)
	}
	mode = gosyntax.Perl
	if p.IgnoreCase {
		mode |= gosyntax.FoldCase
	}
	if p.DotAll {
		mode |= gosyntax.DotNL
	}
	return text, mode
}

func (p *parser) goPattern() *Node {
	text, mode := p.goInput()
	re, err := gosyntax.Parse(text, mode)
	if err != nil {
		at, cause := explainGo(text, mode, err)
		if p.Bytes {
			at = utf8.RuneCountInString(text[:at])
		}
		p.fail(at, "%s", cause)
	}
	return p.goTree(re, text)
}

// goTree converts the standard library's parse of text, and adds its groups to the parser's.
func (p *parser) goTree(re *gosyntax.Regexp, text string) *Node {
	root := FromGo(re).Root
	p.adoptGo(root, len(p.groups)-1)
	p.groups = append(p.groups, re.CapNames()[1:]...)
	p.namesCR = p.namesCR || goNamesCR(text)
	return root
}

func fromLatin1(s string) string {
	text := make([]byte, 0, len(s))
	for i := range len(s) {
		text = utf8.AppendRune(text, rune(s[i]))
	}
	return string(text)
}

// adoptGo numbers the groups of a new tree after those of earlier patterns, and fits it to Bytes.
func (p *parser) adoptGo(n *Node, earlierGroups int) {
	switch {
	case n.Op == OpCapture:
		n.Group += earlierGroups
	case n.Op == OpLiteral && p.Bytes && slices.Max(n.Text) > 0xFF:
		*n = Node{Op: OpSet}
	case n.Op == OpLiteral && p.Bytes && n.Fold != NoFold && slices.Max(n.Text) < utf8.RuneSelf:
		n.Fold = FoldASCII
	}
	for _, sub := range n.Sub {
		p.adoptGo(sub, earlierGroups)
	}
}

// goNamesCR reports whether a valid Go pattern has a carriage return in any spelling.
func goNamesCR(pattern string) bool {
	if strings.Contains(pattern, "\r") {
		return true
	}
	p := parser{Options: Options{Dialect: Default}, src: pattern}
	for p.more() {
		switch {
		case p.eat(`\Q`):
			p.skipGoQuote()
		case p.next() != '\\':
		case p.eat("r"):
			return true
		default:
			base, limit := rune(8), 3
			if p.eat("x{") {
				base, limit = 16, len(pattern)
			} else if p.eat("x") {
				base, limit = 16, 2
			}
			if r, digits := p.number(base, limit); r == '\r' {
				return true
			} else if digits == 0 {
				p.pos++
			}
		}
	}
	return false
}

func (p *parser) skipGoQuote() {
	for p.more() && !p.eat(`\E`) {
		p.pos++
	}
}

// explainGo finds the place of the standard library's error, which has only an excerpt.
func explainGo(pattern string, mode gosyntax.Flags, err error) (at int, cause string) {
	var e *gosyntax.Error
	if !errors.As(err, &e) {
		return 0, err.Error()
	}
	switch e.Code {
	case gosyntax.ErrMissingParen:
		return unbalancedGo(pattern), causeUnclosedGroup
	case gosyntax.ErrUnexpectedParen:
		return unbalancedGo(pattern), causeUnopenedGroup
	case gosyntax.ErrMissingBracket:
		return len(pattern) - len(e.Expr), causeUnclosedSet
	case gosyntax.ErrInvalidUTF8:
		return len(pattern) - len(e.Expr), string(e.Code)
	case gosyntax.ErrTrailingBackslash:
		return len(pattern) - 1, causeLoneBackslash
	case gosyntax.ErrNestingDepth:
		return 0, "nesting is deeper than the limit of 1000"
	case gosyntax.ErrLarge:
		return 0, "the pattern is above the size limit of Go's syntax"
	}
	at = locateGo(pattern, mode, e)
	if group, ok := strings.CutPrefix(pattern[at:], "(?"); ok && unsupportedGroup(group) != "" {
		return at, unsupportedGroup(group)
	}
	switch {
	case e.Code == gosyntax.ErrInvalidEscape && isBackReference(strings.TrimPrefix(e.Expr, `\`)):
		return at, causeBackReference
	case e.Code == gosyntax.ErrInvalidRepeatSize:
		return at, "invalid repeat count: counts must be in order, and within the limit of 1000 when nested ones are multiplied"
	}
	return at, fmt.Sprintf("%s %#q", e.Code, clip.Text(e.Expr))
}

// locateGo returns the first occurrence of the excerpt at whose end the pattern already has the error.
func locateGo(pattern string, mode gosyntax.Flags, e *gosyntax.Error) int {
	var starts []int
	for from := 0; from < len(pattern); from++ {
		i := strings.Index(pattern[from:], e.Expr)
		if i < 0 {
			break
		}
		from += i
		starts = append(starts, from)
	}
	if len(starts) == 0 {
		return 0
	}
	i, _ := slices.BinarySearchFunc(starts[:len(starts)-1], e, func(start int, want *gosyntax.Error) int {
		var got *gosyntax.Error
		if _, err := gosyntax.Parse(pattern[:start+len(want.Expr)], mode); errors.As(err, &got) && *got == *want {
			return 1
		}
		return -1
	})
	return starts[i]
}

// unbalancedGo returns the offset of the first ) that closes nothing, or else of the last ( left open.
func unbalancedGo(pattern string) int {
	open := []int{0}
	p := parser{Options: Options{Dialect: Lex}, src: pattern}
	inSet := false
	for p.more() {
		at := p.pos
		switch {
		case p.eat(`\Q`):
			p.skipGoQuote()
		case p.eat(`\`):
			p.pos++
		case inSet && p.atLexClass():
			p.enclosed(at, ":]")
		case inSet:
			inSet = p.next() != ']'
		case p.eat("["):
			p.eat("^")
			p.eat("]")
			inSet = true
		case p.eat("("):
			open = append(open, at)
		case p.eat(")"):
			if open = open[:len(open)-1]; len(open) == 0 {
				return at
			}
		default:
			p.pos++
		}
	}
	return open[len(open)-1]
}
