package syntax

import "unicode/utf8"

// An Encoding says how the bytes of a text make characters.
type Encoding uint8

const (
	// UTF8 reads each byte that is not UTF-8 as U+FFFD, as package regexp does.
	UTF8 Encoding = iota
	// UTF8Raw reads a byte b that is not UTF-8 as the character RawByte+b, so a pattern can name it.
	UTF8Raw
	// Bytes reads each byte as the character of that number.
	Bytes
)

// RawByte is the base of the surrogates that stand for stray bytes under UTF8Raw.
const RawByte = 0xDC00

// Decode returns the first character of text, which must not be empty, and its width.
func (e Encoding) Decode(text []byte) (r rune, width int) {
	if text[0] < utf8.RuneSelf || e == Bytes {
		return rune(text[0]), 1
	}
	if r, width = utf8.DecodeRune(text); width == 1 && e == UTF8Raw {
		r = RawByte + rune(text[0])
	}
	return r, width
}

// DecodeLast returns the last character of text, which must not be empty, and its width.
func (e Encoding) DecodeLast(text []byte) (r rune, width int) {
	last := text[len(text)-1]
	if last < utf8.RuneSelf || e == Bytes {
		return rune(last), 1
	}
	if r, width = utf8.DecodeLastRune(text); width == 1 && e == UTF8Raw {
		r = RawByte + rune(last)
	}
	return r, width
}
