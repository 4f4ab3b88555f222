package matcher

import (
	"slices"

	"github.com/kleene/kleene/internal/engine"
)

// matchList is the offsets of many matches. They are gathered in blocks, so that none is copied twice.
type matchList struct {
	room  [64]int // for the first block, which is all that most calls need
	used  int
	full  [][]int // the other blocks
	count int
}

// Each block is twice the last, up to this many offsets.
const maxBlock = 1 << 12

func (l *matchList) block(i int) []int {
	if i == 0 {
		return l.room[:l.used]
	}
	return l.full[i-1]
}

// add returns room for the slots of some more matches.
func (l *matchList) add(slotCount int) []int {
	if l.full == nil && l.used+slotCount <= len(l.room) {
		l.used += slotCount
		return l.room[l.used-slotCount : l.used]
	}
	last := len(l.full) - 1
	if last < 0 || len(l.full[last])+slotCount > cap(l.full[last]) {
		size := min(2*cap(l.block(last+1)), maxBlock)
		l.full = append(l.full, make([]int, 0, max(size, slotCount)))
		last++
	}
	l.full[last] = l.full[last][:len(l.full[last])+slotCount]
	return l.full[last][len(l.full[last])-slotCount:]
}

// collect gathers slotCount offsets for each of the first n matches.
func (l *matchList) collect(p *engine.Pattern, b []byte, n, slotCount int) {
	candidate, mayMatch := p.Screen(b)
	if !mayMatch || n == 0 {
		return
	}
	var c engine.Cursor
	c.Open(p, b, candidate)
	if slotCount == spanSlots {
		l.addSpans(&c, n)
	} else {
		l.addSubmatches(&c, n, slotCount)
	}
	c.Close()
}

func (l *matchList) addSpans(c *engine.Cursor, n int) {
	var batch engine.Batch
	c.Exhaustive = n < 0
	for spans := c.Spans(&batch); len(spans) > 0; spans = c.Spans(&batch) {
		if n > 0 {
			spans = spans[:min(len(spans), n-l.count)]
		}
		slots := l.add(spanSlots * len(spans))
		for i, span := range spans {
			slots[spanSlots*i] = span.Start
			slots[spanSlots*i+1] = span.End
		}
		l.count += len(spans)
		if l.count == n {
			return
		}
	}
}

func (l *matchList) addSubmatches(c *engine.Cursor, n, slotCount int) {
	var room slotRoom
	slots, borrowed := room.borrow(slotCount)
	for l.count != n && c.Next(slots) {
		copy(l.add(slotCount), slots)
		l.count++
	}
	giveBack(borrowed)
}

func (re *Regexp) findAllIndex(b []byte, n, slotCount int) [][]int {
	var all matchList
	all.collect(re.pattern(), b, n, slotCount)
	if all.count == 0 {
		return nil
	}
	rows := appendRows(make([][]int, 0, all.count), slices.Clone(all.block(0)), slotCount)
	for _, block := range all.full {
		rows = appendRows(rows, block, slotCount)
	}
	return rows
}

func findAll[T text](re *Regexp, b []byte, whole T, n, slotCount int, cut cutter[T]) []T {
	var all matchList
	all.collect(re.pattern(), b, n, slotCount)
	if all.count == 0 {
		return nil
	}
	parts := make([]T, 0, all.count*slotCount/2)
	for i := range len(all.full) + 1 {
		for offsets := all.block(i); len(offsets) >= 2; offsets = offsets[2:] {
			parts = append(parts, cut(whole, offsets[0], offsets[1]))
		}
	}
	return parts
}

func findAllSubmatch[T text](re *Regexp, b []byte, whole T, n int, cut cutter[T]) [][]T {
	width := re.pattern().Slots() / 2
	parts := findAll(re, b, whole, n, 2*width, cut)
	if parts == nil {
		return nil
	}
	return appendRows(make([][]T, 0, len(parts)/width), parts, width)
}

// appendRows cuts flat into rows that cannot grow into one another.
func appendRows[T int | text](rows [][]T, flat []T, width int) [][]T {
	for ; len(flat) > 0; flat = flat[width:] {
		rows = append(rows, flat[:width:width])
	}
	return rows
}

// FindAll is [Regexp.Find] for successive matches.
func (re *Regexp) FindAll(b []byte, n int) [][]byte { return findAll(re, b, b, n, spanSlots, cutBytes) }

// FindAllString is [Regexp.FindString] for successive matches.
func (re *Regexp) FindAllString(s string, n int) []string {
	return findAll(re, bytesOf(s), s, n, spanSlots, cutString)
}

// FindAllIndex is [Regexp.FindIndex] for successive matches.
func (re *Regexp) FindAllIndex(b []byte, n int) [][]int { return re.findAllIndex(b, n, spanSlots) }

// FindAllStringIndex is [Regexp.FindStringIndex] for successive matches.
func (re *Regexp) FindAllStringIndex(s string, n int) [][]int { return re.FindAllIndex(bytesOf(s), n) }

// FindAllSubmatch is [Regexp.FindSubmatch] for successive matches.
func (re *Regexp) FindAllSubmatch(b []byte, n int) [][][]byte {
	return findAllSubmatch(re, b, b, n, cutBytes)
}

// FindAllStringSubmatch is [Regexp.FindStringSubmatch] for successive matches.
func (re *Regexp) FindAllStringSubmatch(s string, n int) [][]string {
	return findAllSubmatch(re, bytesOf(s), s, n, cutString)
}

// FindAllSubmatchIndex is [Regexp.FindSubmatchIndex] for successive matches.
func (re *Regexp) FindAllSubmatchIndex(b []byte, n int) [][]int {
	return re.findAllIndex(b, n, re.pattern().Slots())
}

// FindAllStringSubmatchIndex is [Regexp.FindStringSubmatchIndex] for successive matches.
func (re *Regexp) FindAllStringSubmatchIndex(s string, n int) [][]int {
	return re.FindAllSubmatchIndex(bytesOf(s), n)
}

// Split returns the pieces of s between the matches. If n is positive there are at most n,
// and the last is the rest of s; if it is 0, none. An empty match at either end of s cuts nothing off.
func (re *Regexp) Split(s string, n int) []string {
	if n == 0 {
		return nil
	}
	if s == "" && re.String() != "" {
		return []string{""}
	}
	var all matchList
	all.collect(re.pattern(), bytesOf(s), n, spanSlots)
	pieces := make([]string, 0, all.count+1)
	rest := 0
	lastStart := 0
	for i := range len(all.full) + 1 {
		for offsets := all.block(i); len(offsets) > 0 && len(pieces) != n-1; offsets = offsets[2:] {
			if offsets[1] > 0 {
				pieces = append(pieces, s[rest:offsets[0]])
			}
			lastStart = offsets[0]
			rest = offsets[1]
		}
	}
	if lastStart < len(s) {
		pieces = append(pieces, s[rest:])
	}
	return pieces
}
