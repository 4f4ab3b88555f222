// Package overlap finds the patterns of a list that share a word, or that earlier ones leave no word for.
package overlap

import (
	"iter"
	"slices"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/dfa"
	"github.com/kleene/kleene/internal/fa/language"
	"github.com/kleene/kleene/internal/fa/machine"
	"github.com/kleene/kleene/internal/fa/nfa"
)

// A Kind is what is wrong with a pattern.
type Kind uint8

// The kinds of Finding.
const (
	Shares  Kind = iota // it shares a word with an earlier one
	Covered             // the earlier ones together have all its words
	Empty               // it has no word
)

// A Finding is about one pattern. Patterns are known by their places in the list.
type Finding struct {
	Kind    Kind
	Pattern int
	Earlier int    // if it Shares
	Word    string // a shortest one that they share
}

type finder struct {
	*nfa.NFA
	languages []*language.Language
	simulated bool
}

// Find yields the findings in the order of the list. An error ends it, and comes with the question that was not answered.
func Find(u dfa.Universe, languages []*language.Language) (iter.Seq2[Finding, error], error) {
	var graphs []*compile.Graph
	for _, l := range languages {
		graphs = append(graphs, &l.Machine.Graph)
	}
	n, err := nfa.New(u, graphs...)
	if err != nil {
		return nil, err
	}
	f := &finder{NFA: n, languages: languages}
	return func(yield func(Finding, error) bool) {
		meetings, known := n.Meetings()
		var all []int
		for pattern := range languages {
			candidates := all
			if known {
				candidates = meetings[pattern]
			}
			if !f.examine(pattern, candidates, yield) {
				return
			}
			all = append(all, pattern)
		}
	}, nil
}

// examine compares a pattern with the earlier ones that it may share a word with. It reports whether to go on.
func (f *finder) examine(pattern int, candidates []int, yield func(Finding, error) bool) bool {
	if len(f.Starts[pattern]) == 0 {
		return yield(Finding{Kind: Empty, Pattern: pattern}, nil)
	}
	var rivals []int
	for _, earlier := range candidates {
		finding := Finding{Kind: Shares, Pattern: pattern, Earlier: earlier}
		w, err := f.shortest(dfa.Intersection, pattern, earlier)
		if err != nil {
			yield(finding, err)
			return false
		}
		if w == nil {
			continue
		}
		finding.Word = w.Word
		if !yield(finding, nil) {
			return false
		}
		rivals = append(rivals, earlier)
	}
	if len(rivals) == 0 {
		return true
	}
	w, err := f.shortest(dfa.Difference, pattern, rivals...)
	return w != nil || yield(Finding{Kind: Covered, Pattern: pattern}, err) && err == nil
}

// shortest compares a pattern with the union of others. Simulation costs the square of the whole
// list, so it waits for a question that needs it.
func (f *finder) shortest(op dfa.Operation, pattern int, others ...int) (*dfa.Witness, error) {
	var starts []int32
	for _, other := range others {
		starts = append(starts, f.Starts[other]...)
	}
	w, err := f.Shortest(op, f.Starts[pattern], starts)
	if !machine.IsLimit(err) {
		return w, err
	}
	if !f.simulated {
		f.simulated = true
		if f.Simulate() {
			return f.shortest(op, pattern, others...)
		}
	}
	return f.languages[pattern].Shortest(op, f.union(others))
}

// union joins by halves, since each step copies its operands.
func (f *finder) union(patterns []int) *language.Language {
	if len(patterns) == 1 {
		return f.languages[patterns[0]]
	}
	halves := slices.Collect(slices.Chunk(patterns, (len(patterns)+1)/2))
	return f.union(halves[0]).Union(f.union(halves[1]))
}
