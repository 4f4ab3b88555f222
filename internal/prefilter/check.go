package prefilter

import (
	"math/bits"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/simd"
)

// A check tests whether a text starts with one word, eight bytes at a time.
// The last eight come first: the kernels have already seen the front.
type check struct {
	tail    chunk
	word    int32
	front   int32 // where the chunks before the tail are in Prefilter.chunks
	pairs   int32 // where its paired symbols are in Prefilter.pairings, or noPairs
	length  uint8
	tailAt  uint8
	precise bool // the chunks allow nothing that the word does not
	partial bool
}

const noPairs = -1

// A pairing is what a word's two bytes at an offset must be.
type pairing struct {
	pairs
	at   uint8
	last bool // of its word
}

// A chunk is the bits on which all members of each of eight symbols agree.
type chunk struct{ mask, value uint64 }

func (c chunk) allows(text []byte) bool { return simd.Load64(text)&c.mask == c.value }

func (p *Prefilter) newCheck(s *speller, number int32) check {
	w := &p.words[number]
	c := check{word: number, front: int32(len(p.chunks)), length: uint8(len(w.symbols)), precise: true, partial: w.partial}
	chunkAt := func(at int) (k chunk) {
		for i, id := range w.symbols[at:min(at+8, len(w.symbols))] {
			common, seen := s.bits(id)
			k.mask, k.value = k.mask|uint64(^(common^seen))<<(8*i), k.value|uint64(common)<<(8*i)
			c.precise = c.precise && (id < 256 || s.set(id).Len() == 1<<bits.OnesCount8(common^seen))
		}
		return k
	}
	c.tailAt = max(c.length, 8) - 8
	for at := 0; at < int(c.tailAt); at += 8 {
		p.chunks = append(p.chunks, chunkAt(at))
	}
	c.tail = chunkAt(int(c.tailAt))
	c.pairs = p.addPairings(s, w)
	return c
}

func (p *Prefilter) addPairings(s *speller, w *word) (first int32) {
	before := len(p.pairings)
	for i, id := range w.symbols {
		if id >= 256 && s.symbols[id-256].pairs != (pairs{}) {
			p.pairings = append(p.pairings, pairing{pairs: s.symbols[id-256].pairs, at: uint8(i - 1)})
		}
	}
	if len(p.pairings) == before {
		return noPairs
	}
	p.pairings[len(p.pairings)-1].last = true
	return int32(before)
}

// pairsAllow tests a text whose single bytes fit the word, so that no pair in it is 0.
func (p *Prefilter) pairsAllow(c *check, text []byte) bool {
	for i := c.pairs; ; i++ {
		pairing := &p.pairings[i]
		if !pairing.has(text[pairing.at:]) {
			return false
		}
		if pairing.last {
			return true
		}
	}
}

// A finding is what stands at some position. The zero value is no word.
type finding struct {
	longest  int  // of the words that are whole matches
	several  bool // those differ in length
	doubtful bool // a partial word is there
}

func (f finding) any() bool { return f.longest > 0 || f.doubtful }

func (f finding) hit(at int) Hit {
	if f.doubtful {
		return Hit{At: at}
	}
	return Hit{At: at, Length: int32(f.longest), Only: !f.several}
}

// try tests some of the words at an offset, and adds them to what has been found there.
func (p *Prefilter) try(found finding, checks []check, text []byte, at int) finding {
	rest := text[at:]
	for i := range checks {
		c := &checks[i]
		if end := int(c.tailAt) + 8; end <= len(rest) {
			if !c.tail.allows(rest[end-8:end]) || !p.frontAllows(c, rest) || !c.precise && !p.fits(c, rest) {
				continue
			}
		} else if !p.fits(c, rest) {
			continue
		}
		switch {
		case c.pairs != noPairs && !p.pairsAllow(c, rest):
		case p.before != anywhere && !p.holds(p.before, text, at):
			return found
		case c.partial:
			return finding{doubtful: true}
		case p.after == anywhere || p.holds(p.after, text, at+int(c.length)):
			found.several = found.several || found.longest > 0 && found.longest != int(c.length)
			found.longest = max(found.longest, int(c.length))
		}
	}
	return found
}

func (p *Prefilter) holds(look syntax.Look, text []byte, at int) bool {
	return look.Holds(p.encoding.KindBefore(text, at), p.encoding.KindAfter(text, at))
}

func (p *Prefilter) frontAllows(c *check, text []byte) bool {
	for at := 0; at < int(c.tailAt); at += 8 {
		if !p.chunks[int(c.front)+at/8].allows(text[at:]) {
			return false
		}
	}
	return true
}

// fits is the plain test, a byte at a time.
func (p *Prefilter) fits(c *check, text []byte) bool {
	if len(text) < int(c.length) {
		return false
	}
	for i, id := range p.words[c.word].symbols {
		if b := text[i]; id != symbol(b) && (id < 256 || !p.symbols[id-256].set.Has(b)) {
			return false
		}
	}
	return true
}
