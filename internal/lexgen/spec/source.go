package spec

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// A Source is the text of a spec, with LF line ends and no byte-order mark.
type Source struct {
	Name  string
	Text  string
	lines []int // the offset of each line
}

// NewSource decodes a file as editors save it.
func NewSource(name string, data []byte) *Source {
	text := string(data)
	switch {
	case strings.HasPrefix(text, "\xFF\xFE\x00\x00"):
		text = fromUTF32(data, binary.LittleEndian)
	case strings.HasPrefix(text, "\x00\x00\xFE\xFF"):
		text = fromUTF32(data, binary.BigEndian)
	case strings.HasPrefix(text, "\xFF\xFE") || hasUnits(text, "%\x00%\x00"):
		text = fromUTF16(data, binary.LittleEndian)
	case strings.HasPrefix(text, "\xFE\xFF") || hasUnits(text, "\x00%\x00%"):
		text = fromUTF16(data, binary.BigEndian)
	}
	text = strings.ReplaceAll(strings.TrimLeft(text, "\uFEFF"), "\r\n", "\n")
	if !strings.Contains(strings.TrimRight(text, "\n"), "\n") { // a tool may have added a last LF to lines that end in CR
		text = strings.ReplaceAll(text, "\r", "\n")
	}
	if !strings.HasSuffix(text, "\n") {
		text += "\n"
	}
	s := &Source{Name: name, Text: text, lines: []int{0}}
	for i := range len(text) - 1 {
		if text[i] == '\n' {
			s.lines = append(s.lines, i+1)
		}
	}
	return s
}

// hasUnits reports whether UTF-16 units stand in text at an even offset, and no plain %% does.
// That tells the byte order of a spec with no mark.
func hasUnits(text, units string) bool {
	return strings.Index(text, units)%2 == 0 && !strings.Contains(text, "%%")
}

func fromUTF32(data []byte, order binary.ByteOrder) string {
	chars := make([]rune, len(data)/4)
	for i := range chars {
		chars[i] = rune(order.Uint32(data[4*i:]))
	}
	return string(chars)
}

func fromUTF16(data []byte, order binary.ByteOrder) string {
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = order.Uint16(data[2*i:])
	}
	return string(utf16.Decode(units))
}

// Line returns the number of the line that holds the offset, from 1.
func (s *Source) Line(offset int) int {
	line, _ := slices.BinarySearch(s.lines, offset+1)
	return line
}

// A Diagnostic is an error or a warning about a place in a spec.
type Diagnostic struct {
	Source *Source
	Offset int
	Cause  string
}

// Errorf returns a diagnostic for the given offset.
func (s *Source) Errorf(offset int, format string, args ...any) *Diagnostic {
	return &Diagnostic{s, min(max(offset, 0), len(s.Text)-1), fmt.Sprintf(format, args...)}
}

// Warnf is Errorf for a warning.
func (s *Source) Warnf(offset int, format string, args ...any) *Diagnostic {
	return s.Errorf(offset, "warning: "+format, args...)
}

// Place returns "file:line:column" for an offset.
func (s *Source) Place(offset int) string {
	line := s.Line(offset)
	return fmt.Sprintf("%s:%d:%d", s.Name, line, offset-s.lines[line-1]+1)
}

// Error returns "file:line:column: cause", then the line, then a caret under the place.
func (d *Diagnostic) Error() string {
	const reach = 120 // bytes shown on either side
	line := d.Source.Line(d.Offset)
	before := d.Source.Text[d.Source.lines[line-1]:d.Offset]
	after, _, _ := strings.Cut(d.Source.Text[d.Offset:], "\n")
	if len(before) > reach {
		before = "..." + before[len(before)-reach:]
	}
	if len(after) > reach {
		after = after[:reach] + "..."
	}
	printable := func(r rune) rune {
		if r < ' ' && r != '\t' || r == 0x7F {
			return utf8.RuneError
		}
		return r
	}
	blank := func(r rune) rune {
		if r == '\t' {
			return r
		}
		return ' '
	}
	return fmt.Sprintf("%s: %s\n\t%s\n\t%s^", d.Source.Place(d.Offset), d.Cause,
		strings.Map(printable, before+after), strings.Map(blank, before))
}
