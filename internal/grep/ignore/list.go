// Package ignore decides which files are ignored: by git, by .ignore and .rgignore files, or by globs.
package ignore

import (
	"errors"
	"fmt"
	"strings"

	"github.com/kleene/kleene/internal/grep/glob"
)

// A Verdict is what some rules say of a path.
type Verdict uint8

// The verdicts.
const (
	Unmentioned Verdict = iota
	Ignored
	Included // by a rule that starts with !
)

// A List is the rules of one ignore file. The last that matches decides. The zero List has none.
//
// Few rules can match any one name, so they are chained by a byte that the name must end or start with.
// Each chain runs from the latest rule back.
type List struct {
	rules   []rule
	byLast  [chains]link
	byFirst [chains]link
	rest    link
	byName  map[string]link // the rules without wildcards, past the first few, by their last name
}

// A link is a rule's index plus one, or 0 at the end of a chain.
type link int32

const (
	chains       = 32 // a byte's low bits choose its chain, so the cases of a letter share one
	chainedRules = 64 // beyond these, a map repays building it
)

type rule struct {
	glob     glob.Glob
	earlier  link
	negated  bool // it includes again what an earlier rule ignores
	dirOnly  bool
	anchored bool // it matches the path from the file's directory, not only the last name
	foldCase bool
}

// Parse reads one of git's ignore files. As in git, no text is an error: a malformed pattern matches nothing.
func Parse(text string, foldCase bool) *List {
	list := &List{rules: make([]rule, 0, min(strings.Count(text, "\n")+1, chainedRules))}
	for line := range strings.Lines(text) {
		if r, pattern, ok := parseRule(line, foldCase); ok {
			list.add(r, pattern)
		}
	}
	return list
}

// A LineError is a fault in an ignore file.
type LineError struct {
	File string
	Line int
	Err  error
}

func (e *LineError) Error() string { return e.Err.Error() }

// parseWithBraces reads an .ignore file. It leaves out malformed rules, and reports the first.
func parseWithBraces(text, file string) (list *List, err error) {
	list, number := new(List), 0
	for line := range strings.Lines(text) {
		number++
		if bad := list.addWithBraces(line, false); bad != nil && err == nil {
			err = &LineError{file, number, fmt.Errorf("bad glob '%s': %w", strings.TrimRight(line, "\r\n"), bad)}
		}
	}
	return list, err
}

func (l *List) addWithBraces(line string, foldCase bool) error {
	r, pattern, ok := parseRule(line, foldCase)
	if !ok {
		return nil
	}
	alternatives, err := glob.Expand(pattern)
	if bad, ok := errors.AsType[*glob.Error](err); ok && r.negated {
		bad.Offset += len("!")
	}
	for _, alternative := range alternatives {
		l.add(r, alternative)
	}
	return err
}

// parseRule returns what a line says besides its pattern. It is not ok for a comment or an empty line.
func parseRule(line string, foldCase bool) (r rule, pattern string, ok bool) {
	line = strings.TrimSuffix(strings.TrimSuffix(line, "\n"), "\r")
	line, _, _ = strings.Cut(line, "\x00")
	line = trimSpaces(line)
	if line == "" || line[0] == '#' {
		return r, "", false
	}
	r.foldCase = foldCase
	if foldCase {
		line = lowerGlob(line)
	}
	line, r.negated = strings.CutPrefix(line, "!")
	line, r.dirOnly = strings.CutSuffix(line, "/")
	r.anchored = strings.Contains(line, "/")
	return r, line, true
}

func (l *List) add(r rule, pattern string) {
	if name, ok := strings.CutPrefix(pattern, "**/"); ok && name != "" && !strings.Contains(name, "/") {
		pattern, r.anchored = name, false
	}
	r.glob = glob.Git.Compile(strings.TrimPrefix(pattern, "/"))
	head, tail := r.glob.Ends()
	this := link(len(l.rules) + 1)
	chain := &l.rest
	switch {
	case r.glob.Literal() && !r.foldCase && len(l.rules) >= chainedRules:
		if l.byName == nil {
			l.byName = map[string]link{}
		}
		name := tail[strings.LastIndexByte(tail, '/')+1:]
		r.earlier = l.byName[name]
		l.byName[name] = this
		l.rules = append(l.rules, r)
		return
	case tail != "":
		chain = &l.byLast[tail[len(tail)-1]%chains]
	case head != "" && !r.anchored:
		chain = &l.byFirst[head[0]%chains]
	}
	r.earlier = *chain
	*chain = this
	l.rules = append(l.rules, r)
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
	if !strings.ContainsFunc(text, func(r rune) bool { return 'A' <= r && r <= 'Z' }) {
		return text
	}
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

// decide judges a name in dir, which is the path from the list's directory, with a slash after each name.
func (l *List) decide(dir, name string, isDir bool) Verdict {
	var latest link
	for _, chain := range [...]link{l.byLast[name[len(name)-1]%chains], l.byFirst[name[0]%chains], l.rest, l.byName[name]} {
		for ; chain > latest; chain = l.rules[chain-1].earlier {
			if l.rules[chain-1].matches(dir, name, isDir) {
				latest = chain
			}
		}
	}
	switch {
	case latest == 0:
		return Unmentioned
	case l.rules[latest-1].negated:
		return Included
	}
	return Ignored
}

func (r *rule) matches(dir, name string, isDir bool) bool {
	if r.dirOnly && !isDir {
		return false
	}
	if r.foldCase {
		name = lower(name)
	}
	if !r.anchored {
		return r.glob.Match(name)
	}
	if r.foldCase {
		dir = lower(dir)
	}
	// Most rules fail at one end or the other, before the path need be put together.
	head, tail := r.glob.Ends()
	start, end := min(len(head), len(dir)), min(len(tail), len(name))
	return head[:start] == dir[:start] && tail[len(tail)-end:] == name[len(name)-end:] && r.glob.Match(dir+name)
}
