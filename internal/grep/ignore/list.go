// Package ignore decides which files git ignores.
package ignore

import (
	"slices"
	"strings"

	"github.com/kleene/kleene/internal/grep/glob"
)

// A List is the rules of one ignore file.
type List []rule

type rule struct {
	glob     glob.Glob
	negated  bool // it includes again what an earlier rule ignores
	dirOnly  bool
	anchored bool // it matches the path from the file's directory, not only the last name
}

// Parse reads an ignore file. As in git, no text is an error: a malformed pattern matches nothing.
func Parse(text string, foldCase bool) (list List) {
	for line := range strings.Lines(text) {
		line = strings.TrimSuffix(strings.TrimSuffix(line, "\n"), "\r")
		line, _, _ = strings.Cut(line, "\x00")
		if line = trimSpaces(line); line == "" || line[0] == '#' {
			continue
		}
		if foldCase {
			line = lowerGlob(line)
		}
		var r rule
		line, r.negated = strings.CutPrefix(line, "!")
		line, r.dirOnly = strings.CutSuffix(line, "/")
		r.anchored = strings.Contains(line, "/")
		r.glob = glob.Git.Compile(strings.TrimPrefix(line, "/"))
		list = append(list, r)
	}
	return list
}

// trimSpaces drops the trailing spaces that no backslash protects.
func trimSpaces(line string) string {
	trimmed := strings.TrimRight(line, " ")
	if backslashes := len(trimmed) - len(strings.TrimRight(trimmed, `\`)); backslashes%2 == 1 && trimmed != line {
		return line[:len(trimmed)+1]
	}
	return trimmed
}

// lower folds ASCII only, as git does.
func lower(text string) string {
	folded := []byte(text)
	for i, b := range folded {
		if 'A' <= b && b <= 'Z' {
			folded[i] += 'a' - 'A'
		}
	}
	return string(folded)
}

// lowerGlob returns a pattern for names that lower has folded.
func lowerGlob(pattern string) string {
	pattern = lower(pattern)
	inside := strings.IndexByte(pattern, '[') + 1
	return pattern[:inside] + strings.ReplaceAll(pattern[inside:], "[:upper:]", "[:lower:]")
}

// decide applies the last rule that matches path, which is relative to the list's directory.
func (l List) decide(path string, isDir bool) (ignored, decided bool) {
	name := path[strings.LastIndexByte(path, '/')+1:]
	for i := range slices.Backward(l) {
		r, subject := &l[i], name
		if r.anchored {
			subject = path
		}
		if (isDir || !r.dirOnly) && r.glob.Match(subject) {
			return !r.negated, true
		}
	}
	return false, false
}
