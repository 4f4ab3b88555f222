package matcher

import (
	"iter"

	"github.com/kleene/kleene/internal/engine"
)

// AllIndex yields the start and end of each match that [Regexp.FindAllIndex] would return.
// It searches as the loop goes, and allocates nothing for a match.
func (re *Regexp) AllIndex(b []byte) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) { re.eachSpan(b, yield) }
}

// AllStringIndex is [Regexp.AllIndex] for a string.
func (re *Regexp) AllStringIndex(s string) iter.Seq2[int, int] { return re.AllIndex(bytesOf(s)) }

// All yields each match that [Regexp.FindAll] would return, and allocates nothing for a match.
func (re *Regexp) All(b []byte) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		re.eachSpan(b, func(start, end int) bool { return yield(b[start:end:end]) })
	}
}

// AllString is [Regexp.All] for a string.
func (re *Regexp) AllString(s string) iter.Seq[string] {
	return func(yield func(string) bool) {
		re.eachSpan(bytesOf(s), func(start, end int) bool { return yield(s[start:end]) })
	}
}

// AllSubmatchIndex yields what [Regexp.FindAllSubmatchIndex] would return, one match at a time.
// The slice is reused, so it is valid only for its turn of the loop.
func (re *Regexp) AllSubmatchIndex(b []byte) iter.Seq[[]int] {
	// This is eachMatch, written so that it is compiled into the caller's loop, with the slots on its stack.
	return func(yield func([]int) bool) {
		p := re.pattern()
		candidate, mayMatch := p.Screen(b)
		if !mayMatch {
			return
		}
		var room slotRoom
		slots, borrowed := room.borrow(p.Slots())
		if !p.MatchesOnce() {
			var c engine.Cursor
			c.Open(p, b, candidate)
			for c.Next(slots) && yield(slots) {
			}
			c.Close()
		} else if p.FindSlots(b, candidate, slots) {
			yield(slots)
		}
		giveBack(borrowed)
	}
}

// AllStringSubmatchIndex is [Regexp.AllSubmatchIndex] for a string.
func (re *Regexp) AllStringSubmatchIndex(s string) iter.Seq[[]int] {
	return re.AllSubmatchIndex(bytesOf(s))
}

func (re *Regexp) eachSpan(b []byte, yield func(int, int) bool) {
	p := re.pattern()
	if p.MatchesOnce() {
		if match, found := p.Find(b); found {
			yield(match.Start, match.End)
		}
		return
	}
	candidate, mayMatch := p.Screen(b)
	if !mayMatch {
		return
	}
	var c engine.Cursor
	c.Open(p, b, candidate)
	for !c.WantsRoom() {
		match, found := c.Span()
		if !found || !yield(match.Start, match.End) {
			c.Close()
			return
		}
	}
	eachInBatches(&c, yield)
}

func eachInBatches(c *engine.Cursor, yield func(int, int) bool) {
	defer c.Close()
	var batch engine.Batch
	for spans := c.Spans(&batch); len(spans) > 0; spans = c.Spans(&batch) {
		for _, span := range spans {
			if !yield(span.Start, span.End) {
				return
			}
		}
	}
}

// eachMatch yields the first slotCount slots of each match.
func (re *Regexp) eachMatch(b []byte, slotCount int, yield func([]int) bool) {
	p := re.pattern()
	candidate, mayMatch := p.Screen(b)
	if !mayMatch {
		return
	}
	// What yield is given may outlive the call, so it cannot be on the stack.
	borrowed := borrowSlots(slotCount)
	slots := *borrowed
	var c engine.Cursor
	c.Open(p, b, candidate)
	defer c.Close()
	for c.Next(slots) && yield(slots) {
	}
	giveBack(borrowed)
}
