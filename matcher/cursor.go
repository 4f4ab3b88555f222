package matcher

import "github.com/kleene/kleene/dfa"

// A cursor steps through the successive matches in a text.
//
// To know that a match is the preferred one, a search may read far beyond it, and the next search
// reads that text again. Once that has cost several times the text, the cursor goes on by a
// simulation that remembers which threads have failed. That is slower for a byte, but linear.
type cursor struct {
	*searcher
	text    []byte
	at      int
	lastEnd int
	credit  int64 // bytes that may still be read again
	linear  *dfa.Simulation
}

// open readies a zero cursor and acquires its searcher, which the caller must release.
// Returning a cursor instead would copy it just after it was written, which stalls the processor.
func (c *cursor) open(p *plan, text []byte) {
	c.searcher, c.text, c.lastEnd = p.acquire(len(text)), text, -1
	c.credit = int64(p.tuning.rescans) * int64(len(text)+1024)
}

// next returns -1 as end when there are no more matches.
func (c *cursor) next() (start, end int) {
	for c.at <= len(c.text) {
		switch {
		case c.linear != nil:
			start, end = c.linear.Continue(c.text, c.at)
		case c.credit < 0 && !c.beginsText:
			c.linear = c.engine(false).Simulation()
			start, end, _ = c.linear.Search(c.text, c.at, len(c.text), false)
		default:
			var stop int
			start, end, stop = c.search(c.text, c.at, false)
			c.credit -= int64(stop - end)
		}
		if end < 0 {
			break
		}
		touches := end == c.lastEnd
		if c.at, c.lastEnd = end, end; start == end {
			width := 1
			if end < len(c.text) {
				_, width = c.tree.Encoding.Decode(c.text[end:])
			}
			c.at += width
		}
		if !touches {
			return start, end
		}
	}
	return -1, -1
}
