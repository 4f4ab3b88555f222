package matcher

import (
	"iter"
	"slices"
)

// A harvest is the offsets of many matches. They are gathered in blocks, so that none is copied twice.
type harvest struct {
	full  [][]int
	last  []int // the searcher's scratch, valid until it is released
	count int
}

const blockSize = 1 << 12

// collect gathers slotCount offsets for each of the first n matches.
func (c *cursor) collect(n, slotCount int) (h harvest) {
	if c.perl != nil {
		return c.perl.collect(c.text, n, slotCount)
	}
	block := c.offsets[:0]
	for ; h.count != n; h.count++ {
		start, end := c.next()
		if end < 0 {
			break
		}
		if cap(block)-len(block) < slotCount {
			if len(block) >= blockSize/2 {
				h.full, block = append(h.full, block), make([]int, 0, max(blockSize, slotCount))
			} else {
				block = slices.Grow(block, max(len(block), 4*slotCount))
			}
			c.offsets = block
		}
		block = block[:len(block)+slotCount]
		c.groups(c.text, start, end, block[len(block)-slotCount:])
	}
	h.last = block
	return h
}

func (re *Regexp) findAllIndex(b []byte, n, slotCount int) (rows [][]int) {
	var c cursor
	c.open(re.plan(), b)
	if h := c.collect(n, slotCount); h.count > 0 {
		rows = make([][]int, 0, h.count)
		for _, block := range h.full {
			rows = appendRows(rows, block, slotCount)
		}
		rows = appendRows(rows, slices.Clone(h.last), slotCount)
	}
	c.release()
	return rows
}

func findAll[T text](re *Regexp, b []byte, whole T, n, slotCount int, cut func(T, int, int) T) (parts []T) {
	var c cursor
	c.open(re.plan(), b)
	if h := c.collect(n, slotCount); h.count > 0 {
		parts = make([]T, 0, h.count*slotCount/2)
		for _, block := range h.full {
			parts = appendCuts(parts, whole, block, cut)
		}
		parts = appendCuts(parts, whole, h.last, cut)
	}
	c.release()
	return parts
}

func findAllSubmatch[T text](re *Regexp, b []byte, whole T, n int, cut func(T, int, int) T) [][]T {
	width := len(re.tree.Groups)
	if parts := findAll(re, b, whole, n, 2*width, cut); parts != nil {
		return appendRows(make([][]T, 0, len(parts)/width), parts, width)
	}
	return nil
}

// appendRows cuts flat into rows that cannot grow into one another.
func appendRows[T int | text](rows [][]T, flat []T, width int) [][]T {
	for ; len(flat) > 0; flat = flat[width:] {
		rows = append(rows, flat[:width:width])
	}
	return rows
}

// FindAll is [Regexp.Find] for successive matches.
func (re *Regexp) FindAll(b []byte, n int) [][]byte { return findAll(re, b, b, n, 2, cutBytes) }

// FindAllString is [Regexp.FindString] for successive matches.
func (re *Regexp) FindAllString(s string, n int) []string {
	return findAll(re, bytesOf(s), s, n, 2, cutString)
}

// FindAllIndex is [Regexp.FindIndex] for successive matches.
func (re *Regexp) FindAllIndex(b []byte, n int) [][]int { return re.findAllIndex(b, n, 2) }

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
	return re.findAllIndex(b, n, re.plan().slotCount())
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
	var c cursor
	c.open(re.plan(), bytesOf(s))
	defer c.release()
	h := c.collect(n, 2)
	pieces, rest, lastStart := make([]string, 0, h.count+1), 0, 0
	for _, offsets := range append(h.full, h.last) {
		for ; len(offsets) > 0 && len(pieces) != n-1; offsets = offsets[2:] {
			if offsets[1] > 0 {
				pieces = append(pieces, s[rest:offsets[0]])
			}
			lastStart, rest = offsets[0], offsets[1]
		}
	}
	if lastStart < len(s) {
		pieces = append(pieces, s[rest:])
	}
	return pieces
}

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
	return func(yield func([]int) bool) { re.eachMatch(b, re.plan().slotCount(), yield) }
}

// AllStringSubmatchIndex is [Regexp.AllSubmatchIndex] for a string.
func (re *Regexp) AllStringSubmatchIndex(s string) iter.Seq[[]int] {
	return re.AllSubmatchIndex(bytesOf(s))
}

func (re *Regexp) eachSpan(b []byte, yield func(int, int) bool) {
	if p := re.plan().perl; p != nil {
		p.eachSpan(b, yield)
		return
	}
	var c cursor
	c.open(re.plan(), b)
	for start, end := c.next(); end >= 0 && yield(start, end); start, end = c.next() {
	}
	c.release()
}

// eachMatch yields the first slotCount slots of each match.
func (re *Regexp) eachMatch(b []byte, slotCount int, yield func([]int) bool) {
	if p := re.plan().perl; p != nil {
		p.eachMatch(b, slotCount, yield)
		return
	}
	var c cursor
	c.open(re.plan(), b)
	for start, end := c.next(); end >= 0; start, end = c.next() {
		slots := c.scratchSlots()[:slotCount]
		if c.groups(b, start, end, slots); !yield(slots) {
			break
		}
	}
	c.release()
}
