package matcher

import (
	"io"
	"math"
	"slices"
)

// Match reports whether b contains a match.
func (re *Regexp) Match(b []byte) bool {
	if p := re.plan().perl; p != nil {
		return p.Match(b)
	}
	if len(b) < re.plan().shortest {
		return false
	}
	s := re.plan().acquire(len(b))
	_, end, _ := s.search(b, 0, true)
	s.release()
	return end >= 0
}

// MatchString reports whether s contains a match.
func (re *Regexp) MatchString(s string) bool { return re.Match(bytesOf(s)) }

// MatchReader reports whether the text from r, up to its first error, contains a match.
// It may read beyond the match.
func (re *Regexp) MatchReader(r io.RuneReader) bool {
	if p := re.plan().perl; p != nil {
		return p.FindReader(r, nil)
	}
	s := re.plan().acquire(math.MaxInt)
	defer s.release()
	return s.engine(true).MatchReader(r, s.beginsText)
}

// span returns -1 as end if there is no match.
func (re *Regexp) span(b []byte) (start, end int) {
	if p := re.plan().perl; p != nil {
		return p.span(b)
	}
	s := re.plan().acquire(len(b))
	start, end, _ = s.search(b, 0, false)
	s.release()
	return start, end
}

// Find returns the leftmost match in b, or nil.
func (re *Regexp) Find(b []byte) []byte {
	start, end := re.span(b)
	return cutBytes(b, start, end)
}

// FindString returns the leftmost match in s. It is empty both for no match and for an empty one.
func (re *Regexp) FindString(s string) string {
	start, end := re.span(bytesOf(s))
	return cutString(s, start, end)
}

// FindIndex returns the start and end of the leftmost match in b, or nil.
func (re *Regexp) FindIndex(b []byte) (loc []int) {
	if start, end := re.span(b); end >= 0 {
		return []int{start, end}
	}
	return nil
}

// FindStringIndex is [Regexp.FindIndex] for a string.
func (re *Regexp) FindStringIndex(s string) (loc []int) { return re.FindIndex(bytesOf(s)) }

// FindReaderIndex is [Regexp.FindIndex] for the text from r. It may read beyond the match.
func (re *Regexp) FindReaderIndex(r io.RuneReader) (loc []int) { return re.findReader(r, 2) }

// FindReaderSubmatchIndex is [Regexp.FindSubmatchIndex] for the text from r. It may read beyond the match.
func (re *Regexp) FindReaderSubmatchIndex(r io.RuneReader) []int {
	return re.findReader(r, re.plan().slotCount())
}

// A reader cannot be read twice, so one pass of the Pike finds the match and its groups together.
func (re *Regexp) findReader(r io.RuneReader, slotCount int) []int {
	if p := re.plan().perl; p != nil {
		return p.findReader(r, slotCount)
	}
	s := re.plan().acquire(0)
	defer s.release()
	if slots := s.scratchSlots()[:slotCount]; s.simulation().SearchReader(r, s.goal(), slots) {
		return slices.Clone(slots)
	}
	return nil
}

// FindSubmatchIndex returns the start and end of the leftmost match in b and of each group, or nil.
func (re *Regexp) FindSubmatchIndex(b []byte) (slots []int) {
	if p := re.plan().perl; p != nil {
		return p.submatches(b)
	}
	s := re.plan().acquire(len(b))
	if start, end, _ := s.search(b, 0, false); end >= 0 {
		slots = make([]int, s.slotCount())
		s.groups(b, start, end, slots)
	}
	s.release()
	return slots
}

// FindStringSubmatchIndex is [Regexp.FindSubmatchIndex] for a string.
func (re *Regexp) FindStringSubmatchIndex(s string) []int { return re.FindSubmatchIndex(bytesOf(s)) }

// FindSubmatch returns the leftmost match in b and the text of each group, or nil.
func (re *Regexp) FindSubmatch(b []byte) [][]byte { return findSubmatch(re, b, b, cutBytes) }

// FindStringSubmatch is [Regexp.FindSubmatch] for a string.
func (re *Regexp) FindStringSubmatch(s string) []string {
	return findSubmatch(re, bytesOf(s), s, cutString)
}

// text is the caller's view of what is searched.
type text interface{ string | []byte }

func findSubmatch[T text](re *Regexp, b []byte, whole T, cut func(T, int, int) T) (parts []T) {
	if p := re.plan().perl; p != nil {
		return appendCuts(nil, whole, p.submatches(b), cut)
	}
	s := re.plan().acquire(len(b))
	if start, end, _ := s.search(b, 0, false); end >= 0 {
		slots := s.scratchSlots()
		s.groups(b, start, end, slots)
		parts = appendCuts(make([]T, 0, len(slots)/2), whole, slots, cut)
	}
	s.release()
	return parts
}

// cutBytes limits the capacity, so that appending to a match cannot overwrite what follows it.
func cutBytes(b []byte, start, end int) []byte {
	if end < 0 {
		return nil
	}
	return b[start:end:end]
}

func cutString(s string, start, end int) string {
	if end < 0 {
		return ""
	}
	return s[start:end]
}

// appendCuts appends the text of each pair of offsets.
func appendCuts[T text](parts []T, whole T, offsets []int, cut func(T, int, int) T) []T {
	for ; len(offsets) >= 2; offsets = offsets[2:] {
		parts = append(parts, cut(whole, offsets[0], offsets[1]))
	}
	return parts
}
