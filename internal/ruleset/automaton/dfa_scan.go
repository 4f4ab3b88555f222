package automaton

// scan advances the cursor, and reports whether d has grown. It takes at least one step before it returns Full.
func (d *dfa) scan(c *Cursor) (stop Stop, grew bool) {
	before := d.enfa.Encoding.KindBefore(c.Text, c.At)
	s := d.idle[before]
	if len(c.Threads) > 0 {
		s, grew = d.resume(before, c.Threads)
	}
	cells := *d.table.Load()
	start, missed := c.At, c.At
	var reported [16]state // a few of the states whose matches this scan has reported
	for {
		if c.At < c.Pause-1 {
			s, c.At = d.run(cells, s, c.Text[:min(c.End, c.Pause-1)], c.At, unknown+1)
		}
		if c.At >= c.Pause-1 {
			s, c.At = d.run(cells, s, c.Text[:c.End], c.At, d.idleEnd)
		}
		class, width := d.end, 0
		if c.At < c.End {
			class, width = d.alphabet.Decode(c.Text[c.At:])
		} else if !c.Final || c.At < len(c.Text) {
			break
		}
		next := cells[s+state(class)].Load()
		if next == unknown {
			next = d.miss(s, class, c.At-missed, c.At > start)
			missed = c.At
			if next == unknown {
				stop = Full
				break
			}
			cells = *d.table.Load()
			grew = true
		}
		c.At += width
		s = next &^ matching
		if next != s {
			slot := &reported[s*0x9E3779B1>>28]
			if *slot == s {
				c.Repeats++
			} else if !d.report(cells, s, c.Reporter) {
				return Interrupted, grew
			}
			*slot = s
		}
		if width == 0 {
			c.Threads = c.Threads[:0]
			return Ended, grew
		}
		if s < d.idleEnd && c.At >= c.Pause {
			return Idle, grew
		}
	}
	c.Threads = d.appendThreads(c.Threads[:0], s)
	return stop, grew
}

// run takes the known transitions to states from least on that have nothing to report.
func (d *dfa) run(cells table, s state, text []byte, at int, least state) (state, int) {
	for at < len(text) {
		class := d.classes[text[at]]
		width := 1
		if class < 0 {
			if at+1 == len(text) {
				break
			}
			class = d.alphabet.PairClass(text[at], text[at+1])
			if class < 0 {
				break
			}
			width = 2
		}
		next := cells[s+state(class)].Load()
		if int32(next) < int32(least) {
			break
		}
		s = next
		at += width
	}
	return s, at
}

func (d *dfa) report(cells table, s state, r Reporter) bool {
	count := s + state(d.end) + 2
	for i := range cells[count].Load() {
		if !r.Report(int32(cells[count+1+i].Load())) {
			return false
		}
	}
	return true
}
