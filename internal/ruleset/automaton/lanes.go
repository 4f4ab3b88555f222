package automaton

import (
	"bytes"
	"unicode/utf8"

	"github.com/kleene/kleene/internal/cache"
	"github.com/kleene/kleene/internal/lazy"
)

// A step of a DFA waits for the one before it, so four stretches of a text take little longer together
// than one alone. All but the first begin with a guess: the state to which the bytes just before them lead
// from no threads. That has only some of the true threads, so whatever a lane reports is a match.
// A stretch whose guess turns out wrong is read again.
const (
	laneCount     = 4
	minLanesBytes = 1024
	guessBytes    = 32
	// The lanes are given up if they stop, for a match, a miss or a long character, more often than this.
	bytesPerStop, freeStops = 8, 16
)

// walkLanes goes some of the way to the cursor's end.
func (w *walker) walkLanes(p place) (place, Stop) {
	var starts [laneCount]place
	starts[0] = p
	stretch := (w.End - p.at) / laneCount
	for i := 1; i < laneCount; i++ {
		guess, stop := w.guess(p.at+i*stretch, stretch/8)
		if stop != Ended {
			return p, unlessFull(stop)
		}
		starts[i] = guess
	}
	ends := starts
	stop := w.race(&ends, &starts)
	p = ends[0]
	if stop != Ended {
		return p, unlessFull(stop)
	}
	for i := 1; i < laneCount; i++ {
		p, stop = w.walk(p, starts[i].at, w.Pause)
		if stop != Ended {
			break
		}
		if p == starts[i] {
			p = ends[i]
		}
	}
	return p, stop
}

// unlessFull leaves it to the true scan to find that there is no room.
func unlessFull(stop Stop) Stop {
	if stop == Full {
		return Ended
	}
	return stop
}

// guess returns a place soon after an offset. The start of a line is best, since most threads die before it.
func (w *walker) guess(at, leeway int) (place, Stop) {
	at += bytes.IndexByte(w.Text[at:at+leeway], '\n') + 1
	from := charStart(w.Text, at-guessBytes)
	table, s := w.Started(w.Columns.Kinds.Before(w.Text, from), false)
	if s == cache.Unknown {
		table, s = w.Start(w.Columns.Kinds.Before(w.Text, from), false, cache.Overdraft)
	}
	if s == cache.Unknown {
		return place{}, Full
	}
	w.table = table
	return w.walk(place{s, from}, at, w.Pause)
}

// charStart returns an offset, at most three bytes before at, where a character starts.
func charStart(text []byte, at int) int {
	for start := at; start >= 0 && start > at-utf8.UTFMax; start-- {
		if utf8.RuneStart(text[start]) {
			return start
		}
	}
	return at
}

// race advances all lanes until one comes to the start of the next, or they stop too often.
func (w *walker) race(lanes, starts *[laneCount]place) Stop {
	for stops := 0; stops < freeStops+(lanes[0].at-starts[0].at)/bytesPerStop; stops++ {
		room := w.End - lanes[laneCount-1].at
		for i := range laneCount - 1 {
			room = min(room, starts[i+1].at-lanes[i].at)
		}
		done := glideLanes(w.Columns, w.table.Unchecked(), w.Text, lanes, room)
		w.steps += laneCount * done
		if done == room {
			break
		}
		for i := range lanes {
			next, stop := w.step(lanes[i])
			if stop != Ended {
				return stop
			}
			lanes[i] = next
		}
	}
	return Ended
}

// glideLanes is glide for up to so many single bytes of each lane, and returns how many it has read.
func glideLanes(columns *cache.Columns, table cache.Unchecked, text []byte, lanes *[laneCount]place, room int) (done int) {
	alphabet := columns.Alphabet
	t0, t1, t2, t3 := text[lanes[0].at:][:room], text[lanes[1].at:][:room], text[lanes[2].at:][:room], text[lanes[3].at:][:room]
	s0, s1, s2, s3 := lanes[0].state, lanes[1].state, lanes[2].state, lanes[3].state
	for ; done < room; done++ {
		c0, c1, c2, c3 := alphabet.ByteClass(t0[done]), alphabet.ByteClass(t1[done]), alphabet.ByteClass(t2[done]), alphabet.ByteClass(t3[done])
		if c0|c1|c2|c3 < 0 {
			break
		}
		n0, n1, n2, n3 := table.Next(s0, c0), table.Next(s1, c1), table.Next(s2, c2), table.Next(s3, c3)
		if n0 == cache.Unknown || n1 == cache.Unknown || n2 == cache.Unknown || n3 == cache.Unknown || (n0|n1|n2|n3)&lazy.Matched != 0 {
			break
		}
		s0, s1, s2, s3 = n0, n1, n2, n3
	}
	for i, s := range [...]cache.State{s0, s1, s2, s3} {
		lanes[i] = place{s, lanes[i].at + done}
	}
	return done
}
