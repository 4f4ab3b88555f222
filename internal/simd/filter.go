package simd

import "math/bits"

// MaxSpan is the length of text, from a position, that a Filter can look at.
const MaxSpan = 32

// MaxColumns is the number of offsets that a fingerprint can test.
const MaxColumns = 8

// A Filter finds the positions of a text that pass a test on the bytes that follow them.
// It is safe for concurrent use. The assembly reads its fields.
type Filter struct {
	level Level
	kind  kind
	span  int // the test reads below this offset
	width int // positions decided by one turn of the kernel
	count int // offsets in use

	offsets      [MaxColumns]int
	mask, value  [4]byte   // probes
	shifts       [5]uint64 // a run: these double the length of the runs found so far, up to span
	member, high [16]byte  // a run: by low nibble, a bit for each high nibble below 8, and from 8

	columns []column // a fingerprint
}

type kind uint8

const (
	probes kind = iota
	fingerprint
	run
)

// A column gives, for the byte at one offset, a bit for each bucket that allows it. A shuffle
// cannot index by a whole byte, so kernels look up its two ends and may allow too much.
type column struct {
	low6, high6 [64]byte
	low4, high4 [16]byte
	exact       [256]byte
}

// A Probe requires the byte at an offset to equal Value in the bits of Mask.
type Probe struct {
	Offset      int
	Mask, Value byte
}

// NewProbes returns the filter for three probes, which need not differ. It suits a literal,
// and one with folded case, since the cases of a letter differ in few bits.
func NewProbes(tests [3]Probe) *Filter {
	f := &Filter{level: level, kind: probes, width: block, count: len(tests)}
	for i, p := range tests {
		f.offsets[i], f.mask[i], f.value[i], f.span = p.Offset, p.Mask, p.Value&p.Mask, max(f.span, p.Offset+1)
	}
	return f
}

// NewFingerprint returns the filter for a set of literals sorted into eight buckets. A position
// passes if, for some bucket, the byte at each offsets[i] is in sets[i][bucket].
func NewFingerprint(offsets []int, sets [][8]ByteSet) *Filter {
	f := &Filter{level: level, kind: fingerprint, width: block, count: len(offsets), columns: make([]column, len(offsets))}
	for i, offset := range offsets {
		f.offsets[i], f.span = offset, max(f.span, offset+1)
		c := &f.columns[i]
		for bucket, set := range sets[i] {
			bit := byte(1) << bucket
			for b := range set.All() {
				c.exact[b] |= bit
				c.low6[b&63] |= bit
				c.high6[b>>2] |= bit
				c.low4[b&15] |= bit
				c.high4[b>>4] |= bit
			}
		}
	}
	return f
}

// NewRun returns the filter for positions where length bytes of the set stand in a row.
func NewRun(set ByteSet, length int) *Filter {
	f := &Filter{level: level, kind: run, span: length, width: block + 1 - length}
	for b := range set.All() {
		if b < 0x80 {
			f.member[b&15] |= 1 << (b >> 4)
		} else {
			f.high[b&15] |= 1 << (b >> 4 & 7)
		}
	}
	for i, found := 0, 1; found < length; i++ {
		f.shifts[i] = uint64(min(found, length-found))
		found += int(f.shifts[i])
	}
	return f
}

// Buckets returns a bit for each bucket of a fingerprint that allows the start of text.
// For another filter it returns 0xFF.
func (f *Filter) Buckets(text []byte) byte {
	buckets := byte(0xFF)
	for i := range f.columns {
		buckets &= f.columns[i].exact[text[f.offsets[i&(MaxColumns-1)]]]
	}
	return buckets
}

// Scan finds the first positions, from from on, that pass. They are base plus each bit of hits, and
// they are all that pass below next. It returns no hits if there are no more. Among a fingerprint's
// hits may be some for which Buckets is 0.
func (f *Filter) Scan(text []byte, from int) (base int, hits uint64, next int) {
	if f.level == Portable {
		return f.scanPortable(text, from)
	}
	reach := f.width + f.span - 1 // of one turn
	if last := len(text) - reach; last >= 0 {
		if from <= last {
			if from, hits = f.scanBlocks(text, from, last); hits != 0 {
				return from, hits, from + f.width
			}
		}
		if from >= last+f.width {
			return from, 0, len(text)
		}
		_, hits = f.scanBlocks(text, last, last) // overlaps what is done
		return from, hits >> (from - last), len(text)
	}
	positions := len(text) - from - f.span + 1
	if positions <= 0 {
		return from, 0, len(text)
	}
	if inOnePage(&text[from], block+MaxSpan) {
		_, hits = f.scanBlocks(text, from, from) // what it reads beyond the text is masked out
	} else {
		hits = f.scanPadded(text[from:])
	}
	return from, hits & (1<<positions - 1), len(text)
}

func (f *Filter) scanPadded(text []byte) (hits uint64) {
	var padded [block + MaxSpan]byte
	copy(padded[:], text)
	_, hits = f.scanBlocks(padded[:], 0, 0)
	return hits
}

// scanPortable reports one position at a time.
func (f *Filter) scanPortable(text []byte, from int) (base int, hits uint64, next int) {
	last := len(text) - f.span
	switch f.kind {
	case probes:
		differs := func(at, i int) uint64 {
			return Load64(text[at+f.offsets[i]:])&(uint64(f.mask[i])*lowBits) ^ uint64(f.value[i])*lowBits
		}
		for ; from+7 <= last; from += 8 {
			if equal := zeroBytes(differs(from, 0) | differs(from, 1) | differs(from, 2)); equal != 0 {
				from += bits.TrailingZeros64(equal) / 8
				break
			}
		}
		for ; from <= last; from++ {
			passes := func(i int) bool { return text[from+f.offsets[i]]&f.mask[i] == f.value[i] }
			if passes(0) && passes(1) && passes(2) {
				return from, 1, from + 1
			}
		}
	case fingerprint:
		second := min(1, f.count-1)
		a, b, atA, atB := &f.columns[0].exact, &f.columns[second].exact, f.offsets[0], f.offsets[second]
		for ; from <= last; from++ {
			if a[text[from+atA]]&b[text[from+atB]] != 0 && f.Buckets(text[from:]) != 0 {
				return from, 1, from + 1
			}
		}
	case run:
		// Checking from the far end lets one outsider rule out every position before it.
		for known := from; from <= last; {
			i := from + f.span - 1
			for i >= known && f.inRun(text[i]) {
				i--
			}
			if i < known {
				return from, 1, from + 1
			}
			from, known = i+1, from+f.span
		}
	}
	return from, 0, len(text)
}

func (f *Filter) inRun(b byte) bool {
	row := f.member[b&15]
	if b >= 0x80 {
		row = f.high[b&15]
	}
	return row>>(b>>4&7)&1 != 0
}
