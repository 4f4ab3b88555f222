package cache

import (
	"sync"
	"sync/atomic"
	"unicode/utf8"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/scan"
)

// Columns are the transitions that each state of a DFA has: one for each class of
// an alphabet, and then one for the end of the text. They are safe for concurrent use.
type Columns struct {
	*compile.Alphabet
	Kinds  scan.Kinds
	End    int32
	narrow [256]uint8

	pages   atomic.Pointer[Pages]
	decoded atomic.Int32 // characters, while there are no pages

	highOnce  sync.Once
	highAlike bool
}

// NewColumns returns the columns for automata with this alphabet and encoding.
func NewColumns(alphabet *compile.Alphabet, encoding syntax.Encoding) *Columns {
	c := &Columns{Alphabet: alphabet, Kinds: scan.Kinds{Encoding: encoding}, End: int32(alphabet.Len())}
	for b := range c.narrow {
		c.narrow[b] = Wide
		if class := alphabet.ByteClass(byte(b)); class >= 0 {
			c.narrow[b] = uint8(class)
		}
	}
	for _, reversed := range []bool{false, true} {
		if alphabet.Remember(syntax.KindUnicodeWord, reversed) != alphabet.Remember(syntax.KindOther, reversed) {
			c.Kinds.Allow(syntax.WordBoundary)
		}
	}
	return c
}

// Count returns the number of columns.
func (c *Columns) Count() int { return int(c.End) + 1 }

// Char returns a character that stands for a column.
func (c *Columns) Char(column int32) rune {
	if column == c.End {
		return scan.EndOfText
	}
	return c.Least(column)
}

// Of returns the column of a character.
func (c *Columns) Of(char rune) int32 {
	if uint32(char) < utf8.RuneSelf {
		return c.Narrow(byte(char))
	}
	if char == scan.EndOfText {
		return c.End
	}
	return c.Class(char)
}

// At returns the column and width of what stands at an offset of a text.
func (c *Columns) At(text []byte, at int) (column int32, width int) {
	if uint(at) < uint(len(text)) && text[at] < utf8.RuneSelf {
		return int32(c.narrow[text[at]]), 1
	}
	return c.wideAt(text, at)
}

func (c *Columns) wideAt(text []byte, at int) (column int32, width int) {
	if at >= len(text) {
		return c.End, 0
	}
	return c.decode(text[at:])
}

// Wide is what Narrow returns for a byte that is not a whole character. No ASCII byte has that column, since
// classes are numbered in the order of their least members; under Bytes the last byte may, and is then just slower.
const Wide = 0xFF

// Narrow returns the column of a byte, or Wide.
func (c *Columns) Narrow(b byte) int32 { return int32(c.narrow[b]) }

// Before is At for what ends at an offset. The start of the text is in the last column, with a width of 1.
func (c *Columns) Before(text []byte, at int) (column int32, width int) {
	if at > 0 && text[at-1] < utf8.RuneSelf {
		return c.Narrow(text[at-1]), 1
	}
	return c.wideBefore(text, at)
}

func (c *Columns) wideBefore(text []byte, at int) (column int32, width int) {
	if at == 0 {
		return c.End, 1
	}
	char, width := c.Kinds.Encoding.DecodeLast(text[:at])
	return c.Class(char), width
}

// lastChar returns the start of the character that ends at an offset.
func (c *Columns) lastChar(text []byte, end int) int {
	if text[end-1] < utf8.RuneSelf {
		return end - 1
	}
	_, width := c.wideBefore(text, end)
	return end - width
}

// holdsAllHigh reports whether every character beyond ASCII is in a column.
func (c *Columns) holdsAllHigh(column int32) bool {
	if column != c.Class(utf8.RuneSelf) {
		return false
	}
	c.highOnce.Do(func() {
		c.highAlike = true
		for class, set := range c.Sets() {
			if int32(class) != column && set[len(set)-1].Hi >= utf8.RuneSelf {
				c.highAlike = false
			}
		}
	})
	return c.highAlike
}
