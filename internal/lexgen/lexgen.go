// Package lexgen turns a flex spec into a Go scanner: package spec parses it, gocode translates
// its actions, analysis builds its automaton, and emit writes the file.
package lexgen

import (
	"cmp"
	"fmt"
	"slices"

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

// Generate returns the scanner for a spec. The target's package is for a spec that names none,
// and neighbours are the other files of its folder.
func Generate(s *spec.Spec, target emit.Target, neighbours ...gocode.File) (*Result, error) {
	program, err := gocode.Translate(s, gocode.Folder{Package: target.Package, Files: neighbours})
	if err != nil {
		return nil, err
	}
	a, err := analysis.Build(s, actions(s, program))
	if err != nil {
		return nil, err
	}
	target.Package = program.Package
	code, stats, err := emit.Scanner(s, program, a, target)
	if err != nil {
		return nil, err
	}
	if err := program.CheckNames(s, stats.Names); err != nil {
		return nil, err
	}
	warnings := slices.Concat(s.Warnings, a.Warnings, program.Warnings)
	slices.SortStableFunc(warnings, func(a, b *spec.Diagnostic) int { return cmp.Compare(a.Offset, b.Offset) })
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
	return &Result{code, warnings, summary}, nil
}

// actions returns what the code of each rule may do, the pre-action included.
func actions(s *spec.Spec, program *gocode.Program) []analysis.Action {
	list := make([]analysis.Action, len(s.Rules))
	for i, r := range s.Rules {
		action := program.Actions[r.Action]
		uses := action.Uses | program.PreAction.Uses
		list[i] = analysis.Action{Rejects: uses&gocode.Reject != 0, Advances: uses&gocode.Advances != 0, Stalls: action.Stalls}
	}
	return list
}
