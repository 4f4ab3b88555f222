package input

import (
	"errors"
	"os"
	"runtime"
	"runtime/debug"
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
		s.copier = openCopier(s.file, s.start+s.Size)
		if s.copier != nil {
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
	m.releaseBehind(index)
	chunk := m.Slices.Read(index, buf)
	// The page in which a file now ends does not fault: the rest of it reads as zeros.
	n := len(chunk.Text)
	if n > 0 && chunk.Text[n-1] == 0 && isShorter(m.source.file, m.source.start+chunk.Offset+int64(n)) {
		return Chunk{Offset: chunk.Offset, Last: true, Err: errFault}
	}
	return chunk
}

// A search gives back a mapping's pages in stretches of this size, and keeps the one just behind it.
const releaseStretch = 16 << 20

// releaseBehind keeps the resident memory from growing with the file. A page that is still needed faults in again.
func (m mappedChunks) releaseBehind(index int64) {
	offset, size := m.bounds(index)
	reached := (offset + int64(size)) / releaseStretch * releaseStretch
	if reached > offset && reached >= 2*releaseStretch && reached <= int64(len(m.Text)) {
		releasePages(m.source.mapped[reached-2*releaseStretch : reached-releaseStretch])
	}
}

func (s *Source) unmap() {
	if s.mapped != nil {
		unmapFile(s.mapped)
		s.mapped = nil
	}
}
