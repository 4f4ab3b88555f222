// Package analysis builds the automaton of a spec, and finds the rules that cannot work as written.
package analysis

import (
	"slices"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/dfa"
	"github.com/kleene/kleene/internal/lexgen/spec"
)

// maxStates limits subset construction.
const maxStates = 100_000

// Dead is the state from which nothing matches.
const Dead = 0

// An Automaton is the minimal DFA of a spec's rules, beside those that part heads from trailing
// context. Rules are numbered as in the spec from 0, and the default rule comes after them.
type Automaton struct {
	dfa.DFA // Starts has two states for each start condition: within a line, and at its start
	// Open is the least state that has a way on. Those between it and Dead end a match at once.
	Open     int32
	Trails   []Trail // of each rule of the spec
	Warnings []*spec.Diagnostic
	// SkipsMark says that a byte-order mark at the start of the input is passed over.
	SkipsMark bool

	NFAStates, Subsets int // sizes on the way
}

// An Action is what the code of a rule may do.
type Action struct {
	Rejects  bool
	Advances bool // it may get the scan past an empty token
	Stalls   bool // it makes every token empty, and does not advance
}

// Build returns the automaton of a spec. Accepts lists, for each state, the rules that can get
// their turn there: the first, and the next after each that may reject.
// The error is a *spec.Diagnostic.
func Build(s *spec.Spec, actions []Action) (*Automaton, error) {
	heaviest, err := tryAlone(s)
	if err != nil {
		return nil, err
	}
	d, nfaStates, err := subsets(s, s.Rules)
	if err != nil {
		return nil, blame(s, heaviest, err)
	}
	a := &Automaton{NFAStates: nfaStates, Subsets: d.Len(), SkipsMark: s.Options.Unicode && !slices.ContainsFunc(s.Rules, wantsMark)}
	all := slices.Clone(d.Accepts)
	for state, rules := range all {
		if last := slices.IndexFunc(rules, func(r int32) bool { return int(r) == len(s.Rules) || !actions[r].Rejects }); last >= 0 {
			d.Accepts[state] = rules[:last+1]
		}
	}
	a.Warnings = warnings(s, actions, d, all)
	minimal, _ := d.Minimize()
	a.DFA = *minimal
	if err := a.addTrails(s); err != nil {
		return nil, err
	}
	a.renumber()
	return a, nil
}

// wantsMark reports whether a rule names the byte-order mark, other than as one of all the characters around it.
func wantsMark(r spec.Rule) bool {
	const mark = 0xFEFF
	var names func(n *syntax.Node) bool
	names = func(n *syntax.Node) bool {
		return slices.Contains(n.Text, mark) || n.Set.Contains(mark) && !n.Set.Contains(mark-1) || slices.ContainsFunc(n.Sub, names)
	}
	return names(whole(r.Pattern))
}

// whole returns all that a rule reads.
func whole(r *syntax.Rule) *syntax.Node {
	switch {
	case r == nil:
		return &syntax.Node{Op: syntax.OpSet}
	case r.Trail == nil:
		return r.Head
	}
	return &syntax.Node{Op: syntax.OpConcat, Sub: []*syntax.Node{r.Head, r.Trail}}
}

type construction func(syntax.Encoding, ...*syntax.Node) (*compile.ENFA, error)

// determinize builds the DFA of one pattern, over the pattern's own alphabet if none is given.
func determinize(s *spec.Spec, thompson construction, alphabet *compile.Alphabet, pattern *syntax.Node) (*dfa.DFA, error) {
	e, err := thompson(s.Encoding(), pattern)
	if err != nil {
		return nil, err
	}
	if alphabet == nil {
		alphabet = compile.NewAlphabet(e)
	}
	return dfa.Build(e, alphabet, maxStates)
}

// subsets builds the DFA of some rules and the default rule.
func subsets(s *spec.Spec, rules []spec.Rule) (d *dfa.DFA, nfaStates int, err error) {
	var patterns []*syntax.Node
	for _, r := range rules {
		patterns = append(patterns, whole(r.Pattern))
	}
	patterns = append(patterns, &syntax.Node{Op: syntax.OpSet, Set: syntax.Set{}.Complement()})
	e, err := compile.Thompson(s.Encoding(), patterns...)
	if err != nil {
		return nil, 0, err
	}
	starts := make([][]int32, 2*len(s.Conditions))
	for i := range starts {
		starts[i] = []int32{e.Entries[len(rules)]}
	}
	for i, r := range rules {
		for _, c := range r.Conditions {
			if r.Pattern == nil {
				break
			}
			if starts[2*c+1] = append(starts[2*c+1], e.Entries[i]); !r.Pattern.BeginLine {
				starts[2*c] = append(starts[2*c], e.Entries[i])
			}
		}
	}
	d, err = dfa.Build(e, compile.NewAlphabet(e), maxStates, starts...)
	return d, len(e.States), err
}

// include adds the states of d, and returns its start.
func (a *Automaton) include(d *dfa.DFA) int32 {
	first := int32(a.Len())
	for _, to := range d.Next {
		a.Next = append(a.Next, first+to)
	}
	a.Accepts = append(a.Accepts, d.Accepts...)
	return first + d.Starts[0]
}

// renumber makes all dead states one, and orders the rest as Open promises.
func (a *Automaton) renumber() {
	dead := make([]bool, a.Len())
	for s := range int32(a.Len()) {
		dead[s] = len(a.Accepts[s]) == 0 && !slices.ContainsFunc(a.Row(s), func(to int32) bool { return to != s })
	}
	var closed, open []int32
	for s := range int32(a.Len()) {
		if slices.ContainsFunc(a.Row(s), func(to int32) bool { return !dead[to] }) {
			open = append(open, s)
		} else if !dead[s] {
			closed = append(closed, s)
		}
	}
	order, numbers := slices.Concat(closed, open), make([]int32, a.Len())
	for i, s := range order {
		numbers[s] = int32(i + 1)
	}
	next, accepts := make([]int32, a.Alphabet.Len(), len(a.Next)+a.Alphabet.Len()), [][]int32{Dead: nil}
	for _, s := range order {
		for _, to := range a.Row(s) {
			next = append(next, numbers[to])
		}
		accepts = append(accepts, a.Accepts[s])
	}
	a.Next, a.Accepts, a.Open = next, accepts, int32(len(closed)+1)
	for i, s := range a.Starts {
		a.Starts[i] = numbers[s]
	}
	for i := range a.Trails {
		if t := &a.Trails[i]; t.Kind == Variable {
			t.Head, t.Tail = numbers[t.Head], numbers[t.Tail]
		}
	}
}
