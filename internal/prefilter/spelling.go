package prefilter

import (
	"encoding/binary"
	"slices"
	"unicode/utf8"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/simd"
)

// A symbol names a set of bytes. Those below 256 are the single bytes.
type symbol uint32

// A symbolInfo describes a symbol of several bytes.
type symbolInfo struct {
	set          simd.ByteSet
	weight       float64 // its damped probability
	common, seen byte    // the bits set in every member, and in any
	pairs        pairs   // if not zero, the byte before and this one must be among them
}

// pairs are a few characters of two bytes, each read as a little-endian number. The rest are 0.
type pairs [fewChars]uint16

func (p *pairs) has(text []byte) bool {
	pair := binary.LittleEndian.Uint16(text)
	return pair == p[0] || pair == p[1] || pair == p[2] || pair == p[3]
}

// A spelling covers the encodings of a set of characters, with a form for each length.
type spelling struct {
	forms             []form // shortest first; stray bytes last
	bytes, first      simd.ByteSet
	chars             int
	shortest, longest int
}

// A form is exact if every string that it covers is a character of the set.
type form struct {
	symbols []symbol
	exact   bool
}

type spellingKey struct {
	first *syntax.Range
	n     rune
	fold  syntax.Fold
}

// A speller writes characters as symbols.
type speller struct {
	encoding  syntax.Encoding
	freq      *frequencies
	symbols   []symbolInfo // from 256
	symbolOf  map[simd.ByteSet]symbol
	spellings map[spellingKey]*spelling
	recent    [64]struct { // spares a word list most of its lookups in spellings
		key      spellingKey
		spelling *spelling
	}
}

func (s *speller) symbol(set simd.ByteSet) symbol {
	info := symbolInfo{set: set, common: 0xFF}
	for b := range set.All() {
		info.common, info.seen = info.common&b, info.seen|b
	}
	if info.common == info.seen {
		return symbol(info.common)
	}
	id, ok := s.symbolOf[set]
	if !ok {
		id, info.weight = symbol(256+len(s.symbols)), damp(s.freq.of(set))
		s.symbolOf[set], s.symbols = id, append(s.symbols, info)
	}
	return id
}

// paired returns a symbol for the second byte of a set's few characters of two bytes, which allows only those.
// The cases of a Cyrillic or Greek letter often differ in both bytes, and their mixtures are other letters.
func (s *speller) paired(second symbol, set syntax.Set) symbol {
	info := s.symbols[second-256]
	found := info.pairs[:0]
	for _, r := range set {
		for char := max(r.Lo, encodedRanges[1].Lo); char <= min(r.Hi, encodedRanges[1].Hi); char++ {
			found = append(found, binary.LittleEndian.Uint16([]byte(string(char))))
		}
	}
	s.symbols = append(s.symbols, info)
	return symbol(256 + len(s.symbols) - 1)
}

func (s *speller) set(id symbol) (set simd.ByteSet) {
	if id >= 256 {
		return s.symbols[id-256].set
	}
	set.Add(byte(id))
	return set
}

func (s *speller) weight(id symbol) float64 {
	if id >= 256 {
		return s.symbols[id-256].weight
	}
	return damp(s.freq[id])
}

func (s *speller) bits(id symbol) (common, seen byte) {
	if id >= 256 {
		return s.symbols[id-256].common, s.symbols[id-256].seen
	}
	return byte(id), byte(id)
}

func (s *speller) char(r rune, fold syntax.Fold) *spelling {
	key, recent := spellingKey{n: r + 1, fold: fold}, &s.recent[r%rune(len(s.recent))]
	if recent.key != key {
		if s.spellings[key] == nil {
			s.spellings[key] = s.spell(fold.Cases(r))
		}
		recent.key, recent.spelling = key, s.spellings[key]
	}
	return recent.spelling
}

func (s *speller) chars(set syntax.Set) *spelling {
	var key spellingKey
	if len(set) > 0 {
		key = spellingKey{first: &set[0], n: rune(len(set))}
	}
	sp := s.spellings[key]
	if sp == nil {
		sp = s.spell(set)
		s.spellings[key] = sp
	}
	return sp
}

// encodedRanges are the characters that UTF-8 can encode, in stretches of one length.
var encodedRanges = [...]syntax.Range{
	{Lo: 0, Hi: 0x7F}, {Lo: 0x80, Hi: 0x7FF}, {Lo: 0x800, Hi: 0xD7FF}, {Lo: 0xE000, Hi: 0xFFFF}, {Lo: 0x10000, Hi: utf8.MaxRune},
}

func (s *speller) spell(set syntax.Set) *spelling {
	const strayForm = utf8.UTFMax
	var columns [utf8.UTFMax + 1][utf8.UTFMax]simd.ByteSet
	var counts [utf8.UTFMax + 1]int
	for _, r := range set {
		if s.encoding == syntax.Bytes {
			counts[0] += columns[0][0].AddRange(r.Lo, r.Hi)
			continue
		}
		for _, stretch := range encodedRanges {
			if lo, hi := max(r.Lo, stretch.Lo), min(r.Hi, stretch.Hi); lo <= hi {
				var loBytes, hiBytes [utf8.UTFMax]byte
				n := utf8.EncodeRune(loBytes[:], lo)
				utf8.EncodeRune(hiBytes[:], hi)
				counts[n-1] += int(hi - lo + 1)
				for i := range n {
					if slices.Equal(loBytes[:i], hiBytes[:i]) {
						columns[n-1][i].AddRange(rune(loBytes[i]), rune(hiBytes[i]))
					} else {
						columns[n-1][i].AddRange(0x80, 0xBF)
					}
				}
			}
		}
		if s.encoding == syntax.UTF8Raw {
			counts[strayForm] += columns[strayForm][0].AddRange(max(r.Lo-syntax.RawByte, 0x80), r.Hi-syntax.RawByte)
		} else if r.Lo <= utf8.RuneError && utf8.RuneError <= r.Hi {
			counts[strayForm] += columns[strayForm][0].AddRange(0x80, 0xFF)
		}
	}

	sp := &spelling{shortest: utf8.UTFMax}
	for i, count := range counts {
		if count == 0 {
			continue
		}
		f, covered := form{symbols: make([]symbol, i%strayForm+1)}, 1
		for j := range f.symbols {
			f.symbols[j], covered = s.symbol(columns[i][j]), covered*columns[i][j].Len()
			sp.bytes = sp.bytes.Union(columns[i][j])
		}
		f.exact = i != strayForm && covered == count // a stray byte's value may be part of a character too
		if !f.exact && len(f.symbols) == 2 && count <= fewChars {
			f.symbols[1] = s.paired(f.symbols[1], set)
			f.exact = true
		}
		sp.forms, sp.first, sp.chars = append(sp.forms, f), sp.first.Union(columns[i][0]), sp.chars+count
		sp.shortest, sp.longest = min(sp.shortest, len(f.symbols)), max(sp.longest, len(f.symbols))
	}
	return sp
}
