package backtrack

import (
	"errors"
	"math"
	"unicode/utf8"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/intset"
)

// ErrLimit says that a search took more steps than it may, and so has no answer.
var ErrLimit = errors.New("the limit on backtracking was reached")

const (
	// limitSpan is the length of text for which the limit is granted once more,
	// so that a search that is linear does not fail merely because its text is long.
	limitSpan = 1 << 20

	// stepsPerChoice bounds memory by the same limit: a search may hold one choice for so many steps.
	stepsPerChoice = 16
)

// A Matcher is the working memory for one search at a time. It is not safe for concurrent use.
type Matcher struct {
	*Pattern
	limit int64

	text       []byte
	origin     int
	steps      int64 // that are left
	maxChoices int
	wantLonger bool // an Accept is noted in best, and the search goes on

	// slots has two for each group's last whole turn, then one for each group's turn that is open.
	slots   []int
	best    []int
	choices []choice
	trail   []change

	visited   intset.Interner
	key       []int32
	patience  int64 // steps for each byte before visits are noted
	noteBelow int64 // visits are noted once steps has fallen below this
}

// NewMatcher returns a matcher that takes at most limit steps on a text, and as many again for each
// whole MiB of it. A step is a few nanoseconds.
func (p *Pattern) NewMatcher(limit int64) *Matcher {
	return &Matcher{
		Pattern:    p,
		limit:      limit,
		patience:   usualPatience,
		maxChoices: int(min(limit/stepsPerChoice+1, math.MaxInt)),
		slots:      make([]int, 3*p.groups),
		best:       make([]int, 2*p.groups),
	}
}

func (m *Matcher) open(text []byte, wantLonger bool) {
	m.text = text
	m.wantLonger = wantLonger
	grants := int64(len(text)/limitSpan + 1)
	m.steps = min(m.limit, math.MaxInt64/grants) * grants
}

// Match reports whether a text contains a match. The only error is ErrLimit.
func (m *Matcher) Match(text []byte) (bool, error) {
	m.open(text, false)
	_, found := m.find(0)
	if m.steps < 0 {
		return false, ErrLimit
	}
	return found, nil
}

// All yields the offsets of each match and its groups, by package regexp's rules for empty matches.
// The slice is reused. The only error is ErrLimit, and the matches before it are right.
func (m *Matcher) All(text []byte, yield func(slots []int) bool) error {
	m.open(text, m.longest)
	lastEnd := -1
	for at := 0; at <= len(text); {
		origin, found := m.find(at)
		if m.steps < 0 {
			return ErrLimit
		}
		end := m.best[1]
		if !found || end != lastEnd && !yield(m.best) {
			break
		}
		lastEnd = end
		at = max(end, m.beyond(origin))
	}
	return nil
}

// Origin returns the offset at which the last attempt at a match began.
func (m *Matcher) Origin() int { return m.origin }

// find leaves in best the first match from an offset on, and returns where that began to read.
func (m *Matcher) find(from int) (origin int, found bool) {
	m.forgetVisits()
	m.choices = m.choices[:0]
	m.trail = m.trail[:0]
	for i := range m.slots {
		m.slots[i] = -1
	}
	m.best[1] = -1
	for at := from; at <= len(m.text) && m.steps >= 0; at = m.beyond(at) {
		if m.anchored && at > 0 {
			break
		}
		at = m.nextStart(at)
		m.origin = at
		m.slots[0] = at
		m.run(m.program.Start, at, true)
		if m.best[1] >= 0 {
			return at, true
		}
		m.undo(0)
	}
	return 0, false
}

// nextStart returns the first offset, from at on, where a match may begin. The end of the text is one.
func (m *Matcher) nextStart(at int) int {
	text := m.text
	before := kindSet(1 << syntax.KindEdge)
	if at > 0 {
		before = m.asBefore[text[at-1]]
	}
	for ; at < len(text); at++ {
		b := text[at]
		if m.asFirst[b]&before != 0 && (m.isWhole(b) || m.startsChar(at)) {
			break
		}
		before = m.asBefore[b]
	}
	return at
}

// startsChar reports whether a character of UTF-8 text starts at an offset, if only a stray byte.
func (m *Matcher) startsChar(at int) bool {
	for lead := at; lead >= 0 && lead > at-utf8.UTFMax; lead-- {
		if utf8.RuneStart(m.text[lead]) {
			return lead == at || m.beyond(lead) <= at
		}
	}
	return true
}

// beyond returns the offset after the character at an offset, or one more than the end of the text.
func (m *Matcher) beyond(at int) int {
	if at == len(m.text) || m.text[at] < utf8.RuneSelf {
		return at + 1
	}
	_, size := m.program.Encoding.Decode(m.text[at:])
	return at + size
}

const (
	// Most searches that are linear need fewer steps for a byte than usualPatience,
	// and would only be slowed by notes, each of which costs visitSteps.
	usualPatience = 32
	shortestText  = 128 // bytes that any text counts as
	visitSteps    = 16

	maxVisitedBytes = 16 << 20
)

func (m *Matcher) forgetVisits() {
	if m.visited.Len() > 0 {
		m.visited = intset.Interner{}
	}
	m.noteBelow = m.steps - m.patience*int64(max(len(m.text), shortestText))
	if len(m.text) >= math.MaxInt32 {
		m.noteBelow = math.MinInt64
	}
}

// revisits reports whether the search has been at a state and offset before, with the same text in the
// groups that are referred to. It can then find nothing new, so (a*)*b\1 takes polynomial time.
func (m *Matcher) revisits(index int32, at int) bool {
	if m.visited.Bytes() > maxVisitedBytes {
		m.visited.Reset()
	}
	m.key = append(m.key[:0], index, int32(at))
	for _, group := range m.referred {
		m.key = append(m.key, int32(m.slots[2*group]), int32(m.slots[2*group+1]), int32(m.slots[m.openSlot(group)]))
	}
	m.steps -= visitSteps + int64(len(m.key))
	_, added := m.visited.Intern(m.key)
	return !added
}

func (m *Matcher) openSlot(group int32) int32 { return int32(2*m.groups) + group }
