package search

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kleene/kleene/compile/syntax"
)

// allLowerCase reports whether the patterns spell a lower-case letter and no capital.
// The letters of \W, \p{Lu}, [:upper:] and (?P<Name> are notation, and count as neither.
func allLowerCase(dialect syntax.Dialect, patterns []string) (lower bool) {
	for _, rest := range patterns {
		for rest != "" {
			r, width := utf8.DecodeRuneInString(rest)
			if dialect != syntax.Fixed {
				r, width = spelled(dialect, rest, r, width)
			}
			rest = rest[width:]
			if unicode.IsUpper(r) || unicode.IsTitle(r) {
				return false
			}
			lower = lower || unicode.IsLower(r)
		}
	}
	return lower
}

// spelled returns the character that text starts by spelling, or 0 for notation, and its length.
// Unless text starts with something special, that is r and width.
func spelled(dialect syntax.Dialect, text string, r rune, width int) (rune, int) {
	through := func(ends string) int { return max(2, strings.IndexAny(text, ends)+1) }
	posix := dialect == syntax.ERE || dialect == syntax.BRE
	switch {
	case len(text) < 2:
	case strings.HasPrefix(text, "[:") && strings.HasSuffix(text[:through("]")], ":]"):
		return 0, through("]")
	case !posix && strings.HasPrefix(text, "(?#"):
		return 0, through(")")
	case !posix && (strings.HasPrefix(text, "(?<=") || strings.HasPrefix(text, "(?<!")):
		return 0, len("(?<=")
	case !posix && strings.HasPrefix(text, "(?'"):
		return 0, len("(?'") + strings.IndexByte(text[len("(?'"):], '\'') + 1
	case !posix && strings.HasPrefix(text, "(?P="):
		return 0, through(")")
	case !posix && (strings.HasPrefix(text, "(?") || dialect == syntax.Perl && strings.HasPrefix(text, "(*")):
		return 0, through(":)>=!|")
	case r != '\\':
	case text[1] >= utf8.RuneSelf:
		return 0, 1
	case posix:
		return 0, 2
	default:
		return spelledByEscape(text)
	}
	return r, width
}

// spelledByEscape is spelled for a backslash and an ASCII character, outside POSIX's dialects.
func spelledByEscape(text string) (rune, int) {
	letter, rest := text[1], text[2:]
	closers := map[byte]string{'{': "}"}
	if letter == 'k' {
		closers = map[byte]string{'{': "}", '<': ">", '\'': "'"}
	}
	argument, length := "", 0
	switch {
	case rest == "" || !strings.ContainsRune("pPxcgkoN", rune(letter)):
	case closers[rest[0]] != "":
		argument, _, _ = strings.Cut(rest[1:], closers[rest[0]])
		length = min(len(argument)+2, len(rest))
	case letter == 'x':
		length = min(2, len(rest))
		argument = rest[:length]
	case letter == 'p' || letter == 'P' || letter == 'c':
		length = 1
	}
	base := 16
	switch {
	case letter == 'o':
		base = 8
	case letter == 'N' && strings.HasPrefix(argument, "U+"):
		argument = argument[len("U+"):]
	case letter != 'x':
		return 0, 2 + length
	}
	code, err := strconv.ParseUint(argument, base, 21)
	if err != nil {
		return 0, 2 + length
	}
	return rune(code), 2 + length
}

// seeksNonASCII reports whether the patterns ask for a character that is not ASCII,
// and so cannot do their job on text in a legacy encoding.
func seeksNonASCII(patterns []string, root *syntax.Node) bool {
	escapes := false
	for _, pattern := range patterns {
		for _, r := range pattern {
			if r >= utf8.RuneSelf && r != utf8.RuneError {
				return true
			}
			escapes = escapes || r == '\\'
		}
	}
	return escapes && hasNonASCII(root, map[*syntax.Node]bool{})
}

// hasNonASCII reports whether some part of n matches only characters that are not ASCII.
func hasNonASCII(n *syntax.Node, seen map[*syntax.Node]bool) bool {
	if seen[n] {
		return false
	}
	seen[n] = true
	real := func(r rune) bool { return r >= utf8.RuneSelf && r != utf8.RuneError && utf8.ValidRune(r) }
	if n.Op == syntax.OpSet {
		return len(n.Set) > 0 && real(n.Set[0].Lo) &&
			!slices.ContainsFunc(n.Set, func(r syntax.Range) bool { return r.Lo <= utf8.RuneError && utf8.RuneError <= r.Hi })
	}
	return slices.ContainsFunc(n.Text, real) ||
		slices.ContainsFunc(n.Sub, func(sub *syntax.Node) bool { return hasNonASCII(sub, seen) })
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
	case syntax.OpConcat, syntax.OpCapture, syntax.OpAtomic, syntax.OpAhead, syntax.OpBehind:
		needs = slices.ContainsFunc(n.Sub, func(sub *syntax.Node) bool { return needsNewline(sub, known) })
	case syntax.OpAlternate:
		needs = len(n.Sub) > 0 && !slices.ContainsFunc(n.Sub, func(sub *syntax.Node) bool { return !needsNewline(sub, known) })
	}
	known[n] = needs
	return needs
}

// seesEdges reports whether n has an assertion, such as ^, that tells an end of the text from punctuation.
// What is negated or never given back can fail for the text that follows it, and so counts as one.
func seesEdges(n *syntax.Node) bool {
	if n.Op == syntax.OpNotAhead || n.Op == syntax.OpNotBehind || n.Op == syntax.OpAtomic {
		return true
	}
	if n.Op != syntax.OpLook {
		return slices.ContainsFunc(n.Sub, seesEdges)
	}
	for _, look := range [...]syntax.Look{n.Look, n.Look.Reverse()} {
		for k := range syntax.Kind(syntax.NumKinds) {
			if look.Holds(syntax.KindEdge, k) != look.Holds(syntax.KindOther, k) {
				return true
			}
		}
	}
	return false
}
