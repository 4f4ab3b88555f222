package matcher

import (
	"io"
	"slices"
)

// Match reports whether b contains a match.
func (re *Regexp) Match(b []byte) bool { return re.pattern().Match(b) }

// MatchString reports whether s contains a match.
func (re *Regexp) MatchString(s string) bool { return re.pattern().Match(bytesOf(s)) }

// MatchReader reports whether the text from r, up to its first error, contains a match.
// It may read beyond the match. For a Perl pattern with look-around it holds all the text that it reads.
func (re *Regexp) MatchReader(r io.RuneReader) bool { return re.pattern().MatchReader(r) }

// Find returns the leftmost match in b, or nil.
func (re *Regexp) Find(b []byte) []byte {
	match, found := re.pattern().Find(b)
	if !found {
		return nil
	}
	return cutBytes(b, match.Start, match.End)
}

// FindString returns the leftmost match in s. It is empty both for no match and for an empty one.
func (re *Regexp) FindString(s string) string {
	match, found := re.pattern().Find(bytesOf(s))
	if !found {
		return ""
	}
	return s[match.Start:match.End]
}

// FindIndex returns the start and end of the leftmost match in b, or nil.
func (re *Regexp) FindIndex(b []byte) (loc []int) {
	match, found := re.pattern().Find(b)
	if !found {
		return nil
	}
	return []int{match.Start, match.End}
}

// FindStringIndex is [Regexp.FindIndex] for a string.
func (re *Regexp) FindStringIndex(s string) (loc []int) { return re.FindIndex(bytesOf(s)) }

// FindReaderIndex is [Regexp.FindIndex] for the text from r, which it reads as [Regexp.MatchReader] does.
func (re *Regexp) FindReaderIndex(r io.RuneReader) (loc []int) { return re.findReader(r, spanSlots) }

// FindReaderSubmatchIndex is [Regexp.FindSubmatchIndex] for the text from r, which it reads as [Regexp.MatchReader] does.
func (re *Regexp) FindReaderSubmatchIndex(r io.RuneReader) []int {
	return re.findReader(r, re.pattern().Slots())
}

func (re *Regexp) findReader(r io.RuneReader, slotCount int) []int {
	var room slotRoom
	slots := room.take(slotCount)
	if !re.pattern().FindReader(r, slots) {
		return nil
	}
	return slices.Clone(slots)
}

// The slots of a match are its offsets and those of its groups. The first two are its span.
const spanSlots = 2

// slotRoom holds the slots of most patterns, and can be on the stack.
type slotRoom [32]int

func (room *slotRoom) take(count int) []int {
	if count > len(room) {
		return make([]int, count)
	}
	return room[:count]
}

// text is the caller's view of what is searched.
type text interface{ string | []byte }

// A cutter returns the text between two offsets, which are negative for a group that took no part.
type cutter[T text] func(whole T, start, end int) T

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

// appendBytes appends the text between each pair of offsets.
func appendBytes(parts [][]byte, whole []byte, offsets []int) [][]byte {
	for ; len(offsets) >= 2; offsets = offsets[2:] {
		parts = append(parts, cutBytes(whole, offsets[0], offsets[1]))
	}
	return parts
}

func appendStrings(parts []string, whole string, offsets []int) []string {
	for ; len(offsets) >= 2; offsets = offsets[2:] {
		parts = append(parts, cutString(whole, offsets[0], offsets[1]))
	}
	return parts
}
