package engine

import (
	"github.com/kleene/kleene/internal/cache"
	"github.com/kleene/kleene/internal/prefilter"
)

// A Use says when a part of the engine is used.
type Use uint8

// The uses. Only tests ask for the last two.
const (
	ByCost Use = iota
	Always
	Never
)

// Tuning holds the thresholds at which searches change their means. None affects a result;
// tests move them to force each path.
type Tuning struct {
	Filter    Use // the prefilter
	Automata  Use // the DFAs
	Backtrack Use // the backtracker, where there is no DFA
	BitNFA    Use // the bit-parallel NFA, likewise
	SpanFirst Use // finding a match before its groups
	Batches   Use // finding successive matches without stopping
	Kernel    prefilter.Kernel
	DFA       cache.Options

	SampleBytes  int         // the least text worth choosing a prefilter for
	RoomBytes    int         // the least text for which an iterator makes room for batches at once
	LiteralReach int         // bytes that a batch of literal matches reads, and that a loop which ends early may waste
	LanesBytes   int         // bytes of lines searched before lanes are set up
	Patience     cache.Nanos // what a way of skipping may lose before it is suspended
	FreeOverrun  int         // reading this far beyond each match is linear, and is not counted
	Rescans      int         // times over that finding all matches may read a text again beyond that
}

// DefaultTuning is what programs get.
var DefaultTuning = Tuning{
	SampleBytes:  32 << 10,
	RoomBytes:    512,
	LiteralReach: 64 << 10,
	LanesBytes:   16 << 10,
	DFA:          cache.Options{HotBytes: cache.HotBytes},
	Patience:     4096,
	FreeOverrun:  8,
	Rescans:      1,
}

// Estimates of time, from profiles.
const (
	backtrackCallCost cache.Nanos = 20
	backtrackStepCost cache.Nanos = 2
	pikeStepCost      cache.Nanos = 8
	bitNFAByteCost    cache.Nanos = 4

	filterCallCost cache.Nanos = 10
	dfaCallCost    cache.Nanos = 12
	restartCost    cache.Nanos = 25 // finding a match by a search of its own, not in a batch
	lineCost       cache.Nanos = 6  // finding one end of a line
	lanesHitCost   cache.Nanos = 10 // what a matching line costs the lanes
)

// A price is what a part costs to build: so much, and more for each state of the ε-NFA and each range of
// characters in its sets. These are about the medians over some 1,600 rules of firewalls, scanners and parsers.
type price struct{ base, perState, perRange cache.Nanos }

var (
	filterPrice   = price{base: 10_000, perState: 250, perRange: 50}
	automataPrice = price{base: 2_500, perState: 15, perRange: 70}
)

// Estimates count at most this many bytes at once, so that they cannot overflow.
const maxEstimated = 1 << 22

func dfaCost(bytes int) cache.Nanos { return cache.Nanos(min(bytes, maxEstimated)) * 3 / 2 }

// rewindCost is what it takes to step back from a hit over so many bytes, and to start the DFA again there.
func rewindCost(bytes int) cache.Nanos { return dfaCost(bytes)/3 + dfaCallCost/2 }

func lanesCost(bytes int) cache.Nanos { return cache.Nanos(min(bytes, maxEstimated)) * 3 / 8 }
