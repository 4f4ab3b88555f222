package emit

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math/bits"
	"slices"

	"github.com/kleene/kleene/internal/lexgen/analysis"
)

// Keywords add many states to a DFA, and hard branches to its code, yet they do not move the end
// of a token: that is where the identifier ends. So the direct code reads such a word as one
// run, and then looks up its first eight bytes in a perfect hash table.

const (
	keyBytes    = 8
	maxKeywords = 1 << 14 // in one scanner
	maxKeyPaths = 1 << 13 // followed from one first byte
)

// A keyword is a word, or the first keyBytes of some, that does not behave as a plain identifier.
type keyword struct {
	key   uint64
	state int32
}

// A vocabulary is the words that end as the run of one state does.
type vocabulary struct {
	run      int32
	firsts   []int // the bytes that start them
	loop     byteSet
	caseBits uint64 // set in keys, if case makes no difference
	keywords []keyword
}

// words returns the code for those first bytes of a token that start a vocabulary with keywords.
func (c *coder) words(first int32) map[int]string {
	var vocabularies []*vocabulary
	runs := map[int32]int32{}
	for b := 1; b < c.narrow; b++ {
		to := c.step(first, b)
		if _, ok := runs[to]; !ok {
			runs[to] = c.runBehind(to)
		}
		if run := runs[to]; run != analysis.Dead {
			i := slices.IndexFunc(vocabularies, func(v *vocabulary) bool { return v.run == run })
			if i < 0 {
				i, vocabularies = len(vocabularies), append(vocabularies, &vocabulary{run: run, loop: c.loopOf(run)})
			}
			vocabularies[i].firsts = append(vocabularies[i].firsts, b)
		}
	}
	arms := map[int]string{}
	for _, v := range vocabularies {
		if c.list(first, v); len(v.keywords) == 0 || c.stats.Keywords+len(v.keywords) > maxKeywords {
			continue
		}
		c.stats.Keywords += len(v.keywords)
		name := fmt.Sprintf("%d_%d", first, v.run)
		arm := "p++\n" + c.jumpWithin("Word"+name, func() { c.word(name, v) })
		for _, b := range v.firsts {
			arms[b] = arm
		}
	}
	return arms
}

// runBehind returns the one run that a state leads to, if every state on the way accepts
// and goes on over the same characters as that run. Otherwise it returns Dead.
func (c *coder) runBehind(from int32) (run int32) {
	seen := map[int32]bool{from: true}
	for work := []int32{from}; len(work) > 0; work = work[1:] {
		state := work[0]
		if rule := c.rule(state); rule == 0 || c.trail(rule).Kind != analysis.NoTrail || c.mayReject(rule) || len(seen) > maxKeyPaths {
			return analysis.Dead
		}
		if c.isRun(state) {
			if run != analysis.Dead {
				return analysis.Dead
			}
			run = state
		}
		for class, to := range c.Row(state) {
			if (to == analysis.Dead) != (c.Row(from)[class] == analysis.Dead) {
				return analysis.Dead
			}
			if to != analysis.Dead && !seen[to] {
				seen[to], work = true, append(work, to)
			}
		}
	}
	if c.step(run, 0) != analysis.Dead { // a key could not tell NUL from the end of the word
		return analysis.Dead
	}
	return run
}

// list finds a vocabulary's keywords, and drops the first bytes that have too many.
func (c *coder) list(first int32, v *vocabulary) {
	used := v.loop
	for _, b := range v.firsts {
		used[b] = true
	}
	v.caseBits = caseBit * everyByte
	for b := range c.narrow {
		if used[b] && used[b^caseBit] && c.Alphabet.Class(rune(b)) != c.Alphabet.Class(rune(b^caseBit)) {
			v.caseBits = 0
		}
	}
	budget := 0
	var follow func(state int32, key uint64, n, b int) bool
	follow = func(state int32, key uint64, n, b int) bool {
		state, key, n = c.step(state, b), key|uint64(byte(b)|byte(v.caseBits))<<(8*n), n+1
		if state == v.run {
			return true
		}
		if n == keyBytes || c.rule(state) != c.rule(v.run) {
			v.keywords = append(v.keywords, keyword{key, state})
		}
		for b := 0; b < c.narrow && n < keyBytes; b++ {
			twin := v.caseBits != 0 && b&caseBit == 0 && v.loop[b|caseBit]
			if v.loop[b] && !twin && !follow(state, key, n, b) {
				return false
			}
		}
		budget--
		return budget > 0
	}
	v.firsts = slices.DeleteFunc(v.firsts, func(b int) bool {
		before := len(v.keywords)
		budget = maxKeyPaths
		ok := follow(first, 0, 0, b)
		if !ok {
			v.keywords = v.keywords[:before]
		}
		return !ok
	})
	slices.SortFunc(v.keywords, func(a, b keyword) int { return cmp.Compare(a.key, b.key) })
	v.keywords = slices.Compact(v.keywords)
}

// word writes the block that reads the rest of a word and finds its rule.
func (c *coder) word(name string, v *vocabulary) {
	h := newPerfectHash(v.keywords)
	keys := make([]byte, keyBytes*len(h.slots))
	states := make([]int32, len(h.slots))
	for i, k := range h.slots {
		binary.LittleEndian.PutUint64(keys[keyBytes*i:], k.key)
		states[i] = k.state
	}
	c.decls.WriteString(c.table("Word"+name, "the state after each key", states))

	var ascii byteSet
	copy(ascii[:c.narrow], v.loop[:])
	c.run(ascii)
	if slices.Contains(c.wideTargets(v.run), v.run) {
		c.code("if p < len(buf) && buf[p] >= 0x80 {\n%s\n}", slow)
	}
	c.code("%s{", c.checkLength())
	c.loadAt("start", 0)
	if v.caseBits != 0 {
		c.code("w |= %#x", v.caseBits)
	}
	c.code("key := w & (1<<(8*uint(p-start)) - 1)\nh := key * %#x", h.multiplier)
	if h.displace == nil {
		c.code("i := h >> %d", 64-h.bits)
	} else {
		c.code("i := (h>>%d ^ uint64(%s[h>>%d&%d])) & %d", 64-h.bits, c.declare("Displace", h.displace), h.bucketShift(), len(h.displace)-1, len(h.slots)-1)
	}
	c.code("if q := %s[8*i : 8*i+8]; key == %s {", c.declare("Keys", keys), load)
	c.code("%s", c.commit("buf"))
	c.code("state := «p»Word%s(int(i))", name)
	c.code("for i := start + 8; i < p; i++ {\nstate = «p»Step(state, «p»Class(int(buf[i])))\n}")
	rule := "«p»Accept(state)"
	if c.rejects() {
		rule = "«p»Rules(" + rule + ")"
	}
	c.code("%s\n}\n}\n%s", found(rule), c.accept(c.rule(v.run)))
}

// A perfectHash puts each key in a slot of its own, by hash and displace: the top bits of
// key*multiplier give a slot, and the next bits choose a byte to XOR it with.
type perfectHash struct {
	multiplier uint64
	bits       int
	displace   []byte // nil if the top bits are enough
	slots      []keyword
}

func (h *perfectHash) bucketShift() int { return 64 - 2*h.bits }

// nextMultiplier keeps a multiplier odd.
func nextMultiplier(m uint64) uint64 { return m*0x5851F42D4C957F2D + 2 }

func newPerfectHash(keywords []keyword) *perfectHash {
	const (
		firstMultiplier = 0x9E3779B97F4A7C15
		maxPlainBits    = 8 // of a table that is made sparse to spare the look-up of a displacement
		plainTries      = 2048
		triesPerSize    = 64
	)
	least := bits.Len(uint(len(keywords) * 5 / 4))
	for size := least; size <= maxPlainBits; size++ {
		h := &perfectHash{multiplier: firstMultiplier, bits: size, slots: make([]keyword, 1<<size)}
		for range plainTries {
			if h.placePlainly(keywords) {
				return h
			}
			h.multiplier = nextMultiplier(h.multiplier)
		}
	}
	h := &perfectHash{multiplier: firstMultiplier, bits: least}
	for try := 1; !h.place(keywords); try++ {
		h.multiplier = nextMultiplier(h.multiplier)
		h.bits = least + try/triesPerSize
	}
	return h
}

// placePlainly fills the table with no displacements, and reports whether every key found room.
func (h *perfectHash) placePlainly(keywords []keyword) bool {
	clear(h.slots)
	for _, k := range keywords {
		slot := &h.slots[k.key*h.multiplier>>(64-h.bits)]
		if slot.key != 0 {
			return false
		}
		*slot = k
	}
	return true
}

// place fills the table, the fullest buckets first, and reports whether every key found room.
func (h *perfectHash) place(keywords []keyword) bool {
	size := 1 << h.bits
	h.displace, h.slots = make([]byte, size), make([]keyword, size)
	bucketOf := func(k keyword) int { return int(k.key * h.multiplier >> h.bucketShift() & uint64(size-1)) }
	slot := func(k keyword, d int) *keyword { return &h.slots[int(k.key*h.multiplier>>(64-h.bits))^d] }
	buckets := make([][]keyword, size)
	for _, k := range keywords {
		buckets[bucketOf(k)] = append(buckets[bucketOf(k)], k)
	}
	slices.SortStableFunc(buckets, func(a, b []keyword) int { return len(b) - len(a) })
	for _, bucket := range buckets {
		d := 0
		for slices.ContainsFunc(bucket, func(k keyword) bool { return slot(k, d).key != 0 }) {
			if d++; d == min(size, 256) {
				return false
			}
		}
		for _, k := range bucket {
			if slot(k, d).key != 0 {
				return false
			}
			*slot(k, d), h.displace[bucketOf(k)] = k, byte(d)
		}
	}
	return true
}
