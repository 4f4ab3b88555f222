package emit

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kleene/kleene/internal/lexgen/analysis"
)

type byteSet [256]bool

func (s byteSet) flags() []byte {
	flags := make([]byte, len(s))
	for b, in := range s {
		if in {
			flags[b] = 1
		}
	}
	return flags
}

// loopOf returns the bytes on which a state stays as it is. Those of characters beyond ASCII
// are among them only if all such characters are, and then need no decoding.
func (c *coder) loopOf(state int32) (loop byteSet) {
	allWide := slices.Equal(c.wideTargets(state), []int32{state})
	for b := range loop {
		loop[b] = b < c.narrow && c.step(state, b) == state || b >= c.narrow && allWide
	}
	return loop
}

// isRun reports whether a state accepts and has no way on but to itself.
func (c *coder) isRun(state int32) bool {
	return state >= c.Open && c.rule(state) != 0 &&
		!slices.ContainsFunc(c.Row(state), func(to int32) bool { return to != state && to != analysis.Dead })
}

// load is the eight bytes of q as a number. It is written out because
// the compiler inlines next to nothing into a function as large as match.
const load = "uint64(q[0]) | uint64(q[1])<<8 | uint64(q[2])<<16 | uint64(q[3])<<24 |\n" +
	"uint64(q[4])<<32 | uint64(q[5])<<40 | uint64(q[6])<<48 | uint64(q[7])<<56"

const (
	everyByte = 0x0101010101010101
	maxEdges  = 12 // of a set that is tested by arithmetic
)

// run writes the loop that takes p past the bytes of a set, and leaves it inside the window.
//
// A loop over single bytes ends in a mispredicted branch at nearly every token. So where it can,
// run tests eight bytes at once: adding 128-e to a 7-bit byte sets its top bit if it is at least e,
// and a byte is in the set according to the parity of the set's edges at or below it.
func (c *coder) run(set byteSet) {
	var terms []string
	for b := 1; b < 0x80; b++ {
		if set[b] != set[b-1] {
			terms = append(terms, fmt.Sprintf("(x + %#016x)", uint64(0x80-b)*everyByte))
		}
	}
	if len(terms) == 0 || len(terms) > maxEdges || slices.Contains(set[0x80:], !set[0x80]) {
		c.code("for {\n%s\nif %s[buf[p]] == 0 {\nbreak\n}\np++\n}", checkEnd, c.declare("Set", set.flags()))
		return
	}
	outside := "(" + strings.Join(terms, " ^ ") + ")"
	if !set[0] {
		outside = "^" + outside
	}
	if set[0x80] {
		outside += " &^ w"
	} else {
		outside += " | w"
	}
	c.code("for {\nif p+8 > len(buf) {\ngoto slow\n}\nq := buf[p : p+8 : p+8]\nw := %s", load)
	c.code("x := w & %#x", uint64(0x7F*everyByte))
	c.code("if out := (%s) & %#x; out != 0 {", outside, uint64(0x80*everyByte))
	c.code("p += «p»Bits.TrailingZeros64(out) >> 3\nbreak\n}\np += 8\n}")
}
