// Package bitnfa simulates a small ε-free NFA with a bit for each thread. It serves where a DFA has too
// many states to cache. It knows nothing of preference, so it finds only the earliest end of a match.
package bitnfa

import (
	"math/bits"
	"sync"
	"sync/atomic"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/cache"
	"github.com/kleene/kleene/internal/lazy"
	"github.com/kleene/kleene/internal/scan"
)

// An NFA numbers its threads so that most edges lead to the next bit, and one shift takes all of
// those together. Threads with any other edge are followed one by one. It is safe for concurrent use.
type NFA struct {
	columns *cache.Columns
	bitOf   map[int32]int // of each thread; the start is bit 0 and no edge leads to it
	threads []int32
	words   int
	moves   []atomic.Pointer[move] // by the kind of the last character, then by column; made on first use

	mu       sync.Mutex
	follower *lazy.Follower
}

// A move is what every thread does in one column after one kind of character.
type move struct {
	shift, jump, accept threadSet // threads with an edge to the next bit; with others; that are final
	targets             []*threadSet
	after               syntax.Kind
}

const maxWords = 8

type threadSet [maxWords]uint64

func (s *threadSet) add(bit int) { s[bit/64] |= 1 << (bit % 64) }

// New returns nil if the automaton is too large, or its moves could take more than maxBytes.
func New(e *compile.ENFA, columns *cache.Columns, maxBytes int) *NFA {
	n := &NFA{columns: columns, bitOf: map[int32]int{}, threads: []int32{e.Start}}
	// Thompson's construction works backwards, so this is the order of the pattern.
	for i := len(e.States) - 1; i >= 0; i-- {
		s := e.States[i]
		if s.Op > compile.OpSet || n.bitOf[s.Next] != 0 {
			continue
		}
		if len(n.threads) == 64*maxWords {
			return nil
		}
		n.bitOf[s.Next] = len(n.threads)
		n.threads = append(n.threads, s.Next)
	}
	n.words = (len(n.threads) + 63) / 64
	kinds := 0
	for kind := range syntax.Kind(syntax.NumKinds) {
		if columns.Remember(kind, false) == kind {
			kinds++
		}
	}
	const setBytes = 8 * maxWords
	if moveBytes := 4*setBytes + len(n.threads)*(8+setBytes); kinds*columns.Count() > maxBytes/moveBytes {
		return nil
	}
	n.moves = make([]atomic.Pointer[move], syntax.NumKinds*columns.Count())
	n.follower = lazy.NewFollower(e)
	return n
}

func (n *NFA) move(before syntax.Kind, column int32) *move {
	if m := n.moves[int(column)*syntax.NumKinds+int(before)].Load(); m != nil {
		return m
	}
	return n.newMove(before, column)
}

func (n *NFA) newMove(before syntax.Kind, column int32) *move {
	n.mu.Lock()
	defer n.mu.Unlock()
	char := n.columns.Char(column)
	after := n.columns.Kinds.Of(char)
	m := &move{targets: make([]*threadSet, len(n.threads)), after: n.columns.Remember(after, false)}
	var next []int32
	for bit, thread := range n.threads {
		n.follower.Begin(char, before, after)
		next = n.follower.Follow(next[:0], thread, false)
		if len(n.follower.Accepted) > 0 {
			m.accept.add(bit)
		}
		for _, to := range next {
			if n.bitOf[to] == bit+1 {
				m.shift.add(bit)
				continue
			}
			if m.targets[bit] == nil {
				m.targets[bit] = new(threadSet)
			}
			m.jump.add(bit)
			m.targets[bit].add(n.bitOf[to])
		}
	}
	n.moves[int(column)*syntax.NumKinds+int(before)].Store(m)
	return m
}

// step sets next to what the threads in cur lead to. It reports whether one accepts, and whether any lives on.
func (n *NFA) step(m *move, cur, next *threadSet) (accepts, alive bool) {
	var carry, accepting, jumping, shifting uint64
	for w := range n.words {
		word := cur[w%maxWords]
		shifted := word & m.shift[w%maxWords]
		next[w%maxWords] = shifted<<1 | carry
		carry = shifted >> 63
		accepting |= word & m.accept[w%maxWords]
		jumping |= word & m.jump[w%maxWords]
		shifting |= shifted
	}
	for w := 0; jumping != 0 && w < n.words; w++ {
		for word := cur[w] & m.jump[w]; word != 0; word &= word - 1 {
			for v, target := range m.targets[64*w+bits.TrailingZeros64(word)][:n.words] {
				next[v] |= target
			}
		}
	}
	return accepting != 0, shifting|jumping != 0
}

// Search finds the earliest end of a match. No match starts before the result's Start.
func (n *NFA) Search(in *scan.Input) scan.Result {
	before := n.columns.Remember(n.columns.Kinds.Before(in.Text, in.From), false)
	cur, next := &threadSet{1}, &threadSet{}
	origin := in.From
	for at := in.From; ; {
		column, width := n.columns.End, 0
		if at < len(in.Text) {
			column, width = n.columns.ByteClass(in.Text[at]), 1
			if column < 0 {
				column, width = n.columns.Decode(in.Text[at:])
			}
		}
		m := n.move(before, column)
		accepts, alive := n.step(m, cur, next)
		if accepts {
			return scan.Result{Span: scan.Span{Start: origin, End: at}, Stop: at + width, Status: scan.MatchEnd}
		}
		at += width
		if !alive {
			if width == 0 || in.Anchored {
				return scan.Result{Stop: at}
			}
			if at > in.PauseAfter {
				return scan.Result{Stop: at, Status: scan.Paused}
			}
			origin = at
		}
		if !in.Anchored {
			next[0] |= 1
		}
		cur, next = next, cur
		before = m.after
	}
}

// MatchReader is lazy.DFA.MatchReader. It gives up after so many characters.
func (n *NFA) MatchReader(r *scan.Reader, h *scan.Handover, anchored bool, chars int) (status scan.Status, read int) {
	cur, next := &threadSet{}, &threadSet{}
	for _, thread := range h.Threads {
		cur.add(n.bitOf[thread])
	}
	before := n.columns.Remember(h.Before, false)
	char := h.Next
	for ; read < chars; read++ {
		if !anchored {
			cur[0] |= 1
		}
		m := n.move(before, n.columns.Of(char.Rune))
		accepts, alive := n.step(m, cur, next)
		if accepts {
			return scan.MatchEnd, read
		}
		if char.Width == 0 || anchored && !alive {
			return scan.NoMatch, read
		}
		cur, next = next, cur
		before = m.after
		char = r.Read()
	}
	*h = scan.Handover{Before: before, Next: char}
	for bit, thread := range n.threads {
		if cur[bit/64]>>(bit%64)&1 != 0 {
			h.Threads = append(h.Threads, thread)
		}
	}
	return scan.GaveUp, read
}
