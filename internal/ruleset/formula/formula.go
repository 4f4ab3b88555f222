// Package formula works out what a text must hold for a rule to match it: some literal of each of
// several clauses, or a long run of bytes from one class. It also says how far before these a match can begin.
package formula

import (
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/ruleset/literal"
	"github.com/kleene/kleene/internal/simd"
)

// A Formula holds for every match of a Branch.
type Formula struct {
	Clauses []Clause // the rarest first
	Run     Run

	// If Exact there is one clause, and its literals are the matches, where these assertions hold at their ends.
	Exact         bool
	Before, After syntax.Look

	Shape
}

// A Shape is what a Branch's matches look like from outside.
type Shape struct {
	Extent   Reach        // of a whole match
	First    simd.ByteSet // the bytes that can begin one
	Nullable bool         // one may be empty
	AtStart  bool         // each begins at the start of the text
	AtEnd    bool         // each ends at its end
	Counts   bool         // there is a wide count, which can cost a DFA a state for each subset of its copies
}

// A Clause says that a match holds one of some literals.
type Clause struct {
	Literals []literal.Literal // in order
	Rate     float64           // a guess at the share of a text's positions that have one
	Lead     Reach             // from the start of the match to that of the literal
}

// A Run says that a match holds Length of the Bytes in a row. One of no length says nothing.
type Run struct {
	Bytes  simd.ByteSet
	Length int
	Lead   Reach
}

// Rate guesses at what share of a text's positions such a run begins.
func (r Run) Rate() float64 {
	// The chance that a byte of the class is followed by another, in prose, code and logs.
	const base, forLetters, forSpace = 0.35, 0.4, 0.25
	var letters simd.ByteSet
	all := letters.AddRange('a', 'z')
	stays := base + forLetters*float64(all-letters.Minus(r.Bytes).Len())/float64(all)
	if r.Bytes.Has(' ') {
		stays += forSpace
	}
	rate := 1.0
	for range r.Length {
		rate *= stays
	}
	return rate
}

// Always is the assertion that holds everywhere.
const Always = syntax.WordBoundary | syntax.NotWordBoundary

// An Analyzer makes formulas.
type Analyzer struct {
	Encoding syntax.Encoding
	MaxLen   int // of a literal: utf8.UTFMax to literal.MaxLen
	MaxLead  int // of a clause or a run; Unbounded admits all
}

// Of returns the formula of a branch.
func (a *Analyzer) Of(b Branch) Formula {
	f := Formula{Before: Always, After: Always}
	for len(b) > 0 && b[0].Op == syntax.OpLook {
		f.Before &= b[0].Look
		b = b[1:]
	}
	for len(b) > 0 && b[len(b)-1].Op == syntax.OpLook {
		f.After &= b[len(b)-1].Look
		b = b[:len(b)-1]
	}
	body := a.concat(b)
	f.Run = body.run
	f.Shape = body.Shape
	f.AtStart = f.AtStart || implies(f.Before, syntax.BeginText)
	f.AtEnd = f.AtEnd || implies(f.After, syntax.EndText)
	f.Exact = body.fit == exact && body.starts.rate < uselessRate
	if f.Exact {
		f.Clauses = []Clause{{Literals: body.starts.distinct(), Rate: body.starts.rate}}
		return f
	}
	for _, c := range body.clauses() {
		f.Clauses = append(f.Clauses, Clause{Literals: c.shortest(), Rate: c.rate, Lead: c.lead})
	}
	return f
}

func implies(look, other syntax.Look) bool { return look&^other == 0 }
