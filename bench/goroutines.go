package main

import (
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/kleene/kleene/bench/internal/heap"
)

const (
	crowdGoroutines = 64
	crowdPatterns   = 1000
	crowdLines      = 16 // for each goroutine and pattern
)

// goroutines measures patterns that are shared: how one scales with the cores, and what many cost on many goroutines.
func (s *suite) goroutines() error {
	workloads, err := s.lineWorkloads()
	if err != nil || len(workloads) == 0 {
		return err
	}
	cores := runtime.GOMAXPROCS(0)
	header("library", fmt.Sprintf("one pattern: %d goroutines over 1", cores),
		fmt.Sprintf("%d patterns on %d goroutines: ms", crowdPatterns, crowdGoroutines), "heap, MB", "heap after one use of each")
	var answers [2]int
	for i, compile := range []compiler{byRegexp, byMatcher} {
		var gains []float64
		for _, w := range workloads[:min(len(workloads), len(everyday))] {
			work := onEach(compile(w.pattern), matchLines.call, w.lines)
			repeated := func(int) (total int) {
				const passes = 100 // so that waking a core does not count
				for range passes {
					total += work()
				}
				return total
			}
			alone, _ := fastest(func() int { return together(1, repeated) })
			shared, _ := fastest(func() int { return together(cores, repeated) })
			gains = append(gains, float64(cores)*alone.Seconds()/shared.Seconds())
		}
		elapsed, answer := fastest(func() int {
			_, answer := crowd(compile, workloads, crowdGoroutines, crowdLines)
			return answer
		})
		answers[i] = answer
		held := func(goroutines, lines int) string {
			before := heap.Live()
			patterns, _ := crowd(compile, workloads, goroutines, lines)
			defer runtime.KeepAlive(patterns)
			return digits(float64(heap.Live()-before) / 1e6)
		}
		row([]string{"regexp", "matcher"}[i], times(geometricMean(gains)), millis(elapsed), held(crowdGoroutines, crowdLines), held(1, 1))
	}
	if answers[0] != answers[1] {
		return fmt.Errorf("matcher's answer is %d and regexp's is %d", answers[1], answers[0])
	}
	return nil
}

// crowd compiles many patterns, and has each goroutine take submatches from lines of its own with all of them.
func crowd(compile compiler, workloads []lineWorkload, goroutines, lines int) (patterns []library, answer int) {
	for i := range crowdPatterns {
		patterns = append(patterns, compile(workloads[i%len(workloads)].pattern))
	}
	return patterns, together(goroutines, func(goroutine int) (total int) {
		for i, re := range patterns {
			all := workloads[i%len(workloads)].lines
			first := (i*goroutines + goroutine) * lines % (len(all) - lines)
			total += onEach(re, captureLines.call, all[first:first+lines])()
		}
		return total
	})
}

// together returns the sum of what some goroutines answer.
func together(goroutines int, work func(goroutine int) int) int {
	var total atomic.Int64
	var group sync.WaitGroup
	for i := range goroutines {
		group.Go(func() { total.Add(int64(work(i))) })
	}
	group.Wait()
	return int(total.Load())
}
