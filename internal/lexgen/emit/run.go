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
// the compiler inlines next to nothing into a function as large as Next.
const load = "uint64(q[0]) | uint64(q[1])<<8 | uint64(q[2])<<16 | uint64(q[3])<<24 |\n" +
	"uint64(q[4])<<32 | uint64(q[5])<<40 | uint64(q[6])<<48 | uint64(q[7])<<56"

const (
	everyByte = 0x0101010101010101
	caseBit   = 0x20 // tells an ASCII letter from its capital
	maxEdges  = 12   // of a set that is tested by arithmetic
	maxStops  = 4    // bytes outside a set, up to which it is cheaper to test for each
)

// loadAt writes the code that sets w to the eight bytes from an index. Past the end of the input each is pad.
func (c *coder) loadAt(index string, pad byte) {
	shift := fmt.Sprintf("(8 * uint(%s+8-len(buf)))", index)
	tail := "s.last >> " + shift
	if pad != 0 {
		tail = fmt.Sprintf("(s.last^%#x)>>%s ^ %#[1]x", uint64(pad)*everyByte, shift)
	}
	// From a test of this form the compiler sees that the slice needs no other.
	c.code("var w uint64\nif %s >= 0 && %[1]s <= len(buf)-8 {\nq := buf[%[1]s : %[1]s+8]\nw = %s", index, load)
	c.code("} else if s.whole {\nw = %s\n} else {\n%s\n}", tail, slow)
}

// run writes the loop that takes p past the bytes of a set. It leaves p inside buf, or at the end of the input.
// A loop over single bytes ends in a mispredicted branch at nearly every token, so where it can, run tests eight at once.
func (c *coder) run(set byteSet) {
	test, ok := set.wordTest()
	if !ok {
		c.code("for uint(p) < uint(len(buf)) && %s[buf[p]] != 0 {\np++\n}", c.declare("Set", set.flags()))
		c.code("if p == len(buf) && !s.whole {\n%s\n}", slow)
		return
	}
	c.code("for {")
	c.loadAt("p", byte(slices.Index(set[:], false)))
	c.code("%s & %#x", test, uint64(0x80*everyByte))
	c.code("if out != 0 {\np += «p»Bits.TrailingZeros64(out) >> 3\nbreak\n}\np += 8\n}")
}

// wordTest returns the code that computes out from the eight bytes in w. The first
// byte that is not of the set is the first whose top bit is set in out.
func (s byteSet) wordTest() (code string, ok bool) {
	edges := s.foldedEdges()
	if len(edges) == 0 || len(edges) > maxEdges || slices.Contains(s[0x80:], !s[0x80]) {
		return "", false
	}
	// Taking 1 from a byte that XOR has made 0 sets its top bit. The borrow spoils only later bytes.
	var stops []string
	for b, in := range s {
		if !in {
			stops = append(stops, fmt.Sprintf("((w ^ %#016x) - %#016x)", uint64(b)*everyByte, uint64(everyByte)))
		}
	}
	if len(stops) <= maxStops {
		return "out := (" + strings.Join(stops, " | ") + ") &^ w", true
	}
	// Adding 128-e to a 7-bit byte sets its top bit if it is at least e. A byte
	// is in the set according to the parity of the set's edges at or below it.
	outside := parity(edges)
	if !s[0] {
		outside = "^" + outside
	}
	if s[0x80] {
		outside += " &^ w"
	} else {
		outside += " | w"
	}
	return fmt.Sprintf("x := w & %#x\nout := (%s)", uint64(0x7F*everyByte), outside), true
}

// edges returns a term for each ASCII byte that differs from the one before it in being of the set.
func (s byteSet) edges(x string) (terms []string) {
	for b := 1; b < 0x80; b++ {
		if s[b] != s[b-1] {
			terms = append(terms, fmt.Sprintf("(%s + %#016x)", x, uint64(0x80-b)*everyByte))
		}
	}
	return terms
}

// foldedEdges is edges, but tests for the letters of both cases at once if that takes fewer terms.
func (s byteSet) foldedEdges() []string {
	var letters byteSet
	rest := s
	for b := 'a'; b <= 'z'; b++ {
		if s[b] && s[b-caseBit] {
			letters[b] = true
			rest[b], rest[b-caseBit] = false, false
		}
	}
	folded := append(rest.edges("x"), letters.edges(fmt.Sprintf("(x | %#x)", uint64(caseBit*everyByte)))...)
	if plain := s.edges("x"); len(plain) <= len(folded) {
		return plain
	}
	return folded
}

// parity joins terms by XOR as a balanced tree, so that the processor can work on its branches at once.
func parity(terms []string) string {
	if len(terms) == 1 {
		return terms[0]
	}
	half := len(terms) / 2
	return "(" + parity(terms[:half]) + " ^ " + parity(terms[half:]) + ")"
}
