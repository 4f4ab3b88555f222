package matcher

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// replace copies src, with what substitute appends in place of each match. If nothing matches it
// returns nil and false. Like package regexp's, an empty result is nil.
func (re *Regexp) replace(src []byte, slotCount int, substitute func(dst []byte, slots []int) []byte) (dst []byte, changed bool) {
	copied := 0
	re.eachMatch(src, slotCount, func(slots []int) bool {
		if !changed {
			dst = make([]byte, 0, len(src)+len(src)/8+8) // most replacements grow a text by less
			changed = true
		}
		dst = substitute(append(dst, src[copied:slots[0]]...), slots)
		copied = slots[1]
		return true
	})
	if !changed || len(dst) == 0 && copied == len(src) {
		return nil, changed
	}
	dst = append(dst, src[copied:]...)
	if cap(dst) > 2*len(dst)+smallBuffer { // a short result must not keep a long buffer alive
		dst = slices.Clone(dst)
	}
	return dst, true
}

// Unused room up to this many bytes is not worth a copy.
const smallBuffer = 32

func (re *Regexp) replaceBytes(src []byte, slotCount int, substitute func([]byte, []int) []byte) []byte {
	if dst, changed := re.replace(src, slotCount, substitute); changed {
		return dst
	}
	return append([]byte(nil), src...)
}

func (re *Regexp) replaceString(src string, slotCount int, substitute func([]byte, []int) []byte) string {
	if dst, changed := re.replace(bytesOf(src), slotCount, substitute); changed {
		return stringOf(dst)
	}
	return src
}

// slotsFor returns how many slots a template may need.
func (re *Regexp) slotsFor(template string) int {
	if strings.Contains(template, "$") {
		return re.pattern().Slots()
	}
	return spanSlots
}

// ReplaceAll returns a copy of src with each match replaced by repl, as [Regexp.Expand] reads it.
func (re *Regexp) ReplaceAll(src, repl []byte) []byte {
	return re.replaceBytes(src, re.slotsFor(stringOf(repl)), func(dst []byte, slots []int) []byte {
		return re.Expand(dst, repl, src, slots)
	})
}

// ReplaceAllString is [Regexp.ReplaceAll] for strings.
func (re *Regexp) ReplaceAllString(src, repl string) string {
	return re.replaceString(src, re.slotsFor(repl), func(dst []byte, slots []int) []byte {
		return re.ExpandString(dst, repl, src, slots)
	})
}

// ReplaceAllLiteral returns a copy of src with each match replaced by repl, just as it is.
func (re *Regexp) ReplaceAllLiteral(src, repl []byte) []byte {
	return re.replaceBytes(src, spanSlots, func(dst []byte, _ []int) []byte { return append(dst, repl...) })
}

// ReplaceAllLiteralString is [Regexp.ReplaceAllLiteral] for strings.
func (re *Regexp) ReplaceAllLiteralString(src, repl string) string {
	return re.replaceString(src, spanSlots, func(dst []byte, _ []int) []byte { return append(dst, repl...) })
}

// ReplaceAllFunc returns a copy of src with each match replaced by what repl returns for it.
func (re *Regexp) ReplaceAllFunc(src []byte, repl func([]byte) []byte) []byte {
	return re.replaceBytes(src, spanSlots, func(dst []byte, slots []int) []byte {
		return append(dst, repl(src[slots[0]:slots[1]])...)
	})
}

// ReplaceAllStringFunc is [Regexp.ReplaceAllFunc] for strings.
func (re *Regexp) ReplaceAllStringFunc(src string, repl func(string) string) string {
	return re.replaceString(src, spanSlots, func(dst []byte, slots []int) []byte {
		return append(dst, repl(src[slots[0]:slots[1]])...)
	})
}

// ReplaceAllSubmatchFunc is [Regexp.ReplaceAllFunc] with a callback that receives the match and its
// groups, as [Regexp.FindSubmatch] returns them. The outer slice is reused from call to call.
func (re *Regexp) ReplaceAllSubmatchFunc(src []byte, repl func(groups [][]byte) []byte) []byte {
	return re.replaceBytes(src, re.pattern().Slots(), withGroups(re, src, cutBytes, repl))
}

// ReplaceAllStringSubmatchFunc is [Regexp.ReplaceAllSubmatchFunc] for strings.
func (re *Regexp) ReplaceAllStringSubmatchFunc(src string, repl func(groups []string) string) string {
	return re.replaceString(src, re.pattern().Slots(), withGroups(re, src, cutString, repl))
}

func withGroups[T text](re *Regexp, src T, cut cutter[T], repl func([]T) T) func([]byte, []int) []byte {
	groups := make([]T, re.NumSubexp()+1)
	return func(dst []byte, slots []int) []byte {
		for i := range groups {
			groups[i] = cut(src, slots[2*i], slots[2*i+1])
		}
		return append(dst, repl(groups)...)
	}
}

// Expand appends template to dst, with text from src in place of each reference to a group;
// match is what [Regexp.FindSubmatchIndex] returned for src.
//
// A reference is $name or ${name}, where the name is a group's number or name. Without braces it takes
// all the letters, digits and underscores that follow, so $1st means ${1st}, not ${1}st. A group that
// does not exist or took no part gives nothing. $$ is a dollar sign.
func (re *Regexp) Expand(dst []byte, template []byte, src []byte, match []int) []byte {
	return re.ExpandString(dst, stringOf(template), stringOf(src), match)
}

// ExpandString is [Regexp.Expand] for a template and source that are strings.
func (re *Regexp) ExpandString(dst []byte, template string, src string, match []int) []byte {
	for {
		plain, after, found := strings.Cut(template, "$")
		if dst = append(dst, plain...); !found {
			return dst
		}
		name, rest := cutName(after)
		if template = rest; name == "" {
			dst, template = append(dst, '$'), strings.TrimPrefix(after, "$")
		} else if group := re.groupNamed(name, match); group >= 0 {
			dst = append(dst, src[match[2*group]:match[2*group+1]]...)
		}
	}
}

// cutName returns the name at the start of s, which may be in braces, or "" if there is none.
func cutName(s string) (name, rest string) {
	s, braced := strings.CutPrefix(s, "{")
	rest = strings.TrimLeftFunc(s, func(r rune) bool { return r == '_' || unicode.IsDigit(r) || unicode.IsLetter(r) })
	if name = s[:len(s)-len(rest)]; braced {
		if rest, braced = strings.CutPrefix(rest, "}"); !braced {
			return "", ""
		}
	}
	return name, rest
}

// groupNamed returns the first group with this name or number that took part in the match, or -1.
func (re *Regexp) groupNamed(name string, match []int) int {
	tookPart := func(group int) bool { return group < len(match)/2 && match[2*group] >= 0 }
	if len(name) <= 9 && (name[0] != '0' || name == "0") && strings.Trim(name, "0123456789") == "" {
		if group, _ := strconv.Atoi(name); tookPart(group) {
			return group
		}
		return -1
	}
	for group, candidate := range re.SubexpNames() {
		if candidate == name && tookPart(group) {
			return group
		}
	}
	return -1
}
