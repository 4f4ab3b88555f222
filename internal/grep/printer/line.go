package printer

import (
	"bytes"
	"unicode/utf8"

	"github.com/kleene/kleene/matcher"
)

// A cursor is the matches of a block that are not yet printed.
type cursor struct {
	matches []matcher.Span
	located bool // the search found them; otherwise the printer must
}

// printLines prints any number of lines that start at p.printed, and advances it.
func (p *Printer) printLines(text []byte, r *role) {
	if r.whole && !p.hasHead && len(text) > 0 && (!p.OnlyUTF8 || utf8.Valid(text)) {
		p.writeLines(text)
		p.printed.offset += int64(len(text))
		return
	}
	for len(text) > 0 {
		n := lineLength(text, p.terminator)
		p.printLine(text[:n], r, &cursor{}, 0)
		text = text[n:]
	}
}

// printLine prints the line that starts at p.printed, and advances it.
// The line is at index base of the text that c refers to.
func (p *Printer) printLine(line []byte, r *role, c *cursor, base int) {
	if !p.OnlyMatching && p.withhold(line) {
		for len(c.matches) > 0 && c.matches[0].Start < base+len(line) {
			c.matches = c.matches[1:]
		}
		p.printed.pass(line)
		return
	}
	if p.rewriting {
		p.printAnew(line, r)
		return
	}
	if p.hasHead && !p.OnlyMatching {
		p.printHead(r, 0, line[0] != p.terminator)
	}
	done := 0
	switch {
	case !r.matching:
	case c.located:
		for ; len(c.matches) > 0 && c.matches[0].Start < base+len(line); c.matches = c.matches[1:] {
			start, end := c.matches[0].Start-base, c.matches[0].End-base
			p.printMatch(line[done:start], line[start:end], start, r)
			done = end
		}
	default:
		done = p.findMatches(line, r)
	}
	if !p.OnlyMatching {
		p.printTail(line, done, r)
	}
	p.printed.pass(line)
}

// withhold reports whether text is to be left out for not being UTF-8.
func (p *Printer) withhold(text []byte) bool {
	if !p.OnlyUTF8 || utf8.Valid(text) {
		return false
	}
	p.withheld = true
	return true
}

// findMatches finds and prints the matches in line, and returns where the last one ends.
func (p *Printer) findMatches(line []byte, r *role) (done int) {
	for start, end := range p.query.Matches(line) {
		if p.err != nil {
			break
		}
		if start < end {
			p.printMatch(line[done:start], line[start:end], start, r)
			done = end
		}
	}
	return done
}

// printHead prints the fields for text that starts skip bytes into the line at p.printed.
func (p *Printer) printHead(r *role, skip int, hasText bool) {
	if p.FileNames {
		p.buf = append(p.buf, r.name...)
	}
	if p.LineNumbers {
		p.printNumber(p.printed.line, &p.Colors.lineNumber, r)
	}
	if p.column > 0 {
		p.printNumber(int64(p.column), &p.Colors.lineNumber, r)
	}
	if p.ByteOffsets {
		p.printNumber(p.printed.offset+int64(skip), &p.Colors.byteOffset, r)
	}
	if p.InitialTab && hasText {
		p.buf = append(p.buf, '\t')
	}
}

func (p *Printer) printNumber(n int64, color *paint, r *role) {
	if color.on == "" && len(r.separator) == 1 {
		p.buf = append(appendNumber(p.buf, n, p.width), r.separator[0])
		return
	}
	p.buf = appendNumber(append(p.buf, color.on...), n, p.width)
	p.buf = append(append(p.buf, color.off...), r.separator...)
}

// printMatch prints the text for a match that is start bytes into its line, after what leads up to it.
func (p *Printer) printMatch(lead, text []byte, start int, r *role) {
	if !p.OnlyMatching {
		p.writeString(r.line.on)
		p.write(lead)
	} else {
		if p.withhold(text) {
			return
		}
		if p.hasHead {
			p.printHead(r, start, true)
		}
		if p.MaxColumns > 0 && p.omit(text, r) {
			return
		}
	}
	p.writeString(r.match.on)
	p.write(text)
	p.writeString(r.match.off)
	if p.OnlyMatching {
		p.buf = append(p.buf, p.terminator)
	}
}

// printTail prints line[done:], which holds no match.
func (p *Printer) printTail(line []byte, done int, r *role) {
	tail := line[done:]
	if r.line.on != "" {
		text := bytes.TrimSuffix(bytes.TrimSuffix(tail, []byte{p.terminator}), []byte{'\r'})
		if len(text) > 0 {
			p.writeString(r.line.on)
			p.write(text)
			p.writeString(r.line.off)
			tail = tail[len(text):]
		}
	}
	p.writeLines(tail)
}

// writeLines writes text, and a terminator if it does not end in one.
func (p *Printer) writeLines(text []byte) {
	p.write(text)
	if len(text) == 0 || text[len(text)-1] != p.terminator {
		p.buf = append(p.buf, p.terminator)
	}
}
