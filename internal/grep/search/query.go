package search

import (
	"iter"
	"slices"
	"strings"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/matcher"
)

// QueryOptions say how patterns are read and what a line is.
type QueryOptions struct {
	Syntax     syntax.Options
	Invert     bool // select the lines that do not match
	NullData   bool // lines end in NUL
	ExactBytes bool // a carriage return is never part of a line's terminator
}

// A Query decides which lines are selected and where their matches are. It is safe on many goroutines.
type Query struct {
	re     *matcher.Regexp
	lines  matcher.LineOptions
	invert bool
}

// A NewlineError reports a pattern that no line can match, because all its matches hold a newline.
type NewlineError struct{ Pattern string }

func (e *NewlineError) Error() string {
	return "the pattern needs a newline, which no line contains"
}

// Compile returns the query for lines that match any of patterns.
func (o QueryOptions) Compile(patterns []string) (*Query, error) {
	tree, err := o.Syntax.Parse(patterns...)
	if err != nil {
		return nil, err
	}
	if !o.NullData {
		if err := checkNewlines(o.Syntax, patterns); err != nil {
			return nil, err
		}
	}
	re, err := matcher.Options{}.CompileTree(tree)
	if err != nil {
		return nil, err
	}
	crlf := !o.NullData && !o.ExactBytes && !tree.NamesCR
	return &Query{re, matcher.LineOptions{NullData: o.NullData, CRLF: crlf}, o.Invert}, nil
}

// Inverted reports whether the selected lines are those that do not match.
func (q *Query) Inverted() bool { return q.invert }

// Terminator returns the byte that ends a line.
func (q *Query) Terminator() byte {
	if q.lines.NullData {
		return 0
	}
	return '\n'
}

// Matches yields the start and end of each match, empty ones too, in one line with its terminator.
func (q *Query) Matches(line []byte) iter.Seq2[int, int] {
	return q.re.AllIndex(q.content(line))
}

// content returns line without its terminator.
func (q *Query) content(line []byte) []byte {
	if n := len(line); n > 0 && line[n-1] == q.Terminator() {
		if q.lines.CRLF && n > 1 && line[n-2] == '\r' {
			n--
		}
		return line[:n-1]
	}
	return line
}

// checkNewlines refuses the first pattern that needs a newline.
func checkNewlines(options syntax.Options, patterns []string) error {
	if options.Dialect == syntax.Fixed {
		return nil
	}
	for _, pattern := range patterns {
		// Only an escape can spell a newline, so word lists are not parsed again.
		if !strings.Contains(pattern, `\`) {
			continue
		}
		if tree, err := options.Parse(pattern); err == nil && needsNewline(tree.Root, map[*syntax.Node]bool{}) {
			return &NewlineError{pattern}
		}
	}
	return nil
}

// needsNewline reports whether every match of n holds a newline. Nodes are shared, hence known.
func needsNewline(n *syntax.Node, known map[*syntax.Node]bool) bool {
	needs, ok := known[n]
	if ok {
		return needs
	}
	switch n.Op {
	case syntax.OpLiteral:
		return slices.Contains(n.Text, '\n')
	case syntax.OpSet:
		return len(n.Set) == 1 && n.Set[0] == syntax.Range{Lo: '\n', Hi: '\n'}
	case syntax.OpRepeat:
		needs = n.Min > 0 && needsNewline(n.Sub[0], known)
	case syntax.OpConcat, syntax.OpCapture:
		needs = slices.ContainsFunc(n.Sub, func(sub *syntax.Node) bool { return needsNewline(sub, known) })
	case syntax.OpAlternate:
		needs = len(n.Sub) > 0 && !slices.ContainsFunc(n.Sub, func(sub *syntax.Node) bool { return !needsNewline(sub, known) })
	}
	known[n] = needs
	return needs
}
