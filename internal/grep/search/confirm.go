package search

import (
	"fmt"
	"slices"

	"github.com/kleene/kleene/internal/simd"
	"github.com/kleene/kleene/matcher"
)

// A LimitError says that back-references took too many steps on a line, which ends the search of its source.
type LimitError struct{ Line int64 }

func (e *LimitError) Error() string {
	return fmt.Sprintf("line %d: back-references reached the limit on backtracking, so the rest was not searched; --backtrack-limit raises it", e.Line)
}

// A confirmer is the lineFinder of a query with back-references. A backtracker may fail to decide
// a line, so prepare searches each text first, and says how much of it the other methods answer for.
type confirmer struct {
	query        *Query
	candidates   lineFinder // finds the lines that match, and others
	backtrackers map[*expression]*backtracker
	lines        []matcher.Span
}

// A need is how much a search asks about the matching lines of a text.
type need uint8

const (
	firstLine need = iota
	allLines
	allMatches
)

func (q *Query) refers() bool {
	return q.excluded.refers() || slices.ContainsFunc(q.required, (*expression).refers)
}

func (q *Query) newConfirmer() *confirmer {
	c := &confirmer{query: q, candidates: q.newFinder(), backtrackers: map[*expression]*backtracker{}}
	for _, e := range append([]*expression{q.marked, q.excluded}, q.required...) {
		if e.refers() && c.backtrackers[e] == nil {
			c.backtrackers[e] = e.borrow()
		}
	}
	return c
}

// prepare finds the matching lines of text. It returns where the first line that it cannot decide starts, or len(text).
func (c *confirmer) prepare(text []byte, asked need) (decided int) {
	candidates := c.candidates.AppendLines(c.lines[:0], text)
	c.lines = candidates[:0]
	for _, line := range candidates {
		content := c.query.Content(text[line.Start:line.End])
		matches, err := c.match(content)
		if err != nil || matches && asked == allMatches && !c.canLocate(content) {
			return line.Start
		}
		if matches {
			c.lines = append(c.lines, line)
		}
		if matches && asked == firstLine {
			break
		}
	}
	return len(text)
}

// match reports whether a candidate meets the conditions that have back-references.
func (c *confirmer) match(line []byte) (bool, error) {
	q := c.query
	for _, e := range q.required {
		if !e.refers() {
			continue
		}
		matches, err := c.backtrackers[e].match(line)
		if !matches {
			return false, err
		}
	}
	if !q.excluded.refers() || !q.excluded.regular.Match(line) {
		return true, nil
	}
	excluded, err := c.backtrackers[q.excluded].match(line)
	return !excluded, err
}

// canLocate reports whether all the matches in a line can be found within the limit.
func (c *confirmer) canLocate(line []byte) bool {
	stuck := func(e *expression) bool {
		if !e.refers() {
			return false
		}
		_, stuck := c.backtrackers[e].all(line, func([]int) bool { return true })
		return stuck
	}
	return !stuck(c.query.marked) && !(c.query.cover && slices.ContainsFunc(c.query.required, stuck))
}

func (c *confirmer) AppendLines(dst []matcher.Span, _ []byte) []matcher.Span {
	return append(dst, c.lines...)
}

func (c *confirmer) Count([]byte) int { return len(c.lines) }

func (c *confirmer) First([]byte) (matcher.Span, bool) {
	if len(c.lines) == 0 {
		return matcher.Span{}, false
	}
	return c.lines[0], true
}

// confirm prepares a text for a query with back-references, and returns how much of it can be searched.
func (w *worker) confirm(text []byte, binary bool) int {
	asked := allLines
	switch {
	case w.query.invert:
	case w.Goal == Any || binary && w.Goal == Lines:
		asked = firstLine
	case !binary && (w.Matches || w.Rewrites || w.CountMatches):
		asked = allMatches
	}
	return w.confirmer.prepare(text, asked)
}

// stopAt ends the source at the line of a chunk that holds an offset. The tally will number that line.
func (w *worker) stopAt(at int, chunk []byte, f *finding) {
	f.terminators = simd.Count(chunk[:at], w.layout.Terminator)
	f.size = at
	f.last = true
	f.stuck = true
}

// canSpan reports whether all the matches of a query that spans lines can be found within the limit.
func (w *worker) canSpan(chunk []byte, f *finding) bool {
	at, stuck := w.query.marked.backtrack(w.plain.of(chunk, w.query.lines.CRLF), func([]int) bool {
		return w.Goal != Any || w.query.invert
	})
	if stuck {
		w.stopAt(w.plain.stored(at), chunk, f)
	}
	return !stuck
}
