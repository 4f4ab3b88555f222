package xz

import "encoding/binary"

// A probability is the chance that the next bit in its context is 0, in 2,048ths.
type probability uint16

const (
	probabilityBits = 11
	certain         = 1 << probabilityBits
	adaptationShift = 5
	narrow          = 1 << 24 // a range below this takes in another byte
)

// A rangeDecoder reads the bits of one chunk. Past the end of its data it reads zeros, and is overrun.
type rangeDecoder struct {
	data        []byte
	at          int
	width, code uint32
}

func (c *rangeDecoder) start(data []byte) bool {
	const preamble = 5
	if len(data) < preamble || data[0] != 0 {
		return false
	}
	*c = rangeDecoder{data: data, at: preamble, width: 1<<32 - 1, code: binary.BigEndian.Uint32(data[1:])}
	return true
}

func (c *rangeDecoder) overrun() bool { return c.at > len(c.data) }

// finish reports whether the data ends here, as an encoder would end it.
func (c *rangeDecoder) finish() bool {
	c.width, c.code = c.widen(c.width, c.code)
	return c.at == len(c.data) && c.code == 0
}

// widen takes in a byte if the range needs one.
func (c *rangeDecoder) widen(width, code uint32) (uint32, uint32) {
	if width >= narrow {
		return width, code
	}
	code <<= 8
	if uint(c.at) < uint(len(c.data)) {
		code |= uint32(c.data[c.at])
	}
	c.at++
	return width << 8, code
}

// split decodes a bit and adapts p to it. It has no branch, since the bits of a number are hard to predict.
func split(p *probability, width, code uint32) (bit, newWidth, newCode uint32) {
	chance := uint32(*p)
	bound := width >> probabilityBits * chance
	zero := uint32((uint64(code) - uint64(bound)) >> 32) // all ones if the bit is 0
	*p = probability(chance + (certain-chance)>>adaptationShift&zero - chance>>adaptationShift&^zero)
	return zero + 1, bound&zero | (width-bound)&^zero, code - bound&^zero
}

func (c *rangeDecoder) bit(p *probability) (bit uint32) {
	width, code := c.widen(c.width, c.code)
	bit, c.width, c.code = split(p, width, code)
	return bit
}

// tree goes down a binary tree of contexts from node, whose root is 1, and returns the number of the leaf.
func (c *rangeDecoder) tree(contexts []probability, node uint32) uint32 {
	width, code := c.width, c.code
	for uint(node) < uint(len(contexts)) {
		var bit uint32
		width, code = c.widen(width, code)
		bit, width, code = split(&contexts[node], width, code)
		node = node<<1 | bit
	}
	c.width, c.code = width, code
	return node - uint32(len(contexts))
}

// reversed decodes a number whose lowest bit comes first.
func (c *rangeDecoder) reversed(contexts []probability, bits uint32) (n uint32) {
	node := uint32(1)
	for i := range bits {
		bit := c.bit(&contexts[node])
		node = node<<1 | bit
		n |= bit << i
	}
	return n
}

// direct decodes bits that are as likely to be 0 as 1.
func (c *rangeDecoder) direct(bits uint32) (n uint32) {
	width, code := c.width, c.code
	for range bits {
		width, code = c.widen(width, code)
		width >>= 1
		zero := uint32((uint64(code) - uint64(width)) >> 32)
		code -= width &^ zero
		n = n<<1 + zero + 1
	}
	c.width, c.code = width, code
	return n
}

// A state is the kinds of the last few symbols. Those below afterMatch end in a literal.
type state uint8

const (
	afterMatch = 7
	numStates  = 12
)

// The state that follows each kind of symbol.
var (
	onLiteral     = [numStates]state{0, 0, 0, 0, 1, 2, 3, 4, 5, 6, 4, 5}
	onMatch       = [numStates]state{7, 7, 7, 7, 7, 7, 7, 10, 10, 10, 10, 10}
	onRepeat      = [numStates]state{8, 8, 8, 8, 8, 8, 8, 11, 11, 11, 11, 11}
	onShortRepeat = [numStates]state{9, 9, 9, 9, 9, 9, 9, 11, 11, 11, 11, 11}
)

const (
	maxContextBits = 4 // of a position, and of a literal's context
	numContexts    = 1 << maxContextBits
	minLength      = 2
	firstFarSlot   = 14 // from this slot on, a distance has direct bits
	alignBits      = 4
)

// A model is what LZMA has learnt of the text so far.
type model struct {
	previousBits, placeBits uint // lc and lp: how much of the last byte and of the position a literal's context has
	positionMask            int  // from pb

	state     state
	distances [4]uint32 // of the last matches
	pending   int       // bytes of the last match that are not yet copied

	isMatch, isLong           [numStates][numContexts]probability
	isRepeat                  [numStates]probability
	isOlder                   [numStates][3]probability // than each of the first three distances
	slots                     [4][64]probability
	near                      [128]probability
	align                     [1 << alignBits]probability
	matchLength, repeatLength lengths
	literals                  [numContexts][3][256]probability // plain, and beside a 0 or a 1 of the matched byte
}

type lengths struct {
	choices     [2]probability
	short, some [numContexts][8]probability
	long        [256]probability
}

func (m *model) setProperties(properties byte) bool {
	m.previousBits = uint(properties % 9)
	m.placeBits = uint(properties / 9 % 5)
	positionBits := properties / 45
	m.positionMask = 1<<positionBits - 1
	return positionBits <= maxContextBits && m.previousBits+m.placeBits <= maxContextBits
}

func (m *model) reset() {
	m.state = 0
	m.distances = [4]uint32{}
	m.pending = 0
	even(m.isRepeat[:], m.near[:], m.align[:])
	for s := range numStates {
		even(m.isMatch[s][:], m.isLong[s][:], m.isOlder[s][:])
	}
	for i := range m.slots {
		even(m.slots[i][:])
	}
	for _, l := range []*lengths{&m.matchLength, &m.repeatLength} {
		even(l.choices[:], l.long[:])
		for i := range numContexts {
			even(l.short[i][:], l.some[i][:])
		}
	}
	for i := range 1 << (m.previousBits + m.placeBits) {
		even(m.literals[i][0][:], m.literals[i][1][:], m.literals[i][2][:])
	}
}

func even(tables ...[]probability) {
	for _, table := range tables {
		for i := range table {
			table[i] = certain / 2
		}
	}
}

// decode fills the window up to end, and reports whether the data allowed that.
// A symbol that rests on bytes which are not there is not written.
func (m *model) decode(c *rangeDecoder, w *window, end int) bool {
	for w.at < end {
		if m.pending == 0 {
			position := w.at & m.positionMask
			if c.bit(&m.isMatch[m.state][position]) == 0 {
				b := m.literal(c, w)
				if c.overrun() {
					return false
				}
				w.data[w.at] = b
				w.at++
				continue
			}
			m.pending = m.match(c, position)
			if c.overrun() || !w.reaches(m.distances[0]) {
				return false
			}
		}
		n := min(m.pending, end-w.at)
		w.repeat(m.distances[0], n)
		m.pending -= n
	}
	return true
}

func (m *model) literal(c *rangeDecoder, w *window) byte {
	context := w.at & (1<<m.placeBits - 1) << m.previousBits
	if w.reaches(0) {
		context |= int(w.data[w.index(0)]) >> (8 - m.previousBits)
	}
	trees := &m.literals[context]
	node := uint32(1)
	if m.state >= afterMatch {
		// The byte that ended the match guides the bits until one differs from its own.
		for guide := uint32(w.data[w.index(m.distances[0])]); node < 256; guide <<= 1 {
			expected := guide >> 7 & 1
			bit := c.bit(&trees[1+expected][node])
			node = node<<1 | bit
			if bit != expected {
				break
			}
		}
	}
	m.state = onLiteral[m.state]
	return byte(c.tree(trees[0][:], node))
}

// match decodes a match, puts its distance first among the recent ones, and returns its length.
func (m *model) match(c *rangeDecoder, position int) int {
	s := m.state
	if c.bit(&m.isRepeat[s]) == 0 {
		m.state = onMatch[s]
		length := m.matchLength.decode(c, position)
		m.distances = [4]uint32{m.distance(c, length), m.distances[0], m.distances[1], m.distances[2]}
		return length
	}
	age := 0
	for age < len(m.isOlder[s]) && c.bit(&m.isOlder[s][age]) == 1 {
		age++
	}
	if age == 0 && c.bit(&m.isLong[s][position]) == 0 {
		m.state = onShortRepeat[s]
		return 1
	}
	for ; age > 0; age-- {
		m.distances[age], m.distances[age-1] = m.distances[age-1], m.distances[age]
	}
	m.state = onRepeat[s]
	return m.repeatLength.decode(c, position)
}

func (l *lengths) decode(c *rangeDecoder, position int) int {
	switch {
	case c.bit(&l.choices[0]) == 0:
		return minLength + int(c.tree(l.short[position][:], 1))
	case c.bit(&l.choices[1]) == 0:
		return minLength + len(l.short[0]) + int(c.tree(l.some[position][:], 1))
	}
	return minLength + len(l.short[0]) + len(l.some[0]) + int(c.tree(l.long[:], 1))
}

// distance decodes a slot, which gives a distance's two highest bits and their place, and then its other bits.
func (m *model) distance(c *rangeDecoder, length int) uint32 {
	slot := c.tree(m.slots[min(length-minLength, len(m.slots)-1)][:], 1)
	if slot < 4 {
		return slot
	}
	bits := slot/2 - 1
	base := (2 | slot&1) << bits
	if slot < firstFarSlot {
		return base + c.reversed(m.near[base-slot:], bits)
	}
	base += c.direct(bits-alignBits) << alignBits
	return base + c.reversed(m.align[:], alignBits)
}
