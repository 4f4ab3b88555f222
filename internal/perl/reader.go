package perl

import (
	"io"
	"sort"
	"unicode/utf8"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/perl/product"
)

// firstRead is the number of bytes after which a reader's text is first searched.
const firstRead = 64

// FindReader is Find for the text from r, up to its first error. With no slots it is Match.
// It holds all that it reads, which is at most about twice what the answer depends on, unless
// the search needs a sweep. That takes the whole text.
func (e *Engine) FindReader(r io.RuneReader, slots []int) bool {
	s := e.Acquire()
	t := transcript{encoding: e.tree.Encoding}
	for size := firstRead; t.readTo(r, size) && !s.settled(t.text, slots); {
		size *= 2
	}
	s.Open(t.text, 0)
	_, found := s.find(slots)
	e.Release(s)
	if found {
		t.locate(slots)
	}
	return found
}

// settled reports whether no text that follows this one could change the first match.
func (s *Searcher) settled(text []byte, slots []int) bool {
	if s.longest && slots != nil {
		return false
	}
	s.Open(text, 0)
	mode := product.Anywhere
	if s.anchored {
		mode = product.Anchored
	}
	result := s.dfa(len(slots)).Search(text, 0, mode, len(text), slots)
	if result.Outcome == product.Matched && len(slots) > 2 && s.program.Reach.Saves {
		result.Stop = max(result.Stop, s.rightEdge(slots[1]))
	}
	return result.Outcome != product.Overflow && result.Stop < len(text)
}

// A transcript is the characters of a reader, in the pattern's encoding.
type transcript struct {
	encoding syntax.Encoding
	text     []byte
	offset   int     // of the end of text, as the reader counts
	shifts   []shift // after each character that the reader gave another width
}

// A shift says by how much the reader's offsets exceed the transcript's, from one of those on.
type shift struct{ from, by int }

// readTo reads until the text has so many bytes, and reports whether the reader may have more.
func (t *transcript) readTo(r io.RuneReader, size int) bool {
	for len(t.text) < size {
		char, width, err := r.ReadRune()
		if err != nil || char == -1 || width <= 0 {
			return false
		}
		before := len(t.text)
		t.append(char, width)
		t.offset += width
		if len(t.text)-before != width {
			t.shifts = append(t.shifts, shift{len(t.text), t.offset - len(t.text)})
		}
	}
	return true
}

func (t *transcript) append(char rune, width int) {
	const stray = 0xFF // is in no UTF-8 character
	switch {
	case t.encoding == syntax.Bytes:
		t.text = append(t.text, byte(min(uint32(char), stray)))
	case t.encoding == syntax.UTF8 && char == utf8.RuneError && width == 1:
		t.text = append(t.text, stray)
	default:
		t.text = utf8.AppendRune(t.text, char)
	}
}

// locate turns offsets in the transcript into the reader's.
func (t *transcript) locate(slots []int) {
	for i, at := range slots {
		passed := sort.Search(len(t.shifts), func(n int) bool { return t.shifts[n].from > at })
		if passed > 0 {
			slots[i] += t.shifts[passed-1].by
		}
	}
}
