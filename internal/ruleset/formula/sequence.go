package formula

import (
	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/ruleset/literal"
)

// A sequence gathers the facts of a concatenation from left to right. Its open clause grows for as long as
// the parts are spelt out. The first clause to be closed gives the starts, and the others are inner.
type sequence struct {
	facts    // the fit is prefix once a clause has been closed
	open     clause
	analyzer *Analyzer
}

func (a *Analyzer) newSequence() sequence {
	return sequence{facts: facts{fit: exact, Shape: Shape{Nullable: true}}, open: clause{words: emptyWord}, analyzer: a}
}

// cut closes the open clause, and opens one where the sequence now ends.
func (s *sequence) cut() {
	if s.fit == prefix {
		s.addInner(s.open)
	} else {
		s.starts, s.fit = s.open.words, prefix
	}
	s.open = clause{emptyWord, s.Extent}
}

func (s *sequence) addInner(c clause) {
	if c.lead.Max <= s.analyzer.MaxLead {
		s.inner = withClause(s.inner, c)
	}
}

func (s *sequence) canJoin(next words) bool {
	switch {
	case s.open.isEmptyWord() || next.isEmptyWord():
		return true
	case s.fit == prefix && s.open.rate >= 1: // it has the empty word, so it only multiplies what follows
		return false
	}
	return s.open.longest+next.longest <= s.analyzer.MaxLen && s.open.worthJoining(next)
}

func (s *sequence) push(next *facts) {
	if !s.canJoin(next.starts) {
		s.cut()
	}
	s.open.words = s.open.times(next.starts)
	for _, c := range next.inner {
		c.lead = s.Extent.then(c.lead)
		s.addInner(c)
	}
	if next.run.Length > 0 {
		s.addRun(next.run)
	}
	s.Shape = s.Shape.then(&next.Shape)
	if next.fit == prefix {
		s.cut()
	}
	s.fit = min(s.fit, next.fit)
}

func (s *sequence) addRun(run Run) {
	run.Lead = s.Extent.then(run.Lead)
	if run.Lead.Max <= s.analyzer.MaxLead && (s.run.Length == 0 || run.Rate() < s.run.Rate()) {
		s.run = run
	}
}

// then needs only one part to be anchored: what comes before ^ or after $ can then only be empty.
func (s Shape) then(next *Shape) Shape {
	if s.Nullable {
		s.First = s.First.Union(next.First)
	}
	s.Extent = s.Extent.then(next.Extent)
	s.Nullable = s.Nullable && next.Nullable
	s.AtStart = s.AtStart || next.AtStart
	s.AtEnd = s.AtEnd || next.AtEnd
	s.Counts = s.Counts || next.Counts
	return s
}

// pushText pushes a literal node, in parts if it is too long or has a character that no literal can spell.
func (s *sequence) pushText(text []rune, fold syntax.Fold) {
	encoding := s.analyzer.Encoding
	var buffer [2 * literal.MaxLen]byte
	for len(text) > 0 {
		part := facts{starts: emptyWord, fit: exact}
		part.First = charReach(encoding, text[0], fold).Bytes
		spelling := buffer[:0]
		for len(text) > 0 && part.fit != prefix {
			longer, fit := literal.AppendChar(spelling, encoding, text[0], fold)
			if len(longer) > 2*s.analyzer.MaxLen {
				break
			}
			spelling = longer
			part.Extent = part.Extent.then(charReach(encoding, text[0], fold))
			part.fit = min(part.fit, fits[fit])
			text = text[1:]
		}
		if len(spelling) > 0 {
			part.starts = oneWord(literal.Literal(spelling))
		}
		s.push(&part)
	}
}

var fits = [...]fit{literal.None: prefix, literal.Loose: whole, literal.Exact: exact}

func (s *sequence) finish() facts {
	if s.fit == prefix {
		s.cut()
	} else {
		s.starts = s.open.words
	}
	return s.facts
}
