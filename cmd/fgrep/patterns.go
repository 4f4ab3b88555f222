package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/grep/search"
)

// A patternSource is the value of one -e or -f.
type patternSource struct {
	value  string
	isFile bool
}

// A patternList is every pattern, and where those from files came from.
type patternList struct {
	patterns []string
	files    []patternFile
}

// A patternFile gave patterns[start:end].
type patternFile struct {
	name       string
	start, end int
}

// readPatterns splits each source into lines. An empty file has no patterns; an empty -e has one.
func (c *config) readPatterns() (*patternList, error) {
	list := new(patternList)
	for _, source := range c.patterns {
		if !source.isFile && c.query.Multiline { // a newline in it is one to match, as in ripgrep
			list.patterns = append(list.patterns, source.value)
			continue
		}
		if !source.isFile {
			list.patterns = append(list.patterns, strings.Split(source.value, "\n")...)
			continue
		}
		text, err := c.readList(source.value)
		if err != nil {
			return nil, err
		}
		start := len(list.patterns)
		if text != "" {
			list.patterns = append(list.patterns, strings.Split(strings.TrimSuffix(text, "\n"), "\n")...)
		}
		c.doubtEmptyLine(source.value, list.patterns[start:])
		list.files = append(list.files, patternFile{source.value, start, len(list.patterns)})
	}
	return list, nil
}

// compile returns the query, or an error that shows the pattern at fault.
func (l *patternList) compile(options search.QueryOptions) (*search.Query, error) {
	query, err := options.Compile(l.patterns)
	if bad, ok := errors.AsType[*syntax.Error](err); ok {
		cause := bad.Cause
		if needsPerl(options.Syntax, bad) {
			cause += perlCure
		}
		return nil, fmt.Errorf("%s%s\n%s", l.origin(bad.Pattern), cause, pointAt(bad.Pattern, bad.Offset))
	}
	if bad, ok := errors.AsType[*search.NewlineError](err); ok {
		shown, _, _ := strings.Cut(pointAt(bad.Pattern, 0), "\n")
		return nil, fmt.Errorf("%s%w; with --multiline, or with -z, a match can span newlines\n%s", l.origin(bad.Pattern), bad, shown)
	}
	return query, err
}

// origin returns "FILE:LINE: " for a pattern that came from a file.
func (l *patternList) origin(pattern string) string {
	i := slices.Index(l.patterns, pattern)
	for _, file := range l.files {
		if file.start <= i && i < file.end {
			return fmt.Sprintf("%s:%d: ", file.name, i-file.start+1)
		}
	}
	return ""
}
