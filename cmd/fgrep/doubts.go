package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kleene/kleene/compile/syntax"
	"github.com/kleene/kleene/internal/clip"
	"github.com/kleene/kleene/internal/grep/glob"
	"github.com/kleene/kleene/internal/grep/search"
	"github.com/kleene/kleene/internal/grep/walk"
)

// warns reports whether likely mistakes are named.
func (c *config) warns() bool { return !c.NoMessages && !c.NoHints }

// doubtEmptyLine warns of an empty line in a file of patterns, since it makes the others pointless.
func (c *config) doubtEmptyLine(file string, patterns []string) {
	empty := slices.Index(patterns, "")
	if empty >= 0 && c.warns() && !c.query.Syntax.WholeText && !allEmpty(patterns) {
		c.warn(fmt.Sprintf("%s:%d: an empty line is a pattern too, and matches everywhere; remove it", file, empty+1))
	}
}

func allEmpty(patterns []string) bool {
	return !slices.ContainsFunc(patterns, func(p string) bool { return p != "" })
}

// doubt returns a warning if a pattern was likely meant otherwise than it was read, else "".
// Most readings are doubted only when no line has matched.
func (c *config) doubt(patterns []string, unmatched bool) string {
	dialect := c.query.Syntax.Dialect
	if !c.warns() || dialect == syntax.Fixed {
		return ""
	}
	for _, pattern := range slices.Concat(patterns, slices.Concat(c.query.And...), c.query.Not) {
		if !strings.ContainsAny(pattern, `\+(?`) {
			continue
		}
		var cause string
		if dialect == syntax.Default {
			cause = c.basicHabit(tokens(pattern), unmatched)
		}
		if cause == "" && unmatched {
			cause = perlHabit(c.query.Syntax, pattern)
		}
		if cause == "" && unmatched && dialect != syntax.BRE && dialect != syntax.ERE && c.seeksBytes(pattern) {
			cause = `escapes such as \xFF are characters, sought as UTF-8; set LC_ALL=C to search for bytes`
		}
		if cause == "" && unmatched && c.seeksLineBreak(pattern) {
			cause = `\R matches no newline, since no line contains one; with --multiline a match can span lines`
		}
		if cause != "" {
			return fmt.Sprintf("warning: in '%s', %s", strings.Map(visible, clip.Text(pattern)), cause)
		}
	}
	return ""
}

// tokens splits a pattern into escapes, brackets, and single characters. It need not be exact.
func tokens(pattern string) (all []string) {
	for rest := pattern; rest != ""; {
		_, width := utf8.DecodeRuneInString(rest)
		switch {
		case strings.HasPrefix(rest, `\Q`):
			quoted, _, _ := strings.Cut(rest, `\E`)
			width = min(len(rest), len(quoted)+2)
		case rest[0] == '\\':
			width = min(len(rest), 2)
		case rest[0] == '[' && len(rest) > 2:
			width = bracketWidth(rest)
		}
		all = append(all, rest[:width])
		rest = rest[width:]
	}
	return all
}

func bracketWidth(text string) int {
	i := len(text) - len(strings.TrimPrefix(strings.TrimPrefix(text[1:], "^"), "]"))
	for ; i < len(text) && text[i] != ']'; i++ {
		if text[i] == '\\' {
			i++
		} else if strings.HasPrefix(text[i:], "[:") {
			i += max(0, strings.Index(text[i:], ":]")+1)
		}
	}
	return min(i+1, len(text))
}

// basicHabit names what is written as in grep's basic syntax, where the operators have backslashes and the characters none.
func (c *config) basicHabit(tokens []string, unmatched bool) string {
	const cure = "; -G reads grep's basic syntax"
	at := func(i int) string {
		if i < 0 || i >= len(tokens) {
			return ""
		}
		return tokens[i]
	}
	// A repetition mostly follows a class or a group; after a letter, as in c\+\+, the escape is meant.
	isClass := func(token string) bool {
		return token == "." || len(token) > 1 && token[0] == '[' || slices.Contains([]string{`\w`, `\W`, `\s`, `\S`, `\d`, `\)`}, token)
	}
	isWord := func(token string) bool {
		r, width := utf8.DecodeRuneInString(token)
		return width > 0 && width == len(token) && (unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_')
	}
	// Whoever writes a bare operator has the extended syntax in mind.
	extended := slices.Contains(tokens, "|")
	for i, token := range tokens {
		switch {
		case token == "+" && at(i+1) == "+" && isWord(at(i-1)):
			return "++ repeats the character before it; -F takes a plain string" + cure
		case !unmatched || extended:
		case token == `\|`,
			token == `\{` && (at(i+1) == "," || strings.Contains("0123456789", at(i+1))) && i > 0 && slices.Contains(tokens[i:], `\}`),
			(token == `\+` || token == `\?`) && (isClass(at(i-1)) || isWord(at(i-1)) && at(i+1) != token),
			token == `\(` && !isWord(at(i-1)) && slices.Contains(tokens[i:], `\)`) && !slices.Contains(tokens, "("),
			token == `\)` && at(i+1) == "*":
			return token + " is an ordinary " + token[1:] + cure
		case token == "(" && isWord(at(i-1)) && at(i+1) != "?" && c.Print.Replace == nil && isIdleGroup(tokens[i:]):
			return "( ) only groups; -F takes a plain string" + cure
		}
	}
	return ""
}

// isIdleGroup reports whether the group that tokens start with is neither repeated nor referred to.
func isIdleGroup(tokens []string) bool {
	isReference := func(token string) bool {
		return len(token) == 2 && token[0] == '\\' && '1' <= token[1] && token[1] <= '9'
	}
	end := slices.Index(tokens, ")")
	if end < 0 || slices.ContainsFunc(tokens, isReference) {
		return false
	}
	return end+1 == len(tokens) || !strings.Contains("*?{", tokens[end+1]) && (tokens[end+1] != "+" || end == 2)
}

// seeksLineBreak reports whether a pattern has \R where lines are searched one by one.
// That is no error, as \n is, because \R matches a form feed and its like too.
func (c *config) seeksLineBreak(pattern string) bool {
	q := &c.query
	return q.Syntax.Dialect == syntax.Perl && !q.Multiline && !q.NullData && slices.Contains(tokens(pattern), `\R`)
}

// seeksBytes reports whether a pattern's numeric escapes look like bytes, which they are only in the C locale.
func (c *config) seeksBytes(pattern string) bool {
	if c.query.Syntax.Bytes {
		return false
	}
	const firstPrintable = 0xA0
	wantsBytes := locale() == "C" || locale() == "POSIX" || c.query.ExactBytes || c.Search.Binary == search.BinaryText
	previousEnd := -1
	for at := 0; at+4 <= len(pattern); at++ {
		if pattern[at] != '\\' {
			continue
		}
		code, err := strconv.ParseUint(pattern[at+1:at+4], 8, 8)
		if pattern[at+1] == 'x' {
			code, err = strconv.ParseUint(pattern[at+2:at+4], 16, 8)
		}
		if err == nil && code >= utf8.RuneSelf {
			if wantsBytes || code < firstPrintable || at == previousEnd {
				return true
			}
			previousEnd = at + 4
		}
		at++
	}
	return false
}

// globDoubt returns why one of GNU grep's globs can hardly match, or "" if there is no such reason.
func globDoubt(pattern string, rule *walk.Rule, recursive bool) string {
	_, braced, _ := strings.Cut(pattern, "{")
	switch {
	case rule.Glob.Impossible():
		return "it is malformed"
	case strings.Contains(pattern, "/") && recursive:
		return "inside a directory it is compared with the last name alone, which has no slash; -g matches paths"
	case strings.Contains(braced, "}"):
		return "braces are ordinary characters in it; -g expands them"
	case strings.HasPrefix(pattern, "!"):
		return "! is an ordinary character in it; -g takes it for not"
	case strings.ContainsAny(pattern, "|") || strings.Contains(pattern, ",") || strings.Contains(pattern, " *"):
		return "it is one glob, not a list; repeat the flag"
	case strings.Contains(pattern, `\.`) || strings.HasSuffix(pattern, "$") || strings.HasPrefix(pattern, "^"):
		return "it is a glob, not a regular expression"
	case isQuoted(pattern):
		return "the quotes are part of it"
	case rule.Include && rule.Glob.Literal() && strings.HasPrefix(pattern, "."):
		return "it must match the whole name; an extension is *" + pattern
	}
	return ""
}

// pathGlobDoubt returns why a glob of -g was evidently meant otherwise, or "" if there is no such reason.
func pathGlobDoubt(pattern string) string {
	pattern = strings.TrimPrefix(pattern, "!")
	if isQuoted(pattern) {
		return "the quotes are part of it"
	}
	alternatives, _ := glob.Expand(pattern) // it has been found sound
	for _, p := range alternatives {
		switch {
		case strings.HasPrefix(p, "./"):
			return "paths are compared without ./; a leading / stands for the working directory"
		case strings.Contains(p, ",*.") || strings.Contains(p, "|*.") || strings.Contains(p, " *."):
			return "it is one glob, not a list; repeat the flag, or write *.{a,b}"
		case strings.Contains(p, `\.`) && strings.HasSuffix(p, "$"):
			return "it is a glob, not a regular expression"
		}
	}
	return ""
}

func isQuoted(text string) bool {
	return len(text) > len(`""`) && strings.ContainsAny(text[:1], `"'`) && text[0] == text[len(text)-1]
}
