package input

import (
	"bytes"
	"encoding/binary"
	"io"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// sampleSize is how much of a source's start is kept as evidence of what it is.
const sampleSize = 512

// keep adds the bytes that have just been read to the sample.
func (s *Source) keep(data []byte) { s.sampled += copy(s.sample[s.sampled:], data) }

// Declared reports whether a mark or the user has said what the source's encoding is.
func (s *Source) Declared() bool { return s.declared }

// Mark returns the byte-order mark that was dropped from the source's start, or "".
func (s *Source) Mark() string { return s.mark }

// Sample returns the start of the decoded text, as far as it has been read.
func (s *Source) Sample() []byte { return s.sample[:s.sampled] }

// EndsLinesInCR reports whether the source evidently has lines that end in CR alone.
func (s *Source) EndsLinesInCR() bool {
	sample := s.Sample()
	if s.sampled < sampleSize {
		sample = bytes.TrimSuffix(sample, []byte{'\n'}) // as an editor on Unix would add
	}
	return bytes.IndexByte(sample, '\n') < 0 && bytes.IndexByte(sample, 0) < 0 &&
		bytes.IndexByte(bytes.Trim(sample, "\r"), '\r') >= 0
}

// FalseMark reports whether the source was decoded for its mark, and is evidently no such text.
func (s *Source) FalseMark() bool {
	if s.mark == "" || s.mark == UTF8Mark {
		return false
	}
	hasASCII := false
	for rest := s.Sample(); utf8.FullRune(rest); {
		r, width := utf8.DecodeRune(rest)
		if r == utf8.RuneError || r < '\a' || '\r' < r && r < '\x1A' {
			return true
		}
		hasASCII = hasASCII || r < utf8.RuneSelf
		rest = rest[width:]
	}
	return !hasASCII && s.sampled > 0
}

// GuessUTF16 returns "utf-16le" or "utf-16be" if the source evidently starts with such text, else "".
// It may read on, so the source's chunks must be finished with.
func (s *Source) GuessUTF16() string {
	if s.declared || bytes.IndexByte(s.sample[:s.sampled], 0) < 0 {
		return ""
	}
	for s.sampled < sampleSize && s.err == nil {
		s.fill(s.sample[s.sampled:])
	}
	little, big := likeness(s.sample[:s.sampled], binary.LittleEndian), likeness(s.sample[:s.sampled], binary.BigEndian)
	switch {
	case little == 0 && big == 0:
		return ""
	case little >= big:
		return "utf-16le"
	}
	return "utf-16be"
}

// GuessUTF16 is Source.GuessUTF16 for a text that has been read.
func GuessUTF16(text string) string {
	s := Source{err: io.EOF}
	s.sampled = copy(s.sample[:], text)
	return s.GuessUTF16()
}

// likeness returns how many of the UTF-16 units in data are ASCII, or 0 if they are not text.
func likeness(data []byte, order binary.ByteOrder) int {
	if len(data)%2 != 0 {
		return 0
	}
	units, ascii, spaces, pairs := len(data)/2, 0, 0, 0
	for ; len(data) > 0; data = data[2:] {
		r := rune(order.Uint16(data))
		switch {
		case r == ' ' || r == '\n' || r == '\t' || r == '\r' || r == '\f':
			ascii, spaces = ascii+1, spaces+1
		case utf16.IsSurrogate(r) && len(data) > 2:
			data = data[2:]
			if utf16.DecodeRune(r, rune(order.Uint16(data))) == unicode.ReplacementChar {
				return 0
			}
		case r < ' ' || 0x7F <= r && r < 0xA0 || 0xE000 <= r && r < 0xF900 || r >= 0xFFFE:
			return 0
		case r < 0x7F:
			ascii++
		case isPlain(data[0]) && isPlain(data[1]):
			pairs++ // common in ASCII that has a stray NUL, and less so in Chinese
		}
	}
	if units < 3 || 2*pairs >= units || spaces == 0 && 2*ascii <= units {
		return 0
	}
	return ascii
}

func isPlain(b byte) bool { return b == '\n' || ' ' <= b && b < 0x7F }
