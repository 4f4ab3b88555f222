package simd

import (
	"bytes"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/kleene/kleene/internal/testgen"
)

// levels returns every level that this machine can run.
func levels() []Level {
	all := []Level{Portable, level}
	if level == AVX512 {
		all = append(all, AVX2)
	}
	return slices.Compact(all)
}

var testBytes = []byte("aaabbA\n\x00q\x80\xe1\xff")

// eachText passes texts of every length that end at a guard page, start at one, and have every alignment.
func eachText(t *testing.T, r *rand.Rand, check func(text []byte)) {
	page := testgen.Guarded(t)
	for n := range 450 {
		for _, at := range []int{len(page) - n, 0, 1 + (n*37+r.IntN(64))%64} {
			text, kinds := page[at:at+n:at+n], 1+r.IntN(len(testBytes))
			for i := range text {
				text[i] = testBytes[r.IntN(kinds)]
			}
			if n > 0 {
				text[r.IntN(n)] = byte(r.IntN(256))
			}
			check(text)
		}
	}
}

func randomSet(r *rand.Rand) (set ByteSet) {
	for range r.IntN(8) {
		set.Add(testBytes[r.IntN(len(testBytes))])
	}
	return set
}

// randomFilter returns a filter and the definition of its test.
func randomFilter(r *rand.Rand, kind kind) (*Filter, func(text []byte) bool) {
	switch kind {
	case probes:
		var tests [3]Probe
		for i := range tests {
			tests[i] = Probe{r.IntN(1 + r.IntN(MaxSpan)), []byte{0xFF, 0xDF, 0x7C}[r.IntN(3)], testBytes[r.IntN(8)]}
		}
		return NewProbes(tests), func(text []byte) bool {
			return !slices.ContainsFunc(tests[:], func(p Probe) bool { return (text[p.Offset]^p.Value)&p.Mask != 0 })
		}
	case fingerprint:
		offsets := r.Perm(MaxSpan)[:1+r.IntN(MaxColumns)]
		sets := make([][8]ByteSet, len(offsets))
		for i := range sets {
			for bucket := range 8 {
				sets[i][bucket] = randomSet(r)
			}
		}
		return NewFingerprint(offsets, sets), func(text []byte) bool {
			return slices.ContainsFunc([]int{0, 1, 2, 3, 4, 5, 6, 7}, func(bucket int) bool {
				for i, offset := range offsets {
					if !sets[i][bucket].Has(text[offset]) {
						return false
					}
				}
				return true
			})
		}
	}
	set, length := randomSet(r), 1+r.IntN(MaxSpan)
	return NewRun(set, length), func(text []byte) bool {
		return !slices.ContainsFunc(text[:length], func(b byte) bool { return !set.Has(b) })
	}
}

func TestFiltersAgreeWithTheirDefinitions(t *testing.T) {
	for _, kind := range []kind{probes, fingerprint, run} {
		r, passed := rand.New(rand.NewPCG(1, uint64(kind))), 0
		for range 6 {
			eachText(t, r, func(text []byte) {
				f, passes := randomFilter(r, kind)
				from := r.IntN(len(text)+1) * r.IntN(2)
				var want []int
				for i := from; i+f.span <= len(text); i++ {
					if passes(text[i:]) {
						want = append(want, i)
					}
				}
				passed += len(want)
				for _, f.level = range levels() {
					var got []int
					for base, hits, next := f.Scan(text, from); hits != 0; base, hits, next = f.Scan(text, next) {
						for ; hits != 0; hits &= hits - 1 {
							if at := base + bits.TrailingZeros64(hits); f.Buckets(text[at:]) != 0 {
								got = append(got, at)
							}
						}
					}
					if !slices.Equal(want, got) {
						require.Equal(t, want, got, "kind %d at level %v from %d in %q", kind, f.level, from, text)
					}
				}
			})
		}
		require.Greater(t, passed, 10000, "too few positions pass to prove much")
	}
}

// The kernels may pass more than the exact tables do, but not everything.
func TestFingerprintKernelsReject(t *testing.T) {
	for count := 1; count <= MaxColumns; count++ {
		offsets, sets := make([]int, count), make([][8]ByteSet, count)
		for i := range count {
			offsets[i] = i
			sets[i][count-1].Add('a')
		}
		f := NewFingerprint(offsets, sets)
		for _, f.level = range levels() {
			for _, outsider := range "bq!" {
				_, hits, _ := f.Scan(bytes.Repeat(append(bytes.Repeat([]byte("a"), count-1), byte(outsider)), 200), 0)
				require.Zero(t, hits, "%d columns at level %v", count, f.level)
			}
		}
	}
}

func TestSurvey(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	eachText(t, r, func(text []byte) {
		terminator := testBytes[r.IntN(len(testBytes))]
		count := 0
		for _, b := range text {
			if b == terminator {
				count++
			}
		}
		want := fmt.Sprint(count, slices.Contains(text, 0), slices.ContainsFunc(text, func(b byte) bool { return b >= 0x80 }))
		for _, level := range levels() {
			require.Equal(t, want, fmt.Sprint(survey(level, text, terminator)), "level %v on %q", level, text)
			require.Equal(t, bytes.LastIndexByte(text, terminator), lastIndexByte(level, text, terminator), "level %v on %q", level, text)
		}
		require.Equal(t, count, Count(text, terminator))
		require.Equal(t, bytes.LastIndexByte(text, terminator), LastIndexByte(text, terminator))
	})
}

func TestSurveyOfALongText(t *testing.T) {
	for _, level := range levels() {
		n, _, _ := survey(level, bytes.Repeat([]byte{'\n'}, 1<<20+3), '\n')
		require.Equal(t, 1<<20+3, n, level)
	}
}

func TestGramsAgreeWithTheirDefinition(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	eachText(t, r, func(text []byte) {
		g := Grams{Bloom: NewBloom(4), Fold: 0x20 * lowBits * r.Uint64N(2), Mask: ^uint64(0) >> (8 * r.IntN(6)), Stride: 1 + r.IntN(9)}
		for i := 0; i < 2 && len(text) >= 8; i++ {
			g.Add(text[r.IntN(len(text)-7):])
		}
		from := r.IntN(8)
		for _, level := range levels() {
			for at := from; at < len(text); {
				base, hits := g.scan(level, text, at)
				for ; at < base+GramBatch*g.Stride; at += g.Stride {
					got := at >= base && hits>>((at-base)/g.Stride)&1 != 0
					if want := at+8 > len(text) || g.Bloom.Has(g.hash(text[at:])); got != want {
						t.Fatalf("level %v, offset %d of %q: got %v", level, at, text, got)
					}
				}
			}
		}
	})
}
