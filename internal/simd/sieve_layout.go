package simd

import (
	"cmp"
	"math/bits"
	"slices"
)

// KeyCounts counts keys by how many of their bytes are telling, which decides what a Sieve costs.
type KeyCounts [MaxKey + 1]int

// Add counts a key.
func (c *KeyCounts) Add(k Key) { c[k.telling()]++ }

// telling leaves out the lead bytes of two-byte characters, which are half of a text in such a script.
func (k Key) telling() int {
	value := k.Value &^ (^uint64(0) << (8 * k.Len))
	leads := value & (value << 1) &^ (value << 2) & highBits
	return max(1, k.Len-bits.OnesCount64(leads))
}

// Cost estimates the cycles for each byte that a Sieve of such keys takes, with a look at each false mark.
func (c *KeyCounts) Cost() float64 {
	if *c == (KeyCounts{}) {
		return 0
	}
	return c.layout(level).cost
}

// The cycles that the kernels take for each byte, and their caller for each mark, on Zen 5.
const (
	hashCycles     = 0.08
	columnCycles   = 0.016
	shiftOrCycles  = 0.9
	portableCycles = 1.8
	markCycles     = 12
)

// A layout says how many buckets the keys of each length get.
type layout struct {
	buckets [MaxKey + 1]int
	wide    bool
	cost    float64
}

func (c *KeyCounts) layout(level Level) layout {
	// Text uses few of the shift-or tables' cells, so they fill as a smaller table would.
	const bankCells, shiftCells = 100, 250
	switch level {
	case Portable:
		return c.share(bankBuckets, MaxKey, shiftCells, portableCycles)
	case AVX2, NEON:
		return c.share(bankBuckets, MaxKey, shiftCells, shiftOrCycles)
	}
	var best layout
	for banks := 1; banks <= maxBanks; banks++ {
		for _, columns := range [...]int{narrowColumns, MaxKey} {
			scan := hashCycles + columnCycles*float64(banks*columns)
			if best.cost != 0 && scan >= best.cost {
				continue
			}
			l := c.share(banks*bankBuckets, columns, bankCells, scan)
			if best.cost == 0 || l.cost < best.cost {
				best = l
			}
		}
	}
	return best
}

// share gives each bucket in turn to the length whose false marks it cuts most.
func (c *KeyCounts) share(buckets, columns int, cells, scanCycles float64) layout {
	marks := func(length, buckets int) float64 {
		const letters, samePair = 20, 0.04 // a pair that follows from the one before it is not rare
		keys := float64(c[length]) / float64(buckets)
		rate := keys / (keys + letters)
		for range min(length, columns) - 1 {
			rate *= samePair + (1-samePair)*keys/(keys+cells)
		}
		return rate * float64(buckets)
	}
	l := layout{wide: columns > narrowColumns}
	var gains [MaxKey + 1]float64
	give := func(length int) {
		l.buckets[length]++
		gains[length] = 0
		if l.buckets[length] < c[length] {
			gains[length] = marks(length, l.buckets[length]) - marks(length, l.buckets[length]+1)
		}
		buckets--
	}
	for length, count := range c {
		if count > 0 {
			give(length)
		}
	}
	for buckets > 0 && slices.Max(gains[:]) > 0 {
		give(slices.Index(gains[:], slices.Max(gains[:])))
	}
	rate := 0.0
	for length, n := range l.buckets {
		if n > 0 {
			rate += marks(length, n)
		}
	}
	l.cost = scanCycles + markCycles*min(rate, 1)
	return l
}

// deal puts keys that start alike into the same bucket, where they share cells. No bucket is empty.
func (l layout) deal(keys []Key) [][]Key {
	var byLength [MaxKey + 1][]Key
	for _, k := range keys {
		byLength[k.telling()] = append(byLength[k.telling()], k)
	}
	var buckets [][]Key
	for length, keys := range byLength {
		slices.SortFunc(keys, func(a, b Key) int {
			return cmp.Compare(bits.ReverseBytes64(a.Value|CaseBits), bits.ReverseBytes64(b.Value|CaseBits))
		})
		n := l.buckets[length]
		for i := range n {
			buckets = append(buckets, keys[i*len(keys)/n:(i+1)*len(keys)/n])
		}
	}
	return buckets
}
