package product

import (
	"unicode/utf8"
	"unsafe"
)

// A Series is the progress of a search for the successive matches in a text.
type Series struct {
	At      int   // where the next search begins
	LastEnd int   // of the last match, or -1
	Credit  int64 // bytes that may still be read again
}

// Collect appends to found the slots of the next matches of a series, as calls of Search would find them. It saves
// their fixed costs, which exceed those of reading a short match. Starts must list, in order, every offset from
// s.At to its last at which a match may begin. The DFA must report slots.
//
// It leaves to Search, by returning early, all that is rare: building an edge, an empty match that
// is not before an ASCII character, the end of the text. It also returns the starts that are left.
func (d *DFA) Collect(text []byte, s *Series, starts, found []int) (left, more []int) {
	if d.Work >= d.retryAt {
		d.retry()
	}
	columns := &d.columns
	for ; len(starts) > 0 && s.Credit >= 0; starts = starts[1:] {
		at := starts[0]
		if at < s.At {
			continue
		}
		if at == 0 || !utf8.RuneStart(text[at]) {
			break
		}
		s.At = at // look-behinds will be tracked to here, and cannot go back
		from := d.after[UntilIdle][columns[text[at-1]]]
		if from == noRow {
			from = d.start(text, at, UntilIdle)
		}
		var a *action
		for from != noRow {
			// This is scan, for which even a call costs too much here.
			edges := table{unsafe.SliceData(d.edges)}
			offsets := (*[plainOffsets]int)(d.offsets)
			r := uint32(from)
			for ; uint(at) < uint(len(text)); at++ {
				e := edges.at(r, columns[text[at]])
				if e.to < 0 {
					a = &d.actions[^e.to]
					break
				}
				r = uint32(e.to)
				offsets[e.set] = at
				offsets[e.alsoSet] = at
			}
			if at == len(text) {
				a = nil
				break
			}
			if a.kind == succeed || a.kind == rest {
				break
			}
			if a.kind == skip {
				from = row(r)
				at = d.takeLoop(a.loop, text, at+1)
			} else {
				from, at = d.passRare(text, at, row(r), a)
			}
			a = nil
		}
		if a == nil {
			break
		}
		d.Work += int64(at + 1 - starts[0])
		if a.kind == rest {
			s.At = at + 1
			continue
		}
		offsets := d.offsets
		offsets[index(here)] = at
		end := offsets[index(a.result[1])]
		next := end
		if offsets[index(a.result[d.originTag])] == end {
			if text[end] >= utf8.RuneSelf {
				break
			}
			next++
		}
		if end != s.LastEnd {
			for _, register := range a.result[:d.slots] {
				found = append(found, offsets[index(register)])
			}
		}
		s.At = next
		s.LastEnd = end
		s.Credit -= int64(at + 1 - end)
	}
	return starts, found
}

// passRare takes an edge that scan cannot, if that neither ends the search nor is yet to be built. Otherwise it returns noRow.
func (d *DFA) passRare(text []byte, at int, from row, a *action) (to row, next int) {
	size := 1
	if a.kind == decode {
		var column int32
		column, size = d.alphabet.Decode(text[at:])
		e := d.edges[from+column]
		if e.to >= 0 {
			d.note(e, at)
			return d.scanWide(text, at+size, e.to)
		}
		a = &d.actions[^e.to]
	}
	switch a.kind {
	case skip:
		return from, d.takeLoop(a.loop, text, at+size)
	case moveRegisters:
		d.move(a.moves, at)
		return a.to, at + size
	}
	return noRow, at
}
