package search

import "bytes"

// A tally takes a source's findings in order, and does all that depends on earlier chunks.
type tally struct {
	Result
	err         error
	searcher    *Searcher
	sink        Sink
	line        int64 // the number of the next line
	terminators int64 // passed so far, if the query has back-references
	binary      bool  // binary data has begun
	verdict     verdict
	matched     bool // some line matches, or may
}

// add takes the next finding and reports whether the search goes on.
func (t *tally) add(f finding) bool {
	t.Exhausted = f.last && !f.stuck
	t.terminators += int64(f.terminators)
	t.Searched += int64(f.size)
	if t.verdict == allASCII && f.verdict != allASCII {
		t.verdict = f.verdict
		t.searcher.judging.Store(false)
	}
	if t.searcher.query.invert {
		t.matched = t.matched || f.binary || f.selected < f.lines
	}
	if t.BinaryAt < 0 {
		t.BinaryAt = f.binaryAt
	}
	if t.binary {
		f.binarySelected += f.selected
	} else if !t.addText(&f) {
		return false
	}
	t.binary = t.binary || f.binary
	if t.binary && !t.addBinary(f.binarySelected) {
		return false
	}
	t.err = f.err
	if f.stuck {
		t.err = &LimitError{Line: t.terminators + 1}
	}
	return !f.last
}

// finish completes the result once the last finding is in.
func (t *tally) finish() {
	s := t.searcher
	if t.err == nil {
		t.err = s.source.Shrank()
	}
	if !s.query.countsMatches() {
		t.Lines = t.Selected
	}
	t.Misread = t.misread()
	t.Unmatched = t.Exhausted && t.err == nil && !t.matched && (s.query.invert || t.Selected == 0)
}

func (t *tally) addText(f *finding) bool {
	s := t.searcher
	if s.Goal == Any {
		t.Selected = int64(min(f.selected, 1))
		return f.selected == 0
	}
	if room := s.MaxCount - t.Selected; s.MaxCount >= 0 && int64(f.selected) >= room && f.page != nil {
		f.selected = int(room)
		if s.query.countsMatches() {
			t.limitMatches(&f.page.Block, f.selected)
		} else {
			t.limit(&f.page.Block, f.selected)
		}
	}
	t.Selected += int64(f.selected)
	if s.CountMatches && f.page != nil && !s.query.invert {
		t.countMatches(&f.page.Block)
	}
	if s.Goal == Count {
		return !t.Limited
	}
	if f.page != nil {
		f.page.Line = t.line
		if t.err = t.sink.Print(&f.page.Block); t.err != nil {
			return false
		}
	}
	t.line += int64(f.lines)
	return !t.Limited || t.sink.Pending()
}

func (t *tally) countMatches(b *Block) {
	if t.searcher.query.span != nil {
		t.Matches += int64(len(b.Matches))
	}
	for _, span := range b.Selected {
		if t.searcher.query.span != nil {
			t.Lines += int64(t.searcher.countLines(b.Text[span.Start:span.End]))
			continue
		}
		for range t.searcher.query.Matches(b.Text[span.Start:span.End]) {
			t.Matches++
		}
	}
}

// limit keeps the first n selected lines of b, which are the last that the search allows.
func (t *tally) limit(b *Block, n int) {
	kept := 0
	for ; n > 0; kept++ {
		span := &b.Selected[kept]
		end := span.Start
		for ; n > 0 && end < span.End; n-- {
			if i := bytes.IndexByte(b.Text[end:span.End], t.searcher.layout.Terminator); i >= 0 {
				end += i + 1
			} else {
				end = span.End
			}
		}
		span.End = end
		t.Resume = b.Offset + int64(end)
	}
	b.Selected, t.Limited = b.Selected[:kept], true
}

func (t *tally) addBinary(selected int) bool {
	s, before := t.searcher, t.Selected
	switch {
	case t.Limited:
		return false
	case s.Binary == BinarySkip:
		t.Selected, t.Lines, t.Matches = 0, 0, 0
		return false
	case selected == 0:
		return true
	case s.Goal != Count:
		t.Selected++
		t.BinaryMatch = s.Goal == Lines
	default:
		t.Selected += int64(selected)
	}
	if s.MaxCount >= 0 && t.Selected >= s.MaxCount {
		t.Selected, t.Limited, t.Resume = s.MaxCount, true, -1
	}
	if s.CountMatches && !s.query.invert {
		t.Matches += t.Selected - before
		t.Lines += t.Selected - before
	}
	return s.Goal == Count && !t.Limited
}
