package input

import (
	"bytes"
	"errors"
	"os"
	"runtime"
	"runtime/debug"
	"sync/atomic"
	"time"
)

// An Access is a way to get at the bytes of a regular file.
type Access uint8

// The ways.
const (
	Fastest Access = iota // map a large file if a trial shows that to be faster
	Mapped
	Copied
)

var errFault = errors.New("file shrank or became unreadable while mapped")

// Chunks returns the chunks of a source that has At.
func (s *Source) Chunks(l Layout) Chunks {
	ranges := Ranges{Layout: l, At: s.At}
	switch {
	case s.access == Mapped:
		if text := s.mapText(); text != nil {
			return mappedChunks{Slices{Layout: l, Text: text}, s}
		}
		if s.copier = openCopier(s.file, s.start+s.Size); s.copier != nil {
			ranges.At = from(s.copier, s.start)
		}
	case s.MayMap():
		return &trial{ranges: ranges, source: s}
	}
	return &ranges
}

// MustMap reports whether the source is to be mapped, where the system allows it.
func (s *Source) MustMap() bool { return s.access == Mapped && s.At != nil }

// MayMap reports whether a trial decides between mapping the source and copying it.
func (s *Source) MayMap() bool {
	return canMapInPlace && s.access == Fastest && s.At != nil && s.Size >= trialSource
}

// mapText maps the source's text, or returns nil if it cannot.
func (s *Source) mapText() []byte {
	if s.At == nil || s.file == nil || s.Size == 0 {
		return nil
	}
	if s.mapped == nil {
		s.mapped = mapFile(s.file, s.start+s.Size)
	}
	if s.mapped == nil {
		return nil
	}
	return s.mapped[s.start:]
}

// Guard calls read, which may touch the source's chunks. If a mapped file fails it, Guard returns an
// error, and whatever read was working on is in no fit state to go on.
func (s *Source) Guard(read func()) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		cause := recover()
		if cause == nil {
			return
		}
		_, isFault := cause.(interface{ Addr() uintptr })
		// Text that is rewritten between two looks at it can break a searcher's invariants too.
		_, isBroken := cause.(runtime.Error)
		if s.mapped == nil || !isFault && !(isBroken && s.changed()) {
			panic(cause)
		}
		err = errFault
	}()
	read()
	return nil
}

func (s *Source) changed() bool {
	now, err := s.file.Stat()
	return err != nil || now.Size() != s.Info.Size() || !now.ModTime().Equal(s.Info.ModTime())
}

// Shrank returns an error if the source was mapped in place, and its file is now shorter than the mapping.
func (s *Source) Shrank() error {
	if s.mapped != nil && isShorter(s.file, int64(len(s.mapped))) {
		return errFault
	}
	return nil
}

func isShorter(file *os.File, size int64) bool {
	info, err := file.Stat()
	return err != nil || info.Size() < size
}

// mappedChunks are the slices of a mapped file.
type mappedChunks struct {
	Slices
	source *Source
}

func (m mappedChunks) Read(index int64, buf *Buffer) Chunk {
	chunk := m.Slices.Read(index, buf)
	// The page in which a file now ends does not fault: the rest of it reads as zeros.
	n := len(chunk.Text)
	if n > 0 && chunk.Text[n-1] == 0 && isShorter(m.source.file, m.source.start+chunk.Offset+int64(n)) {
		return Chunk{Offset: chunk.Offset, Last: true, Err: errFault}
	}
	return chunk
}

// Mapping spares a copy but costs page faults. Their price depends on the machine, and on the size of the
// pages in which this file happens to be cached: mapping may take nine times as long as copying.
const (
	trialSource = 32 << 20 // from this size, a trial costs under a tenth of the reading
	trialChunk  = 4        // by this chunk, the buffer has been faulted in
	trialWindow = hugePage // so that one fault for a huge page is spread over all of it
	trialStep   = 64 << 10 // what one fault maps when pages are small
	trialMargin = 0.75     // leaves room for unmapping, and for threads that fault at once
)

// A trial copies a file's chunks, until it has found that mapping them is faster.
type trial struct {
	ranges Ranges
	source *Source
	mapped atomic.Pointer[mappedChunks]
}

func (t *trial) Read(index int64, buf *Buffer) Chunk {
	offset, size := t.ranges.bounds(index)
	// The end is always copied, since the file may have grown.
	if m := t.mapped.Load(); m != nil && offset+int64(size) < int64(len(m.Text)) {
		return m.Read(index, buf)
	}
	if index != trialChunk {
		return t.ranges.Read(index, buf)
	}
	start := time.Now()
	chunk := t.ranges.Read(index, buf)
	budget := time.Duration(float64(time.Since(start)) * trialMargin * trialWindow / float64(size))
	text := t.source.mapText()
	// A huge page starts at a multiple of its size in the file.
	window := int(2*trialWindow - t.source.start%trialWindow)
	if text != nil && scansWithin(text[window:][:trialWindow], budget) {
		t.mapped.Store(&mappedChunks{Slices{Layout: t.ranges.Layout, Text: text}, t.source})
	} else {
		t.source.unmap()
	}
	return chunk
}

// scansWithin reports whether text can be read through in a given time. It gives up as soon as it cannot.
func scansWithin(text []byte, budget time.Duration) bool {
	start := time.Now()
	for ; len(text) > 0; text = text[trialStep:] {
		bytes.Count(text[:trialStep], []byte{'\n'})
		if time.Since(start) > budget {
			return false
		}
	}
	return true
}

func (s *Source) unmap() {
	if s.mapped != nil {
		unmapFile(s.mapped)
		s.mapped = nil
	}
}
