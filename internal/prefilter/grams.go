package prefilter

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/kleene/kleene/internal/simd"
)

// grams finds the words of a long list by hashing. Each of the first stride positions in a word
// starts a gram, so only one position of the text in a stride need be hashed. Where a gram is
// found, the words are looked up by their heads. Longer words have longer heads, or a few short
// words would make all the others share a few slots.
type grams struct {
	simd.Grams // its Fold makes most cases of a letter hash alike
	tiers      []tier
	heads      simd.Bloom
	starts     []int32 // of each slot's words in checks
	checks     []check
}

// A tier is a length of head.
type tier struct {
	length      int
	front, back uint64 // masks
}

const (
	maxHead      = 16
	maxSpellings = 256 // of one head
)

func gramStride(shortest int) int { return max(shortest-7, min((shortest-1)/2, 3), 1) }

func lowBytes(n int) uint64 { return 1<<(8*min(max(n, 0), 8)) - 1 }

func (g *grams) tierOf(w word) tier {
	i := len(g.tiers) - 1
	for g.tiers[i].length > len(w.symbols) {
		i--
	}
	return g.tiers[i]
}

// newGrams returns nil if the heads have too many spellings.
func (p *Prefilter) newGrams(s *speller) *grams {
	g, least := &grams{}, min(shortest(p.words), maxHead)
	g.Stride = gramStride(least)
	g.Mask = lowBytes(least - g.Stride + 1)
	for length := least; length <= maxHead; length = max(length+3, length*3/2) {
		if slices.ContainsFunc(p.words, func(w word) bool { return len(w.symbols) >= length }) {
			g.tiers = append(g.tiers, tier{length, lowBytes(length), lowBytes(length - 8)})
		}
	}
	choices := make([][]byte, len(s.symbols))
	for i, info := range s.symbols {
		g.Fold = 0x2020202020202020
		var folded simd.ByteSet
		for b := range info.set.All() {
			folded.Add(b | 0x20)
		}
		choices[i] = slices.Collect(folded.All())
	}
	// The cases of a Cyrillic or Greek letter can differ in the lowest bit of the lead byte too.
	if slices.ContainsFunc(choices, func(c []byte) bool { return len(c) == 2 && c[0]^c[1] == 1 && c[0] >= 0xC0 }) {
		g.Fold |= 0x0101010101010101
		for i := range choices {
			for j := range choices[i] {
				choices[i][j] |= 1
			}
			choices[i] = slices.Compact(choices[i])
		}
	}
	total := 0
	for _, w := range p.words {
		count := 1
		for _, id := range w.symbols[:g.tierOf(w).length] {
			if id >= 256 {
				if count *= len(choices[id-256]); count > maxSpellings {
					return nil
				}
			}
		}
		if total += count; total > 1<<16+4*len(p.words) {
			return nil
		}
	}

	g.Bloom, g.heads = simd.NewBloom(total*g.Stride), simd.NewBloom(total)
	g.starts, g.checks = make([]int32, 1<<bits.Len(uint(total))+2), make([]check, total)
	type entry struct{ slot, word int32 }
	entries := make([]entry, 0, total)
	for i, w := range p.words {
		t := g.tierOf(w)
		for turn, more := 0, true; more; turn++ {
			var head [maxHead + 8]byte
			rest := turn // its digits choose a byte at each place
			more = false
			for at, id := range w.symbols[:t.length] {
				if id < 256 {
					head[at] = byte(id)
				} else if c := choices[id-256]; len(c) == 1 {
					head[at] = c[0]
				} else {
					head[at], more, rest = c[rest%len(c)], more || rest%len(c) < len(c)-1, rest/len(c)
				}
			}
			for at := range g.Stride {
				g.Add(head[at:])
			}
			hash := t.hash(g.load(head[:]))
			g.heads.Add(hash)
			g.starts[g.slot(hash)+2]++
			entries = append(entries, entry{g.slot(hash), int32(i)})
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

func (g *grams) slot(hash uint64) int32 { return int32(hash >> 24 & uint64(len(g.starts)-3)) }

// load returns the first maxHead bytes, folded.
func (g *grams) load(text []byte) (front, back uint64) {
	return binary.LittleEndian.Uint64(text[:8]) | g.Fold, binary.LittleEndian.Uint64(text[8:maxHead]) | g.Fold
}

func (t tier) hash(front, back uint64) uint64 {
	h := (front & t.front) * simd.Multiplier
	return (h ^ h>>32 + back&t.back) * simd.Multiplier
}

// nextGram is Next for a list that is hashed.
func (p *Prefilter) nextGram(text []byte, from int, work *int) Hit {
	g := p.grams
	began := *work
	lastStart := len(text) - g.tiers[0].length
	for probe := from + g.Stride - 1; probe-g.Stride < lastStart; probe += simd.GramBatch * g.Stride {
		var hits uint32
		for probe, hits = g.Scan(text, probe); hits != 0; hits &= hits - 1 {
			last := probe + bits.TrailingZeros32(hits)*g.Stride
			if last-g.Stride >= lastStart {
				break
			}
			*work += g.Stride * len(g.tiers)
			for at := last - g.Stride + 1; at <= min(last, lastStart); at++ {
				head := text[at:]
				if len(head) < maxHead {
					head = append(make([]byte, 0, maxHead), head...)[:maxHead]
				}
				front, back := g.load(head)
				var found finding
				for _, t := range g.tiers {
					if hash := t.hash(front, back); g.heads.Has(hash) {
						slot := g.slot(hash)
						checks := g.checks[g.starts[slot]:g.starts[slot+1]]
						*work += hitWork + len(checks)*compareWork
						if overspent(*work-began, at-from) {
							return Hit{At: at}
						}
						found = p.try(found, checks, text, at)
					}
				}
				if found.any() {
					return found.hit(at)
				}
			}
		}
	}
	return noHit
}
