package matcher

import (
	"io"
	"iter"
	"slices"

	"github.com/kleene/kleene/internal/simd"
)

// A Line is a line that [Regexp.Lines] has found.
type Line struct {
	Number int64  // from 1
	Offset int64  // of its first byte in the input
	Text   []byte // without its terminator; valid only for its turn of the loop
}

const (
	readSize      = 64 << 10
	maxEmptyReads = 100
)

// Lines yields the lines from r that contain a match, each as soon as it has been read. A line ends
// in \n or \r\n. Memory is bounded by the longest line, however long the input is.
// If reading fails, the error comes last, after the matches among the complete lines.
func (re *Regexp) Lines(r io.Reader) iter.Seq2[Line, error] {
	return func(yield func(Line, error) bool) {
		s := re.NewLineSearcher(LineOptions{CRLF: true})
		buffer, next := make([]byte, 0, readSize), Line{Number: 1}
		var spans []Span
		for {
			if len(buffer) > cap(buffer)-readSize/4 {
				buffer = slices.Grow(buffer, cap(buffer))
			}
			n, err := readSome(r, buffer[len(buffer):cap(buffer)])
			partial := len(buffer)
			buffer = buffer[:partial+n]
			whole := len(buffer)
			if err != io.EOF {
				if whole = simd.LastIndexByte(buffer[partial:], '\n') + 1; whole > 0 {
					whole += partial
				}
			}
			counted := 0
			spans = s.AppendLines(spans[:0], buffer[:whole])
			for _, span := range spans {
				next.Number, counted = next.Number+int64(simd.Count(buffer[counted:span.Start], '\n')), span.Start
				content, _ := s.engine.LineEnd(buffer[:whole], span.End-1)
				if !yield(Line{next.Number, next.Offset + int64(span.Start), buffer[span.Start:content:content]}, nil) {
					return
				}
			}
			if err != nil {
				if err != io.EOF {
					yield(Line{}, err)
				}
				return
			}
			if whole > 0 {
				next.Number += int64(simd.Count(buffer[counted:whole], '\n'))
				next.Offset += int64(whole)
				buffer = buffer[:copy(buffer, buffer[whole:])]
			}
		}
	}
}

// readSome returns data or an error, even from a reader that keeps returning neither.
func readSome(r io.Reader, b []byte) (int, error) {
	for range maxEmptyReads {
		if n, err := r.Read(b); n > 0 || err != nil {
			return n, err
		}
	}
	return 0, io.ErrNoProgress
}
