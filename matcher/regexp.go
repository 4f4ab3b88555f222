// Package matcher is a drop-in replacement for package regexp that searches with DFAs:
//
//	import regexp "github.com/kleene/kleene/matcher"
//
// It accepts the same patterns and returns the same results, so the manuals of [regexp] and
// [regexp/syntax] describe it too. All offsets are in bytes. A byte that is not UTF-8 is read as U+FFFD.
//
// The names of the Find methods are built from four parts. With All they return successive matches that
// do not overlap, at most n unless n is negative, leaving out an empty match that touches the one
// before it. With String they search a string. With Submatch they add the groups, after the whole match
// as element 0. With Index they give start and end offsets in place of text, and -1 for a group that
// took no part. No match is a nil slice or an empty string.
//
// Beyond regexp there are [Options], iterators such as [Regexp.AllIndex], methods that allocate nothing such as
// [Regexp.AppendSubmatchIndex], [Regexp.ReplaceAllSubmatchFunc], [Set], and line search with [Regexp.Lines] and [LineSearcher].
//
// Finding one match, or all of them, takes time linear in the text.
package matcher

import (
	"io"
	gosyntax "regexp/syntax"
	"slices"
	"strconv"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/engine"
)

// A Regexp is a compiled pattern. It is safe for concurrent use, except for
// [Regexp.Longest] and [Regexp.UnmarshalText], which change it.
type Regexp struct {
	expr    string
	goFlags gosyntax.Flags
	isGo    bool // the standard parser reads expr under goFlags
	longest bool
	tree    *syntax.Tree

	cacheBytes int

	// The engine's state changes with use, yet equal patterns must stay equal under reflect.DeepEqual,
	// as they do in package regexp. So it lies just beyond the length of this slice.
	hidden []engine.Pattern
}

// ready gives re an engine of its own, which sets itself up on first use.
func (re *Regexp) ready() *Regexp {
	re.hidden = make([]engine.Pattern, 0, 1)
	return re
}

func (re *Regexp) pattern() *engine.Pattern {
	if hidden := re.hidden[:cap(re.hidden)]; len(hidden) > 0 && hidden[0].Ready() {
		return &hidden[0]
	}
	return re.setUp()
}

// setUp also serves a deep copy made by reflection, which has an empty engine or no room for one.
func (re *Regexp) setUp() *engine.Pattern {
	options := engine.Options{Longest: re.longest, Regular: re.isGo, CacheBytes: re.cacheBytes}
	if cap(re.hidden) == 0 {
		return engine.New(re.tree, options)
	}
	p := &re.hidden[:1][0]
	p.Init(re.tree, options)
	return p
}

// Compile parses a pattern in Go's syntax, for leftmost-first matching: of the matches that start
// earliest, the one that a backtracking search would find. The error is a *[regexp/syntax.Error].
func Compile(expr string) (*Regexp, error) { return Options{}.Compile(expr) }

// CompilePOSIX is [Compile] for POSIX ERE syntax and leftmost-longest matching.
// Among equally long matches, the submatches are those that a backtracking search would find first.
func CompilePOSIX(expr string) (*Regexp, error) {
	tree, err := parseGo(expr, gosyntax.POSIX)
	if err != nil {
		return nil, err
	}
	return (&Regexp{expr: expr, goFlags: gosyntax.POSIX, isGo: true, longest: true, tree: tree}).ready(), nil
}

func parseGo(expr string, flags gosyntax.Flags) (*syntax.Tree, error) {
	parsed, err := gosyntax.Parse(expr, flags)
	if err != nil {
		return nil, err
	}
	return syntax.FromGo(parsed), nil
}

// MustCompile is [Compile], with a panic in place of an error.
func MustCompile(str string) *Regexp { return must("Compile", str, Compile) }

// MustCompilePOSIX is [CompilePOSIX], with a panic in place of an error.
func MustCompilePOSIX(str string) *Regexp { return must("CompilePOSIX", str, CompilePOSIX) }

func must(name, expr string, compile func(string) (*Regexp, error)) *Regexp {
	re, err := compile(expr)
	if err == nil {
		return re
	}
	quoted := strconv.Quote(expr)
	if strconv.CanBackquote(expr) {
		quoted = "`" + expr + "`"
	}
	panic("regexp: " + name + "(" + quoted + "): " + err.Error())
}

// Match compiles a pattern and reports whether b contains a match.
func Match(pattern string, b []byte) (matched bool, err error) {
	re, err := Compile(pattern)
	return err == nil && re.Match(b), err
}

// MatchString compiles a pattern and reports whether s contains a match.
func MatchString(pattern string, s string) (matched bool, err error) {
	return Match(pattern, bytesOf(s))
}

// MatchReader compiles a pattern and reports whether the text from r contains a match.
func MatchReader(pattern string, r io.RuneReader) (matched bool, err error) {
	re, err := Compile(pattern)
	return err == nil && re.MatchReader(r), err
}

var isMeta = [256]bool{
	'\\': true, '.': true, '+': true, '*': true, '?': true, '|': true, '^': true, '$': true,
	'(': true, ')': true, '[': true, ']': true, '{': true, '}': true,
}

// QuoteMeta returns a pattern in Go's syntax that matches the text s.
func QuoteMeta(s string) string {
	count := 0
	for i := range len(s) {
		if isMeta[s[i]] {
			count++
		}
	}
	if count == 0 {
		return s
	}
	quoted, at := make([]byte, len(s)+count), 0
	for _, b := range bytesOf(s) {
		if isMeta[b] {
			quoted[at] = '\\'
			at++
		}
		quoted[at] = b
		at++
	}
	return stringOf(quoted)
}

// String returns the pattern's source.
func (re *Regexp) String() string {
	if re.expr == "" && !re.isGo && re.tree != nil && re.tree.Root.Op != syntax.OpEmpty {
		return re.tree.Root.String()
	}
	return re.expr
}

// Copy returns a Regexp that [Regexp.Longest] can change without changing re.
//
// Deprecated: goroutines can share one Regexp at no cost; only Longest calls for a copy.
func (re *Regexp) Copy() *Regexp {
	twin := *re
	return &twin
}

// Longest makes later searches prefer, of the matches that start earliest, the longest.
func (re *Regexp) Longest() {
	if !re.longest && re.tree != nil {
		re.longest = true
		re.ready()
	}
}

// NumSubexp returns the number of capture groups.
func (re *Regexp) NumSubexp() int { return max(len(re.SubexpNames())-1, 0) }

// SubexpNames returns the name of each group, "" if it has none. Element 0 stands
// for the whole match. The caller must not change the slice.
func (re *Regexp) SubexpNames() []string {
	if re.tree == nil {
		return nil
	}
	return re.tree.Groups
}

// SubexpIndex returns the number of the first group with this name, or -1.
func (re *Regexp) SubexpIndex(name string) int {
	if name == "" {
		return -1
	}
	return slices.Index(re.SubexpNames(), name)
}

// LiteralPrefix returns text with which every match begins, and whether that text is the whole pattern.
// Searches do not use it; it gives package regexp's answer.
func (re *Regexp) LiteralPrefix() (prefix string, complete bool) {
	var found engine.Prefix
	switch {
	case re.isGo:
		found = re.pattern().GoPrefix(re.expr, re.goFlags)
	case re.tree != nil:
		found = re.pattern().Prefix()
	}
	return found.Text, found.Complete
}

// AppendText appends what [Regexp.String] returns. The text does not record options,
// nor whether matching is leftmost-longest.
func (re *Regexp) AppendText(b []byte) ([]byte, error) { return append(b, re.String()...), nil }

// MarshalText is [Regexp.AppendText] to a new slice.
func (re *Regexp) MarshalText() ([]byte, error) { return re.AppendText(nil) }

// UnmarshalText sets re to the result of [Compile].
func (re *Regexp) UnmarshalText(text []byte) error {
	compiled, err := Compile(string(text))
	if err == nil {
		*re = *compiled
	}
	return err
}
