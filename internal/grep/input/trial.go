package input

import (
	"sync/atomic"
	"time"
)

// Mapping spares a copy but costs page faults. Their price depends on the machine, and on the size of the
// pages in which this file happens to be cached: from a twentieth of the copy's to several times as much.
const (
	trialSource  = 16 << 20 // from this size, a trial that fails costs under a tenth of the search
	trialChunk   = 4        // by this chunk, the buffer has been faulted in
	trialWindow  = hugePage // so that one fault for a huge page is spread over all of it
	trialWindows = 5        // most of which must agree, since a file's pages differ and a thread may be interrupted
	trialStep    = 64 << 10 // what one fault maps when pages are small

	// faultShare is the part of the copy's time that faults may take.
	// The rest pays for unmapping, and for searching text that no copy has brought into the cache.
	faultShare = 0.4
)

// A trial copies a file's chunks, until it has found that mapping them is faster.
type trial struct {
	ranges Ranges
	source *Source
	copies [trialChunk + 1]atomic.Int64 // how long each chunk took; 0 until it is read
	mapped atomic.Pointer[mappedChunks]
}

func (t *trial) Read(index int64, buf *Buffer) Chunk {
	offset, size := t.ranges.bounds(index)
	// The end is always copied, since the file may have grown.
	if m := t.mapped.Load(); m != nil && offset+int64(size) < int64(len(m.Text)) {
		return m.Read(index, buf)
	}
	if index > trialChunk {
		return t.ranges.Read(index, buf)
	}
	start := time.Now()
	chunk := t.ranges.Read(index, buf)
	t.copies[index].Store(int64(time.Since(start)))
	if index == trialChunk {
		t.decide()
	}
	return chunk
}

// decide maps the source, and keeps the mapping if its faults are cheap beside the fastest copy so far.
func (t *trial) decide() {
	fastest := t.copies[trialChunk].Load()
	for i := range t.copies {
		if took := t.copies[i].Load(); took > 0 {
			fastest = min(fastest, took)
		}
	}
	budget := time.Duration(float64(fastest) * faultShare * trialWindow / float64(t.ranges.Size))
	text := t.source.mapText()
	if text != nil && faultsAreCheap(t.source.mapped, budget) {
		t.mapped.Store(&mappedChunks{Slices{Layout: t.ranges.Layout, Text: text}, t.source})
	} else {
		t.source.unmap()
	}
}

// faultsAreCheap reports whether most of some windows of a mapped file can each be faulted in within a budget.
func faultsAreCheap(file []byte, budget time.Duration) bool {
	cheap, dear := 0, 0
	for max(cheap, dear) <= trialWindows/2 {
		// A huge page starts at a multiple of its size in the file.
		start := len(file) / (trialWindows + 1) * (1 + cheap + dear) / trialWindow * trialWindow
		if faultsWithin(file[start:][:trialWindow], budget) {
			cheap++
		} else {
			dear++
		}
	}
	return cheap > dear
}

// faultsWithin gives up as soon as the budget is spent.
func faultsWithin(window []byte, budget time.Duration) bool {
	start := time.Now()
	for at := 0; at < len(window); at += trialStep {
		touch(&window[at])
		if time.Since(start) > budget {
			return false
		}
	}
	return true
}

// touch reads a byte. Inlined, the read would be dropped.
//
//go:noinline
func touch(b *byte) byte { return *b }
