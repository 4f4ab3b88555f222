package matcher

import (
	"iter"
	"slices"
)

// maxScratch is the number of offsets that a searcher keeps room for between calls.
const maxScratch = 1 << 12

// collect gathers slotCount offsets for each of the first n matches, in memory that is valid
// until the searcher is released.
func (c *cursor) collect(n, slotCount int) []int {
	offsets := c.offsets[:0]
	for ; n != 0; n-- {
		start, end := c.next()
		if end < 0 {
			break
		}
		at := len(offsets)
		if cap(offsets)-at < slotCount {
			offsets = slices.Grow(offsets, max(at, 4*slotCount))
		}
		offsets = offsets[:at+slotCount]
		c.groups(c.text, start, end, offsets[at:])
	}
	if cap(offsets) <= maxScratch {
		c.offsets = offsets
	}
	return offsets
}

func (re *Regexp) findAllIndex(b []byte, n, slotCount int) [][]int {
	c := re.plan().cursor(b)
	offsets := c.collect(n, slotCount)
	if cap(offsets) <= maxScratch {
		offsets = slices.Clone(offsets)
	}
	c.release()
	return divide(offsets, slotCount)
}

func findAll[T text](re *Regexp, b []byte, whole T, n, slotCount int, cut func(T, int, int) T) []T {
	c := re.plan().cursor(b)
	parts := cutAll(whole, c.collect(n, slotCount), cut)
	c.release()
	return parts
}

// divide cuts flat into rows that cannot grow into one another, or returns nil for none.
func divide[T int | string | []byte](flat []T, width int) [][]T {
	if len(flat) == 0 {
		return nil
	}
	rows := make([][]T, len(flat)/width)
	for i := range rows {
		rows[i], flat = flat[:width:width], flat[width:]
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
	return divide(findAll(re, b, b, n, re.plan().slotCount(), cutBytes), re.NumSubexp()+1)
}

// FindAllStringSubmatch is [Regexp.FindStringSubmatch] for successive matches.
func (re *Regexp) FindAllStringSubmatch(s string, n int) [][]string {
	return divide(findAll(re, bytesOf(s), s, n, re.plan().slotCount(), cutString), re.NumSubexp()+1)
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
	c := re.plan().cursor(bytesOf(s))
	defer c.release()
	offsets := c.collect(n, 2)
	pieces, rest, lastStart := make([]string, 0, len(offsets)/2+1), 0, 0
	for ; len(offsets) > 0 && len(pieces) != n-1; offsets = offsets[2:] {
		if offsets[1] > 0 {
			pieces = append(pieces, s[rest:offsets[0]])
		}
		lastStart, rest = offsets[0], offsets[1]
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
	c := re.plan().cursor(b)
	for start, end := c.next(); end >= 0 && yield(start, end); start, end = c.next() {
	}
	c.release()
}

// eachMatch yields the first slotCount slots of each match.
func (re *Regexp) eachMatch(b []byte, slotCount int, yield func([]int) bool) {
	c := re.plan().cursor(b)
	for start, end := c.next(); end >= 0; start, end = c.next() {
		slots := c.scratchSlots()[:slotCount]
		if c.groups(b, start, end, slots); !yield(slots) {
			break
		}
	}
	c.release()
}
