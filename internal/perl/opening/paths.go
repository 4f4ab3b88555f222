package opening

import (
	"unicode/utf8"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/perl/program"
	"github.com/kleene/kleene/internal/simd"
)

// A window has the bytes that may stand at each offset around the start of a match, which is column origin.
type window [simd.MaxSpan]simd.ByteSet

const origin = 8

// These bound the work on a pattern with many alternatives, which gets a narrower window.
const (
	maxPaths = 64
	maxSteps = 1 << 11
)

// An explorer follows each path through a program for as long as it stays in the window.
// What it cannot express, such as a negated word, it leaves out, so the windows allow too much.
type explorer struct {
	*program.Program
	width     int // columns in use
	spellings map[int32]spelling
	kinds     [syntax.NumKinds]simd.ByteSet // the bytes of each kind's characters

	current window
	looks   []placedLook // that the current path has passed
	steps   int

	paths    []window
	lo, hi   int // no path has asked about a column outside [lo, hi)
	shortest int // nor ends before this one
}

type placedLook struct {
	look   syntax.Look
	column int // of the byte after it
}

// explore returns an explorer that has finished, or nil if even the first byte has too many paths.
func explore(p *program.Program) *explorer {
	e := &explorer{Program: p, spellings: map[int32]spelling{}}
	for b := range 256 {
		if b < utf8.RuneSelf || p.Encoding == syntax.Bytes {
			e.kinds[p.Encoding.KindOf(rune(b))].Add(byte(b))
		} else {
			e.kinds[syntax.KindUnicodeWord].Add(byte(b))
			e.kinds[syntax.KindOther].Add(byte(b))
		}
	}
	for i := range e.current {
		e.current[i] = anyByte
	}
	for ahead := len(e.current) - origin; ahead > 0; ahead /= 2 {
		e.width = origin + ahead
		e.steps = 0
		e.paths = e.paths[:0]
		e.lo, e.hi = origin, origin
		e.shortest = e.width
		e.follow(p.Start, origin, e.finish)
		if !e.exhausted() {
			return e
		}
	}
	return nil
}

var anyByte = simd.ByteSet{1<<64 - 1, 1<<64 - 1, 1<<64 - 1, 1<<64 - 1}

func (e *explorer) exhausted() bool { return e.steps > maxSteps || len(e.paths) > maxPaths }

// follow takes each path from a state that stands before a column, and calls done where it accepts or is lost from sight.
func (e *explorer) follow(state int32, column int, done func(column int)) {
	e.steps++
	if e.exhausted() {
		return
	}
	s := e.States[state]
	switch s.Op {
	case program.Accept:
		done(column)
	case program.Read:
		e.read(s, column, done)
	case program.Split:
		e.follow(s.Next, column, done)
		e.follow(s.Alt, column, done)
	case program.Look:
		passed := e.looks
		e.looks = append(passed[:len(passed):len(passed)], placedLook{syntax.Look(s.Arg), column})
		e.follow(s.Next, column, done)
		e.looks = passed
	case program.Assert:
		e.assert(e.Assertions[s.Arg], column, func() { e.follow(s.Next, column, done) })
	default:
		e.follow(s.Next, column, done)
	}
}

func (e *explorer) read(s program.State, column int, done func(column int)) {
	spelt := e.spell(s.Arg)
	leftward := s.Layer.Leftward()
	for _, form := range spelt.forms {
		first, next := column, column+len(form)
		if leftward {
			first = column - len(form)
			next = first
		}
		if first < 0 || first+len(form) > e.width {
			done(column)
			return
		}
		e.narrow(first, form, func() { e.follow(s.Next, next, done) })
	}
	if !spelt.irregular {
		return
	}
	if leftward {
		e.narrowOne(column-1, highBytes, func() { done(column) })
	} else {
		e.narrowOne(column, highBytes, func() { done(column) })
	}
}

// narrow calls then with the columns from first on cut down to the sets, unless that empties one.
func (e *explorer) narrow(first int, sets []simd.ByteSet, then func()) {
	if len(sets) == 0 {
		then()
		return
	}
	e.narrowOne(first, sets[0], func() { e.narrow(first+1, sets[1:], then) })
}

func (e *explorer) narrowOne(column int, set simd.ByteSet, then func()) {
	if column < 0 || column >= e.width {
		then()
		return
	}
	e.touch(column)
	old := e.current[column]
	e.current[column] = intersect(old, set)
	if e.current[column] != (simd.ByteSet{}) {
		then()
	}
	e.current[column] = old
}

func intersect(a, b simd.ByteSet) simd.ByteSet { return a.Minus(anyByte.Minus(b)) }

func (e *explorer) touch(column int) {
	e.lo = min(e.lo, column)
	e.hi = max(e.hi, column+1)
}

func (e *explorer) assert(a program.Assertion, column int, then func()) {
	if !a.Negated {
		e.follow(a.Entry, column, func(int) { then() })
		return
	}
	if e.States[a.Entry].Layer.Leftward() {
		column--
	}
	allowed := anyByte.Minus(e.wholeMatches(a.Entry))
	if column >= 0 && column < e.width && intersect(e.current[column], allowed).Len() == 0 {
		e.shortest = origin // the path ends here, but may go on at an edge of the text
	}
	e.narrowOne(column, allowed, then)
}

// wholeMatches returns bytes that, read on their own, take a state to Accept.
func (e *explorer) wholeMatches(state int32) (bytes simd.ByteSet) {
	e.steps++
	s := e.States[state]
	switch {
	case e.exhausted():
	case s.Op == program.Split:
		return e.wholeMatches(s.Next).Union(e.wholeMatches(s.Alt))
	case s.Op == program.Read && e.States[s.Next].Op == program.Accept:
		return e.spell(s.Arg).single
	}
	return bytes
}

// finish keeps the window of a path that has ended at a column, now that its looks know their neighbours.
// One that needs an edge of the text is dropped, since a Filter passes all that lies so near one.
func (e *explorer) finish(column int) {
	e.shortest = min(e.shortest, column)
	path := e.current
	for _, l := range e.looks {
		if l.column == 0 || l.column == e.width {
			continue
		}
		e.touch(l.column - 1)
		e.touch(l.column)
		var before, after simd.ByteSet
		for kindBefore, bytesBefore := range e.kinds {
			for kindAfter, bytesAfter := range e.kinds {
				left := intersect(path[l.column-1], bytesBefore)
				right := intersect(path[l.column], bytesAfter)
				if left.Len() > 0 && right.Len() > 0 && l.look.Holds(syntax.Kind(kindBefore), syntax.Kind(kindAfter)) {
					before = before.Union(left)
					after = after.Union(right)
				}
			}
		}
		if before.Len() == 0 {
			return
		}
		path[l.column-1] = before
		path[l.column] = after
	}
	e.paths = append(e.paths, path)
}
