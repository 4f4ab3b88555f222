//go:build !purego

package simd

// gramBatches tests whole batches that start no later than last. It needs BMI2.
//
//go:noescape
func gramBatches(set *Grams, text *byte, from, last int) (base int, hits uint32)
