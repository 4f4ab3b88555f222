package automaton

import (
	"math/bits"
	"slices"
	"sync"
	"unicode/utf8"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
)

// A bitNFA is a position automaton (Glushkov's) with a bit for each character edge of an ε-NFA, which is set
// if the last character took that edge. Its speed does not depend on how many subsets a text visits.
// It never changes, so it is safe for concurrent use.
//
// Positions are numbered in the patterns' order. So most are followed by the next or by themselves,
// and one shift or one mask moves all of those.
type bitNFA struct {
	encoding syntax.Encoding
	words    int
	threads  []int32 // the state that each position leads to

	ascii [utf8.RuneSelf]uint8 // each character's row in reads
	reads []uint64             // rows of the positions that read a character
	wide  func() wideReads     // the same for other characters, made on first need

	moves    []moves
	movesFor [syntax.NumKinds][syntax.NumKinds]uint8 // by the characters before and after
}

type wideReads struct {
	alphabet *compile.Alphabet
	reads    []uint64
}

// moves are the positions that follow each position, between characters for which the same assertions hold.
type moves struct {
	masks   []masks // for each word
	jumps   []jump
	jumpOf  []uint16 // for each position in a jump mask
	accepts []accept
}

type masks struct {
	start             uint64 // positions that can come first
	shift, loop, jump uint64 // positions followed by the next; by themselves; by others
	accept            uint64
}

// A jump is taken once for all the positions that have its targets, as the copies of .{0,100} do.
type jump struct{ from, to []uint64 }

// An accept says that a pattern matches after a position.
type accept struct{ position, pattern int32 }

// anywhere is the position of an empty match.
const anywhere = -1

// row returns the positions that read the first character of text, and that character's width.
func (n *bitNFA) row(text []byte) (positions []uint64, width int) {
	if text[0] < utf8.RuneSelf {
		return n.reads[int(n.ascii[text[0]])*n.words:], 1
	}
	wide := n.wide()
	class, width := wide.alphabet.Decode(text)
	return wide.reads[int(class)*n.words:], width
}

func (n *bitNFA) scan(c *Cursor) Stop {
	c.words = slices.Grow(c.words[:0], 3*n.words)[:3*n.words]
	active, next, jumping := c.words[:n.words], c.words[n.words:2*n.words], c.words[2*n.words:]
	n.load(active, c.Threads)
	before := n.encoding.KindBefore(c.Text, c.At)
	m := &n.moves[0]
	for c.At < c.End {
		if len(n.moves) > 1 {
			after := n.encoding.KindAfter(c.Text, c.At)
			m = &n.moves[n.movesFor[before][after]]
			before = after
		}
		reads, width := n.row(c.Text[c.At:])
		var carry, jumps, accepts, alive uint64
		for i, word := range active {
			mask := &m.masks[i]
			shifted := word & mask.shift
			next[i] = (shifted<<1 | carry | word&mask.loop | mask.start) & reads[i]
			carry = shifted >> 63
			jumping[i] = word & mask.jump
			jumps |= jumping[i]
			accepts |= word & mask.accept
			alive |= next[i]
		}
		if (accepts != 0 || m.acceptsEmpty()) && !m.report(active, c.Reporter) {
			return Interrupted
		}
		if jumps != 0 {
			alive |= m.takeJumps(next, jumping, reads)
		}
		active, next = next, active
		c.At += width
		if alive == 0 && c.At >= c.Pause {
			return Idle
		}
	}
	if c.Final && c.At == len(c.Text) && !n.moves[n.movesFor[before][syntax.KindEdge]].report(active, c.Reporter) {
		return Interrupted
	}
	c.Threads = n.appendThreads(c.Threads[:0], active)
	return Ended
}

// takeJumps adds to next the targets of the jumping positions, which it clears. It returns 0 if there are none.
func (m *moves) takeJumps(next, jumping, reads []uint64) (added uint64) {
	for w := range jumping {
		for jumping[w] != 0 {
			j := &m.jumps[m.jumpOf[64*w+bits.TrailingZeros64(jumping[w])]]
			for i, to := range j.to {
				jumping[i] &^= j.from[i]
				next[i] |= to & reads[i]
				added |= to & reads[i]
			}
		}
	}
	return added
}

func (m *moves) acceptsEmpty() bool { return len(m.accepts) > 0 && m.accepts[0].position == anywhere }

func (m *moves) report(active []uint64, r Reporter) bool {
	for _, a := range m.accepts {
		if (a.position == anywhere || has(active, int(a.position))) && !r.Report(a.pattern) {
			return false
		}
	}
	return true
}

// load sets every position that leads to one of the threads. Those that lead to the same one have the same future.
func (n *bitNFA) load(active []uint64, threads []int32) {
	clear(active)
	if len(threads) == 0 {
		return
	}
	for position, thread := range n.threads {
		if _, found := slices.BinarySearch(threads, thread); found {
			add(active, position)
		}
	}
}

func (n *bitNFA) appendThreads(dst []int32, active []uint64) []int32 {
	for i, word := range active {
		for ; word != 0; word &= word - 1 {
			dst = append(dst, n.threads[64*i+bits.TrailingZeros64(word)])
		}
	}
	slices.Sort(dst)
	return slices.Compact(dst)
}

func add(set []uint64, position int)      { set[position/64] |= 1 << (position % 64) }
func has(set []uint64, position int) bool { return set[position/64]>>(position%64)&1 != 0 }

// maxPositions bounds a bitNFA, whose tables and whose worst step grow with the square of its positions.
const maxPositions = 2048

// newBitNFA returns nil if the automaton is too large. It keeps the means to make the ε-NFA, which is larger than itself.
func newBitNFA(thompson func() *compile.ENFA) *bitNFA {
	e := thompson()
	edges := positions(e)
	if len(edges) > maxPositions {
		return nil
	}
	n := &bitNFA{encoding: e.Encoding, words: len(edges)/64 + 1, threads: make([]int32, len(edges))}
	for position, edge := range edges {
		n.threads[position] = edge.Next
	}
	n.indexASCII(e, edges)
	n.wide = sync.OnceValue(func() wideReads { return newWideReads(thompson(), n.words) })
	n.addMoves(e, edges)
	return n
}
