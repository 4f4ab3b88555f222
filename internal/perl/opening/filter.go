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

// A Cursor is a filter's progress through one text. The zero value is at its start.
type Cursor struct {
	base    int
	hits    uint64 // a bit for each offset from base on that the kernels have passed
	scanned int    // they have tested the offsets below this
}

// Next returns the first offset, from from on, that passes, which may be inside a character. From must not
// decrease between calls. If final, all later offsets pass too; and if that offset is beyond the text, none.
func (f *Filter) Next(c *Cursor, text []byte, from int) (at int, final bool) {
	tail := len(text) - f.ahead + 1
	least := from
	if from < f.behind && from < tail {
		return from, false
	}
	for from < tail && f.scan.kernel != nil {
		if from > c.base {
			c.hits &= ^uint64(0) << uint(from-c.base)
		}
		for ; c.hits != 0; c.hits &= c.hits - 1 {
			at = c.base + bits.TrailingZeros64(c.hits)
			if at < tail && f.fits(text, at) {
				return at, false
			}
		}
		from = max(from, c.scanned)
		if from < tail {
			f.advance(c, text, from)
		}
	}
	at = max(tail, least)
	if at+f.shortest > len(text) {
		at = len(text) + 1
	}
	return at, true
}

// advance moves a cursor to the next block, from an offset on, in which the kernels may pass some.
func (f *Filter) advance(c *Cursor, text []byte, from int) {
	base, hits, next := f.scan.kernel.Scan(text, from+f.scan.shift)
	base -= f.scan.shift
	*c = Cursor{base, hits, next - f.scan.shift}
	if hits == 0 {
		c.scanned = len(text) + 1
	}
	for _, t := range f.thinners {
		start := base + t.shift
		if bits.OnesCount64(c.hits) < crowded || start+block > len(text) {
			break
		}
		c.hits &= mask(t.kernel, text[start:start+block])
	}
}

func (f *Filter) fits(text []byte, at int) bool {
	t, o := &f.tables, &f.offsets
	return t[0][text[at+o[0]]]&t[1][text[at+o[1]]]&t[2][text[at+o[2]]]&t[3][text[at+o[3]]]&
		t[4][text[at+o[4]]]&t[5][text[at+o[5]]]&t[6][text[at+o[6]]]&t[7][text[at+o[7]]] != 0
}
