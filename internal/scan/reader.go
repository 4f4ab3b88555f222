package scan

import (
	"io"
	"unicode/utf8"

	"github.com/kleene/kleene/compile/syntax"
)

// A Reader gives the characters that an encoding would find in the bytes behind an io.RuneReader.
//
// A rune reader hides the value of a byte that is not UTF-8. The encodings that tell such bytes
// apart get it back if the source can unread a rune and read a byte, as the standard ones can.
type Reader struct {
	source   io.RuneReader
	encoding syntax.Encoding
	pending  [utf8.UTFMax]byte // under Bytes, the last rune
	from, to uint8             // what is still to be given of it
}

type rereader interface {
	UnreadRune() error
	io.ByteReader
}

// NewReader returns a reader of source's characters, up to its first error.
func NewReader(source io.RuneReader, encoding syntax.Encoding) Reader {
	return Reader{source: source, encoding: encoding}
}

// A Char is a character and its width in bytes, or EndOfText and 0.
type Char struct {
	Rune  rune
	Width int
}

// Read returns the next character.
func (r *Reader) Read() Char {
	if r.from < r.to {
		r.from++
		return Char{rune(r.pending[r.from-1]), 1}
	}
	char, width, err := r.source.ReadRune()
	switch {
	case err != nil || width <= 0 || char == EndOfText:
		return Char{EndOfText, 0}
	case uint32(char) > utf8.MaxRune:
		char = utf8.RuneError
	case char < utf8.RuneSelf || r.encoding == syntax.UTF8:
	case char == utf8.RuneError && width == 1:
		char = r.stray()
	case r.encoding == syntax.Bytes && width == utf8.RuneLen(char):
		utf8.EncodeRune(r.pending[:], char)
		r.from = 1
		r.to = uint8(width)
		return Char{rune(r.pending[0]), 1}
	}
	return Char{char, width}
}

// stray returns the character of the byte that has just been read as U+FFFD.
func (r *Reader) stray() rune {
	value := byte(0xFF) // stands for them all if the source cannot say which it was
	if source, ok := r.source.(rereader); ok && source.UnreadRune() == nil {
		if b, err := source.ReadByte(); err == nil {
			value = b
		}
	}
	char, _ := r.encoding.Decode([]byte{value})
	return char
}

// A Handover is how far a search of a reader has come, since a reader cannot be read again.
type Handover struct {
	Threads []int32     // of the ε-NFA; the caller must not change them
	Before  syntax.Kind // of the last character that the threads have taken
	Next    Char        // has been read, and not taken
}
