package matcher

import "github.com/kleene/kleene/internal/ruleset"

// A Stream tells which patterns of a [Set] match a text that arrives in pieces.
//
// It keeps only the last few hundred bytes, and the matches that are done or under way, so its memory
// does not grow with the text. It is not safe for concurrent use, but the streams of one Set are independent.
type Stream struct{ engine ruleset.Stream }

// NewStream returns a stream to which nothing has been written.
func (s *Set) NewStream() *Stream { return &Stream{s.engine.NewStream()} }

// Write adds p to the text. A piece may end anywhere, even inside a character.
//
// Only a Set in the Perl dialect can make it fail. If a pattern has a look-around or an atomic group that cannot be
// rewritten with ordinary operators, such as a(?!.*b), the stream keeps its whole text. It then refuses a write that
// would take that past 16 MiB, and each [Stream.AppendMatches] searches all of it.
func (s *Stream) Write(p []byte) (n int, err error) {
	if err := s.engine.Write(p); err != nil {
		return 0, err
	}
	return len(p), nil
}

// AppendMatches appends what [Set.AppendMatches] gives for all the bytes written so far. Writing may go on
// afterwards. A pattern that looks at the end of the text, as end$ does, may then cease to match.
func (s *Stream) AppendMatches(dst []int) []int { return s.engine.AppendMatches(dst) }

// Reset begins a new text, and keeps the stream's memory.
func (s *Stream) Reset() { s.engine.Reset() }
