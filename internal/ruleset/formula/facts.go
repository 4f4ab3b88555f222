package formula

import (
	"slices"
	"unicode/utf8"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/ruleset/literal"
	"github.com/kleene/kleene/internal/simd"
)

// facts are what is known of every match of a node.
type facts struct {
	starts words // it begins with one of these
	fit    fit
	inner  []clause // the rarest first
	run    Run
	Shape
}

// A fit says how much of a node's matches its starts are.
type fit uint8

const (
	prefix fit = iota
	whole      // every match is one of them
	exact      // and each of them is a match
)

type clause struct {
	words
	lead Reach
}

const (
	// uselessRate is that of a clause which nearly every line satisfies.
	uselessRate = 0.25
	// maxClauses leaves a planner some choice, and bounds the work for each node.
	maxClauses = 6
	// maxSetChars is the size of the largest class that is spelt out.
	maxSetChars = 8
	// maxCopies bounds the copies of a repetition that are spelt out.
	maxCopies = 16
	// wideCount is the count from which the subsets of the copies number hundreds.
	wideCount = 8
)

// clauses returns the inner clauses and that of the starts.
func (f *facts) clauses() []clause { return withClause(slices.Clip(f.inner), clause{words: f.starts}) }

// withClause adds c to the rarest clauses, if it is one of them.
func withClause(clauses []clause, c clause) []clause {
	at := len(clauses)
	for at > 0 && clauses[at-1].rate > c.rate {
		at--
	}
	if c.rate >= uselessRate || at == maxClauses {
		return clauses
	}
	clauses = slices.Insert(clauses, at, c)
	return clauses[:min(len(clauses), maxClauses)]
}

func (a *Analyzer) facts(n *syntax.Node) facts {
	switch n.Op {
	case syntax.OpLiteral:
		return a.concat([]*syntax.Node{n})
	case syntax.OpSet:
		return a.set(n.Set)
	case syntax.OpLook:
		shape := Shape{Nullable: true, AtStart: implies(n.Look, syntax.BeginText), AtEnd: implies(n.Look, syntax.EndText)}
		return facts{starts: emptyWord, fit: whole, Shape: shape}
	case syntax.OpEmpty, syntax.OpConcat, syntax.OpCapture:
		return a.concat(n.Sub)
	case syntax.OpAlternate:
		return a.alternate(n.Sub)
	case syntax.OpRepeat:
		return a.repeat(n)
	}
	panic(unknown(n))
}

func (a *Analyzer) set(set syntax.Set) facts {
	reach := setReach(a.Encoding, set)
	f := facts{starts: emptyWord, Shape: Shape{Extent: reach, First: reach.Bytes}}
	size := 0
	for _, span := range set[:min(len(set), maxSetChars+1)] {
		size += int(span.Hi-span.Lo) + 1
	}
	if size == 0 || size > maxSetChars {
		return f
	}
	chars := words{list: make([]literal.Literal, 0, size)}
	for _, span := range set {
		for char := span.Lo; char <= span.Hi; char++ {
			var buffer [2 * utf8.UTFMax]byte
			spelling, fit := literal.AppendChar(buffer[:0], a.Encoding, char, syntax.NoFold)
			if fit != literal.Exact {
				return f
			}
			chars.add(oneWord(literal.Literal(spelling)))
		}
	}
	if chars.rate < uselessRate || size == 1 {
		f.starts, f.fit = chars, exact
	}
	return f
}

func (a *Analyzer) alternate(choices []*syntax.Node) facts {
	if len(choices) == 0 {
		return a.set(nil)
	}
	all := facts{fit: exact, Shape: Shape{AtStart: true, AtEnd: true}}
	var rarest clause // the rarest clause of each choice
	anyInner := false
	for _, choice := range choices {
		f := a.facts(choice)
		all.starts.add(f.starts)
		all.fit = min(all.fit, f.fit)
		all.Shape = all.Shape.or(f.Shape)
		best := clause{words: f.starts}
		if len(f.inner) > 0 && f.inner[0].rate < best.rate {
			best = f.inner[0]
			anyInner = true
		}
		rarest.add(best.words)
		rarest.lead = rarest.lead.Or(best.lead)
	}
	if anyInner {
		all.inner = withClause(nil, rarest)
	}
	return all
}

func (s Shape) or(t Shape) Shape {
	return Shape{
		Extent:   s.Extent.Or(t.Extent),
		First:    s.First.Union(t.First),
		Nullable: s.Nullable || t.Nullable,
		AtStart:  s.AtStart && t.AtStart,
		AtEnd:    s.AtEnd && t.AtEnd,
		Counts:   s.Counts || t.Counts,
	}
}

func (a *Analyzer) repeat(n *syntax.Node) facts {
	sub := a.facts(n.Sub[0])
	var f facts
	switch {
	case n.Min == 0 && n.Max == 1 && sub.fit >= whole:
		f.starts.add(emptyWord)
		f.starts.add(sub.starts)
		f.fit = sub.fit
		f.First, f.Nullable = sub.First, true
	case n.Min == 0:
		f.starts = emptyWord
		f.First, f.Nullable = sub.First, true
	default:
		f = a.copies(&sub, n.Min)
		if n.Max != n.Min {
			f.fit = prefix
		}
	}
	f.Extent = sub.Extent.times(n.Max)
	f.Counts = sub.Counts || max(n.Min, n.Max) >= wideCount
	if n.Sub[0].Op == syntax.OpSet {
		f.run = Run{Bytes: sub.Extent.Bytes, Length: min(n.Min, simd.MaxSpan)}
	}
	return f
}

// copies returns the facts of count copies of a node, but for their Extent.
func (a *Analyzer) copies(sub *facts, count int) facts {
	s := a.newSequence()
	for i := range count {
		if i == maxCopies || s.fit == prefix {
			s.cut()
			break
		}
		s.push(sub)
	}
	return s.finish()
}

func (a *Analyzer) concat(nodes []*syntax.Node) facts {
	s := a.newSequence()
	for _, n := range nodes {
		if n.Op == syntax.OpLiteral {
			s.pushText(n.Text, n.Fold)
			continue
		}
		f := a.facts(n)
		s.push(&f)
	}
	return s.finish()
}
