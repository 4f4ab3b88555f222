package prefilter

import (
	"math/bits"

	"github.com/kleene/kleene/internal/simd"
)

// grams finds the words of a long list by hashing. Every word has a head of the same length, and
// every stride of positions in a head starts a gram, so only one position in a stride need be
// hashed. A Bloom filter holds the grams, and a hash table the heads.
type grams struct {
	head, stride int
	fold         uint64 // set in what is hashed, so that most cases of a letter hash alike
	gramMask     uint64
	headMasks    [2]uint64
	bloom        []uint64
	chains       []int32 // by hash of a head: its first link, from 1
	links        []link
}

type link struct {
	hash       uint32
	word, next int32
}

const (
	maxHead      = 16
	maxSpellings = 256 // of one head
	batch        = 16  // positions hashed between two branches
	multiplier   = 0x9E3779B97F4A7C15
)

func gramStride(head int) int { return max(head-7, min((head-1)/2, 3), 1) }

func lowBytes(n int) uint64 { return 1<<(8*min(max(n, 0), 8)) - 1 }

// newGrams returns nil if the heads have too many spellings.
func (s *speller) newGrams(words []word) *grams {
	g := &grams{head: min(shortest(words), maxHead), links: make([]link, 1, len(words)+1)}
	g.stride = gramStride(g.head)
	g.gramMask, g.headMasks = lowBytes(g.head-g.stride+1), [2]uint64{lowBytes(g.head), lowBytes(g.head - 8)}
	choices := make([][]byte, len(s.symbols))
	for i, info := range s.symbols {
		g.fold = 0x2020202020202020
		var folded simd.ByteSet
		for b := range info.set.All() {
			folded.Add(b | 0x20)
		}
		for b := range folded.All() {
			choices[i] = append(choices[i], b)
		}
	}
	total := 0
	for _, w := range words {
		count := 1
		for _, id := range w.symbols[:g.head] {
			if id >= 256 {
				if count *= len(choices[id-256]); count > maxSpellings {
					return nil
				}
			}
		}
		if total += count; total > 1<<16+8*len(words) {
			return nil
		}
	}
	g.bloom = make([]uint64, 1<<bits.Len(uint(total*g.stride/4+64)))
	g.chains = make([]int32, 2<<bits.Len(uint(total)))
	for i, w := range words {
		for turn, more := 0, true; more; turn++ {
			var head [maxHead + 8]byte
			rest := turn // its digits choose a byte at each place
			more = false
			for at, id := range w.symbols[:g.head] {
				if head[at] = byte(id); id >= 256 {
					c := choices[id-256]
					head[at], more, rest = c[rest%len(c)], more || rest%len(c) < len(c)-1, rest/len(c)
				}
			}
			g.add(head[:], int32(i))
		}
	}
	return g
}

func (g *grams) add(head []byte, word int32) {
	for at := range g.stride {
		cell, marks := g.hashGram(simd.Load64(head[at:]))
		g.bloom[cell] |= marks
	}
	hash := g.hashHead(head)
	chain := &g.chains[hash&uint32(len(g.chains)-1)]
	g.links = append(g.links, link{hash, word, *chain})
	*chain = int32(len(g.links) - 1)
}

func (g *grams) hashGram(x uint64) (cell, marks uint64) {
	h := ((x | g.fold) & g.gramMask) * multiplier
	return h >> 32 & uint64(len(g.bloom)-1), 1<<(h>>58) | 1<<(h>>52&63)
}

// hashHead reads maxHead bytes.
func (g *grams) hashHead(text []byte) uint32 {
	h := ((simd.Load64(text) | g.fold) & g.headMasks[0]) * multiplier
	return uint32(((h ^ h>>32) + (simd.Load64(text[8:])|g.fold)&g.headMasks[1]) * multiplier >> 32)
}

// scan hashes batches of positions from at, a stride apart, until one has grams that may be
// in a head. It returns that batch and a bit for each of them, or no bits near the end of the text.
func (g *grams) scan(text []byte, at int) (int, uint32) {
	for span := batch * g.stride; at+span+8 <= len(text); at += span {
		var hits uint32
		for i := at + span - g.stride; i >= at; i -= g.stride {
			cell, marks := g.hashGram(simd.Load64(text[i : i+8]))
			if hits <<= 1; marks&^g.bloom[cell] == 0 {
				hits |= 1
			}
		}
		if hits != 0 {
			return at, hits
		}
	}
	return at, 0
}

// nextGram is Next for a list that is hashed.
func (p *Prefilter) nextGram(text []byte, from int, work *int) (at, length int) {
	g, allowed := p.grams, *work-2*from+workAllowance
	for probe := from + g.stride - 1; probe-g.stride+1+g.head <= len(text); probe += batch * g.stride {
		var hits uint32
		if probe, hits = g.scan(text, probe); hits == 0 {
			hits = 1<<batch - 1
		}
		for ; hits != 0; hits &= hits - 1 {
			last := probe + bits.TrailingZeros32(hits)*g.stride
			*work += hitWork
			for at := last - g.stride + 1; at <= last && at+g.head <= len(text); at++ {
				rest := text[at:]
				head := rest
				if len(rest) < maxHead {
					var padded [maxHead]byte
					copy(padded[:], rest)
					head = padded[:]
				}
				hash, found := g.hashHead(head), false
				for next := g.chains[hash&uint32(len(g.chains)-1)]; next != 0; next = g.links[next].next {
					if *work += compareWork; *work > allowed+2*at {
						return at, 0
					}
					if l := g.links[next]; l.hash == hash && p.fits(&p.words[l.word], rest) {
						if found = true; !p.words[l.word].partial {
							return at, len(p.words[l.word].symbols)
						}
					}
				}
				if found {
					return at, 0
				}
			}
		}
	}
	return -1, 0
}
