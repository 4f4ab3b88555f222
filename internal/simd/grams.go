package simd

import "math/bits"

// A Bloom is a Bloom filter with two bits of one cell for each member. Its length is a power of two.
type Bloom []uint64

// NewBloom returns an empty filter that gives few false alarms with so many members.
func NewBloom(members int) Bloom { return make(Bloom, 1<<bits.Len(uint(members/4+64))) }

// Add inserts a hash, of which only the high bits count.
func (b Bloom) Add(hash uint64) { b[hash>>32&uint64(len(b)-1)] |= 1<<(hash>>58) | 1<<(hash>>52&63) }

// Has reports whether the hash may have been added.
func (b Bloom) Has(hash uint64) bool {
	cell := b[hash>>32&uint64(len(b)-1)]
	return cell>>(hash>>58)&(cell>>(hash>>52&63))&1 != 0
}

// Multiplier spreads the bits of a number over the high bits of the product.
const Multiplier = 0x9E3779B97F4A7C15

// GramBatch is the number of positions that Grams.Scan tests between two branches.
const GramBatch = 32

// Grams is a set of strings of up to eight bytes. The assembly reads its fields.
type Grams struct {
	Bloom  Bloom
	Fold   uint64 // bits that are set before hashing
	Mask   uint64 // the bytes that belong to a gram
	Stride int
}

func (g *Grams) hash(text []byte) uint64 { return ((Load64(text) | g.Fold) & g.Mask) * Multiplier }

// Add inserts the gram at the start of text, which has at least eight bytes.
func (g *Grams) Add(text []byte) { g.Bloom.Add(g.hash(text)) }

// Scan tests batches of positions from at, a stride apart, until one has some that may start
// a member. It returns that batch and a bit for each of them. A position too near the
// end of the text to test has its bit.
func (g *Grams) Scan(text []byte, at int) (base int, hits uint32) { return g.scan(level, text, at) }

func (g *Grams) scan(level Level, text []byte, at int) (base int, hits uint32) {
	if last := len(text) - (GramBatch-1)*g.Stride - 8; at <= last && level != Portable {
		if at, hits = gramBatches(g, &text[0], at, last); hits != 0 {
			return at, hits
		}
	}
	for ; ; at += GramBatch * g.Stride {
		for i, position := 0, at; i < GramBatch; i, position = i+1, position+g.Stride {
			if position+8 > len(text) {
				return at, hits | ^uint32(0)<<i
			}
			if g.Bloom.Has(g.hash(text[position:])) {
				hits |= 1 << i
			}
		}
		if hits != 0 {
			return at, hits
		}
	}
}
