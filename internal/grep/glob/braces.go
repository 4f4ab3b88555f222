package glob

import (
	"fmt"
	"strings"
)

// maxAlternatives bounds what a row of braces multiplies out to.
const maxAlternatives = 4096

// An Error is a fault in a pattern.
type Error struct {
	Offset int
	Cause  string
}

func (e *Error) Error() string { return fmt.Sprintf("%s, at byte %d", e.Cause, e.Offset+1) }

// Expand returns the patterns, without braces, that one with braces stands for: {a,b}c is ac and bc.
// Unlike Compile it refuses a malformed pattern, with an *Error.
func Expand(pattern string) ([]string, error) {
	e := expander{pattern: pattern}
	all := e.sequence(0)
	if e.err != nil {
		return nil, e.err
	}
	return all, nil
}

type expander struct {
	pattern string
	at      int
	err     *Error
}

// maxDepth bounds the nesting of braces, and with it the stack.
const maxDepth = 100

func (e *expander) fail(offset int, cause string) {
	if e.err == nil {
		e.err = &Error{offset, cause}
	}
	e.at = len(e.pattern)
}

// sequence reads to the end of the pattern or, inside braces, of an alternative.
func (e *expander) sequence(depth int) []string {
	all, done := []string{""}, e.at
	addText := func() {
		for i := range all {
			all[i] += e.pattern[done:e.at]
		}
	}
	for e.at < len(e.pattern) {
		switch c := e.pattern[e.at]; {
		case depth > 0 && (c == ',' || c == '}'):
			addText()
			return all
		case c == '}':
			e.fail(e.at, "} closes nothing")
		case c == '{':
			addText()
			all = e.product(all, depth)
			done = e.at
		case c == '[':
			e.skipBracket()
		case c == '\\' && e.at+1 == len(e.pattern):
			e.fail(e.at, "a backslash escapes nothing")
		case c == '\\':
			e.at += 2
		default:
			e.at++
		}
	}
	addText()
	return all
}

// product reads a pair of braces, and returns each of heads followed by each of their alternatives.
func (e *expander) product(heads []string, depth int) (all []string) {
	open := e.at
	if depth == maxDepth {
		e.fail(open, "braces are nested too deeply")
	}
	for e.at < len(e.pattern) && e.pattern[e.at] != '}' {
		e.at++
		tails := e.sequence(depth + 1)
		if len(all)+len(heads)*len(tails) > maxAlternatives {
			e.fail(open, fmt.Sprintf("the braces have over %d alternatives", maxAlternatives))
			return nil
		}
		for _, head := range heads {
			for _, tail := range tails {
				all = append(all, head+tail)
			}
		}
	}
	if e.at == len(e.pattern) {
		e.fail(open, "{ is not closed")
		return nil
	}
	e.at++
	return all
}

// skipBracket passes over a set, in which braces and commas are characters.
func (e *expander) skipBracket() {
	rest := e.pattern[e.at+1:]
	_, length, ok := ShellBytes.bracket(ShellBytes.characters(rest)) // each byte is a character
	switch {
	case !ok:
		e.fail(e.at, "the set names an unknown class")
	case length == 0:
		e.fail(e.at, "[ is not closed")
	case hasBackwardRange(rest[:length-1]):
		e.fail(e.at, "a range in the set runs backwards")
	default:
		e.at += 1 + length
	}
}

func hasBackwardRange(set string) bool {
	set = strings.TrimLeft(set, "!^")
	for i := 1; i+1 < len(set); i++ {
		if set[i] != '-' || set[i-1] == '\\' {
			continue
		}
		if set[i-1] > set[i+1] && set[i+1] != '\\' && set[i-1] != ']' {
			return true
		}
		i += 2 // the end of one range starts no other
	}
	return false
}
