package search

import (
	"cmp"
	"iter"
	"slices"
	"sync"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/matcher"
)

// QueryOptions say how patterns are read and what a line is.
type QueryOptions struct {
	Syntax     syntax.Options
	SmartCase  bool // ignore case if the patterns have lower-case letters and no capitals
	Invert     bool // select the lines that do not match
	NullData   bool // lines end in NUL
	ExactBytes bool // a carriage return is never part of a line's terminator
	Multiline  bool // a match may span lines
	AsGNU      bool // no set matches a byte that is not UTF-8, and a pattern that needs a newline is no error

	BacktrackLimit int64 // the steps that back-references may take on a line; 0 for the default

	And   [][]string // a matching line also matches one pattern of each of these
	Not   []string   // and none of these
	Cover bool       // matches of different terms that overlap are joined, so that each is covered whole
}

// A Query decides which lines are selected and where their matches are. It is safe on many goroutines.
type Query struct {
	required []*expression
	excluded *expression // may be nil
	marked   *expression // any of required
	cover    bool
	lines    matcher.LineOptions
	invert   bool
	anchored bool      // some pattern can tell the end of a line from a character
	span     *spanning // nil unless a match may span lines
	trees    []*syntax.Tree
	names    sync.Map // what Names has answered

	// Lines are selected for having, or for lacking, a character that is not ASCII.
	seeksNonASCII, shunsNonASCII bool
}

// A NewlineError reports a pattern that no line can match, because all its matches hold a newline.
type NewlineError struct{ Pattern string }

func (e *NewlineError) Error() string {
	return "the pattern needs a newline, which no line contains"
}

// Compile returns the query for lines that match any of patterns, and meet the other conditions.
func (o QueryOptions) Compile(patterns []string) (q *Query, err error) {
	positive := patterns
	if len(o.And) > 0 {
		positive = slices.Concat(append([][]string{patterns}, o.And...)...)
	}
	if o.SmartCase {
		o.Syntax.IgnoreCase = allLowerCase(o.Syntax.Dialect, slices.Concat(positive, o.Not))
	}
	q = &Query{invert: o.Invert, cover: o.Cover && len(o.And) > 0}
	q.lines = matcher.LineOptions{NullData: o.NullData, CRLF: !o.NullData && !o.ExactBytes}
	if q.marked, err = o.compileTerm(q, positive, o.Invert); err != nil {
		return nil, err
	}
	q.required = []*expression{q.marked}
	if len(o.And) > 0 {
		q.required = make([]*expression, 1+len(o.And))
		for i, term := range append([][]string{patterns}, o.And...) {
			if q.required[i], err = o.compileTerm(q, term, o.Invert); err != nil {
				return nil, err
			}
		}
	}
	if len(o.Not) > 0 {
		if q.excluded, err = o.compileTerm(q, o.Not, !o.Invert); err != nil {
			return nil, err
		}
	}
	return q, nil
}

// compileTerm compiles one condition, and notes in q what it means for the whole query.
func (o *QueryOptions) compileTerm(q *Query, patterns []string, negated bool) (*expression, error) {
	tree, err := o.Syntax.Parse(patterns...)
	if err != nil {
		return nil, err
	}
	if o.Multiline && !o.NullData {
		if tree, err = o.spanLines(q, patterns, tree); err != nil {
			return nil, err
		}
	} else if !o.NullData && !o.AsGNU {
		if err := checkNewlines(o.Syntax, patterns); err != nil {
			return nil, err
		}
	}
	if o.AsGNU && o.Syntax.Dialect != syntax.Fixed {
		tree = withoutStrayBytes(tree)
	}
	q.trees = append(q.trees, tree)
	q.anchored = q.anchored || seesEdges(tree.Root)
	q.lines.CRLF = q.lines.CRLF && !tree.NamesCR
	if !o.Syntax.Bytes && !o.ExactBytes && seeksNonASCII(patterns, tree.Root) {
		q.seeksNonASCII, q.shunsNonASCII = q.seeksNonASCII || !negated, q.shunsNonASCII || negated
	}
	return compileExpression(tree, o.BacktrackLimit)
}

// Inverted reports whether the selected lines are those that do not match.
func (q *Query) Inverted() bool { return q.invert }

// Anchored reports whether some pattern can tell the end of a line from a character.
func (q *Query) Anchored() bool { return q.anchored }

// SpansLines reports whether a match may span lines.
func (q *Query) SpansLines() bool { return q.span != nil }

// Terminator returns the byte that ends a line.
func (q *Query) Terminator() byte {
	if q.lines.NullData {
		return 0
	}
	return '\n'
}

// Matches yields the start and end of each match, empty ones too, in one line with its terminator.
func (q *Query) Matches(line []byte) iter.Seq2[int, int] {
	// A single closure lets this be inlined, which spares an allocation for each line.
	return func(yield func(int, int) bool) { q.eachMatch(line, yield) }
}

func (q *Query) eachMatch(line []byte, yield func(int, int) bool) {
	if q.cover {
		q.covered(q.Content(line))(yield)
	} else {
		q.marked.spans(q.Content(line))(yield)
	}
}

// covered yields the runs of text that the terms' matches cover.
func (q *Query) covered(text []byte) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		var spans []matcher.Span
		for _, e := range q.required {
			for start, end := range e.spans(text) {
				spans = append(spans, matcher.Span{Start: start, End: end})
			}
		}
		slices.SortFunc(spans, func(a, b matcher.Span) int { return cmp.Or(a.Start-b.Start, b.End-a.End) })
		for len(spans) > 0 {
			run := spans[0]
			for spans = spans[1:]; len(spans) > 0 && spans[0].Start < run.End; spans = spans[1:] {
				run.End = max(run.End, spans[0].End)
			}
			if !yield(run.Start, run.End) {
				return
			}
		}
	}
}

// Replacements yields each match in one line, and what template expands to for it.
// The expansion is valid only for its turn of the loop.
func (q *Query) Replacements(line []byte, template []byte) iter.Seq2[matcher.Span, []byte] {
	return func(yield func(matcher.Span, []byte) bool) {
		var expansion []byte
		for slots := range q.marked.submatches(q.Content(line)) {
			expansion = q.marked.regular.Expand(expansion[:0], template, line, slots)
			if !yield(matcher.Span{Start: slots[0], End: slots[1]}, expansion) {
				return
			}
		}
	}
}

// Content returns line without its terminator.
func (q *Query) Content(line []byte) []byte {
	if n := len(line); n > 0 && line[n-1] == q.Terminator() {
		if q.lines.CRLF && n > 1 && line[n-2] == '\r' {
			n--
		}
		return line[:n-1]
	}
	return line
}
