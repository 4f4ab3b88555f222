package syntax

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// How tightly a printed node holds together.
const (
	precAlternate = iota
	precConcat
	precRepeat
	precAtom
)

// String returns a pattern of the lex dialect for the same language. Captures and the preference
// among matches are left out. Assertions other than ^ and $ appear as Look.String has them, and the
// operators that only Perl has are written as in Perl.
func (n *Node) String() string {
	var b strings.Builder
	writeNode(&b, n, precAlternate)
	return b.String()
}

// writeNode writes n, in parentheses if it holds together less tightly than outer.
func writeNode(b *strings.Builder, n *Node, outer int) {
	for n.Op == OpCapture || (n.Op == OpConcat || n.Op == OpAlternate) && len(n.Sub) == 1 {
		n = n.Sub[0]
	}
	if precedence(n) < outer {
		b.WriteByte('(')
		defer b.WriteByte(')')
	}
	switch {
	case n.Op == OpEmpty || n.Op == OpConcat && len(n.Sub) == 0:
		b.WriteString(`""`)
	case n.Op == OpSet || n.Op == OpAlternate && len(n.Sub) == 0:
		b.WriteString(n.Set.String())
	case n.Op == OpLiteral:
		writeLiteral(b, n)
	case n.Op == OpLook:
		b.WriteString(n.Look.String())
	case n.Op == OpConcat:
		for _, sub := range n.Sub {
			writeNode(b, sub, precConcat)
		}
	case n.Op == OpAlternate:
		for i, sub := range n.Sub {
			if i > 0 {
				b.WriteByte('|')
			}
			writeNode(b, sub, precAlternate)
		}
	case n.Op == OpRepeat:
		// (a+)? keeps its parentheses, since a+? would look lazy.
		writeNode(b, n.Sub[0], precAtom)
		b.WriteString(repetition(n.Min, n.Max))
	case OpAhead <= n.Op && n.Op <= OpBackReference:
		writePerl(b, n)
	default:
		panic(fmt.Sprintf("syntax: unknown operator %d", n.Op))
	}
}

func precedence(n *Node) int {
	switch {
	case n.Op == OpAlternate && len(n.Sub) > 0:
		return precAlternate
	case n.Op == OpConcat && len(n.Sub) > 0, n.Op == OpLiteral && len(n.Text) > 1 && !needsFoldFlag(n):
		return precConcat
	case n.Op == OpRepeat:
		return precRepeat
	}
	return precAtom
}

func repetition(lo, hi int) string {
	switch {
	case lo == 0 && hi == Unbounded:
		return "*"
	case lo == 1 && hi == Unbounded:
		return "+"
	case lo == 0 && hi == 1:
		return "?"
	case hi == Unbounded:
		return fmt.Sprintf("{%d,}", lo)
	case lo == hi:
		return fmt.Sprintf("{%d}", lo)
	}
	return fmt.Sprintf("{%d,%d}", lo, hi)
}

// needsFoldFlag reports whether a literal has cases, and (?i: ) gives exactly those.
func needsFoldFlag(n *Node) bool {
	differs := func(r rune) bool { return !slices.Equal(n.Fold.Cases(r), FoldUnicode.Cases(r)) }
	return slices.ContainsFunc(n.Text, func(r rune) bool { return n.Fold.Next(r) != r }) &&
		(n.Fold == FoldUnicode || !slices.ContainsFunc(n.Text, differs))
}

func writeLiteral(b *strings.Builder, n *Node) {
	fold := n.Fold
	if needsFoldFlag(n) {
		fold = NoFold
		b.WriteString("(?i:")
		defer b.WriteByte(')')
	}
	for _, r := range n.Text {
		if fold.Next(r) != r {
			b.WriteString(fold.Cases(r).String())
		} else {
			writeChar(b, r, operators)
		}
	}
}

// The characters that need a backslash outside brackets, and inside them.
const (
	operators    = `\.[]()|*+?{}^$"/ `
	setOperators = `\[]^-`
)

func writeChar(b *strings.Builder, r rune, special string) {
	switch control := strings.IndexRune(controlChars, r); {
	case r < utf8.RuneSelf && strings.ContainsRune(special, r):
		b.WriteByte('\\')
		b.WriteRune(r)
	case control >= 0:
		b.WriteByte('\\')
		b.WriteByte(controlLetters[control])
	case unicode.IsPrint(r) && !unicode.IsMark(r) && r != utf8.RuneError:
		b.WriteRune(r)
	case r <= 0xFF:
		fmt.Fprintf(b, `\x%02x`, r)
	default:
		fmt.Fprintf(b, `\x{%x}`, r)
	}
}

// String returns a pattern of the lex dialect that matches one character of the set.
func (s Set) String() string {
	var b strings.Builder
	switch {
	case len(s) == 0:
		return "[a]{-}[a]"
	case slices.Equal(s, anyButNewline):
		return "."
	case slices.Equal(s, anyChar):
		return "(?s:.)"
	case len(s) == 1 && s[0].Lo == s[0].Hi:
		writeChar(&b, s[0].Lo, operators)
		return b.String()
	}
	plain, negated := "["+setMembers(s)+"]", "[^"+setMembers(s.Complement())+"]"
	if len(negated) < len(plain) {
		return negated
	}
	return plain
}

// setMembers returns what stands between the brackets, naming the large classes that s holds.
func setMembers(s Set) string {
	var b strings.Builder
	const manyRanges = 30
	if len(s) > manyRanges {
		var names string
		names, s = nameClasses(s)
		b.WriteString(names)
	}
	for _, r := range s {
		// A range that spans the surrogates is read back without them, so cut it where they start.
		if r.Lo < 0xD800 && r.Hi > 0xDFFF {
			writeRange(&b, Range{r.Lo, 0xD7FF})
			r.Lo = 0xD800
		}
		writeRange(&b, r)
	}
	return b.String()
}

// nameClasses names classes within s for as long as that shortens it, and returns what they leave.
func nameClasses(s Set) (names string, rest Set) {
	candidates := [...]string{
		"[:print:]", "[:graph:]", "[:alnum:]", "[:alpha:]", "[:punct:]", `\p{L}`, "[:upper:]", "[:lower:]",
		`\p{Lu}`, `\p{Ll}`, `\p{Lo}`, `\p{Lm}`, `\p{M}`, `\p{Mn}`, `\p{Mc}`, `\p{N}`, `\p{Nd}`, `\p{P}`, `\p{S}`,
	}
	rest = s
	for _, name := range candidates {
		c := class{name: strings.Trim(name, "[:]")}
		if name[0] == '\\' {
			c = class{name: looseName(name[3 : len(name)-1]), property: true}
		}
		set, _ := c.set()
		if len(set.Minus(s)) > 0 {
			continue
		}
		if left := rest.Minus(set); len(left)+1 < len(rest) {
			names, rest = names+name, left
		}
	}
	return names, rest
}

func writeRange(b *strings.Builder, r Range) {
	writeChar(b, r.Lo, setOperators)
	if r.Hi > r.Lo+1 {
		b.WriteByte('-')
	}
	if r.Hi > r.Lo {
		writeChar(b, r.Hi, setOperators)
	}
}

// String returns the assertion as the default dialect writes it, or where that cannot, as Perl does.
// One that no pattern writes appears as its truth table.
func (l Look) String() string {
	switch l {
	case BeginText:
		return "^"
	case EndText:
		return "$"
	case BeginLine:
		return "(?m:^)"
	case EndLine:
		return "(?m:$)"
	case WordBoundary:
		return `\b`
	case NotWordBoundary:
		return `\B`
	case ASCIIWordBoundary:
		return `(?a:\b)`
	case NotASCIIWordBoundary:
		return `(?a:\B)`
	case BeginWord:
		return `\<`
	case EndWord:
		return `\>`
	case NoWordBefore:
		return `(?<!\w)`
	case NoWordAfter:
		return `(?!\w)`
	case always:
		return `""`
	}
	return fmt.Sprintf("(?look:%#x)", uint32(l))
}
