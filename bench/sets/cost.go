package main

import (
	"fmt"
	"runtime"
	"time"

	"github.com/kleene/kleene/bench/internal/heap"
	"github.com/kleene/kleene/matcher"
)

const (
	compileRuns = 5
	idleStreams = 2000
)

// printCosts prints what a set costs before its searches, and what each of its streams holds between them.
func printCosts(w workload) error {
	var set *matcher.Set
	var err error
	compiling := quickest(func() { set, err = matcher.CompileSet(w.rules...) })
	if err != nil {
		return err
	}
	planning := quickest(func() {
		set, _ = matcher.CompileSet(w.rules...)
		set.AppendMatches(nil, w.text[:min(len(w.text), packetSize)])
	})
	theirs := quickest(func() { byRegexp(w.rules) })
	fmt.Printf("| %s | %.1f | %.1f | %.1f | %d |\n", w.title, millis(compiling), millis(planning), millis(theirs), idleStreamBytes(set, w.text))
	return nil
}

func millis(d time.Duration) float64 { return d.Seconds() * 1e3 }

func quickest(work func()) time.Duration {
	best := time.Hour
	for range compileRuns {
		start := time.Now()
		work()
		best = min(best, time.Since(start))
	}
	return best
}

// idleStreamBytes returns the mean heap of a stream that has had one packet.
func idleStreamBytes(set *matcher.Set, text []byte) int64 {
	streams := make([]*matcher.Stream, idleStreams)
	for i := range streams {
		packet := text[i*packetSize%len(text):]
		streams[i] = set.NewStream()
		streams[i].Write(packet[:min(len(packet), packetSize)])
	}
	with := heap.Live()
	runtime.KeepAlive(streams)
	defer runtime.KeepAlive(set)
	return (with - heap.Live()) / idleStreams
}
