package printer

import (
	"bytes"

	"github.com/kleene/kleene/internal/grep/search"
	"github.com/kleene/kleene/matcher"
)

// A run is adjacent lines and their matches, which may span them. If matches are replaced, it holds the result.
type run struct {
	text    []byte
	matches []matcher.Span
}

// printSpanning prints a selected run of a query that spans lines, and advances p.printed.
func (p *Printer) printSpanning(b *search.Block, span matcher.Span, c *cursor) {
	text, r := b.Text[span.Start:span.End], &p.selected
	first := len(b.Matches) - len(c.matches)
	for len(c.matches) > 0 && c.matches[0].End <= span.End && (c.matches[0].Start < span.End || span.End == len(b.Text)) {
		c.matches = c.matches[1:]
	}
	last := len(b.Matches) - len(c.matches)
	eachMatch := func(visit visitor) {
		for i := first; i < last; i++ {
			m := matcher.Span{Start: b.Matches[i].Start - span.Start, End: b.Matches[i].End - span.Start}
			if p.Replace != nil {
				visit(m, b.Replacements[i])
			} else {
				visit(m, text[m.Start:m.End])
			}
		}
	}
	lines := int64(bytes.Count(text[:len(text)-1], []byte{p.terminator})) + 1
	switch {
	case p.JSON:
		p.printJSON(text, r, eachMatch)
		p.counted.Lines += lines - 1
	case r.whole && !p.hasHead:
		p.writeLines(text)
	default:
		p.printRun(p.gather(text, eachMatch), r)
	}
	p.printed.offset += int64(len(text))
	p.printed.line += lines
}

// printEachMatch prints one line as Vimgrep asks.
func (p *Printer) printEachMatch(line []byte, r *role) {
	found := p.gather(line, func(visit visitor) { p.eachMatch(line, visit) })
	if len(found.matches) == 0 { // a context line under -v, which another condition has ruled out
		p.printRewritten(line, r)
		return
	}
	p.printRun(found, r)
}

// gather returns the run for text and its matches. It is valid until the next call.
func (p *Printer) gather(text []byte, eachMatch func(visitor)) run {
	replaced, matches, done := p.scratch.text[:0], p.scratch.matches[:0], 0
	eachMatch(func(m matcher.Span, replacement []byte) {
		if p.Replace != nil {
			replaced = append(replaced, text[done:m.Start]...)
			done = m.End
			m = matcher.Span{Start: len(replaced), End: len(replaced) + len(replacement)}
			replaced = append(replaced, replacement...)
		}
		matches = append(matches, m)
	})
	if p.Replace != nil {
		replaced = append(replaced, text[done:]...)
		text = replaced
	}
	p.scratch = run{replaced, matches}
	return run{text, matches}
}

// printRun prints a run that starts at p.printed.
func (p *Printer) printRun(u run, r *role) {
	start := p.printed
	lines := lineWalk{text: u.text, terminator: p.terminator, end: lineLength(u.text, p.terminator)}
	switch {
	case p.OnlyMatching:
		for _, m := range u.matches {
			lines.seek(m.Start)
			p.setColumn(m.Start - lines.start)
			p.printPieces(&lines, m, start, r)
		}
	case p.Vimgrep:
		for i, m := range u.matches {
			lines.seek(m.Start)
			p.setColumn(m.Start - lines.start)
			p.printed = place{start.offset + int64(m.Start), start.line + lines.number}
			p.printMarked(&lines, u.matches[i:i+1], r)
		}
	default:
		p.setColumn(u.matches[0].Start) // for every line, as in ripgrep
		for more := len(u.text) > 0; more; more = lines.next() {
			for len(u.matches) > 0 && u.matches[0].End <= lines.start {
				u.matches = u.matches[1:]
			}
			p.printed = place{start.offset + int64(lines.start), start.line + lines.number}
			p.printMarked(&lines, u.matches, r)
		}
	}
	p.printed = start
	p.column = 0
}

func (p *Printer) setColumn(offset int) {
	if p.Column {
		p.column = offset + 1
	}
}

// printPieces prints the nonempty parts of a match, one for each of its lines. All have the offset of its start.
func (p *Printer) printPieces(lines *lineWalk, m matcher.Span, start place, r *role) {
	for {
		p.printed = place{start.offset + int64(m.Start), start.line + lines.number}
		content := p.query.Content(lines.line())
		if piece := lines.clip(m, len(content)); piece.Start < piece.End {
			p.printMatch(nil, content[piece.Start:piece.End], 0, r)
		}
		if m.End <= lines.end || !lines.next() {
			return
		}
	}
}

// printMarked prints the current line, and colours its part of those matches that reach into it.
func (p *Printer) printMarked(lines *lineWalk, matches []matcher.Span, r *role) {
	line := lines.line()
	content := p.query.Content(line)
	if p.withhold(line) {
		return
	}
	if p.hasHead {
		p.printHead(r, 0, len(content) > 0)
	}
	if p.omit(content, r) {
		return
	}
	done := 0
	for ; r.matching && len(matches) > 0 && matches[0].Start < lines.end; matches = matches[1:] {
		if piece := lines.clip(matches[0], len(content)); piece.Start < piece.End {
			p.printMatch(line[done:piece.Start], line[piece.Start:piece.End], piece.Start, r)
			done = piece.End
		}
	}
	p.printTail(line, done, r)
}

// A lineWalk goes forward through the lines of a text.
type lineWalk struct {
	text       []byte
	terminator byte
	start, end int   // of the current line
	number     int64 // of lines before it
}

func (w *lineWalk) line() []byte { return w.text[w.start:w.end] }

// next moves to the next line, and reports whether there is one.
func (w *lineWalk) next() bool {
	if w.end == len(w.text) {
		return false
	}
	w.start = w.end
	w.end += lineLength(w.text[w.end:], w.terminator)
	w.number++
	return true
}

// seek moves to the line that holds an offset.
func (w *lineWalk) seek(offset int) {
	for offset >= w.end && w.next() {
	}
}

// clip returns the part of a match that is in the first n bytes of the current line, as offsets in that line.
func (w *lineWalk) clip(m matcher.Span, n int) matcher.Span {
	return matcher.Span{Start: max(m.Start-w.start, 0), End: min(m.End-w.start, n)}
}
