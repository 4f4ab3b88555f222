package dfa

import (
	"math/bits"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
)

// A bitNFA simulates a small ε-free NFA with a bit for each thread. It knows nothing of
// preference, so it finds only the earliest end of a match.
//
// Threads are numbered so that most edges lead to the next bit, and one shift takes all of
// those together. Threads with any other edge are followed one by one.
type bitNFA struct {
	f        *follower
	alphabet *compile.Alphabet
	bitOf    map[int32]int // of each thread; the start is bit 0 and no edge leads to it
	threads  []int32
	words    int
	moves    []*move // by the kind of the last character, then by class; made on first use
	cur      []uint64
	next     []uint64
}

// A move is what every thread does on one class after one kind of character.
type move struct {
	shift, jump, accept []uint64 // threads with an edge to the next bit; with others; that are final
	targets             [][]uint64
	kind                syntax.Kind
}

const (
	maxBitThreads = 512
	maxBitMemory  = 8 << 20
)

// newBitNFA returns nil if the automaton is too large.
func newBitNFA(f *follower, alphabet *compile.Alphabet) *bitNFA {
	b := &bitNFA{f: f, alphabet: alphabet, bitOf: map[int32]int{}, threads: []int32{f.enfa.Start}}
	// Thompson's construction works backwards, so this is the order of the pattern.
	for i := len(f.enfa.States) - 1; i >= 0; i-- {
		if s := f.enfa.States[i]; s.Op <= compile.OpSet && b.bitOf[s.Next] == 0 {
			b.bitOf[s.Next], b.threads = len(b.threads), append(b.threads, s.Next)
			if len(b.threads) > maxBitThreads {
				return nil
			}
		}
	}
	b.words = (len(b.threads) + 63) / 64
	count := syntax.NumKinds * (alphabet.Len() + 1)
	if count > maxBitMemory/(len(b.threads)*(24+8*b.words)) {
		return nil
	}
	b.moves, b.cur, b.next = make([]*move, count), make([]uint64, b.words), make([]uint64, b.words)
	return b
}

func (b *bitNFA) newMove(before syntax.Kind, class int32) *move {
	char := endOfText
	if int(class) < b.alphabet.Len() {
		char = b.alphabet.Least(class)
	}
	set := func() []uint64 { return make([]uint64, b.words) }
	add := func(s []uint64, bit int) { s[bit/64] |= 1 << (bit % 64) }
	m := &move{shift: set(), jump: set(), accept: set(), targets: make([][]uint64, len(b.threads))}
	var next []int32
	for bit, thread := range b.threads {
		b.f.begin(before, char)
		if next = b.f.follow(next[:0], thread, false); len(b.f.labels) > 0 {
			add(m.accept, bit)
		}
		for _, to := range next {
			if b.bitOf[to] == bit+1 {
				add(m.shift, bit)
				continue
			}
			if add(m.jump, bit); m.targets[bit] == nil {
				m.targets[bit] = set()
			}
			add(m.targets[bit], b.bitOf[to])
		}
	}
	m.kind = b.alphabet.Remember(b.f.after, false)
	return m
}

// search is Lazy.Search under Earliest; no match starts before origin.
func (b *bitNFA) search(text []byte, from, pause int, anchored bool) (origin, end, stop int) {
	before := b.alphabet.Remember(b.f.enfa.Encoding.KindBefore(text, from), false)
	cur, next, seed, columns := b.cur, b.next, uint64(index(!anchored)), b.alphabet.Len()+1
	clear(cur)
	cur[0], origin = 1, from
	for i := from; ; {
		class, width := int32(columns-1), 0
		if i < len(text) {
			if class, width = b.alphabet.ByteClass(text[i]), 1; class < 0 {
				class, width = b.alphabet.Decode(text[i:])
			}
		}
		slot := &b.moves[int(before)*columns+int(class)]
		if *slot == nil {
			*slot = b.newMove(before, class)
		}
		m := *slot
		var carry, accepts, jumps, alive uint64
		for w, word := range cur {
			shifted := word & m.shift[w]
			next[w], carry = shifted<<1|carry, shifted>>63
			accepts, jumps, alive = accepts|word&m.accept[w], jumps|word&m.jump[w], alive|shifted
		}
		if accepts != 0 {
			return origin, i, i + width
		}
		for w := 0; jumps != 0 && w < len(cur); w++ {
			for word := cur[w] & m.jump[w]; word != 0; word &= word - 1 {
				for v, target := range m.targets[64*w+bits.TrailingZeros64(word)] {
					next[v] |= target
				}
			}
		}
		if i += width; alive|jumps == 0 {
			if width == 0 || anchored || i > pause {
				return i, -1, i
			}
			origin = i
		}
		next[0] |= seed
		cur, next, before = next, cur, m.kind
	}
}
