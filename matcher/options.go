package matcher

import (
	gosyntax "regexp/syntax"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/perl"
)

// Options say how to compile a pattern. The zero value gives what [Compile] does.
type Options struct {
	// Dialect is the pattern's notation. It also decides between leftmost-first and leftmost-longest.
	Dialect syntax.Dialect

	// IgnoreCase makes letters match in any case, by Unicode's simple folding.
	IgnoreCase bool

	// CacheBytes is about the most memory that the pattern's DFAs may take together, however many
	// goroutines are searching. Any value gives the same results. 0 means 16 MB, or up to 32 for a huge pattern.
	// A Perl pattern with no regular equivalent may take this much for each search that is under way.
	CacheBytes int
}

// Compile compiles a pattern. A fault in it is a *[regexp/syntax.Error] in the
// Go dialect, and a *[syntax.Error] in the others.
func (o Options) Compile(expr string) (*Regexp, error) {
	tree, err := o.parse(expr)
	if err != nil {
		return nil, err
	}
	if o.Dialect == syntax.Go { // where the only limits are its parser's
		return (&Regexp{expr: expr, goFlags: o.goFlags(), isGo: true, tree: tree, cacheBytes: o.CacheBytes}).ready(), nil
	}
	re, err := o.CompileTree(tree)
	if err == nil {
		re.expr = expr
	}
	return re, err
}

// CompileTree compiles a pattern that is already parsed, and so ignores Dialect and IgnoreCase.
// It fails only if the pattern is too large or has a back-reference. The tree must not be changed afterwards.
func (o Options) CompileTree(tree *syntax.Tree) (*Regexp, error) {
	if err := perl.Check(tree); err != nil {
		return nil, err
	}
	if len(tree.Groups) == 0 {
		named := *tree
		tree, named.Groups = &named, []string{""}
	}
	return (&Regexp{longest: tree.Longest, tree: tree, cacheBytes: o.CacheBytes}).ready(), nil
}

func (o Options) parse(expr string) (*syntax.Tree, error) {
	if o.Dialect == syntax.Go {
		return parseGo(expr, o.goFlags())
	}
	return syntax.Options{Dialect: o.Dialect, IgnoreCase: o.IgnoreCase}.Parse(expr)
}

func (o Options) goFlags() gosyntax.Flags {
	if o.IgnoreCase {
		return gosyntax.Perl | gosyntax.FoldCase
	}
	return gosyntax.Perl
}
