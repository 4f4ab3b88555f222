// Package compile turns syntax trees into automata: Thompson's ε-NFA, the ε-free NFA that
// subset construction reads, and the classes of characters that they can tell apart.
package compile

import "github.com/kleene/kleene/compile/syntax"

// An ENFA is a nondeterministic automaton with ε-edges. Once in use it must not be changed;
// any number of goroutines may then share it.
type ENFA struct {
	States   []State
	Sets     []syntax.Set
	Start    int32   // accepts what any pattern does, the earlier preferred
	Entries  []int32 // where each pattern starts by itself
	Encoding syntax.Encoding
}

// An Op says what the edges out of a State are.
type Op uint8

// The kinds of State. The last three have only ε-edges.
const (
	OpChar   Op = iota // to Next on the character Arg
	OpSet              // to Next on a character of Sets[Arg]
	OpAccept           // no edge: pattern number Arg has matched
	OpSplit            // to Next, or, less preferred, to Arg
	OpLook             // to Next where the assertion syntax.Look(Arg) holds
	OpSave             // to Next, noting the position in capture slot Arg
)

// A State is a state of an ENFA together with its edges.
type State struct {
	Op        Op
	Next, Arg int32
}

// Reads reports whether s has an edge on the character r.
func (e *ENFA) Reads(s State, r rune) bool {
	if s.Op == OpSet {
		return e.Sets[s.Arg].Contains(r)
	}
	return s.Op == OpChar && s.Arg == r
}
