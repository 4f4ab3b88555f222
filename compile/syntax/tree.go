// Package syntax parses the patterns of every dialect into one kind of tree.
package syntax

// A Tree is a parsed pattern, with what its dialect says about matching it.
type Tree struct {
	Root     *Node
	Encoding Encoding
	Longest  bool     // leftmost-longest, not leftmost-first
	Groups   []string // names of the capture groups, "" if unnamed; element 0 is the whole match
	NamesCR  bool     // a carriage return is written in the pattern, in any spelling

	// Perl says that the pattern was read as Perl's. Then a turn of an unbounded repetition
	// that matches the empty word is its last, which can change the match that is preferred.
	Perl bool
}

// An Op is the kind of a Node.
type Op uint8

// The kinds of Node, and the fields that each uses.
const (
	OpEmpty     Op = iota // the empty word
	OpLiteral             // Text (not empty), under Fold
	OpSet                 // one character of Set; the empty Set is the empty language
	OpLook                // the empty word, where Look holds
	OpConcat              // each of Sub in turn
	OpAlternate           // one of Sub, the earlier preferred
	OpRepeat              // Sub[0], Min to Max times; the fewest preferred if Lazy
	OpCapture             // Sub[0], recorded as group Group

	// The kinds after OpCapture have no ε-NFA, and package compile refuses them.

	OpAhead         // the empty word, where a match of Sub[0] starts
	OpNotAhead      // the empty word, where none starts
	OpBehind        // the empty word, where a match of Sub[0] ends
	OpNotBehind     // the empty word, where none ends
	OpAtomic        // the preferred match of Sub[0], and no other
	OpKeep          // the empty word; the match is reported as starting here
	OpBackReference // the text of group Group again, under Fold; see Options.BackReferences
)

// Unbounded is the Max of a repetition with no upper limit.
const Unbounded = -1

// A Node is one operator of a pattern. Nodes may be shared and are never changed once built.
type Node struct {
	Op       Op
	Fold     Fold
	Lazy     bool
	Look     Look
	Min, Max int
	Group    int
	Text     []rune
	Set      Set
	Sub      []*Node
}
