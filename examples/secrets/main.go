// Command secrets lists what looks like a credential in the files under some folders.
//
//	go run ./examples/secrets [PATH...]
//
// One pass of a Set tells which rules a file matches, and only those are then asked where.
// The exit status is 1 if it finds something, and 2 if it could not read everything.
package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/kleene/kleene/matcher"
)

func main() {
	roots := os.Args[1:]
	if len(roots) == 0 {
		roots = []string{"."}
	}
	found, err := scan(os.Stdout, roots)
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(2)
	}
	if found > 0 {
		os.Exit(1)
	}
}

// scan prints each finding and returns how many there are. It goes on past what it cannot read.
func scan(out io.Writer, roots []string) (found int, err error) {
	patterns := make([]string, len(rules))
	for i, r := range rules {
		patterns[i] = r.pattern
	}
	set, err := matcher.CompileSet(patterns...)
	if err != nil {
		return 0, err
	}
	var problems []error
	visit := func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			problems = append(problems, err)
		case entry.IsDir() && entry.Name() == ".git":
			return fs.SkipDir
		case entry.Type().IsRegular():
			count, err := scanFile(out, set, path)
			found += count
			problems = append(problems, err)
		}
		return nil
	}
	for _, root := range roots {
		// A walk follows no link, but one that is named is meant to be scanned.
		if target, err := filepath.EvalSymlinks(root); err == nil {
			root = target
		}
		err := filepath.WalkDir(root, visit)
		problems = append(problems, err)
	}
	return found, errors.Join(problems...)
}

type finding struct{ rule, start, end int }

// shown is how many characters of a secret are printed.
const shown = 4

func scanFile(out io.Writer, set *matcher.Set, path string) (found int, err error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return 0, err
	}
	text = toUTF8(text)
	var findings []finding
	for _, rule := range set.AppendMatches(nil, text) {
		for groups := range set.Regexp(rule).AllSubmatchIndex(text) {
			findings = append(findings, finding{rule, groups[2], groups[3]})
		}
	}
	slices.SortStableFunc(findings, func(a, b finding) int { return cmp.Compare(a.start, b.start) })
	line, counted := 1, 0
	for _, f := range findings {
		line += bytes.Count(text[counted:f.start], []byte("\n"))
		counted = f.start
		fmt.Fprintf(out, "%s:%d: %s: %.*s…\n", path, line, rules[f.rule].name, shown, text[f.start:f.end])
	}
	return len(findings), nil
}
