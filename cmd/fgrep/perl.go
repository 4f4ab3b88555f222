package main

import (
	"slices"
	"strings"

	"github.com/kleene/kleene/compile/syntax"
)

// This file recognises patterns that were meant for -P.

const perlCure = "; -P reads Perl's syntax"

// perlEscapes are the letters that have a meaning after a backslash in Perl's syntax, and none in POSIX's.
const perlEscapes = "AZzKRhHVNdDntrfepPxQ"

func acceptedAsPerl(o syntax.Options, pattern string) bool {
	o.Dialect = syntax.Perl
	_, err := o.Parse(pattern)
	return err == nil
}

// needsPerl reports whether a fault lies in a group or an escape that only -P has.
func needsPerl(o syntax.Options, bad *syntax.Error) bool {
	if o.Dialect == syntax.Perl || !acceptedAsPerl(o, bad.Pattern) {
		return false
	}
	all := tokens(bad.Pattern)
	for i, token := range all {
		if token == "(" && i+1 < len(all) && (all[i+1] == "?" || all[i+1] == "*") {
			return true
		}
	}
	return hasLetterEscape(bad.Pattern)
}

func hasLetterEscape(pattern string) bool {
	for at := 0; at+1 < len(pattern); at++ {
		if pattern[at] != '\\' {
			continue
		}
		at++
		if strings.IndexByte(perlEscapes+"cogk", pattern[at]) >= 0 {
			return true
		}
	}
	return false
}

// perlHabit names what is written as in Perl's syntax and was read otherwise, or returns "".
func perlHabit(o syntax.Options, pattern string) string {
	var cause string
	switch o.Dialect {
	case syntax.ERE, syntax.BRE:
		cause = perlInPOSIX(tokens(pattern), o.Dialect)
	case syntax.Default:
		cause = perlGroupInWords(pattern)
	}
	if cause == "" || !acceptedAsPerl(o, pattern) {
		return ""
	}
	return cause + perlCure
}

// perlGroupInWords looks for the likes of (*pla:α), whose star other dialects pass over.
func perlGroupInWords(pattern string) string {
	_, rest, _ := strings.Cut(pattern, "(*")
	word, _, opens := strings.Cut(rest, ":")
	if opens && (slices.Contains([]string{"pla", "plb", "nla", "nlb", "atomic"}, word) || strings.Contains(word, "tive_look")) {
		return "(*" + word + ": opens an ordinary group"
	}
	return ""
}

func perlInPOSIX(tokens []string, dialect syntax.Dialect) string {
	for i, token := range tokens {
		next := strings.Join(tokens[i+1:min(i+3, len(tokens))], "")
		switch {
		case len(token) >= 2 && token[0] == '\\' && strings.IndexByte(perlEscapes, token[1]) >= 0:
			return token[:2] + " is an ordinary " + token[1:2]
		case token[0] == '[' && slices.ContainsFunc([]string{`\d`, `\w`, `\s`, `\h`, `\t`, `\x`}, func(class string) bool {
			return strings.Contains(strings.ReplaceAll(token, `\\`, ""), class)
		}):
			return "a backslash in brackets is an ordinary character"
		case token == "(" && len(next) == 2 && next[0] == '?' && strings.IndexByte("=!<>:|#'Pimsx", next[1]) >= 0:
			return "(" + next + " opens no special group"
		case token == "*" && strings.HasPrefix(next, "?") && dialect == syntax.BRE:
			return "the ? after * is an ordinary character"
		}
	}
	if dialect == syntax.ERE {
		return perlGroupInWords(strings.Join(tokens, ""))
	}
	return ""
}
