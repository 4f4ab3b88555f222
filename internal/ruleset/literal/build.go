package literal

import (
	"math"
	"math/bits"
	"slices"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/simd"
)

// NewFinder returns the Finder for literals of 1 to MaxLen bytes. They are numbered from 0, in order.
func NewFinder(encoding syntax.Encoding, literals []Literal) *Finder {
	f := &Finder{wanted: int32(len(literals))}
	if encoding != syntax.Bytes {
		f.odd = oddCases(literals)
		literals = append(slices.Clip(literals), f.odd.literals()...)
	}
	f.spell(literals)
	tier := chooseTier(literals)
	chooser := newChooser(len(literals))
	var keys []simd.Key
	var short, long []entry
	for i, l := range literals {
		if tier.takes(l) {
			from := chooser.window(l, tier.span())
			for offset := from; offset < from+tier.stride; offset++ {
				long = appendEntries(long, int32(i), l, offset, tier.gram)
			}
			continue
		}
		key, offset := chooser.key(l)
		keys = append(keys, key)
		length := indexedLength(key.Len)
		short = appendEntries(short, int32(i), l, offset, length)
		if !slices.Contains(f.masks, lowBytes(length)) {
			f.masks = append(f.masks, lowBytes(length))
		}
	}
	if len(short) > 0 {
		f.sieve = simd.NewSieve(keys)
		f.short = newIndex(short)
		f.present = newPresence(short)
	}
	if len(long) > 0 {
		f.grams = newGrams(tier, long)
		f.gramLen = tier.gram
		f.long = newIndex(long)
	}
	return f
}

func (f *Finder) spell(literals []Literal) {
	f.spellings = make([]spelling, len(literals))
	for i, l := range literals {
		f.spellings[i] = spelling{first: int32(len(f.words)), length: int32(l.Len())}
		for at := 0; at < l.Len(); at += 8 {
			n := min(8, l.Len()-at)
			value, ignore := l.word(at, n)
			f.words = append(f.words, word{value: value, care: lowBytes(n) &^ ignore})
		}
	}
}

func lowBytes(n int) uint64 { return ^uint64(0) >> (64 - 8*n) }

// indexedLength rounds a key's length down, since each length in use costs a look-up at every mark.
func indexedLength(n int) int {
	if n > 4 {
		return n &^ 1
	}
	return n
}

// maxFreeBits bounds a key's ignored bits other than simd.CaseBits. Each doubles its entries in an index.
const maxFreeBits = 7

func freeBits(ignore uint64) int { return bits.OnesCount64(ignore &^ simd.CaseBits) }

// appendEntries adds an entry for each value that n bytes of a literal can take.
func appendEntries(entries []entry, number int32, l Literal, offset, n int) []entry {
	value, ignore := l.word(offset, n)
	free := ignore &^ simd.CaseBits
	fixed := (value&^free | simd.CaseBits) & lowBytes(n)
	for subset := free; ; subset = (subset - 1) & free {
		entries = append(entries, entry{key: fixed | subset, literal: number, offset: int32(offset)})
		if subset == 0 {
			return entries
		}
	}
}

// A tier takes long literals off a sieve that they would flood. It hashes a gram of the text
// only at every stride-th position, and so needs that many overlapping grams of each literal.
type tier struct{ gram, stride int }

var tiers = [...]tier{{8, 16}, {8, 8}, {8, 5}, {8, 3}, {7, 2}, {6, 1}, {5, 1}, {4, 1}}

// gramCycles is what one position costs simd.Grams on Zen 5.
const gramCycles = 2.8

func (t tier) span() int { return t.gram + t.stride - 1 }

// alarmCycles estimates what the grams cost for each byte of a text that has them without their literals.
func (t tier) alarmCycles(literals []Literal) float64 {
	// The share of positions that have a given gram of a word in the text's language, and the cycles for a look.
	const fourBytes, perByte, cycles = 4e-5, 0.3, 60
	count := 0
	for _, l := range literals {
		if l.Len() >= t.span() {
			count++
		}
	}
	return cycles * min(float64(count)*fourBytes*math.Pow(perByte, float64(t.gram-4)), 1/float64(t.stride))
}

func (t tier) takes(l Literal) bool { return t.stride > 0 && l.Len() >= t.span() && fewFreeBits(l) }

// fewFreeBits reports whether any part of l can be a key.
func fewFreeBits(l Literal) bool {
	var window uint64
	for i := range l.Len() {
		window = window<<8 | uint64(l.ignore(i))
		if freeBits(window) > maxFreeBits {
			return false
		}
	}
	return true
}

// chooseTier returns the tier that makes a search cheapest, which may be the zero tier that takes nothing.
func chooseTier(literals []Literal) tier {
	var byLength [MaxLen + 1]simd.KeyCounts // at 0, the literals that no tier takes
	for _, l := range literals {
		length := l.Len()
		key := simd.Key{Len: min(length, simd.MaxKey)}
		key.Value, _ = l.word(0, key.Len)
		if !fewFreeBits(l) {
			length = 0
		}
		byLength[length].Add(key)
	}
	sieveCost := func(below int) float64 {
		var sum simd.KeyCounts
		for _, counts := range byLength[:below] {
			for i, n := range counts {
				sum[i] += n
			}
		}
		return sum.Cost()
	}
	var best tier
	least := sieveCost(MaxLen + 1)
	for _, t := range tiers {
		cost := gramCycles / float64(t.stride)
		if cost >= least {
			break
		}
		cost += sieveCost(t.span()) + t.alarmCycles(literals)
		if cost < least {
			best, least = t, cost
		}
	}
	return best
}

func newGrams(t tier, entries []entry) *simd.Grams {
	// Twice the usual room, because a false alarm here costs a mispredicted branch.
	grams := &simd.Grams{Bloom: simd.NewBloom(2 * len(entries)), Fold: simd.CaseBits, Mask: lowBytes(t.gram), Stride: t.stride}
	for _, e := range entries {
		grams.Bloom.Add(e.key * simd.Multiplier)
	}
	return grams
}

// A chooser picks the part of each literal to search for: a rare one that few others have picked.
// Otherwise ten thousand URLs might all be sought by their common host.
type chooser struct {
	factors *[256]float64
	picked  []uint16 // by a hash of the part's middle
}

func newChooser(literals int) *chooser {
	return &chooser{factors: byteFactors(), picked: make([]uint16, 4<<bits.Len(uint(literals)))}
}

// window returns the offset of the best n bytes of l.
func (c *chooser) window(l Literal, n int) int {
	const crowded = 1 << 12
	rate := 1.0
	for i := range n {
		rate *= l.factor(c.factors, i)
	}
	var best int
	var least float64
	var bestCount *uint16
	for from := 0; ; from++ {
		value, _ := l.word(from+max(n-8, 0)/2, min(n, 8))
		count := &c.picked[(value|simd.CaseBits)*simd.Multiplier>>32&uint64(len(c.picked)-1)]
		sharers := float64(*count)
		cost := rate * (1 + sharers*sharers*sharers)
		if from == 0 || cost < least {
			best, least, bestCount = from, cost, count
		}
		if from+n == l.Len() {
			break
		}
		rate *= l.factor(c.factors, from+n) / l.factor(c.factors, from)
	}
	*bestCount = min(*bestCount+1, crowded)
	return best
}

func (c *chooser) key(l Literal) (key simd.Key, offset int) {
	key.Len = min(l.Len(), simd.MaxKey)
	offset = c.window(l, key.Len)
	for {
		key.Value, key.Ignore = l.word(offset, key.Len)
		if freeBits(key.Ignore) <= maxFreeBits {
			return key, offset
		}
		key.Len--
	}
}
