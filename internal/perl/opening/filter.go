// Package opening finds the places where a match may begin, by the bytes at fixed offsets around them.
//
// A prefilter looks for a rare literal anywhere in the pattern. Many patterns with look-around have none, but
// say much about the edges of a match, as (?<=\s)[A-Z] does. A vector kernel tests the offsets that rule
// out most of a sample, and tables then test several more.
package opening

import (
	"math/bits"

	"github.com/kleene/kleene/internal/simd"
)

// A Filter passes each offset at which a match of a program begins, and few others. It is safe for concurrent use.
type Filter struct {
	// Offsets with fewer bytes than these before and after them always pass, unless too few are left for a match.
	behind, ahead int
	shortest      int

	scan     column   // its kernel is nil if no other offset passes
	thinners []column // exact tests for a block in which scan passes many offsets

	// The program's paths are sorted into eight buckets. An offset passes if some bucket is in each table's entry.
	tables  [checkedColumns][256]byte
	offsets [checkedColumns]int
}

const (
	checkedColumns = 8
	block          = 64 // offsets in a mask

	// crowded is the number of offsets for which the tables cost as much as a thinner.
	crowded = 3
)

// A column is a kernel that is applied so many bytes after the offset in question.
type column struct {
	kernel *simd.Filter
	shift  int
	span   int // the bytes that it reads from there
}

// mask returns a bit for each offset of a block's length of text that passes a kernel.
func mask(kernel *simd.Filter, text []byte) (all uint64) {
	for from := 0; from < len(text); {
		base, hits, next := kernel.Scan(text, from)
		if hits == 0 {
			break
		}
		all |= hits << base
		from = next
	}
	return all
}

// A Cursor is a filter's progress through one text.
type Cursor struct {
	// Starts has all the offsets that pass, from the last that was asked about to where the filter has looked.
	// The caller may drop those at the front that it is done with.
	Starts []int

	scanned int // the filter has looked at the offsets below this
	stride  int // by how many it will move that
	buffer  [maxStarts + block]int
}

// A cursor looks a little way ahead at first, for the search that wants one match, and then ever further.
const (
	firstStride = 2 * block
	maxStride   = 32 << 10
	maxStarts   = 64
)

// Reset puts the cursor at the start of a text.
func (c *Cursor) Reset() {
	c.Starts = nil
	c.scanned = 0
	c.stride = firstStride
}

// Next returns the first offset, from from on, that passes, which may be inside a character. From must not
// decrease between calls. If final, all later offsets pass too; and if that offset is beyond the text, none.
func (f *Filter) Next(c *Cursor, text []byte, from int) (at int, final bool) {
	tail := len(text) - f.ahead + 1
	if from < f.behind && from < tail {
		return from, false
	}
	for f.scan.kernel != nil {
		for i, start := range c.Starts {
			if start >= from {
				c.Starts = c.Starts[i:]
				return start, false
			}
		}
		c.Starts = nil
		c.scanned = max(c.scanned, from)
		if c.scanned >= tail {
			break
		}
		f.gather(c, text, min(c.scanned+c.stride, tail))
		c.stride = min(2*c.stride, maxStride)
	}
	at = max(tail, from)
	if at+f.shortest > len(text) {
		at = len(text) + 1
	}
	return at, true
}

// gather lists the offsets that pass, from where a cursor has looked up to end, or until it has enough.
func (f *Filter) gather(c *Cursor, text []byte, end int) {
	shift := f.scan.shift
	seen := text[:end-1+shift+f.scan.span] // which ends the kernel's offsets at end
	count := 0
	for c.scanned < end && count < maxStarts {
		base, hits, next := f.scan.kernel.Scan(seen, c.scanned+shift)
		base -= shift
		c.scanned = min(next-shift, end)
		if hits == 0 {
			c.scanned = end
		}
		if bits.OnesCount64(hits) >= crowded {
			hits = f.thin(text, base, hits)
		}
		for ; hits != 0; hits &= hits - 1 {
			at := base + bits.TrailingZeros64(hits)
			c.buffer[count] = at
			count += f.fits(text, at) // a branch here would be hard to predict
		}
	}
	c.Starts = c.buffer[:count]
}

// thin returns those of a block's hits that pass the thinners, or more once they are few.
func (f *Filter) thin(text []byte, base int, hits uint64) uint64 {
	for _, t := range f.thinners {
		start := base + t.shift
		if bits.OnesCount64(hits) < crowded || start+block > len(text) {
			break
		}
		hits &= mask(t.kernel, text[start:start+block])
	}
	return hits
}

// fits returns 1 if the tables pass an offset, and otherwise 0.
func (f *Filter) fits(text []byte, at int) int {
	t, o := &f.tables, &f.offsets
	buckets := t[0][text[at+o[0]]] & t[1][text[at+o[1]]] & t[2][text[at+o[2]]] & t[3][text[at+o[3]]] &
		t[4][text[at+o[4]]] & t[5][text[at+o[5]]] & t[6][text[at+o[6]]] & t[7][text[at+o[7]]]
	return (int(buckets) + 0xFF) >> 8
}
