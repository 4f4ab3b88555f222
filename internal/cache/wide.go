package cache

import (
	"slices"
	"unicode/utf8"

	"github.com/kleene/kleene/compile/syntax"
)

// Pages give the column of a UTF-8 character of two or three bytes by two loads, with no call,
// so that a scan need not leave its loop. A page has the characters that differ only in their last byte.
type Pages struct {
	starts [pageCount]int32 // in cells
	cells  []int32
}

const (
	pageSize  = 64
	pageCount = 0x10000 / pageSize

	firstPairPage   = utf8.RuneSelf / pageSize
	firstTriplePage = 0x800 / pageSize

	// NoColumn is what Pages give for bytes that are not such a character.
	NoColumn = -1

	// Building the pages costs about as much as decoding this many characters without them.
	pagesPrice = 1024
)

// Pair returns the column of the character of two bytes.
func (p *Pages) Pair(lead, trail byte) int32 {
	if lead-0xC2 >= 0xE0-0xC2 || trail&0xC0 != 0x80 {
		return NoColumn
	}
	return p.cells[p.starts[lead&0x1F]+int32(trail&0x3F)]
}

// Triple returns the column of the character of three bytes.
func (p *Pages) Triple(lead, middle, trail byte) int32 {
	page := uint(lead&0x0F)<<6 | uint(middle&0x3F)
	if lead&0xF0 != 0xE0 || middle&0xC0 != 0x80 || trail&0xC0 != 0x80 || page < firstTriplePage {
		return NoColumn
	}
	return p.cells[p.starts[page%pageCount]+int32(trail&0x3F)]
}

// Pages returns nil until enough characters have been decoded without them, and always under Bytes.
func (c *Columns) Pages() *Pages { return c.pages.Load() }

// decode is Alphabet.Decode for a character that is not ASCII, and pays towards the pages.
func (c *Columns) decode(text []byte) (column int32, width int) {
	if c.pages.Load() == nil && c.decoded.Load() < pagesPrice && c.decoded.Add(1) == pagesPrice {
		c.buildPages()
	}
	return c.Decode(text)
}

func (c *Columns) buildPages() {
	if c.pages.Load() == nil && c.Kinds.Encoding != syntax.Bytes {
		c.pages.Store(c.newPages())
	}
}

func (c *Columns) newPages() *Pages {
	var cuts []rune // where the column may change
	for _, set := range c.Sets() {
		for _, r := range set {
			cuts = append(cuts, r.Lo)
		}
	}
	slices.Sort(cuts)

	p := &Pages{cells: slices.Repeat([]int32{NoColumn}, pageSize)} // the page of the surrogates
	uniform := map[int32]int32{}                                   // pages that have one column, by that column
	for page := firstPairPage; page < pageCount; page++ {
		first := rune(page * pageSize)
		for len(cuts) > 0 && cuts[0] <= first {
			cuts = cuts[1:]
		}
		if !utf8.ValidRune(first) {
			continue
		}
		if len(cuts) == 0 || cuts[0] >= first+pageSize {
			if start, ok := uniform[c.Class(first)]; ok {
				p.starts[page] = start
				continue
			}
			uniform[c.Class(first)] = int32(len(p.cells))
		}
		p.starts[page] = int32(len(p.cells))
		for char := first; char < first+pageSize; char++ {
			p.cells = append(p.cells, c.Class(char))
		}
	}
	return p
}
