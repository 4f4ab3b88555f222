//go:build !amd64 || purego

package simd

// gramBatches leaves every batch to the portable loop.
func gramBatches(_ *Grams, _ *byte, from, _ int) (base int, hits uint32) { return from, 0 }
