package prefilter

import (
	"encoding/binary"
	"math/bits"

	"github.com/kleene/kleene/internal/simd"
)

// grams finds the words of a long list by hashing. Every word has a head of the same length, and
// each of the first stride positions in a head starts a gram, so only one position in a stride need
// be hashed. Bloom filters hold the grams and the heads, and a hash table the words by their heads.
type grams struct {
	head, stride int
	fold         uint64 // set in what is hashed, so that most cases of a letter hash alike
	gramMask     uint64
	headMasks    [2]uint64
	grams, heads bloom
	starts       []int32 // of each slot's words in checks
	checks       []check
}

// A bloom has two bits of one cell for each member. Its length is a power of two.
type bloom []uint64

func newBloom(members int) bloom { return make(bloom, 1<<bits.Len(uint(members/4+64))) }

func (b bloom) add(hash uint64) { b[hash>>32&uint64(len(b)-1)] |= 1<<(hash>>58) | 1<<(hash>>52&63) }

// has returns 0 or 1.
func (b bloom) has(hash uint64) uint64 {
	cell := b[hash>>32&uint64(len(b)-1)]
	return cell >> (hash >> 58) & (cell >> (hash >> 52 & 63)) & 1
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
func (p *Prefilter) newGrams(s *speller) *grams {
	words := p.words
	g := &grams{head: min(shortest(words), maxHead)}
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
	g.grams, g.heads = newBloom(total*g.stride), newBloom(total)
	g.starts, g.checks = make([]int32, 1<<bits.Len(uint(total))+2), make([]check, total)
	type entry struct{ slot, word int32 }
	entries := make([]entry, 0, total)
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
			slot := g.add(head[:])
			entries = append(entries, entry{slot, int32(i)})
			g.starts[slot+2]++
		}
	}
	for i := 2; i < len(g.starts); i++ {
		g.starts[i] += g.starts[i-1]
	}
	var c check
	for i, e := range entries {
		if i == 0 || e.word != c.word {
			c = p.newCheck(s, e.word)
		}
		g.checks[g.starts[e.slot+1]] = c
		g.starts[e.slot+1]++
	}
	return g
}

// add enters a head in the Bloom filters and returns its slot.
func (g *grams) add(head []byte) int32 {
	for at := range g.stride {
		g.grams.add(((simd.Load64(head[at:]) | g.fold) & g.gramMask) * multiplier)
	}
	hash := g.hashHead((*[maxHead]byte)(head))
	g.heads.add(hash)
	return g.slot(hash)
}

func (g *grams) slot(hash uint64) int32 { return int32(hash >> 24 & uint64(len(g.starts)-3)) }

func (g *grams) hashHead(text *[maxHead]byte) uint64 {
	front, back := binary.LittleEndian.Uint64(text[:8])|g.fold, binary.LittleEndian.Uint64(text[8:])|g.fold
	h := (front & g.headMasks[0]) * multiplier
	return (h ^ h>>32 + back&g.headMasks[1]) * multiplier
}

// window holds a batch, and lets a byte index it without a bounds check.
type window [256 + 8]byte

// scan hashes batches of positions from at, a stride apart, until one has grams that may be in a head.
// It returns that batch and a bit for each of them. Near the end of the text every position has its bit.
func (g *grams) scan(text []byte, at int) (int, uint64) {
	filter, fold, mask, stride := g.grams, g.fold, g.gramMask, uint8(g.stride)
	for ; at+len(window{}) <= len(text) && len(filter) > 0; at += batch * int(stride) {
		w, hits := (*window)(text[at:]), uint64(0)
		for i := batch * stride; i > 0; {
			i -= stride
			hits = 2*hits + filter.has(((binary.LittleEndian.Uint64(w[i:int(i)+8])|fold)&mask)*multiplier)
		}
		if hits != 0 {
			return at, hits
		}
	}
	return at, 1<<batch - 1
}

// nextGram is Next for a list that is hashed.
func (p *Prefilter) nextGram(text []byte, from int, work *int) (at, length int) {
	g, began := p.grams, *work
	for probe := from + g.stride - 1; probe-g.stride+1+g.head <= len(text); probe += batch * g.stride {
		var hits uint64
		for probe, hits = g.scan(text, probe); hits != 0; hits &= hits - 1 {
			last := probe + bits.TrailingZeros64(hits)*g.stride
			*work += g.stride
			for at := last - g.stride + 1; at <= last && at+g.head <= len(text); at++ {
				var hash uint64
				if at+maxHead <= len(text) {
					hash = g.hashHead((*[maxHead]byte)(text[at:]))
				} else {
					var padded [maxHead]byte
					copy(padded[:], text[at:])
					hash = g.hashHead(&padded)
				}
				if g.heads.has(hash) == 0 {
					continue
				}
				slot := g.slot(hash)
				checks := g.checks[g.starts[slot]:g.starts[slot+1]]
				if *work += hitWork + len(checks)*compareWork; overspent(*work-began, at-from) {
					return at, 0
				}
				if found, length := p.try(checks, text[at:]); found {
					return at, length
				}
			}
		}
	}
	return -1, 0
}
