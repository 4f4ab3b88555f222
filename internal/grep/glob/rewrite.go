package glob

import (
	"slices"
	"strings"

	"github.com/kleene/kleene/compile/syntax"
)

// rewrite spells a pattern for doublestar. It fails if nothing can match.
func (s Syntax) rewrite(pattern []rune) (string, bool) {
	var b strings.Builder
	for i := 0; i < len(pattern); i++ {
		switch r := pattern[i]; r {
		case '*':
			start := i
			for i+1 < len(pattern) && pattern[i+1] == '*' {
				i++
			}
			switch whole := s == Git && i > start && (start == 0 || pattern[start-1] == '/'); {
			case whole && i+1 == len(pattern):
				b.WriteString("**/?*") // what is inside, and not the directory itself
			case whole && pattern[i+1] == '/':
				b.WriteString("**")
			case whole && slices.Equal(pattern[i+1:min(i+3, len(pattern))], []rune(`\/`)):
				b.WriteString("**/*") // an escaped slash cannot be left out
			default:
				b.WriteByte('*')
			}
		case '?':
			b.WriteByte('?')
		case '[':
			set, length, ok := s.bracket(pattern[i+1:])
			switch {
			case !ok || length == 0 && s == Git:
				return "", false
			case length == 0:
				b.WriteString(`\[`)
			case !s.writeSet(&b, set):
				return "", false
			}
			i += length
		case '\\':
			i++
			if i == len(pattern) {
				return "", false
			}
			r = pattern[i]
			fallthrough
		default:
			writeLiteral(&b, s.standIn(r))
		}
	}
	return b.String(), true
}

func writeLiteral(b *strings.Builder, r rune) {
	if strings.ContainsRune(`*?[]{}\!^-`, r) {
		b.WriteByte('\\')
	}
	b.WriteRune(r)
}

// bracket reads what follows a [. The length includes the ], and is 0 if there is none.
func (s Syntax) bracket(text []rune) (set syntax.Set, length int, ok bool) {
	var ranges []syntax.Range
	i, negated := 0, len(text) > 0 && (text[0] == '!' || text[0] == '^')
	if negated {
		i++
	}
	next := func() rune {
		if text[i] == '\\' && i+1 < len(text) {
			i++
		}
		i++
		return text[i-1]
	}
	for first := i; i < len(text); {
		if text[i] == ']' && i > first {
			set = syntax.NewSet(ranges...)
			if negated {
				set = complement(set)
			}
			return set, i + 1, true
		}
		if name, isClass := className(text[i:]); isClass {
			class, known := s.class(name)
			if !known {
				return nil, 0, false
			}
			ranges, i = append(ranges, class...), i+len(name)+len("[::]")
			continue
		}
		lo := next()
		hi := lo
		if i+1 < len(text) && text[i] == '-' && text[i+1] != ']' {
			i++
			hi = next()
			if s == Git {
				hi = max(lo, hi) // git has taken the first end by the time it sees the dash
			}
		}
		if lo <= hi {
			ranges = append(ranges, syntax.Range{Lo: lo, Hi: hi})
		}
	}
	return nil, 0, true
}

// className returns the name in a [:name:] at the start of text.
func className(text []rune) (string, bool) {
	if len(text) < 4 || text[0] != '[' || text[1] != ':' {
		return "", false
	}
	end := slices.Index(text, ']')
	if end < 3 || text[end-1] != ':' {
		return "", false
	}
	return string(text[2 : end-1]), true
}

func (s Syntax) class(name string) (syntax.Set, bool) {
	if name == "" || strings.Trim(name, "abcdefghijklmnopqrstuvwxyz") != "" {
		return nil, false
	}
	tree, err := syntax.Options{Dialect: syntax.ERE, Bytes: s != Shell}.Parse("[[:" + name + ":]]")
	if err != nil {
		return nil, false
	}
	return tree.Root.Set, true
}

func complement(set syntax.Set) (rest syntax.Set) {
	next := rune(0)
	for _, r := range set {
		if next < r.Lo {
			rest = append(rest, syntax.Range{Lo: next, Hi: r.Lo - 1})
		}
		next = r.Hi + 1
	}
	if next <= byteStandIn+0xFF {
		rest = append(rest, syntax.Range{Lo: next, Hi: byteStandIn + 0xFF})
	}
	return rest
}

// writeSet writes a bracket that never matches a real slash. It fails if that leaves it empty.
func (s Syntax) writeSet(b *strings.Builder, set syntax.Set) (ok bool) {
	write := func(lo, hi rune) {
		if lo <= hi {
			writeLiteral(b, lo)
			b.WriteByte('-')
			writeLiteral(b, hi)
			ok = true
		}
	}
	b.WriteByte('[')
	for _, r := range set {
		write(r.Lo, min(r.Hi, '/'-1))
		write(max(r.Lo, '/'+1), min(r.Hi, slashStandIn-1))
		write(max(r.Lo, slashStandIn+1), r.Hi)
		if r.Lo <= '/' && '/' <= r.Hi && s != Git {
			write(slashStandIn, slashStandIn)
		}
	}
	b.WriteByte(']')
	return ok
}
