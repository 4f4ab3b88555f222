package capture

import (
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/cache"
	"github.com/kleene/kleene/internal/nfa"
	"github.com/kleene/kleene/internal/scan"
)

// A key is a header, the number of registers in use, the map of the best match so far, and then
// each thread as its NFA state and its map. A map is a count, and then so many pairs of a slot and
// the register that holds it. The match's map is empty until there is one.
type key []int32

// The bits of a key's header.
const (
	final     = 1 << iota // the match is settled; this is also a flag of the cache.State
	seeding               // a new thread begins at every character
	seedOnce              // a new thread begins at the next character only
	isMoves               // the key is no state, but the moves of some transitions
	kindShift = iota      // above these is the kind of the last character
)

const matchCell = 2 // of a key

func (k key) before() syntax.Kind { return syntax.Kind(k[0] >> kindShift) }

func (k key) registers() int { return int(k[1]) }

func (k key) seeds() bool { return k[0]&(seeding|seedOnce) != 0 }

// pairsAt returns the pairs of the map that begins at a cell.
func (k key) pairsAt(cell int) []int32 { return k[cell+1:][:k[cell]] }

// A pair is one cell, with the slot above these bits.
const registerBits = 10

func pair(slot int, register int32) int32 { return int32(slot)<<registerBits | register }

func slotOf(pair int32) uint { return uint(uint32(pair) >> registerBits) }

func registerOf(pair int32) int32 { return pair & (1<<registerBits - 1) }

// load gives a Pike the key's threads and match, with what value returns for each register.
func (k key) load(pike *nfa.Pike, value func(register int32) int) {
	fill := func(slots []int, pairs []int32) {
		for _, p := range pairs {
			slots[slotOf(p)] = value(registerOf(p))
		}
	}
	pairs := k.pairsAt(matchCell)
	if len(pairs) > 0 {
		fill(pike.AddMatch(), pairs)
	}
	for cell := matchCell + 1 + len(pairs); cell < len(k); cell += 2 + len(pairs) {
		pairs = k.pairsAt(cell + 1)
		fill(pike.AddThread(k[cell]), pairs)
	}
}

// Every transition writes the current offset in one register. Its action is that register plus one;
// or, if it enters a final state, finalAction more. If registers must move first, it is as for cache.Table.Move.
const finalAction = 1 << 16

// What a step costs, from profiles of short and long patterns.
const (
	stepCost     cache.Nanos = 200
	stateCost    cache.Nanos = 8
	slotsPerNano             = 1
)

// With matches in progress from more starts than this, registers move at most steps. It is then
// cheaper to find the match first, and its groups from there.
const maxStarts = 6

// rules are the cache.Rules of a tagged DFA. A step is one of a Pike whose slots hold the numbers of
// registers. Registers are numbered in the order of their writing, so they compare as their offsets do.
type rules struct {
	*Tagged
	next    key
	asserts bool    // whether one of its threads does
	renamed []int32 // the new number of each register, or unused
	moves   key
}

const unused = -1

func (r *rules) header(last syntax.Kind) int32 {
	return int32(r.Columns.Remember(last, false)) << kindShift
}

func (r *rules) Start(before syntax.Kind, anchored bool) []int32 {
	seeds := int32(seeding)
	if anchored {
		seeds = seedOnce
	}
	r.next = append(r.next[:0], r.header(before)|seeds, 0, 0)
	return r.next
}

func (r *rules) Flags(cells []int32) cache.State {
	k := key(cells)
	switch {
	case k[0]&final == 0:
		return 0
	case k[matchCell] == 0:
		return cache.Dead
	}
	return final
}

func (r *rules) AppendOutput(dst, cells []int32) []int32 {
	k := key(cells)
	return append(append(dst, k[1]), k.pairsAt(matchCell)...)
}

func (r *rules) Step(cells []int32, column int32, funding cache.Funding) (to []int32, action int32) {
	from := key(cells)
	if from[0]&final != 0 {
		return from, -1 // only minimising asks
	}
	pike := r.program.Pike()
	defer pike.Release()
	pike.Reset(r.mode, r.slots)
	from.load(pike, func(register int32) int { return int(register) })
	fresh := from.registers()
	char := r.Columns.Char(column)
	after := pike.Step(fresh, from.before(), char, from.seeds())

	threads, starts := r.encode(pike, fresh)
	r.budget.Charge(stepCost + stateCost*cache.Nanos(pike.Work()) + cache.Nanos((threads+2)*r.slots/slotsPerNano))
	if starts > maxStarts {
		r.crowded.Store(true)
	}
	goesOn := from[0]&seeding != 0 && r.next[matchCell] == 0 && char != scan.EndOfText
	if threads == 0 && !goesOn {
		// Nothing follows, so the registers can stay where they are.
		r.next[0] = final
		return r.next, finalAction + int32(fresh) + 1
	}
	if !r.asserts && !(goesOn && r.program.Asserts(r.program.ENFA.Start)) {
		after = syntax.KindOther // nothing will ask, and remembering it would break loops in two
	}
	r.next[0] = r.header(after)
	if goesOn {
		r.next[0] |= seeding
	}
	action = r.compact(funding)
	if action == 0 {
		return nil, 0
	}
	return r.next, action
}

// encode sets r.next to the Pike's match and threads, and marks the registers that they use in r.renamed.
// It counts the threads, and the offsets at which they began.
func (r *rules) encode(pike *nfa.Pike, fresh int) (threads, starts int) {
	r.renamed = r.renamed[:0]
	for range fresh + 1 {
		r.renamed = append(r.renamed, unused)
	}
	r.next = append(r.next[:0], 0, 0)
	match, found := pike.Match()
	if !found {
		match = nil
	}
	r.appendMap(match)
	r.asserts = false
	lastStart := scan.Unset
	for state, slots := range pike.Threads() {
		r.next = append(r.next, state)
		r.appendMap(slots)
		r.asserts = r.asserts || r.program.Asserts(state)
		threads++
		if slots[0] != lastStart {
			lastStart = slots[0]
			starts++
		}
	}
	return threads, starts
}

func (r *rules) appendMap(slots []int) {
	count := len(r.next)
	r.next = append(r.next, 0)
	for slot, register := range slots {
		if register != scan.Unset {
			r.next = append(r.next, pair(slot, int32(register)))
			r.next[count]++
			r.renamed[register] = int32(register)
		}
	}
}

// compact renumbers the registers of r.next so that there are no gaps, which makes the states finite.
// It returns the action that does the same to their contents, or 0 if that cannot be had.
func (r *rules) compact(funding cache.Funding) (action int32) {
	fresh := len(r.renamed) - 1
	r.moves = append(r.moves[:0], isMoves, 0)
	var used int32
	for register, marked := range r.renamed[:fresh] {
		if marked == unused {
			continue
		}
		if marked == used {
			r.moves[1]++
		} else {
			r.moves = append(r.moves, int32(register))
		}
		r.renamed[register] = used
		used++
	}
	action = used + 1
	if r.renamed[fresh] != unused {
		r.renamed[fresh] = used
		used++
	}
	if int(used) >= r.registers { // one must stay free for the next step
		return 0
	}
	r.next[1] = used
	for cell := matchCell; cell < len(r.next); cell += 2 + int(r.next[cell]) {
		pairs := r.next.pairsAt(cell)
		for i, p := range pairs {
			pairs[i] = pair(int(slotOf(p)), r.renamed[registerOf(p)])
		}
	}
	if len(r.moves) > 2 {
		return -int32(r.Enter(r.moves, funding))
	}
	return action
}
