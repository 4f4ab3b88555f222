package simd

import "slices"

// MaxKey is the length of the longest Key.
const MaxKey = 8

// CaseBits are the bits of eight bytes that tell the cases of ASCII letters apart.
const CaseBits = 0x20 * lowBits

// A Key is a string of 1 to MaxKey bytes, little-endian, in which some bits may take either value.
type Key struct {
	Value, Ignore uint64
	Len           int
}

// A Sieve marks the positions of a text at which one of up to some thousands of keys may start.
// It never misses one. Which other positions it marks depends on the level, and it is blind to
// CaseBits. It is safe for concurrent use.
//
// The keys are dealt into buckets. For each offset a table says which buckets allow the pair of
// bytes there, and a position is marked if some bucket allows every pair.
type Sieve struct {
	level Level
	banks []bank       // with AVX-512, which can look up 64 pairs in 128 bytes at once
	wide  bool         // the banks use all their columns
	few   *Filter      // with narrower shuffles, for a few keys
	pairs *shiftTables // otherwise
}

const (
	bankBuckets   = 8
	maxBanks      = 8
	narrowColumns = 5
	// fewKeys is how many keys the eight buckets of a fingerprint still tell from most text.
	fewKeys    = 32
	fewColumns = 4
)

// A bank has, for each offset and each hash of the pair that ends there, a bit for each
// of eight buckets that allows it.
type bank [MaxKey][128]byte

// pairHash is the index into a bank. The first column has no byte before it, and takes 0.
func pairHash(before, b byte) byte { return (before<<2 ^ (b | 0x20)) & 0x7F }

// pairMask keeps all of a byte but its case, and five bits of the next.
const pairMask = 0x1FDF

// shiftTables serve the shift-or algorithm. Byte 7-i of a pair's cell has a bit for
// each bucket that does not allow the pair at offset i.
type shiftTables [pairMask + 1]uint64

// NewSieve returns the sieve for the keys, of which there is at least one.
func NewSieve(keys []Key) *Sieve { return newSieve(level, keys) }

func newSieve(level Level, keys []Key) *Sieve {
	var counts KeyCounts
	for _, k := range keys {
		counts.Add(k)
	}
	layout := counts.layout(level)
	buckets := layout.deal(keys)
	s := &Sieve{level: level, wide: layout.wide}
	switch {
	case level == AVX512:
		s.banks = newBanks(buckets)
	case level != Portable && len(keys) <= fewKeys:
		s.few = newKeyFingerprint(buckets)
		s.few.level = level
	default:
		s.pairs = newShiftTables(buckets)
	}
	return s
}

// eachValue calls f with every value that the bits of a key under mask can take, from an offset on.
func (k Key) eachValue(offset int, mask uint16, f func(uint16)) {
	free := uint16((k.Ignore|^uint64(0)<<(8*k.Len))>>(8*offset)) & mask
	if offset == MaxKey-1 {
		free |= 0xFF00 & mask
	}
	fixed := uint16(k.Value>>(8*offset)) & mask &^ free
	for subset := free; ; subset = (subset - 1) & free {
		f(fixed | subset)
		if subset == 0 {
			return
		}
	}
}

func shortest(keys []Key) int {
	return slices.MinFunc(keys, func(a, b Key) int { return a.Len - b.Len }).Len
}

func newBanks(buckets [][]Key) []bank {
	banks := make([]bank, (len(buckets)+bankBuckets-1)/bankBuckets)
	for i, keys := range buckets {
		columns := &banks[i/bankBuckets]
		bit := byte(1) << (i % bankBuckets)
		length := shortest(keys)
		for _, k := range keys {
			k.eachValue(0, 0x5F, func(b uint16) { columns[0][pairHash(0, byte(b))] |= bit })
			for at := 1; at < length; at++ {
				k.eachValue(at-1, 0x5F1F, func(pair uint16) { columns[at][pairHash(byte(pair), byte(pair>>8))] |= bit })
			}
		}
		for at := length; at < MaxKey; at++ {
			for hash := range columns[at] {
				columns[at][hash] |= bit
			}
		}
	}
	return banks
}

func newKeyFingerprint(buckets [][]Key) *Filter {
	offsets := make([]int, fewColumns)
	sets := make([][8]ByteSet, fewColumns)
	for at := range offsets {
		offsets[at] = at
		for i, keys := range buckets {
			for _, k := range keys {
				k.eachValue(at, 0xFF, func(b uint16) { sets[at][i].Add(byte(b)) })
			}
		}
	}
	return NewFingerprint(offsets, sets)
}

func newShiftTables(buckets [][]Key) *shiftTables {
	cellBit := func(bucket, offset int) uint64 { return 1 << (8*(MaxKey-1-offset) + bucket) }
	refused := ^uint64(0)
	for i, keys := range buckets {
		for at := shortest(keys); at < MaxKey; at++ {
			refused &^= cellBit(i, at)
		}
	}
	tables := new(shiftTables)
	for pair := range tables {
		tables[pair] = refused
	}
	for i, keys := range buckets {
		length := shortest(keys)
		for _, k := range keys {
			for at := range length {
				k.eachValue(at, pairMask, func(pair uint16) { tables[pair] &^= cellBit(i, at) })
			}
		}
	}
	return tables
}

// Mark sets bit i%64 of marks[i/64] if a key may start at text[i], and clears it otherwise.
// marks is not empty, and text reaches MaxKey bytes beyond the positions that it covers.
func (s *Sieve) Mark(text []byte, marks []uint64) {
	text = text[: block*len(marks)+MaxKey : len(text)]
	switch {
	case s.few != nil:
		s.markFew(text, marks)
	case s.level == Portable:
		s.pairs.mark(text, marks)
	default:
		s.markBlocks(text, marks)
	}
}

func (s *Sieve) markFew(text []byte, marks []uint64) {
	clear(marks)
	last := block * (len(marks) - 1)
	for from := 0; from <= last; {
		base, hits := s.few.scanBlocks(text, from, last)
		if hits == 0 {
			return
		}
		marks[base/block] = hits
		from = base + block
	}
}

// mark takes eight positions at a time. A cell shifted by its position lines its bytes
// up with the starts that they judge; what is shifted out judges the next eight.
func (t *shiftTables) mark(text []byte, marks []uint64) {
	var carry uint64
	for i := range MaxKey - 1 {
		carry |= t[(uint(text[i])|uint(text[i+1])<<8)&pairMask] >> (8 * (MaxKey - 1 - i))
	}
	text = text[MaxKey-1:]
	for i := range marks {
		var hits uint64
		for shift := 0; shift < block; shift += 8 {
			word := Load64(text)
			c0, c1, c2, c3 := t[word&pairMask], t[word>>8&pairMask], t[word>>16&pairMask], t[word>>24&pairMask]
			refused := carry | c0 | c1<<8 | c2<<16 | c3<<24
			carry = c1>>56 | c2>>48 | c3>>40
			word = Load64(text[1:]) >> 24
			c0, c1, c2, c3 = t[word&pairMask], t[word>>8&pairMask], t[word>>16&pairMask], t[word>>24&pairMask]
			refused |= c0<<32 | c1<<40 | c2<<48 | c3<<56
			carry |= c0>>32 | c1>>24 | c2>>16 | c3>>8
			if refused != ^uint64(0) {
				const gather = 0x0102040810204080 // moves the low bit of each byte to the top byte
				hits |= (zeroBytes(^refused) ^ highBits) >> 7 * gather >> 56 << shift
			}
			text = text[8:]
		}
		marks[i] = hits
	}
}
