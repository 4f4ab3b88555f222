package main

import (
	"strings"
	"unicode"

	"github.com/kleene/kleene/internal/clip"
)

// caretReach is how many characters of a long pattern are shown before the caret.
const caretReach = 60

// pointAt returns two indented lines: pattern, and a caret under the byte at offset.
func pointAt(pattern string, offset int) string {
	offset = max(0, min(offset, len(pattern)))
	before, after := []rune(pattern[:offset]), []rune(clip.Text(pattern[offset:]))
	if len(before) > caretReach {
		before = append([]rune("..."), before[len(before)-caretReach:]...)
	}
	var indent strings.Builder
	for _, r := range before {
		switch {
		case r == '\t':
			indent.WriteByte('\t')
		case unicode.Is(unicode.Mn, r):
		case isWide(r):
			indent.WriteString("  ")
		default:
			indent.WriteByte(' ')
		}
	}
	return "  " + strings.Map(visible, string(before)+string(after)) + "\n  " + indent.String() + "^"
}

// visible keeps control characters from acting on the terminal.
func visible(r rune) rune {
	if unicode.IsControl(r) && r != '\t' {
		return unicode.ReplacementChar
	}
	return r
}

// isWide reports whether r is in one of the main blocks that terminals draw two columns wide.
func isWide(r rune) bool {
	return 0x2E80 <= r && r <= 0xA4CF || 0xAC00 <= r && r <= 0xD7A3 || 0xFF01 <= r && r <= 0xFF60 ||
		0x1F300 <= r && r <= 0x1FAFF || 0x20000 <= r && r <= 0x3FFFD
}
