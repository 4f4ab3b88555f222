package literal

import (
	"encoding/binary"
	"math/bits"

	"github.com/kleene/kleene/internal/simd"
)

// A Finder finds literals. A kernel marks where a key, a few bytes of some literal, may stand, and a hash
// table then names the literals to compare. It is safe for concurrent use.
type Finder struct {
	spellings []spelling
	words     []word
	wanted    int32 // literals from this number on are odd cases
	odd       oddTable

	sieve   *simd.Sieve
	masks   []uint64 // one for each length of key in short
	present presence
	short   index

	grams   *simd.Grams
	gramLen int
	long    index
}

// A spelling is a literal, as a stretch of Finder.words.
type spelling struct{ first, length int32 }

type word struct{ value, care uint64 }

// A Hit is an occurrence of a literal.
type Hit struct {
	Literal    int32
	Odd        bool // it holds an odd case, and so may be a false alarm
	Start, End int
}

const (
	block = 64
	// piece is the text that is marked at once: small enough to be still in the nearest cache afterwards.
	piece = 64 * block
	// manyHits bounds a Search's memory: Find pauses at the end of a piece that passes it.
	manyHits = 2048
)

// A Search is the working memory and the results of Finder.Find.
type Search struct {
	Hits  []Hit
	Looks int // at marks and at entries: the work done beyond the kernels'
	// MaxLooks, unless it is 0, makes Find give up beyond so many. Its hits are then incomplete.
	MaxLooks int

	sawOdd     bool
	marks      [piece / block]uint64
	candidates [piece]candidate
	tail       [2*block + simd.MaxKey]byte
	evened     evenedText
}

// Flooded reports whether Find has given up.
func (s *Search) Flooded() bool { return s.Looks > s.MaxLooks && s.MaxLooks != 0 }

// Find searches text from one offset towards another, and returns how far it got. Calls that together cover
// the text report each occurrence, nearly in order; a call's hits may begin and end beyond its offsets.
// Only a hit with an odd case can be reported twice.
func (f *Finder) Find(s *Search, text []byte, from, to int) int {
	s.Hits = s.Hits[:0]
	s.Looks = 0
	for from < to && len(s.Hits) < manyHits && !s.Flooded() {
		end := min(from+piece, to)
		s.sawOdd = false
		f.findInPiece(s, text, from, end)
		if s.sawOdd {
			f.findOdd(s, text, from, end)
		}
		from = end
	}
	return from
}

func (f *Finder) findInPiece(s *Search, text []byte, from, to int) {
	if f.sieve != nil {
		f.findShort(s, text, from, to)
	}
	if f.grams != nil {
		f.findLong(s, text, from, to)
	}
}

// mark fills in a bit for each position from from to to.
func (f *Finder) mark(s *Search, text []byte, from, to int) []uint64 {
	marks := s.marks[:(to-from+block-1)/block]
	inPlace := min(len(marks), max(len(text)-from-simd.MaxKey, 0)/block)
	if inPlace > 0 {
		f.sieve.Mark(text[from:], marks[:inPlace])
	}
	if inPlace < len(marks) {
		// What an earlier text left in the tail can only add marks.
		copy(s.tail[:], text[from+block*inPlace:])
		f.sieve.Mark(s.tail[:], marks[inPlace:])
	}
	marks[len(marks)-1] &= ^uint64(0) >> (uint(from-to) % block)
	return marks
}

func (f *Finder) findShort(s *Search, text []byte, from, to int) {
	for _, c := range f.winnow(s, f.mark(s, text, from, to), text[from:]) {
		at := from + int(c.offset)
		folded := load(text, at) | simd.CaseBits
		for lengths := c.lengths; lengths != 0; lengths &= lengths - 1 {
			f.compare(s, &f.short, folded&f.masks[bits.TrailingZeros16(lengths)], text, at)
		}
	}
}

// A candidate is a mark at which the hashes of some keys are present.
type candidate struct {
	offset  uint16 // in the piece
	lengths uint16 // a bit for each of Finder.masks, the first lowest
}

// winnow tests each mark without a branch on the outcome, which no processor could predict.
func (f *Finder) winnow(s *Search, marks []uint64, text []byte) []candidate {
	var marked uint64
	for _, word := range marks {
		marked |= word
	}
	if marked == 0 {
		return nil
	}
	var busy uint64 // a bit for each block with a mark, to save a branch for each without
	for i, word := range marks {
		busy |= (word | -word) >> 63 << (i & 63)
	}
	present, masks := f.present, f.masks
	var kept uint
	for ; busy != 0; busy &= busy - 1 {
		i := bits.TrailingZeros64(busy)
		s.Looks += bits.OnesCount64(marks[i])
		for word := marks[i]; word != 0; word &= word - 1 {
			at := block*i + bits.TrailingZeros64(word)
			lengths := present.lengths(load(text, at)|simd.CaseBits, masks)
			s.candidates[kept%piece] = candidate{uint16(at), uint16(lengths)}
			kept += -lengths >> (bits.UintSize - 1)
		}
	}
	return s.candidates[:kept]
}

// findLong looks at the multiples of the stride, so that pieces of any size fit together.
func (f *Finder) findLong(s *Search, text []byte, from, to int) {
	stride := f.grams.Stride
	batch := simd.GramBatch * stride
	if from > 0 {
		from = (from + stride - 1) / stride * stride
	}
	to = min(to, len(text)-f.gramLen+1)
	for ; from < to; from += batch {
		var hits uint32
		if reach := min(len(text), to+simd.MaxKey); from+batch+simd.MaxKey <= reach {
			from, hits = f.grams.ScanBatches(text[:reach], from)
		}
		if hits == 0 {
			hits = f.testGrams(text, from, min(from+batch, to))
		}
		for ; hits != 0; hits &= hits - 1 {
			at := from + stride*bits.TrailingZeros32(hits)
			if at >= to {
				return
			}
			s.Looks++
			f.compare(s, &f.long, (load(text, at)|simd.CaseBits)&f.grams.Mask, text, at)
		}
	}
}

// testGrams is the kernel for less than a batch, which is all that most lines have.
func (f *Finder) testGrams(text []byte, from, to int) (hits uint32) {
	bloom, mask, stride := f.grams.Bloom, f.grams.Mask, f.grams.Stride
	for bit := uint32(1); from < to; bit <<= 1 {
		if bloom.Has((load(text, from) | simd.CaseBits) & mask * simd.Multiplier) {
			hits |= bit
		}
		from += stride
	}
	return hits
}

// compare reports the literals of an index that have key and really stand there.
func (f *Finder) compare(s *Search, x *index, key uint64, text []byte, at int) {
	if s.Flooded() {
		return
	}
	for _, e := range x.near(key) {
		if e.key != key {
			continue
		}
		s.Looks++
		spelt := f.spellings[e.literal]
		start := at - int(e.offset)
		end := start + int(spelt.length)
		switch {
		case start < 0 || end > len(text) || !f.spells(spelt.first, text, start, end):
		case e.literal >= f.wanted:
			s.sawOdd = true
		default:
			s.Hits = append(s.Hits, Hit{Literal: e.literal, Start: start, End: end})
		}
	}
}

func (f *Finder) spells(first int32, text []byte, start, end int) bool {
	for at := start; at < end; at += 8 {
		w := f.words[first]
		if (load(text, at)^w.value)&w.care != 0 {
			return false
		}
		first++
	}
	return true
}

// load returns the eight bytes at an offset, with zeros for any beyond the text.
func load(text []byte, at int) uint64 {
	if at+8 <= len(text) {
		return binary.LittleEndian.Uint64(text[at:])
	}
	return loadLast(text, at)
}

func loadLast(text []byte, at int) uint64 {
	if last := len(text) - 8; last >= 0 {
		return binary.LittleEndian.Uint64(text[last:]) >> (8 * (at - last))
	}
	var word uint64
	for i, b := range text[at:] {
		word |= uint64(b) << (8 * i)
	}
	return word
}
