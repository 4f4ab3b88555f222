package matcher

import (
	"slices"
	"sync"
)

// FindSubmatchIndex returns the start and end of the leftmost match in b and of each group, or nil.
func (re *Regexp) FindSubmatchIndex(b []byte) (slots []int) { return re.AppendSubmatchIndex(nil, b) }

// FindStringSubmatchIndex is [Regexp.FindSubmatchIndex] for a string.
func (re *Regexp) FindStringSubmatchIndex(s string) []int {
	return re.AppendSubmatchIndex(nil, bytesOf(s))
}

// FindSubmatch returns the leftmost match in b and the text of each group, or nil.
func (re *Regexp) FindSubmatch(b []byte) [][]byte { return re.AppendSubmatch(nil, b) }

// FindStringSubmatch is [Regexp.FindSubmatch] for a string.
func (re *Regexp) FindStringSubmatch(s string) []string { return re.AppendStringSubmatch(nil, s) }

// AppendSubmatchIndex appends what [Regexp.FindSubmatchIndex] would return, which is nothing
// if there is no match. It allocates only if dst lacks the room, as do the other Append methods.
func (re *Regexp) AppendSubmatchIndex(dst []int, b []byte) []int {
	p := re.pattern()
	candidate, mayMatch := p.Screen(b)
	if !mayMatch {
		return dst
	}
	var room slotRoom
	slots, borrowed := room.borrow(p.Slots())
	if p.FindSlots(b, candidate, slots) {
		dst = append(grow(dst, len(slots)), slots...)
	}
	giveBack(borrowed)
	return dst
}

// AppendStringSubmatchIndex is [Regexp.AppendSubmatchIndex] for a string.
func (re *Regexp) AppendStringSubmatchIndex(dst []int, s string) []int {
	return re.AppendSubmatchIndex(dst, bytesOf(s))
}

// AppendSubmatch appends what [Regexp.FindSubmatch] would return, which is nothing if there is no match.
func (re *Regexp) AppendSubmatch(dst [][]byte, b []byte) [][]byte {
	p := re.pattern()
	candidate, mayMatch := p.Screen(b)
	if !mayMatch {
		return dst
	}
	var room slotRoom
	slots, borrowed := room.borrow(p.Slots())
	if p.FindSlots(b, candidate, slots) {
		dst = appendBytes(grow(dst, len(slots)/2), b, slots)
	}
	giveBack(borrowed)
	return dst
}

// AppendStringSubmatch is [Regexp.AppendSubmatch] for a string.
func (re *Regexp) AppendStringSubmatch(dst []string, s string) []string {
	p := re.pattern()
	candidate, mayMatch := p.Screen(bytesOf(s))
	if !mayMatch {
		return dst
	}
	var room slotRoom
	slots, borrowed := room.borrow(p.Slots())
	if p.FindSlots(bytesOf(s), candidate, slots) {
		dst = appendStrings(grow(dst, len(slots)/2), s, slots)
	}
	giveBack(borrowed)
	return dst
}

// grow makes room for n more elements. For a nil slice it makes no more than that, which is quicker.
func grow[E any](s []E, n int) []E {
	if s == nil {
		return make([]E, 0, n)
	}
	return slices.Grow(s, n)
}

// spareSlots serves the patterns that have too many groups for a slotRoom.
var spareSlots = sync.Pool{New: func() any { return new([]int) }}

// borrow is take without an allocation. The caller passes the second result to giveBack.
func (room *slotRoom) borrow(count int) (slots []int, borrowed *[]int) {
	if count <= len(room) {
		return room[:count], nil
	}
	borrowed = borrowSlots(count)
	return *borrowed, borrowed
}

func borrowSlots(count int) *[]int {
	borrowed := spareSlots.Get().(*[]int)
	if len(*borrowed) != count {
		*borrowed = slices.Grow((*borrowed)[:0], count)[:count]
	}
	return borrowed
}

func giveBack(borrowed *[]int) {
	if borrowed != nil {
		spareSlots.Put(borrowed)
	}
}
