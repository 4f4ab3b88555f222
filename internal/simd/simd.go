// Package simd holds the vector kernels. Each has a portable twin that gives the same answers,
// and the widest that the processor offers is chosen at start-up.
package simd

// A Level is a set of kernels.
type Level uint8

// The levels. Of those that a machine has, the last is the fastest.
const (
	Portable Level = iota
	NEON
	AVX2
	AVX512
)

func (l Level) String() string { return [...]string{"portable", "NEON", "AVX2", "AVX-512"}[l] }

var level = fastest()

// Active returns the level in use.
func Active() Level { return level }

// block is the number of positions that a kernel examines in one turn.
const block = 64
