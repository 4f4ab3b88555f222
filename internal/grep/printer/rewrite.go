package printer

import "github.com/kleene/kleene/matcher"

// printAnew is printLine's slower way.
func (p *Printer) printAnew(line []byte, r *role) {
	switch {
	case p.JSON:
		p.printJSON(line, r, func(visit visitor) { p.eachMatch(line, visit) })
	case p.Vimgrep && r.hasMatches:
		p.printEachMatch(line, r)
	default:
		p.printRewritten(line, r)
	}
	p.printed.pass(line)
}

// printRewritten prints a line under the options that measure or change a line: Column, MaxColumns and Replace.
func (p *Printer) printRewritten(line []byte, r *role) {
	content := p.query.Content(line)
	if !p.OnlyMatching {
		p.column = 0
		if p.Column && r.hasMatches {
			for start := range p.query.Matches(line) {
				p.column = start + 1
				break
			}
		}
		if p.hasHead {
			p.printHead(r, 0, line[0] != p.terminator)
		}
		if p.omit(content, r) {
			return
		}
	}
	done := 0
	if r.matching || r.hasMatches && p.Replace != nil {
		p.eachMatch(line, func(m matcher.Span, text []byte) {
			if m.Start < m.End || !p.OnlyMatching && len(text) > 0 {
				if p.Column {
					p.column = m.Start + 1
				}
				p.printMatch(line[done:m.Start], text, m.Start, r)
				done = m.End
			}
		})
	}
	if !p.OnlyMatching {
		p.printTail(line, done, r)
	}
}

// A visitor is given a match, with its text or its replacement.
type visitor = func(m matcher.Span, text []byte)

// eachMatch visits the matches in line, empty ones too.
func (p *Printer) eachMatch(line []byte, visit visitor) {
	if p.Replace != nil {
		p.query.Replacements(line, p.Replace)(func(m matcher.Span, text []byte) bool {
			visit(m, text)
			return p.err == nil
		})
		return
	}
	p.query.Matches(line)(func(start, end int) bool {
		visit(matcher.Span{Start: start, End: end}, line[start:end])
		return p.err == nil
	})
}

// omit prints a note in place of text, and reports that it did, if text is over MaxColumns.
func (p *Printer) omit(text []byte, r *role) bool {
	if p.MaxColumns == 0 || int64(len(text)) <= p.MaxColumns {
		return false
	}
	if r == &p.selected {
		p.writeString("[Omitted long matching line]")
	} else {
		p.writeString("[Omitted long context line]")
	}
	p.write([]byte{p.terminator})
	return true
}
