package ignore

import (
	"errors"
	"strings"
)

// Globs choose files by rules like an ignore file's, turned round: a glob includes, and one after ! excludes.
// The zero value has none.
type Globs struct {
	list     List
	includes bool // some glob does
}

// Add adds a glob, which overrides those before it.
func (g *Globs) Add(pattern string, foldCase bool) error {
	if strings.Trim(pattern, "!/ ") == "" {
		return errors.New("it is empty")
	}
	if pattern[0] == '#' {
		pattern = `\` + pattern // a flag's value is no comment
	}
	g.includes = g.includes || pattern[0] != '!'
	return g.list.addWithBraces(pattern, foldCase)
}

// Judge judges a name in dir, which is the path from the working directory, with a slash after each name.
// If any glob includes, a file that none mentions is ignored.
func (g *Globs) Judge(dir, name string, isDir bool) Verdict {
	switch verdict := g.list.decide(dir, name, isDir); {
	case verdict == Ignored:
		return Included
	case verdict == Included || g.includes && !isDir:
		return Ignored
	}
	return Unmentioned
}
