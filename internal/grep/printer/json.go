package printer

import (
	"encoding/base64"
	"unicode/utf8"

	"github.com/kleene/kleene/matcher"
)

// The messages here are ripgrep's, byte for byte.

func (p *Printer) beginJSON() {
	// A name is short, so it can be built in the buffer without spilling.
	start := len(p.buf)
	p.buf = append(p.buf, `"data":{"path":`...)
	p.buf = append(appendData(append(p.buf, dataHead(utf8.ValidString(p.name))...), []byte(p.name), utf8.ValidString(p.name)), `"}`...)
	p.path = append(p.path[:0], p.buf[start:]...)
	p.buf = append(append(append(p.buf[:start], `{"type":"begin",`...), p.path...), "}}\n"...)
}

// printJSON prints the message for a line, or for a run of lines that matches span.
func (p *Printer) printJSON(line []byte, r *role, eachMatch func(visitor)) {
	selected := r == &p.selected
	if selected {
		p.writeString(`{"type":"match",`)
		p.counted.Lines++
	} else {
		p.writeString(`{"type":"context",`)
	}
	p.buf = append(p.buf, p.path...)
	p.writeData(`,"lines":`, line)
	p.writeNumber(`,"line_number":`, p.printed.line)
	p.writeNumber(`,"absolute_offset":`, p.printed.offset)
	p.writeString(`,"submatches":[`)
	if key := `{"match":`; r.hasMatches {
		eachMatch(func(m matcher.Span, text []byte) {
			if m.Start == len(line) {
				return // ripgrep has no empty match at the end of a line that lacks its terminator
			}
			p.writeData(key, line[m.Start:m.End])
			if p.Replace != nil {
				p.writeData(`,"replacement":`, text)
			}
			p.writeNumber(`,"start":`, int64(m.Start))
			p.writeNumber(`,"end":`, int64(m.End))
			p.writeString("}")
			key = `,{"match":`
			if selected {
				p.counted.Matches++
			}
		})
	}
	p.writeString("]}}\n")
}

func (p *Printer) endJSON(s *Stats, binaryAt int64) {
	p.buf = append(append(p.buf, `{"type":"end",`...), p.path...)
	if binaryAt < 0 {
		p.writeString(`,"binary_offset":null`)
	} else {
		p.writeNumber(`,"binary_offset":`, binaryAt)
	}
	p.buf = s.appendEnd(p.buf)
}

func (p *Printer) writeNumber(key string, n int64) {
	p.buf = appendNumber(append(p.buf, key...), n, 0)
}

// writeData writes data as text if it is UTF-8, and otherwise in base 64.
func (p *Printer) writeData(key string, data []byte) {
	const piece = 3 << 12 // whole groups of base 64
	isText := utf8.Valid(data)
	p.buf = append(append(p.buf, key...), dataHead(isText)...)
	for len(data) > 0 {
		n := min(len(data), piece)
		p.buf, data = appendData(p.buf, data[:n], isText), data[n:]
		if len(p.buf) >= flushSize {
			p.Flush()
		}
	}
	p.writeString(`"}`)
}

func dataHead(isText bool) string {
	if isText {
		return `{"text":"`
	}
	return `{"bytes":"`
}

func appendData(dst, data []byte, isText bool) []byte {
	if !isText {
		return base64.StdEncoding.AppendEncode(dst, data)
	}
	const letters, hex = "........btn.fr..................", "0123456789abcdef"
	done := 0
	for i, b := range data {
		if b >= ' ' && b != '"' && b != '\\' {
			continue
		}
		dst, done = append(dst, data[done:i]...), i+1
		switch {
		case b >= ' ':
			dst = append(dst, '\\', b)
		case letters[b] != '.':
			dst = append(dst, '\\', letters[b])
		default:
			dst = append(dst, '\\', 'u', '0', '0', hex[b>>4], hex[b&15])
		}
	}
	return append(dst, data[done:]...)
}
