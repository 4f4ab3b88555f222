package printer

import (
	"bytes"

	"github.com/kleene/kleene/internal/grep/search"
)

// Print prints the selected lines of the source's next block, and their context.
func (p *Printer) Print(b *search.Block) error {
	if !p.begun && len(b.Selected) > 0 {
		p.begin()
	}
	switch {
	case p.Separate || p.Before > 0 || p.After > 0:
		p.printGroups(b)
	case p.selected.whole && !p.hasHead && !p.OnlyUTF8:
		p.printBare(b)
	default:
		matches := cursor{b.Matches, b.Located}
		for i := range b.Selected {
			p.printSelected(b, i, &matches)
		}
	}
	p.settle()
	return p.err
}

// Pending reports whether trailing context is still owed.
func (p *Printer) Pending() bool { return p.pending > 0 }

// printBare prints the selected lines with nothing added, so adjacent ones are copied together.
func (p *Printer) printBare(b *search.Block) {
	start, end := 0, 0
	for _, span := range b.Selected {
		if span.Start != end {
			p.write(b.Text[start:end])
			start = span.Start
		}
		end = span.End
	}
	if start < end {
		p.writeLines(b.Text[start:end])
	}
}

// startOf returns the place of the block's selected span number i.
func (p *Printer) startOf(b *search.Block, i int) place {
	at := place{offset: b.Offset + int64(b.Selected[i].Start)}
	if p.LineNumbers {
		at.line = b.Line + int64(b.Numbers[i])
	}
	return at
}

func (p *Printer) printSelected(b *search.Block, i int, matches *cursor) {
	span := b.Selected[i]
	p.printed = p.startOf(b, i)
	switch {
	case p.query.Inverted():
		p.printLines(b.Text[span.Start:span.End], &p.selected)
	case p.query.SpansLines():
		p.printSpanning(b, span, matches)
	default:
		p.printLine(b.Text[span.Start:span.End], &p.selected, matches, span.Start)
	}
}

// printGroups prints the selected lines with context and separators.
func (p *Printer) printGroups(b *search.Block) {
	matches := cursor{b.Matches, b.Located}
	done := 0 // b.Text[:done] is printed or passed over
	for i, span := range b.Selected {
		done += p.printAfter(b.Text[done:span.Start])
		p.printBefore(b.Text[done:span.Start], p.startOf(b, i))
		p.printSelected(b, i, &matches)
		done, p.pending = span.End, p.After
	}
	done += p.printAfter(b.Text[done:])
	p.history.add(b.Text[done:], p.Before, p.terminator)
}

// printAfter prints the context owed from the start of text, and returns its length.
func (p *Printer) printAfter(text []byte) int {
	end := 0
	for ; p.pending > 0 && end < len(text); p.pending-- {
		end += lineLength(text[end:], p.terminator)
	}
	p.printLines(text[:end], &p.context)
	return end
}

// printBefore prints what leads up to the selected line at next: a separator if lines are
// left out, and context from the history and from gap, the block's unprinted text before next.
func (p *Printer) printBefore(gap []byte, next place) {
	recent, n := lastLines(gap, p.Before, p.terminator)
	older, m := lastLines(p.history.text, p.Before-n, p.terminator)
	first := place{next.offset - int64(len(older)+len(recent)), next.line - n - m}
	if p.Separate && p.grouped && first.offset != p.printed.offset {
		p.writeString(p.Colors.separator.on)
		p.writeString(p.Separator)
		p.writeString(p.Colors.separator.off)
		p.buf = append(p.buf, '\n')
	}
	p.printed, p.grouped = first, true
	p.printLines(older, &p.context)
	p.printLines(recent, &p.context)
	p.history.clear()
}

// A history is the unprinted lines that come just before the current block.
type history struct {
	text  []byte
	lines int64
}

func (h *history) clear() { h.text, h.lines = h.text[:0], 0 }

// add appends text, of which, with what came before, only the last keep lines matter.
func (h *history) add(text []byte, keep int64, terminator byte) {
	text, n := lastLines(text, keep, terminator)
	if n == keep {
		h.clear()
	} else if h.lines/2 >= keep { // trimming only now and then keeps the cost linear
		var kept []byte
		kept, h.lines = lastLines(h.text, keep, terminator)
		h.text = append(h.text[:0], kept...)
	}
	h.text, h.lines = append(h.text, text...), h.lines+n
}

// lastLines returns up to limit lines from the end of text, and how many they are.
func lastLines(text []byte, limit int64, terminator byte) (lines []byte, n int64) {
	start := len(text)
	for ; n < limit && start > 0; n++ {
		start = bytes.LastIndexByte(text[:start-1], terminator) + 1
	}
	return text[start:], n
}

// lineLength returns the length of the first line of text, with its terminator.
func lineLength(text []byte, terminator byte) int {
	if i := bytes.IndexByte(text, terminator); i >= 0 {
		return i + 1
	}
	return len(text)
}
