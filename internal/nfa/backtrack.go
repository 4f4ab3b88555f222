package nfa

import (
	"bytes"
	"sync"

	"github.com/kleene/kleene/compile"
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/scan"
)

const (
	// The memo has this many bits, which the second-level cache holds. With many groups it may
	// have as many as a Pike would take for its slots, up to the second number.
	minMemoBits = 1 << 20
	maxMemoBits = 1 << 28
	// It is cleared as a search advances, by this many words more than it needs.
	memoClearAhead = 4
	// A search gives up when it has a frame for so many bits of the memo: 3 MB of them as a rule.
	bitsPerFrame = 4
	maxFrames    = 1 << 22
	// A stack that has grown beyond this is not kept for the next search.
	keptFrames = 1 << 13
	// Skipping this many bytes counts as a unit of work.
	skippedPerWork = 4
)

// A backtracker tries paths in order of preference. Its memo has a bit for each split and position,
// so no pair is tried twice: whatever the path to it, a second try would fail as the first did.
// Every cycle has a split, so that also ends the loops that read nothing.
//
// The memo covers a window of the text, which slides on as the start of the search does.
type backtracker struct {
	memo   []uint64 // the part that has been cleared
	frames []frame
	slots  []int

	memoBits, maxFrames int

	base     int // of the window
	furthest int // position that any path has reached
	work     int
}

// A frame is what to do when a path fails. Its positions count from the base of the window.
type frame struct {
	state     int32 // to go on from; or restore, less a slot
	at, least int32 // it is tried at each position from at down to least; at is also the slot's old value
}

const restore = -1

// Backtrackers belong to no pattern, so their memory follows the goroutines alone.
var backtrackers = sync.Pool{New: func() any { return new(backtracker) }}

// Backtrack searches for the match that the mode asks for, which is not All, and fills slots if there is one.
// It gives up where the memo does not reach. It pauses before the first attempt that starts beyond
// yieldAfter, even if earlier ones have read further. A unit of work is one state or byte passed.
func (p *Program) Backtrack(in *scan.Input, mode scan.Mode, slots []int, yieldAfter int) (result scan.Result, work int) {
	start := in.From
	if p.prefixLen > 0 && !in.Anchored {
		start = p.skip(in.Text, start)
		if start == len(in.Text) {
			return scan.Result{Stop: start}, (start - in.From) / skippedPerWork
		}
	}
	b := backtrackers.Get().(*backtracker)
	b.work = (start - in.From) / skippedPerWork
	b.furthest = in.From - 1
	b.memoBits = int(min(max(64*int64(len(slots))*int64(p.columns), minMemoBits), maxMemoBits))
	b.maxFrames = min(b.memoBits/bitsPerFrame, maxFrames)
	result = b.search(p, in, start, mode, slots, yieldAfter)
	work = b.work
	if cap(b.frames) > keptFrames {
		b.frames = nil
	}
	if cap(b.memo) > 2*minMemoBits/64 {
		b.memo = nil
	}
	backtrackers.Put(b)
	return result, work
}

func (b *backtracker) search(p *Program, in *scan.Input, start int, mode scan.Mode, slots []int, yieldAfter int) scan.Result {
	text := in.Text
	b.slots = append(b.slots[:0], slots...)
	scan.UnsetAll(b.slots)
	for {
		if !in.Anchored {
			next := p.skip(text, start)
			b.work += (next - start) / skippedPerWork
			start = next
		}
		idle := start > b.furthest
		if (start > yieldAfter || idle && start > in.PauseAfter) && start < len(text) {
			return scan.Result{Stop: start, Status: scan.Paused}
		}
		// Where no path has come, the memo holds nothing of use. Elsewhere forgetting it at most
		// doubles the work, if the window has moved by half its length.
		if idle || (start-b.base)*p.columns > b.memoBits/2 {
			b.base = start
			b.memo = b.memo[:0]
		}
		end, status := b.attempt(p, text, start, mode == scan.Longest, slots)
		if status == scan.Match {
			if len(slots) > 0 {
				slots[0] = start
				slots[1] = end
			}
			return scan.Result{Span: scan.Span{Start: start, End: end}, Stop: max(end, b.furthest), Status: status}
		}
		if status == scan.GaveUp {
			return scan.Result{Span: scan.Span{Start: start}, Stop: b.furthest, Status: status}
		}
		if in.Anchored || start == len(text) {
			return scan.Result{Stop: b.furthest}
		}
		start += p.charAt(text, start).Width
	}
}

// skip passes over the characters with which no match begins.
func (p *Program) skip(text []byte, at int) int {
	if p.prefixLen > 0 {
		return orEnd(text, at, bytes.Index(text[at:], p.prefix[:p.prefixLen]))
	}
	first := &p.insts[p.ENFA.Start].first
	if at >= len(text) || first.has(min(text[at], other)) {
		return at
	}
	if only, ok := first.only(); ok {
		return orEnd(text, at, bytes.IndexByte(text[at:], only))
	}
	for at < len(text) && !first.has(min(text[at], other)) {
		at++
	}
	return at
}

// orEnd turns an index in text[from:] into an offset, which is the end of the text if nothing was found.
func orEnd(text []byte, from, index int) int {
	if index < 0 {
		return len(text)
	}
	return from + index
}

// cover clears the memo up to a bit, and reports whether the window holds that bit.
func (b *backtracker) cover(bit uint) bool {
	if bit >= uint(b.memoBits) {
		return false
	}
	words := int(bit/64) + 1 + memoClearAhead
	b.memo = append(b.memo, make([]uint64, words-len(b.memo))...)
	return true
}

// attempt tries every path from one start. After a match it leaves the groups in best.
func (b *backtracker) attempt(p *Program, text []byte, at int, longest bool, best []int) (end int, status scan.Status) {
	insts := p.insts
	state := p.ENFA.Start
	b.frames = b.frames[:0]
	work := 0
	for {
		in := &insts[state]
		work++
		switch in.Op {
		case compile.OpChar, compile.OpSet:
			symbol := symbolAt(text, at)
			if !in.first.has(symbol) {
				break
			}
			if symbol != other {
				at++
				state = in.Next
				continue
			}
			if char := p.charAt(text, at); p.reads(in.State, char.Rune) {
				at += char.Width
				state = in.Next
				continue
			}

		case compile.OpSplit:
			bit := uint((at-b.base)*p.columns + int(in.column))
			if bit/64 >= uint(len(b.memo)) && !b.cover(bit) || len(b.frames) > b.maxFrames {
				b.work += work
				b.furthest = max(b.furthest, at)
				return 0, scan.GaveUp
			}
			if b.memo[bit/64]>>(bit%64)&1 != 0 {
				break
			}
			b.memo[bit/64] |= 1 << (bit % 64)
			preferred := &insts[in.Next]
			from := at
			if preferred.Op <= compile.OpSet && preferred.Next == state {
				at = b.run(p, &preferred.first, text, at, bit)
				work += at - from
			}
			symbol := symbolAt(text, at)
			if !preferred.first.has(symbol) {
				if at > from {
					b.push(in.Arg, at-1, from)
				}
				state = in.Arg
				continue
			}
			if at > from || insts[in.Arg].first.has(symbol) {
				b.push(in.Arg, at, from)
			}
			state = in.Next
			continue

		case compile.OpSave:
			if int(in.Arg) < len(b.slots) {
				b.save(in.Arg, at)
			}
			state = in.Next
			continue

		case compile.OpLook:
			if syntax.Look(in.Arg).Holds(p.Kinds.Before(text, at), p.Kinds.After(text, at)) {
				state = in.Next
				continue
			}

		case compile.OpAccept:
			if status != scan.Match || at > end {
				copy(best, b.slots)
				end = at
				status = scan.Match
			}
			if !longest || at == len(text) {
				b.work += work
				return end, status
			}
		}

		b.furthest = max(b.furthest, at)
		var more bool
		state, at, more = b.pop(insts, text)
		if !more {
			b.work += work
			return end, status
		}
	}
}

// run takes the turns of a greedy loop over one set for as long as they are plain: the byte
// is ASCII, and the position after it is new to the loop and within the cleared memo.
func (b *backtracker) run(p *Program, set *symbolSet, text []byte, at int, bit uint) int {
	memo := b.memo
	for ; at < len(text) && text[at] < other && set.has(text[at]); at++ {
		bit += uint(p.columns)
		if bit/64 >= uint(len(memo)) || memo[bit/64]>>(bit%64)&1 != 0 {
			break
		}
		memo[bit/64] |= 1 << (bit % 64)
	}
	return at
}

func (b *backtracker) push(state int32, at, least int) {
	b.frames = append(b.frames, frame{state, int32(at - b.base), int32(least - b.base)})
}

func (b *backtracker) save(slot int32, at int) {
	old := int32(scan.Unset)
	if b.slots[slot] != scan.Unset {
		old = int32(b.slots[slot] - b.base)
	}
	b.frames = append(b.frames, frame{state: restore - slot, at: old})
	b.slots[slot] = at
}

// pop undoes the failed path back to the last choice that has a side left, and returns that side.
func (b *backtracker) pop(insts []inst, text []byte) (state int32, at int, ok bool) {
	for len(b.frames) > 0 {
		top := &b.frames[len(b.frames)-1]
		at = b.base + int(top.at)
		if top.state <= restore {
			if top.at == scan.Unset {
				at = scan.Unset
			}
			b.slots[restore-top.state] = at
			b.frames = b.frames[:len(b.frames)-1]
			continue
		}
		first := &insts[top.state].first
		least := b.base + int(top.least)
		for at > least && !first.has(symbolAt(text, at)) {
			at--
		}
		top.at = int32(at - 1 - b.base)
		if at == least {
			b.frames = b.frames[:len(b.frames)-1]
		}
		return top.state, at, true
	}
	return 0, 0, false
}
