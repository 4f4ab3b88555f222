package search

import (
	"sync"

	"github.com/kleene/kleene/internal/grep/input"
)

const (
	pagesPerWorker = 4 // chunks of text that a worker may have waiting to be printed
	arenaSource    = 4 << 20
	slotsPerWorker = 64 // findings that may wait, most of which hold no text
)

// A relay hands out a source's chunks and puts their findings back in order.
//
// No goroutine is set aside for delivery: the worker that completes the next finding delivers it,
// and any after it that are ready. So a worker sleeps only when it is too far ahead of the output.
type relay struct {
	chunks input.Chunks
	tally  *tally // used only by the worker that is delivering

	mu         sync.Mutex   // guards the rest, and each worker's free and lent
	room       sync.Cond    // signalled after each delivery
	slots      []slot       // chunk i waits in slots[i%len(slots)]
	arena      *input.Arena // nil for a source too small to repay it
	claimed    int64        // chunks handed out
	delivered  int64
	delivering bool
	done       bool
}

type slot struct {
	finding
	ready bool
}

// searchChunks searches a source of about size bytes.
func (s *Searcher) searchChunks(chunks input.Chunks, size int64) {
	if size < int64(s.layout.First) { // one chunk, unless the file has grown
		w := s.worker(0)
		p := w.take()
		for index := int64(0); s.tally.addGuarded(w.searchGuarded(chunks, index, p)); index++ {
		}
		w.put(p)
		return
	}
	threads := s.threads(size)
	r := &relay{chunks: chunks, tally: &s.tally, slots: make([]slot, threads*slotsPerWorker)}
	r.room.L = &r.mu
	if size >= arenaSource && !s.source.MustMap() && s.query.span == nil {
		r.arena = &s.arena
	}
	var group sync.WaitGroup
	for i := 1; i < threads; i++ {
		w := s.worker(i)
		group.Go(func() { r.work(w) })
	}
	r.work(s.worker(0))
	group.Wait()
	for i := range r.slots {
		r.slots[i].release()
	}
}

func (r *relay) work(w *worker) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for !r.done {
		if r.claimed-r.delivered == int64(len(r.slots)) || w.lent >= pagesPerWorker*w.ChunkSize {
			r.room.Wait()
			continue
		}
		index, p := r.claimed, w.take()
		r.claimed++
		if r.arena != nil {
			r.arena.Furnish(&p.buf)
		}

		r.mu.Unlock()
		f := w.searchGuarded(r.chunks, index, p)
		r.mu.Lock()

		if f.page == nil {
			w.put(p)
		} else {
			p.weight = max(len(p.Text), w.ChunkSize)
			w.lent += p.weight
		}
		*r.slot(index) = slot{f, true}
		if !r.delivering {
			r.deliver()
		}
	}
}

// deliver passes on the findings that are next in order. The caller holds r.mu.
func (r *relay) deliver() {
	r.delivering = true
	for next := r.slot(r.delivered); next.ready && !r.done; next = r.slot(r.delivered) {
		r.mu.Unlock()
		more := r.tally.addGuarded(next.finding)
		r.mu.Lock()

		next.release()
		r.delivered++
		r.done = !more
		r.room.Broadcast()
	}
	r.delivering = false
}

func (r *relay) slot(index int64) *slot { return &r.slots[index%int64(len(r.slots))] }

// release empties the slot and returns its page to the worker that owns it.
func (s *slot) release() {
	if p := s.page; p != nil {
		p.owner.lent -= p.weight
		p.owner.put(p)
	}
	*s = slot{}
}

// searchGuarded searches a chunk that may lie in a mapping.
func (w *worker) searchGuarded(chunks input.Chunks, index int64, p *page) (f finding) {
	err := w.source.Guard(func() { f = w.search(chunks.Read(index, &p.buf), p) })
	if err != nil {
		w.lines = nil // it was stopped in mid-search
		return finding{binaryAt: -1, last: true, err: err}
	}
	return f
}

// addGuarded is add for a finding whose text may lie in a mapping.
func (t *tally) addGuarded(f finding) (more bool) {
	if f.page == nil {
		return t.add(f)
	}
	err := t.searcher.source.Guard(func() { more = t.add(f) })
	if err != nil {
		t.err = err
		t.Torn = true
	}
	return more
}
