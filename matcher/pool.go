package matcher

import (
	"sync"
	"sync/atomic"
)

// A pool lends each goroutine its own working memory, so that scans take no lock.
//
// A sync.Pool alone would drop the DFA of a pattern that is used less often than the collector runs.
// So one value is kept for good, until two goroutines want it at once and would fight over its flag.
type pool[T any] struct {
	state  atomic.Uint32
	kept   *T
	shared sync.Pool
}

const (
	poolFree = iota
	poolLent
	poolContended
)

// get returns nil if the caller must make a new value. Either way it must pass kept on to put.
func (p *pool[T]) get() (value *T, kept bool) {
	state := p.state.Load()
	if state == poolFree && p.state.CompareAndSwap(poolFree, poolLent) {
		return p.kept, true
	}
	if state != poolContended {
		p.state.CompareAndSwap(poolLent, poolContended)
	}
	value, _ = p.shared.Get().(*T)
	return value, false
}

func (p *pool[T]) put(value *T, kept bool) {
	if kept {
		if p.kept != value {
			p.kept = value
		}
		if p.state.CompareAndSwap(poolLent, poolFree) {
			return
		}
		p.kept = nil
	}
	p.shared.Put(value)
}
