package simd

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/internal/testgen"
)

func randomKeys(r *rand.Rand, count, shortest int) []Key {
	keys := make([]Key, count)
	for i := range keys {
		keys[i] = Key{Value: r.Uint64(), Ignore: r.Uint64() & r.Uint64() & r.Uint64() & r.Uint64(), Len: shortest + r.IntN(MaxKey+1-shortest)}
	}
	return keys
}

func (k Key) startsAt(text []byte) bool {
	return (Load64(text)^k.Value)&^k.Ignore<<(64-8*k.Len) == 0
}

// allows is the definition of what the banks mark.
func (s *Sieve) allows(text []byte) bool {
	columns := narrowColumns
	if s.wide {
		columns = MaxKey
	}
	for i := range s.banks {
		buckets := s.banks[i][0][pairHash(0, text[0])]
		for at := 1; at < columns; at++ {
			buckets &= s.banks[i][at][pairHash(text[at-1], text[at])]
		}
		if buckets != 0 {
			return true
		}
	}
	return false
}

func TestSieveMarksEveryKeyAndLittleElse(t *testing.T) {
	r := rand.New(rand.NewPCG(14, 0))
	page := testgen.Guarded(t)
	for round := range 120 {
		count := []int{1, 3, fewKeys, 100, 600, 2000}[round%6]
		shortest := 1 + r.IntN(MaxKey)
		keys := randomKeys(r, count, shortest)
		blocks := 1 + r.IntN(12)
		text := page[len(page)-block*blocks-MaxKey:]
		for i := range text {
			text[i] = byte(r.Uint32())
		}
		for _, at := range []int{0, block*blocks - 1, r.IntN(block * blocks), r.IntN(block * blocks)} {
			k := keys[r.IntN(count)]
			value := k.Value ^ k.Ignore&r.Uint64()
			for i := range k.Len {
				text[at+i] = byte(value >> (8 * i))
			}
		}
		for _, level := range levels() {
			s := newSieve(level, keys)
			marks := make([]uint64, blocks)
			s.Mark(text, marks)
			if s.pairs != nil {
				twin := make([]uint64, blocks)
				s.pairs.mark(text, twin)
				require.Equal(t, twin, marks, level)
			}
			marked := 0
			for at := range block * blocks {
				has := marks[at/block]>>(at%block)&1 != 0
				if s.banks != nil && has != s.allows(text[at:]) {
					t.Fatalf("round %d: the mark at %d is not the tables'", round, at)
				}
				if has {
					marked++
					continue
				}
				for _, k := range keys {
					if k.startsAt(text[at:]) {
						t.Fatalf("round %d, %v: a key at %d is not marked", round, level, at)
					}
				}
			}
			if shortest >= 4 && count <= 100 {
				require.Less(t, marked, 8+block*blocks/10, level)
			}
		}
	}
}
