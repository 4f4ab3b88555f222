package dfa

// A Simulation searches by running the ε-free NFA itself, in time proportional to the text times
// the automaton and in memory proportional to the automaton. It is not safe for concurrent use.
type Simulation struct {
	*follower
	mode      Mode
	bits      *bitNFA // if not nil, skips the text in which no match ends
	cur, next threadList

	// The threads that outlived the last match, at offset doomedAt. None can accept, or
	// the match would have been theirs.
	doomed   []int32
	doomedAt int
}

// A threadList is ordered by preference, and so by start.
type threadList struct {
	states []int32
	starts []int // doomedStart for a thread that is known to fail
}

const doomedStart = -1

// stamp gives the threads added since the last call their start.
func (l *threadList) stamp(start int) {
	for len(l.starts) < len(l.states) {
		l.starts = append(l.starts, start)
	}
}

func (l *threadList) clear() { l.states, l.starts = l.states[:0], l.starts[:0] }

// Search is [Lazy.Search], except that it always knows where its match starts.
func (m *Simulation) Search(text []byte, from, pause int, anchored bool) (start, end, stop int) {
	m.doomed = m.doomed[:0]
	if m.bits != nil {
		origin, end, stop := m.bits.search(text, from, pause, anchored)
		if end < 0 || m.mode == Earliest {
			return origin, end, stop
		}
		from, pause = origin, len(text)
	}
	return m.search(text, from, pause, anchored)
}

// Continue finds the next match in the text of the last call, which must have found one; from is
// that match's end or the character after it. It does not follow again the threads that failed
// beyond that match, so a whole series of calls takes linear time.
func (m *Simulation) Continue(text []byte, from int) (start, end int) {
	start, end, _ = m.search(text, from, len(text), false)
	return start, end
}

func (m *Simulation) search(text []byte, from, pause int, anchored bool) (start, end, stop int) {
	encoding, cut := m.enfa.Encoding, m.mode != Longest
	before := encoding.KindBefore(text, from)
	cur, next := &m.cur, &m.next
	if cur.clear(); m.doomedAt == from {
		cur.states = append(cur.states, m.doomed...)
		cur.stamp(doomedStart)
	}
	start, end = -1, -1
	for i := from; ; {
		char, width := endOfText, 0
		if i < len(text) {
			char, width = encoding.Decode(text[i:])
		}
		m.begin(before, char)
		if next.clear(); width > 0 && m.doomedAt == i+width {
			for _, thread := range m.doomed {
				m.reached.Add(thread)
			}
			next.states = append(next.states, m.doomed...)
			next.stamp(doomedStart)
		}
		for t, thread := range cur.states {
			began := cur.starts[t]
			if end == i && (cut || began > start) {
				break
			}
			next.states = m.follow(next.states, thread, cut)
			if next.stamp(began); len(m.labels) > 0 && end != i {
				if began == doomedStart { // the caller has changed the text between two calls
					m.doomed = m.doomed[:0]
					return m.search(text, from, pause, anchored)
				}
				start, end = began, i
			}
		}
		if end < 0 && (!anchored || i == from) {
			next.states = m.seed(next.states, cut)
			if next.stamp(i); len(m.labels) > 0 {
				start, end = i, i
			}
		}
		if end == i {
			m.doomed, m.doomedAt = append(m.doomed[:0], next.states...), i+width
		}
		i, before, cur, next = i+width, m.after, next, cur
		alive := len(cur.starts) > 0 && cur.starts[len(cur.starts)-1] != doomedStart
		if width == 0 || end >= 0 && m.mode == Earliest || !alive && (end >= 0 || anchored || i > pause) {
			return start, end, i
		}
	}
}
