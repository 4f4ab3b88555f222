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
	reread  int64
	linear  *dfa.Simulation
}

// cursor acquires a searcher, which the caller must release.
func (p *plan) cursor(text []byte) cursor {
	return cursor{searcher: p.acquire(len(text)), text: text, lastEnd: -1}
}

// next returns -1 as end when there are no more matches.
func (c *cursor) next() (start, end int) {
	for c.at <= len(c.text) {
		switch {
		case c.linear != nil:
			start, end = c.linear.Continue(c.text, c.at)
		case c.reread > int64(c.tuning.rescans)*int64(len(c.text)+1024) && !c.beginsText:
			c.linear = c.engine(false).Simulation()
			start, end, _ = c.linear.Search(c.text, c.at, len(c.text), false)
		default:
			var stop int
			start, end, stop = c.search(c.text, c.at, false)
			c.reread += int64(stop - end)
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
