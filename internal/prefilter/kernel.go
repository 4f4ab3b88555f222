package prefilter

import (
	"math/bits"
	"slices"

	"github.com/kleene/kleene/internal/simd"
)

// What the kernels cost for a byte of text.
const (
	probesCost = 0.05
	columnCost = 0.035
	runCost    = 0.15
	gramCost   = 2.5 // for each position that is hashed

	probeCount       = 3
	maxFingerprinted = 400 // words
)

// probes returns the three offsets that together rule out most, where all the words are
// treated as one, and the cost of searching with them.
func (s *speller) probes(words []word) (best [probeCount]simd.Probe, cost float64) {
	if len(words) > maxFingerprinted {
		return best, uselessCost
	}
	weights := [probeCount]float64{2, 2, 2}
	for offset := range min(shortest(words), simd.MaxSpan) {
		common, seen := byte(0xFF), byte(0)
		for _, w := range words {
			c, s := s.bits(w.symbols[offset])
			common, seen = common&c, seen|s
		}
		free, p := common^seen, 1.0
		if bits.OnesCount8(free) <= 5 {
			p = s.freq[common]
			for sub := free; sub != 0; sub = (sub - 1) & free {
				p += s.freq[common|sub]
			}
		}
		probe, weight := simd.Probe{Offset: offset, Mask: ^free, Value: common}, damp(min(p, 1))
		for i := range best {
			if weight < weights[i] {
				best[i], probe, weights[i], weight = probe, best[i], weight, weights[i]
			}
		}
	}
	return best, probesCost + min(weights[0], 1)*min(weights[1], 1)*min(weights[2], 1)*hitCost
}

// fingerprint sorts the words into eight buckets, so that those in one are alike, and takes
// offsets for as long as each rules out more than it costs.
func (s *speller) fingerprint(words []word) (offsets []int, sets [][8]simd.ByteSet, buckets [8][]int32, cost float64) {
	window := min(shortest(words), 16)
	columns, shares := make([][8]simd.ByteSet, window), make([][8]float64, window)
	var rates [8]float64
	for i, w := range words {
		bucket, least := i, 0.0
		for b := 0; b < 8 && len(words) > 8; b++ {
			rate := 1.0
			for offset, id := range w.symbols[:min(window, simd.MaxColumns)] {
				rate *= damp(shares[offset][b] + s.freq.of(s.set(id).Minus(columns[offset][b])))
			}
			if b == 0 || rate-rates[b] < least {
				bucket, least = b, rate-rates[b]
			}
		}
		rates[bucket], buckets[bucket] = rates[bucket]+least, append(buckets[bucket], int32(i))
		for offset, id := range w.symbols[:window] {
			shares[offset][bucket] += s.freq.of(s.set(id).Minus(columns[offset][bucket]))
			columns[offset][bucket] = columns[offset][bucket].Union(s.set(id))
		}
	}

	rates = [8]float64{1, 1, 1, 1, 1, 1, 1, 1}
	for len(offsets) < min(window, simd.MaxColumns) {
		best, bestRates, bestCost := -1, rates, 0.0
		for offset := range window {
			with, total := rates, float64(len(offsets)+1)*columnCost
			for b := range with {
				with[b] *= damp(min(shares[offset][b], 1))
				total += with[b] * float64(hitCost+2*len(buckets[b]))
			}
			if !slices.Contains(offsets, offset) && (best < 0 || total < bestCost) {
				best, bestRates, bestCost = offset, with, total
			}
		}
		if len(offsets) > 0 && bestCost >= cost {
			break
		}
		offsets, sets, rates, cost = append(offsets, best), append(sets, columns[best]), bestRates, bestCost
	}
	return offsets, sets, buckets, cost
}
