// Package program compiles a tree with look-around and atomic groups into an ε-NFA with
// states for those, which packages product and sweep run.
//
// The ε-edges form no cycle, so each state has one preferred path from each position of a text.
// The state's score there says how far that path gets: it counts the enclosing atomic groups
// whose ends the path passes, and one more if it reaches an Accept. Scores obey
//
//	Accept   1
//	Commit   1 + Next's
//	Atomic   Next's − 1, but at least 0
//	Split    Next's if that is not 0, and otherwise Alt's
//	Read     Next's, beyond the character, if that is in the set; else 0
//	others   Next's if the condition holds; else 0
//
// A path that has passed a Commit is thus never given up for a later choice inside that group.
package program

import (
	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
)

// A Program is never changed once compiled, so goroutines may share it.
type Program struct {
	States     []State
	Sets       []syntax.Set
	Assertions []Assertion
	Start      int32
	Encoding   syntax.Encoding
	Keeps      bool       // it has a \K
	Asserted   syntax.Set // the characters that some assertion reads
	Reach      Reach
}

// An Op is the kind of a State.
type Op uint8

// The kinds of State.
const (
	Accept Op = iota // the end of the pattern, or of an assertion's body
	Read             // to Next over a character of Sets[Arg]
	Split            // to Next, or, less preferred, to Alt
	Look             // to Next where syntax.Look(Arg) holds
	Assert           // to Next where Assertions[Arg] holds
	Save             // to Next, noting the position in slot Arg; \K is a Save of slot 0
	Atomic           // to Next, into an atomic group
	Commit           // to Next, out of one

	// Refer goes over the text of group Arg, in any case that Fold allows: to Next, or to Alt
	// if that text is empty. It has no score, and only a backtracker can follow it.
	Refer
)

// A State is a state of a Program together with its edges.
type State struct {
	Op    Op
	Fold  syntax.Fold
	Depth uint16 // the atomic groups around it, within the same assertion
	Layer Layer
	Floor uint16 // its score is at least this, in any text

	Next, Alt, Arg int32
}

// A Layer counts the changes of direction between the pattern and an assertion inside it.
// The body of a look-behind is read leftwards, from the place where it is asked for.
type Layer uint16

// Leftward reports whether the layer's states read the character before a position.
func (l Layer) Leftward() bool { return l%2 == 1 }

// An Assertion holds where its Entry has a score, or if Negated where it has none.
type Assertion struct {
	Entry   int32
	Negated bool
	Saves   bool // it sets groups when it holds
	Nests   bool // its body has assertions
	Width   int  // the most characters that its body reads, up to width.Unbounded
	Reach   Reach
	Slots   SlotRange // holds all that it sets
}

// A SlotRange is the slots from From up to To, which is left out. The zero value has none.
type SlotRange struct{ From, To int }

// join returns the least range that holds r and other, which must not be empty.
func (r SlotRange) join(other SlotRange) SlotRange {
	if r.To == 0 {
		return other
	}
	return SlotRange{min(r.From, other.From), max(r.To, other.To)}
}

// A Reach bounds, in characters and up to width.Unbounded, how far assertions look from where they stand.
type Reach struct {
	Behind, Ahead int
	GroupsAhead   int  // as Ahead, for those that set groups
	Saves         bool // some do
}

// Alphabet returns the classes of characters that the program can tell apart.
func (p *Program) Alphabet() *compile.Alphabet {
	labels := &compile.ENFA{Sets: p.Sets, Encoding: p.Encoding}
	for _, s := range p.States {
		if s.Op == Look {
			labels.States = append(labels.States, compile.State{Op: compile.OpLook, Arg: s.Arg})
		}
	}
	return compile.NewAlphabet(labels)
}
