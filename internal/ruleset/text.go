package ruleset

import (
	"unicode/utf8"

	"github.com/kleene/kleene/compile/syntax"
)

// align returns the first offset from at on where a character starts, or the end of the text.
func align(encoding syntax.Encoding, text []byte, at int) int {
	if at == 0 || at == len(text) || utf8.RuneStart(text[at]) || encoding == syntax.Bytes {
		return at
	}
	start := lastStart(text, at)
	_, width := utf8.DecodeRune(text[start:])
	return max(at, start+width)
}

// lastStart returns where the character that holds text[at] begins if it is valid UTF-8.
func lastStart(text []byte, at int) int {
	floor := max(at-(utf8.UTFMax-1), 0)
	for at > floor && !utf8.RuneStart(text[at]) {
		at--
	}
	return at
}

// wholeChars returns text without the bytes at its end that more bytes could make into one character.
func wholeChars(encoding syntax.Encoding, text []byte) []byte {
	if len(text) == 0 || encoding == syntax.Bytes {
		return text
	}
	start := lastStart(text, len(text)-1)
	if utf8.FullRune(text[start:]) {
		return text
	}
	return text[:start]
}
