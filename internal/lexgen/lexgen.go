// Package lexgen turns a flex spec into a Go scanner: package spec parses it, gocode translates
// its actions, analysis builds its automaton, and emit writes the file.
package lexgen

import (
	"cmp"
	"fmt"

	"github.com/kleene/kleene/internal/lexgen/analysis"
	"github.com/kleene/kleene/internal/lexgen/emit"
	"github.com/kleene/kleene/internal/lexgen/gocode"
	"github.com/kleene/kleene/internal/lexgen/spec"
)

// A Result is a scanner, and what there is to say about it.
type Result struct {
	Code     []byte
	Warnings []*spec.Diagnostic
	Summary  string // the sizes, one a line
}

// Generate returns the scanner for a spec. The target's package is for a spec that names none.
func Generate(s *spec.Spec, target emit.Target) (*Result, error) {
	program, err := gocode.Translate(s)
	if err != nil {
		return nil, err
	}
	a, err := analysis.Build(s, func(rule int) bool {
		return (program.PreAction.Uses|program.Actions[s.Rules[rule].Action].Uses)&gocode.Reject != 0
	})
	if err != nil {
		return nil, err
	}
	target.Package = cmp.Or(s.Options.Package, program.Package, target.Package)
	code, stats, err := emit.Scanner(s, program, a, target)
	if err != nil {
		return nil, err
	}
	summary := fmt.Sprintf(`%8d rules
%8d start conditions
%8d character classes
%8d NFA states
%8d DFA states
%8d DFA states when minimised
%8d of them written out as code
%8d keywords hashed
%8d bytes of tables
`, len(s.Rules), len(s.Conditions), a.Alphabet.Len(), a.NFAStates, a.Subsets, a.Len(), stats.DirectStates, stats.Keywords, stats.TableBytes)
	return &Result{code, append(a.Warnings, program.Warnings...), summary}, nil
}
