// Package scan names what every search engine is given and what it answers.
package scan

// A Mode says which match a search is after.
type Mode uint8

// The modes of search.
const (
	First    Mode = iota // the leftmost, and of those the most preferred
	Longest              // the leftmost, and of those the longest
	Earliest             // only whether there is one: the search stops at the first end
	All                  // every end of every pattern
)

// An Input is a text and the part of it to search.
type Input struct {
	Text []byte

	// From is where the search begins, at the start of a character. Only assertions see what precedes it.
	From int

	// Beyond PauseAfter, an engine with no match in progress may stop, so that its caller can skip ahead.
	PauseAfter int

	// Anchored says that a match must start at From.
	Anchored bool
}

// Whole returns the input that searches text from an offset to its end, without a pause.
func Whole(text []byte, from int) Input {
	return Input{Text: text, From: from, PauseAfter: len(text)}
}

// A Span is the bytes of a text from Start up to End.
type Span struct{ Start, End int }

// A Status says how a search ended, and so what the rest of its Result means.
type Status uint8

// The ways in which a search ends.
const (
	NoMatch  Status = iota
	Paused          // no match starts before Stop
	GaveUp          // the engine ran out of memory or credit; no match starts before Start
	Match           // the match is Span
	MatchEnd        // the match ends at End, and starts at or after Start
)

// A Result is the answer to one search.
type Result struct {
	Span
	Stop   int // the text was read up to here
	Status Status
}

// Found reports whether there is a match.
func (r Result) Found() bool { return r.Status >= Match }

// Matched returns the result of a search that has read no further than its match.
func Matched(start, end int) Result {
	return Result{Span: Span{start, end}, Stop: end, Status: Match}
}

// Unset is the offset in the slots of a group that took no part in a match. Slots 0 and 1
// hold the start and end of the match, and slots 2g and 2g+1 those of group g.
const Unset = -1

// UnsetAll fills slots with Unset.
func UnsetAll(slots []int) {
	for len(slots) > 0 {
		slots = slots[copy(slots, unset[:]):]
	}
}

// Copying these is several times as fast as a loop.
var unset = [32]int{
	Unset, Unset, Unset, Unset, Unset, Unset, Unset, Unset, Unset, Unset, Unset, Unset, Unset, Unset, Unset, Unset,
	Unset, Unset, Unset, Unset, Unset, Unset, Unset, Unset, Unset, Unset, Unset, Unset, Unset, Unset, Unset, Unset,
}

// EndOfText is read in place of a character after the last one.
const EndOfText rune = -1
