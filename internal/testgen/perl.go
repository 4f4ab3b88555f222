package testgen

import (
	"fmt"
	"strings"
)

// A PerlPattern is one pattern in two spellings. Both number their groups alike.
type PerlPattern struct {
	Perl   string
	DotNet string // as regexp2 reads it; \K is an empty group named keep
}

func spelt(same string) PerlPattern { return PerlPattern{same, same} }

func (p PerlPattern) then(q PerlPattern) PerlPattern {
	return PerlPattern{p.Perl + q.Perl, p.DotNet + q.DotNet}
}

func (p PerlPattern) inside(opener string) PerlPattern { return spelt(opener).then(p).then(spelt(")")) }

var (
	perlChars = []PerlPattern{
		spelt("a"), spelt("a"), spelt("b"), spelt("c"), spelt("ab"), spelt("bca"), spelt("€"), spelt(" "), spelt("."), spelt("(?s:.)"),
		spelt("[ab]"), spelt("[^a]"), spelt(`\w`), spelt(`\W`), spelt(`\n`), spelt("(?i:a)"), {`\h`, `[\t ]`}, {`\R`, `(?>\r\n|[\n\r])`},
	}
	perlEdges = []PerlPattern{
		spelt("^"), spelt("$"), spelt(`\b`), spelt(`\B`), spelt(`\z`), spelt(`\Z`), spelt("(?m:$)"), {"(?m:^)", `(?:\A|(?<=\n)(?!\z))`},
	}
	perlCounts = []string{"*", "+", "?", "{2}", "{0,3}", "{2,}"}
)

// A perlWriter writes one pattern. It keeps to what Perl and .NET read alike: nothing that may be
// empty is repeated, and neither is a group inside a look-behind.
type perlWriter struct {
	Gen
	references bool
	opened     int
	closed     []int // the groups that a back-reference may name
}

// A perlPlace is where in a pattern the writer stands.
type perlPlace struct{ behind, noGroups bool }

// PerlPattern returns a pattern with look-around, atomic groups and \K, and on request back-references.
func (g Gen) PerlPattern(references bool) PerlPattern {
	w := perlWriter{Gen: g, references: references}
	p, _ := w.sequence(1+g.IntN(3), perlPlace{})
	if g.IntN(7) == 0 {
		rest, _ := w.sequence(1, perlPlace{})
		p = p.then(PerlPattern{`\K`, "(?<keep>)"}).then(rest)
	}
	return p
}

func (w *perlWriter) sequence(depth int, at perlPlace) (p PerlPattern, nullable bool) {
	nullable = true
	for range 1 + w.IntN(3) {
		repeated := w.IntN(5) < 2
		inner := at
		inner.noGroups = at.noGroups || at.behind && repeated
		item, itemNullable := w.item(depth, inner)
		if repeated && !itemNullable {
			item, itemNullable = w.repeat(item)
		}
		p = p.then(item)
		nullable = nullable && itemNullable
	}
	return p, nullable
}

func (w *perlWriter) repeat(item PerlPattern) (p PerlPattern, nullable bool) {
	count := w.Pick(perlCounts...)
	p = item.inside("(?:").then(spelt(count))
	switch w.IntN(4) {
	case 0:
		p = p.then(spelt("?"))
	case 1:
		p = PerlPattern{p.Perl + "+", "(?>" + p.DotNet + ")"}
	}
	return p, strings.Contains("* ? {0,3}", count)
}

func (w *perlWriter) item(depth int, at perlPlace) (p PerlPattern, nullable bool) {
	switch roll := w.IntN(20); {
	case roll < 5 && depth > 0:
		opener := w.Pick("(?=", "(?!", "(?<=", "(?<!")
		at.behind = at.behind || strings.Contains(opener, "<")
		p, _ = w.choice(depth-1, at)
		return p.inside(opener), true
	case roll < 8 && depth > 0 && !at.noGroups:
		w.opened++
		number := w.opened
		p, nullable = w.choice(depth-1, at)
		w.closed = append(w.closed, number)
		return p.inside("("), nullable
	case roll < 11 && depth > 0:
		p, nullable = w.choice(depth-1, at)
		return p.inside(w.Pick("(?:", "(?>")), nullable
	case roll < 17 && w.references && len(w.closed) > 0 && !at.behind:
		number := w.closed[w.IntN(len(w.closed))]
		return PerlPattern{fmt.Sprintf(`\g{%d}`, number), fmt.Sprintf(`\k<%d>`, number)}.inside(w.Pick("(?:", "(?i:")), true
	case roll >= 18:
		return perlEdges[w.IntN(len(perlEdges))], true
	}
	return perlChars[w.IntN(len(perlChars))], false
}

func (w *perlWriter) choice(depth int, at perlPlace) (p PerlPattern, nullable bool) {
	p, nullable = w.sequence(depth, at)
	if w.IntN(2) == 0 {
		other, otherNullable := w.sequence(depth, at)
		return p.then(spelt("|")).then(other), nullable || otherNullable
	}
	return p, nullable
}

// PerlText returns up to n characters on which Perl's and .NET's classes agree.
func (g Gen) PerlText(n int) string {
	var b strings.Builder
	for range g.IntN(n + 1) {
		b.WriteString(g.Pick("a", "a", "a", "a", "b", "b", "b", "c", "c", "A", " ", " ", "\n", "\r", "€", "😀"))
	}
	return b.String()
}
