// Package spec parses flex specs whose code is Go.
package spec

import "github.com/kleene/kleene/compile/syntax"

// A Spec is a parsed scanner specification.
type Spec struct {
	Source     *Source
	Options    Options
	Conditions []Condition // INITIAL first, then as declared
	Rules      []Rule      // in order, the <<EOF>> rules among them
	Actions    []Code
	RulesAt    int // the offset of the %% before them

	Top      []Code // %top{ } blocks
	Prelude  []Code // the other code of the first section
	Prologue Code   // code before the first rule
	Locals   []Code // %{ %} blocks between rules
	Epilogue Code   // the third section

	Warnings       []*Diagnostic
	warnedOfLatin1 bool
}

// Code is a piece of the spec's text.
type Code struct {
	Text   string
	Offset int
}

// A Condition is a start condition.
type Condition struct {
	Name      string
	Exclusive bool
	Offset    int // of its declaration; for INITIAL, of the %% before the rules
}

// A Rule is a pattern and the number of its action, which rules joined by | share.
type Rule struct {
	Pattern    *syntax.Rule // nil for <<EOF>>
	Code                    // the pattern as written
	Conditions []int        // those in which the rule is active, ascending
	Taken      []int        // those in which an <<EOF>> rule is not, since an earlier one is
	Action     int
}

// Encoding returns how the spec's scanner reads characters.
func (s *Spec) Encoding() syntax.Encoding {
	if s.Options.Unicode {
		return syntax.UTF8Raw
	}
	return syntax.Bytes
}
