package automaton

import (
	"github.com/kleene/kleene/internal/cache"
	"github.com/kleene/kleene/internal/lazy"
)

// A walker is one scan of a DFA.
type walker struct {
	*dfa
	*Cursor
	table *cache.Table
	grew  bool
	steps int // bytes since the last miss

	reported [16]cache.State // a few of the states whose matches have been reported
}

// A place is a state at an offset of the text.
type place struct {
	state cache.State
	at    int
}

// loopBytes is how far a scan reads between two looks at whether its state can be skipped in.
const loopBytes = 64

// begin returns the state of the cursor's threads, or Unknown if there is no room for it.
func (w *walker) begin() (s cache.State) {
	before := w.Columns.Kinds.Before(w.Text, w.At)
	if len(w.Threads) > 0 {
		w.key = w.AppendKey(w.key[:0], before, w.Threads)
		known := w.Table()
		w.table, s = w.Resume(w.key, cache.Overdraft)
		w.grew = w.table != known
		return s
	}
	w.table, s = w.Started(before, false)
	if s == cache.Unknown {
		w.table, s = w.Start(before, false, cache.Overdraft)
		w.grew = true
	}
	return s
}

// walk goes on to the first character from end on, or from pause on to an idle state.
func (w *walker) walk(p place, end, pause int) (place, Stop) {
	idleEnd := w.table.IdleEnd()
	for p.at < end {
		least, last := idleEnd, end
		if p.at < pause-1 {
			least, last = cache.MinRow, min(end, pause-1)
		}
		from := p.at
		goal := p.at + min(last-p.at, loopBytes)
		var matches int
		p, matches = w.glide(w.Text[:goal], p, least)
		for _, s := range w.passed[:matches] {
			if !w.report(s) {
				return p, Interrupted
			}
		}
		w.steps += p.at - from
		if p.at == goal {
			p.at = w.skipLoop(p, last)
			continue
		}
		next, stop := w.step(p)
		if stop != Ended {
			return next, stop
		}
		if next.state < idleEnd && next.at >= pause {
			return next, Idle
		}
		if next.state == p.state {
			next.at = w.skipLoop(next, last)
		}
		p = next
	}
	return p, Ended
}

// glide takes the known transitions to states from least on, and returns how many of them have matches.
// It notes those in w.passed without a branch, because some rules match at every other character.
func (w *walker) glide(text []byte, p place, least cache.State) (_ place, matches int) {
	alphabet, table, passed := w.Columns.Alphabet, w.table.Unchecked(), &w.passed
	stopAt := lazy.Matched
	if w.many {
		stopAt = 0
	}
	s, at := p.state, p.at
	for uint(at) < uint(len(text)) {
		column := alphabet.ByteClass(text[at])
		next := at + 1
		if column < 0 {
			if next == len(text) {
				break
			}
			column = alphabet.PairClass(text[at], text[next])
			if column < 0 {
				break
			}
			next++
		}
		to := table.Next(s, column)
		if to < least || to&stopAt != 0 {
			break
		}
		passed[matches&(loopBytes-1)] = to
		matches += int(to & lazy.Matched / lazy.Matched)
		s, at = to, next
	}
	return place{s, at}, matches
}

// skipLoop returns the offset, up to last, at which the scan may leave its state.
func (w *walker) skipLoop(p place, last int) int {
	if last-p.at < loopBytes {
		return p.at
	}
	end := w.Skip(w.table, p.state, w.Text[:last], p.at)
	if end == last { // which may be inside a character
		end = max(p.at, charStart(w.Text, last-1))
	}
	w.steps += end - p.at
	return end
}

// step takes any one transition, that for the end of the text too. Ended means that the scan can go on.
func (w *walker) step(p place) (place, Stop) {
	column, width := w.Columns.At(w.Text, p.at)
	to := w.table.Unchecked().Next(p.state, column)
	if to == cache.Unknown {
		to = w.miss(p.state, column)
		if to == cache.Unknown {
			return p, Full
		}
	}
	w.steps += width
	next := place{to, p.at + width}
	if to&lazy.Matched != 0 && !w.report(to) {
		return next, Interrupted
	}
	return next, Ended
}

func (w *walker) miss(s cache.State, column int32) cache.State {
	w.progress.Add(int64(w.steps))
	w.steps = 0
	if w.explodes() {
		return cache.Unknown
	}
	edge := w.Miss(w.table, s, column, 0, cache.Overdraft)
	w.grew = w.grew || edge.Table != w.table
	w.table = edge.Table
	return edge.To
}

func (w *walker) report(s cache.State) bool {
	const spread = 0x9E3779B1
	slot := &w.reported[s*spread>>28]
	if *slot == s {
		w.Repeats++
		return true
	}
	*slot = s
	return w.reportAll(s)
}

func (w *walker) reportAll(s cache.State) bool {
	w.key = lazy.Subset(w.table.Key(s)).AppendPatterns(w.key[:0])
	for _, pattern := range w.key {
		if !w.Reporter.Report(pattern) {
			return false
		}
	}
	return true
}
