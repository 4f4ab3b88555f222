package spec

import (
	"fmt"
	"sort"
	"strings"
	"unicode/utf8"
)

// An escapedText is a spec in which the lines that are not UTF-8 have each byte beyond ASCII
// written as \xNN. In a pattern that is the byte itself, in brackets too.
type escapedText struct {
	text  string
	marks []mark // ascending
}

// A mark is the place after an escaped byte, in both texts.
type mark struct{ plain, escaped int }

// escapeLatin1 changes nothing under unicode, where \xNN is a character.
func escapeLatin1(text string, unicode bool) escapedText {
	if unicode || utf8.ValidString(text) {
		return escapedText{text: text}
	}
	var (
		b      strings.Builder
		marks  []mark
		offset int
	)
	for line := range strings.Lines(text) {
		valid := utf8.ValidString(line)
		afterBackslash := false
		for _, c := range []byte(line) {
			offset++
			if valid || c < utf8.RuneSelf {
				b.WriteByte(c)
				afterBackslash = c == '\\' && !afterBackslash
				continue
			}
			if !afterBackslash {
				b.WriteByte('\\')
			}
			fmt.Fprintf(&b, "x%02x", c)
			marks = append(marks, mark{offset, b.Len()})
			afterBackslash = false
		}
	}
	return escapedText{b.String(), marks}
}

// lastMark returns the mark before the first for which beyond is true.
func (e escapedText) lastMark(beyond func(mark) bool) mark {
	i := sort.Search(len(e.marks), func(i int) bool { return beyond(e.marks[i]) })
	if i == 0 {
		return mark{}
	}
	return e.marks[i-1]
}

func (e escapedText) offset(plain int) int {
	m := e.lastMark(func(m mark) bool { return m.plain > plain })
	return m.escaped + plain - m.plain
}

// slice returns what stands for a range of the plain text.
func (e escapedText) slice(from, to int) string { return e.text[e.offset(from):e.offset(to)] }

// advance returns the offset in the plain text that lies n escaped bytes after another.
func (e escapedText) advance(plain, n int) int {
	escaped := e.offset(plain) + n
	m := e.lastMark(func(m mark) bool { return m.escaped > escaped })
	return m.plain + escaped - m.escaped
}

// WarnOfLatin1 warns of a byte that is not UTF-8 in a pattern or a Go literal. One warning serves a whole spec.
func (s *Spec) WarnOfLatin1(offset int) {
	if s.warnedOfLatin1 {
		return
	}
	s.warnedOfLatin1 = true
	c := s.Source.Text[offset]
	cure := fmt.Sprintf(`save the spec as UTF-8, or write \x%02x if the input is in the spec's code page`, c)
	if s.Options.Unicode {
		cure = "save the spec as UTF-8"
	}
	s.Warnings = append(s.Warnings, s.Source.Warnf(offset, "the spec is not UTF-8, so this is the byte 0x%02X and no UTF-8 character; %s", c, cure))
}
