package search

import (
	"bytes"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/kleene/kleene/compile/syntax"
)

// Names reports whether a pattern spells out a byte-order mark.
func (q *Query) Names(mark string) bool {
	if known, ok := q.names.Load(mark); ok {
		return known.(bool)
	}
	core := []byte(strings.Trim(mark, "\x00")) // UTF-32's marks are UTF-16's, with zeros
	named := slices.ContainsFunc(q.trees, func(tree *syntax.Tree) bool {
		return hasNode(tree.Root, func(n *syntax.Node) bool {
			// A set names the characters that stand alone in it, as in [\x{200B}\x{FEFF}].
			alone := func(r syntax.Range) bool {
				return r.Lo == r.Hi && bytes.Equal(encode(tree.Encoding, r.Lo), core)
			}
			return bytes.Contains(encode(tree.Encoding, n.Text...), core) || slices.ContainsFunc(n.Set, alone)
		})
	})
	q.names.Store(mark, named)
	return named
}

// encode returns the bytes that characters of a pattern stand for.
func encode(encoding syntax.Encoding, text ...rune) (data []byte) {
	for _, r := range text {
		if encoding == syntax.Bytes || r&^0xFF == syntax.RawByte {
			data = append(data, byte(r))
		} else {
			data = utf8.AppendRune(data, r)
		}
	}
	return data
}

// Seeks reports whether the patterns match a byte-order mark for what it is: they match no plain text in its place.
func (q *Query) Seeks(mark string) bool {
	matches := func(text string) bool {
		for range q.Matches([]byte(text)) {
			return true
		}
		return false
	}
	return matches(mark) && !slices.ContainsFunc([]string{"a", strings.Repeat("a", len(mark)), "-", "A 0.\t"}, matches)
}
